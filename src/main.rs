//! The `acx` program, and its allocator.

use std::alloc::{GlobalAlloc, Layout};
use std::io::{self, Write};
use std::process::{self, ExitCode};

use mimalloc::MiMalloc;

/// mimalloc takes memory in huge pages. With the system's allocator, page faults are a third of a short run.
struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: each method hands its arguments to mimalloc, and returns that result or not at all.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

/// Rust would abort, which looks like a crash.
#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        let _ =
            io::stderr().write_all(b"error: out of memory: the system's limit for this process is reached\n");
        process::exit(2);
    }
    block
}

fn main() -> ExitCode {
    acx::command_line()
}
