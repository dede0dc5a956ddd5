//! Values that are built where they will stay.
//!
//! A node that is returned and then moved is read back while its stores are still in flight,
//! which stalls the processor for longer than building it took. The safe twins are
//! `Iterator::collect` and an ordinary return.

#![allow(unsafe_code)]

use alloc::boxed::Box;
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

/// An array of values, which `write` builds from the last to the first.
#[inline(always)]
pub(super) fn array<T, const N: usize>(
    mut write: impl FnMut(&mut MaybeUninit<T>) -> &mut T,
) -> [T; N] {
    let mut places = [const { MaybeUninit::uninit() }; N];
    for place in places.iter_mut().rev() {
        fill(place, &mut write);
    }
    // SAFETY: every place has been filled, and is laid out as its value is.
    unsafe { places.as_ptr().cast::<[T; N]>().read() }
}

/// The same on the heap. Unlike a vector, it is returned in registers.
#[inline(always)]
pub(super) fn backward<T>(
    count: usize,
    mut write: impl FnMut(&mut MaybeUninit<T>) -> &mut T,
) -> Box<[T]> {
    let mut places = Box::new_uninit_slice(count);
    for place in places.iter_mut().rev() {
        fill(place, &mut write);
    }
    // SAFETY: every place has been filled.
    unsafe { places.assume_init() }
}

#[cfg(test)]
mod tests {
    use alloc::string::{String, ToString};

    use super::*;

    #[test]
    fn a_list_is_what_collecting_gives() {
        for count in 0..20 {
            let mut numbers = (0..count).rev();
            let built = backward(count, |place| place.write(numbers.next().unwrap().to_string()));
            assert_eq!(built, (0..count).map(|n| n.to_string()).collect::<Box<[String]>>());
        }
        let mut letters = "cba".chars();
        assert_eq!(
            array(|place| place.write(letters.next().unwrap().to_string())),
            ["a", "b", "c"]
        );
    }

    #[test]
    #[should_panic(expected = "wrong place")]
    fn a_place_that_was_left_empty_is_never_read() {
        value::<u32>(|_| Box::leak(Box::new(1)));
    }
}
