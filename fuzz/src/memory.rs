//! Stops a target that holds far more memory than its limits justify.
//!
//! libFuzzer's `-malloc_limit_mb` works only under a sanitizer, and sees one allocation at a time.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// 128 times the size limit.
const MOST_BYTES: usize = 32 << 20;

#[global_allocator]
static ALLOCATOR: Capped = Capped { held: AtomicUsize::new(0) };

struct Capped {
    held: AtomicUsize,
}

impl Capped {
    /// Panics cannot leave an allocator, and a null could be handled, so this aborts.
    fn count(&self, bytes: usize) {
        let before = self.held.fetch_add(bytes, Relaxed);
        let crosses_cap = before <= MOST_BYTES && before + bytes > MOST_BYTES;
        // Printing a backtrace takes memory too, here or in a panic.
        if crosses_cap && !std::thread::panicking() {
            let trace = std::backtrace::Backtrace::force_capture();
            eprintln!("memory cap: {bytes} bytes were asked for, with {before} held\n{trace}");
            std::process::abort();
        }
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Capped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.count(layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        self.held.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}
