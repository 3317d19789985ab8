//! Prints the most bytes of heap that one parse holds at once: the tree included, the input not.
//!
//! The process is fresh, so no buffer kept from an earlier parse can escape the count.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Result, ensure};
use squirrel_benches::parsers::Verdict;
use squirrel_benches::probe;

fn main() -> Result<()> {
    let (parser, text) = probe::arguments()?;
    let before = HEAP.live.load(Relaxed);
    HEAP.peak.store(before, Relaxed);
    (parser.run)(&text);
    let peak = HEAP.peak.load(Relaxed) - before;

    ensure!((parser.verdict)(&text) != Verdict::Invalid, "{} rejects the text", parser.key);
    println!("{peak}");
    Ok(())
}

#[global_allocator]
static HEAP: Counting = Counting { live: AtomicUsize::new(0), peak: AtomicUsize::new(0) };

struct Counting {
    live: AtomicUsize,
    peak: AtomicUsize,
}

impl Counting {
    fn resize(&self, old: usize, new: usize) {
        self.live.fetch_sub(old, Relaxed);
        self.peak.fetch_max(self.live.fetch_add(new, Relaxed) + new, Relaxed);
    }
}

// SAFETY: every call goes to `System` unchanged, and the counting does not allocate.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.resize(0, layout.size());
        // SAFETY: the caller's promises are the ones that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.resize(layout.size(), 0);
        // SAFETY: as for `alloc`.
        unsafe { System.dealloc(block, layout) }
    }

    // A change of size, not a second block: large blocks are remapped rather than copied.
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.resize(layout.size(), size);
        // SAFETY: as for `alloc`.
        unsafe { System.realloc(block, layout, size) }
    }
}
