//! The memory of a [`Boxed`](super::boxed::Boxed).
//!
//! A parse makes its boxes together and they mostly die together, so they share blocks of a few
//! kilobytes. A block counts its living boxes, and the last to go frees it. The safe twin is
//! `Box`, which serves every box that is made alone.

#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use alloc::boxed::Box;
use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr::NonNull;

use super::place;
use counter::Counter;

/// The size of a full block, and so the most that one surviving box keeps alive.
const BLOCK: usize = 8192;
/// A tree with fewer nodes than this has too few boxes to share a block.
const FEWEST_NODES: usize = 16;
/// What a block is given for each node of a small tree.
const BYTES_PER_NODE: usize = 32;
/// The size of the field before each value, which holds its distance from the start of its block.
const WORD: usize = 8;
/// The bit of a pointer that says that it leads into a block.
const SHARED: usize = 1;

#[repr(C, align(8))]
struct Header {
    /// The boxes alive. While the block is being filled, it counts `BLOCK` in their stead.
    living: Counter,
    size: usize,
}

/// Whether values of a type can lie in a block, and leave the lowest bit of their address free.
const fn can_share<T>() -> bool {
    Counter::EXISTS && matches!(align_of::<T>(), 2..=WORD) && size_of::<T>() <= BLOCK / 8
}

/// Owns a value on the heap, but leaves it to [`Owner::destroy`] to drop it.
pub(super) struct Owner<T> {
    pointer: NonNull<T>,
    value: PhantomData<ManuallyDrop<Box<T>>>,
}

// SAFETY: an owner has sole access to its value, and the count that it shares is atomic.
unsafe impl<T: Send> Send for Owner<T> {}
// SAFETY: a shared owner gives only a shared reference to its value.
unsafe impl<T: Sync> Sync for Owner<T> {}

impl<T> Owner<T> {
    #[inline]
    pub(super) fn alone(value: Box<T>) -> Self {
        Self { pointer: NonNull::from(Box::leak(value)), value: PhantomData }
    }

    #[inline]
    fn is_shared(&self) -> bool {
        can_share::<T>() && self.pointer.addr().get() & SHARED != 0
    }

    #[inline]
    fn address(&self) -> *mut T {
        let mask = if can_share::<T>() { !SHARED } else { !0 };
        self.pointer.as_ptr().map_addr(|address| address & mask)
    }

    #[inline]
    pub(super) fn get(&self) -> &T {
        // SAFETY: the value lives until `destroy` or `into_inner` takes the owner.
        unsafe { &*self.address() }
    }

    #[inline]
    pub(super) fn get_mut(&mut self) -> &mut T {
        // SAFETY: as in `get`, and no other owner leads to this value.
        unsafe { &mut *self.address() }
    }

    #[inline]
    pub(super) fn into_inner(self) -> T {
        // SAFETY: the value is read once, and its memory is then freed without dropping it.
        unsafe {
            let value = self.address().read();
            self.free();
            value
        }
    }

    #[inline]
    pub(super) fn destroy(self) {
        // SAFETY: the value is dropped once, and its memory is then freed.
        unsafe {
            self.address().drop_in_place();
            self.free();
        }
    }

    /// # Safety
    /// The value must not be used afterwards.
    #[inline]
    unsafe fn free(self) {
        let address = self.address();
        // SAFETY: `Slab::reserve` wrote the distance before a shared value, and counted it among
        // the living. Any other value came from a `Box`.
        unsafe {
            if self.is_shared() {
                let distance = address.byte_sub(WORD).cast::<usize>().read();
                release(address.byte_sub(distance).cast(), 1);
            } else {
                drop(Box::from_raw(address.cast::<MaybeUninit<T>>()));
            }
        }
    }
}

fn layout(size: usize) -> Layout {
    Layout::from_size_align(size, WORD).expect("a block is small")
}

/// # Safety
/// The caller must hold `count` of the block's count, and not use the block afterwards.
#[inline]
unsafe fn release(block: *mut Header, count: usize) {
    // SAFETY: the count keeps the block alive until here, and whoever takes it to zero is alone.
    unsafe {
        if (*block).living.take(count) {
            dealloc(block.cast(), layout((*block).size));
        }
    }
}

/// Hands out the boxes of one tree.
pub(super) struct Slab {
    /// The size of each block, or zero if there are to be none.
    size: usize,
    /// The block being filled, or null.
    block: Cell<*mut Header>,
    /// The bytes of that block that are taken, and its number of boxes.
    used: Cell<usize>,
    boxes: Cell<usize>,
}

impl Slab {
    pub(super) fn for_nodes(nodes: usize) -> Self {
        let size = if nodes < FEWEST_NODES { 0 } else { nodes.min(BLOCK / BYTES_PER_NODE) };
        let size = size * BYTES_PER_NODE;
        Self { size, block: Cell::default(), used: size.into(), boxes: 0.into() }
    }

