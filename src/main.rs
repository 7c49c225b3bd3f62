//! The `acx` program, and its allocator.

use std::alloc::{GlobalAlloc, Layout};
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned};
use signal_hook::low_level::exit;
use talc::TalcCell;
use talc::source::GlobalAllocSource;

/// With the system's allocator, page faults are a third of a short run. mimalloc takes memory in huge pages, but a
/// growing vector would open one for each size that it goes through. So larger blocks come from a heap that joins
/// free ones and grows a block in place.
struct Allocator;

const LARGEST_SMALL: usize = 1 << 10;
const HEAP_SEGMENT: usize = 8 << 20;

type Heap = TalcCell<GlobalAllocSource<HugePages>>;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;
static HEAP: Mutex<Heap> =
    Mutex::new(TalcCell::new(GlobalAllocSource::with_block_size(HugePages, HEAP_SEGMENT)));

fn heap() -> MutexGuard<'static, Heap> {
    HEAP.lock().unwrap_or_else(PoisonError::into_inner)
}

// SAFETY: a block's size tells which of the two allocators has it, and the caller gives that size back.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() <= LARGEST_SMALL {
            unsafe { HugePages.alloc(layout) }
        } else {
            unsafe { alloc_large(layout) }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if layout.size() <= LARGEST_SMALL {
            unsafe { HugePages.dealloc(block, layout) }
        } else {
            unsafe { dealloc_large(block, layout) }
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if layout.size().min(size) > LARGEST_SMALL {
            return granted(unsafe { heap().realloc(block, layout, size) });
        }
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            moved.copy_from_nonoverlapping(block, layout.size().min(size));
            self.dealloc(block, layout);
            moved
        }
    }
}

#[inline(never)]
unsafe fn alloc_large(layout: Layout) -> *mut u8 {
    granted(unsafe { heap().alloc(layout) })
}

#[inline(never)]
unsafe fn dealloc_large(block: *mut u8, layout: Layout) {
    unsafe { heap().dealloc(block, layout) }
}

#[derive(Debug)]
struct HugePages;

// SAFETY: each method hands its arguments to mimalloc, and returns that result or not at all.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // Every block is aligned to a word. Asking for that takes three times as long.
        let block = if layout.align() <= size_of::<usize>() {
            unsafe { mi_malloc(layout.size()) }
        } else {
            unsafe { mi_malloc_aligned(layout.size(), layout.align()) }
        };
        granted(block.cast())
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() { out_of_memory() } else { block }
}

/// Rust would abort, which looks like a crash.
#[cold]
fn out_of_memory() -> ! {
    let _ = io::stderr().write_all(b"error: out of memory: the system's limit for this process is reached\n");
    exit(2)
}

/// All output has been flushed. An ordinary exit would hand the memory back piece by piece.
fn main() {
    exit(acx::command_line().into())
}
