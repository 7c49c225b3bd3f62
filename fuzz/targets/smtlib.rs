#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| acx_fuzz::smtlib(bytes));
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    acx_fuzz::mutation::mutate(data, size, max_size, seed)
});