    /// A box with the value that `write` builds.
    #[inline(always)]
    pub(super) fn make<T>(&self, write: impl FnOnce(&mut MaybeUninit<T>) -> &mut T) -> Owner<T> {
        let needed = WORD + size_of::<T>().next_multiple_of(WORD);
        let shared =
            can_share::<T>() && (self.used.get() + needed <= self.size || self.renew(needed));
        let place: *mut MaybeUninit<T> =
            if shared { self.reserve(needed).cast() } else { Box::into_raw(Box::new_uninit()) };
        // SAFETY: the place is aligned, large enough and nobody else's. Once filled it holds a
        // `T`. Setting a bit leaves an address that is not null.
        unsafe {
            place::fill(&mut *place, write);
            let tagged = place.cast::<T>().map_addr(|address| address | usize::from(shared));
            Owner { pointer: NonNull::new_unchecked(tagged), value: PhantomData }
        }
    }

    /// Takes `needed` bytes that the block is known to have, and returns the place after their first word.
    #[inline(always)]
    fn reserve(&self, needed: usize) -> *mut Header {
        let start = self.used.replace(self.used.get() + needed);
        self.boxes.set(self.boxes.get() + 1);
        // SAFETY: there is a block whenever `used` was less than `size`, and `start` is aligned.
        unsafe {
            self.block.get().byte_add(start).cast::<usize>().write(start + WORD);
            self.block.get().byte_add(start + WORD)
        }
    }

    /// Starts a new block, unless `needed` bytes would not fit in it.
    #[inline(never)]
    fn renew(&self, needed: usize) -> bool {
        let fits = size_of::<Header>() + needed <= self.size;
        if fits {
            self.retire();
            // SAFETY: the size is not zero, and has room for the header.
            let block = unsafe { alloc(layout(self.size)) }.cast::<Header>();
            if block.is_null() {
                handle_alloc_error(layout(self.size));
            }
            // SAFETY: the block is new and aligned.
            unsafe { block.write(Header { living: Counter::new(BLOCK), size: self.size }) };
            self.block.set(block);
            self.used.set(size_of::<Header>());
        }
        fits
    }

    /// Leaves the present block to its boxes.
    fn retire(&self) {
        let block = self.block.take();
        if !block.is_null() {
            // SAFETY: of the count that the block started with, each box has been given one.
            unsafe { release(block, BLOCK - self.boxes.take()) };
        }
    }
}

impl Drop for Slab {
    #[inline]
    fn drop(&mut self) {
        self.retire();
    }
}

#[cfg(target_has_atomic = "ptr")]
mod counter {
    use core::sync::atomic::{AtomicUsize, Ordering};

    pub(super) struct Counter(AtomicUsize);

    impl Counter {
        pub(super) const EXISTS: bool = true;

        pub(super) fn new(count: usize) -> Self {
            Self(count.into())
        }

        /// Subtracts `count`, and says whether that leaves nothing.
        #[inline]
        pub(super) fn take(&self, count: usize) -> bool {
            self.0.fetch_sub(count, Ordering::AcqRel) == count
        }
    }
}

/// Without atomics no block is ever made.
#[cfg(not(target_has_atomic = "ptr"))]
mod counter {
    pub(super) struct Counter;

    impl Counter {
        pub(super) const EXISTS: bool = false;

        pub(super) fn new(_: usize) -> Self {
            Self
        }

        pub(super) fn take(&self, _: usize) -> bool {
            false
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::sync::Arc;
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn shared_boxes_behave_as_those_made_alone() {
        for nodes in [0, FEWEST_NODES, 100, 10_000] {
            let (slab, witness) = (Slab::for_nodes(nodes), Arc::new(()));
            let make = |n: u64| slab.make(|place| place.write((n, [n; 5], witness.clone())));
            let mut owners: Vec<_> = (0..1_000).map(make).collect();
            assert_eq!(owners[0].is_shared(), nodes > 0);
            owners.swap_remove(999).destroy();
            drop(slab);
            owners.iter_mut().for_each(|owner| owner.get_mut().0 += 1);
            assert!(
                owners.iter().zip(0..).all(|(it, n)| (it.get().0, it.get().1) == (n + 1, [n; 5]))
            );
            let (odd, even): (Vec<_>, Vec<_>) =
                owners.into_iter().partition(|it| it.get().0 % 2 == 1);
            std::thread::scope(|scope| {
                scope.spawn(|| odd.into_iter().for_each(Owner::destroy));
                even.into_iter().rev().for_each(|owner| assert_eq!(owner.into_inner().0 % 2, 0));
            });
            assert_eq!(Arc::strong_count(&witness), 1);
        }
    }

    #[test]
    fn what_does_not_suit_a_block_is_boxed_alone() {
        fn round_trip<T: Copy + PartialEq>(nodes: usize, value: T) -> bool {
            let owner = Slab::for_nodes(nodes).make(|place| place.write(value));
            !owner.is_shared() && owner.address().is_aligned() && owner.into_inner() == value
        }
        #[derive(Clone, Copy, PartialEq)]
        #[repr(align(64))]
        struct Wide(u8);
        assert!(round_trip(1_000, ()) && round_trip(1_000, 7_u8) && round_trip(1_000, Wide(7)));
        assert!(round_trip(1_000, [7_u64; BLOCK]) && round_trip(FEWEST_NODES, [7_u64; 100]));
    }
}
