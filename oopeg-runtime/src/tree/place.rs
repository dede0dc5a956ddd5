//! Values that are built where they will stay.
//!
//! A node that is returned and then moved is read back while its stores are still in flight,
//! which stalls the processor for longer than building it took. The safe twins are
//! `Iterator::collect` and an ordinary return.

#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::mem::MaybeUninit;

/// Fills a place. The reference that `write` gives back is the proof that it did.
#[inline(always)]
pub(super) fn fill<T>(
    place: &mut MaybeUninit<T>,
    write: impl FnOnce(&mut MaybeUninit<T>) -> &mut T,
) {
    let address = place.as_ptr();
    assert!(core::ptr::eq(write(place), address), "a node was built in the wrong place");
}

/// The value that `write` builds.
#[inline(always)]
pub(super) fn value<T>(write: impl FnOnce(&mut MaybeUninit<T>) -> &mut T) -> T {
    let mut place = MaybeUninit::uninit();
    fill(&mut place, write);
    // SAFETY: `fill` returns only once the place holds a value.
    unsafe { place.assume_init() }
}

/// A vector of exactly `count` values, which `write` builds from the last to the first.
#[inline(always)]
pub(super) fn backward<T>(
    count: usize,
    mut write: impl FnMut(&mut MaybeUninit<T>) -> &mut T,
) -> Vec<T> {
    let mut values = Vec::with_capacity(count);
    for place in values.spare_capacity_mut()[..count].iter_mut().rev() {
        fill(place, &mut write);
    }
    // SAFETY: the first `count` places have been filled.
    unsafe { values.set_len(count) };
    values
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;
    use alloc::string::{String, ToString};

    use super::*;

    #[test]
    fn a_vector_is_what_collecting_gives() {
        for count in 0..20 {
            let mut numbers = (0..count).rev();
            let built = backward(count, |place| place.write(numbers.next().unwrap().to_string()));
            assert_eq!(built, (0..count).map(|n| n.to_string()).collect::<Vec<String>>());
            assert_eq!(built.capacity(), count);
        }
    }

    #[test]
    #[should_panic(expected = "wrong place")]
    fn a_place_that_was_left_empty_is_never_read() {
        value::<u32>(|_| Box::leak(Box::new(1)));
    }
}
