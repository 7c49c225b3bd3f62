#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| acx_fuzz::certificate(bytes, 1));
