//! Counts what the present thread allocates.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub calls: usize,
    pub left: isize,
    pub peak: usize,
}

const NONE: Usage = Usage { calls: 0, left: 0, peak: 0 };

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(NONE) });

pub fn of<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(NONE);
    (work(), USAGE.get())
}

fn note(bytes: isize) {
    let Usage { calls, left, peak } = USAGE.get();
    let (calls, left) = (calls + usize::from(bytes > 0), left + bytes);
    USAGE.set(Usage { calls, left, peak: peak.max(left.max(0) as usize) });
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: it passes each call on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        note(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}
