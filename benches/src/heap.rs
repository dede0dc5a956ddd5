//! The system allocator, with counters that run only inside [`measure`].
//!
//! While parsers are timed, it adds one well-predicted test of a flag to each call.

// `GlobalAlloc` is an unsafe trait.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize};

static COUNTING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

/// What some work asked of the allocator.
#[derive(Clone, Copy)]
pub struct Usage {
    /// The most bytes that it held at once.
    pub peak: usize,
    /// How often it allocated or reallocated.
    pub allocations: usize,
}

/// Does some work, and counts what it allocates.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    ALLOCATIONS.store(0, Relaxed);
    COUNTING.store(true, Relaxed);
    let result = work();
    COUNTING.store(false, Relaxed);
    let peak = PEAK.load(Relaxed).unsigned_abs();
    (result, Usage { peak, allocations: ALLOCATIONS.load(Relaxed) })
}

#[inline]
fn resized(old: usize, new: usize) {
    if COUNTING.load(Relaxed) {
        count(old, new);
    }
}

#[cold]
fn count(old: usize, new: usize) {
    let change = new.cast_signed() - old.cast_signed();
    PEAK.fetch_max(LIVE.fetch_add(change, Relaxed) + change, Relaxed);
    ALLOCATIONS.fetch_add(usize::from(new > 0), Relaxed);
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` with its arguments unchanged.
unsafe impl GlobalAlloc for Counting {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        resized(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        resized(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        resized(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        resized(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}
