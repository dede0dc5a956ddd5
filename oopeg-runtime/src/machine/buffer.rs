//! A vector that lives on the heap or in memory that it was lent, and says when it is full.
//!
//! One type serves both, so a parser is compiled once and pays nothing for the choice.
//! The safe twin is `Vec`.

#![allow(unsafe_code)]

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

pub(crate) struct Buffer<T: Copy> {
    /// The first `len` of the `capacity` places here hold values.
    start: NonNull<T>,
    len: usize,
    capacity: usize,
    /// Whether the memory is somebody else's. If not, it is that of a `Vec`.
    lent: bool,
}

// SAFETY: a buffer has sole use of its memory, as a `Vec` or a `&mut [T]` has.
unsafe impl<T: Copy + Send> Send for Buffer<T> {}
// SAFETY: a shared buffer gives only shared references.
unsafe impl<T: Copy + Sync> Sync for Buffer<T> {}

impl<T: Copy> Default for Buffer<T> {
    #[inline]
    fn default() -> Self {
        Self { start: NonNull::dangling(), len: 0, capacity: 0, lent: false }
    }
}

impl<T: Copy> Buffer<T> {
    /// A buffer that never grows beyond `memory`.
    ///
    /// # Safety
    /// Neither it nor anything made of it may be used once the borrow has ended.
    pub(crate) unsafe fn over(memory: &mut [MaybeUninit<T>]) -> Self {
        Self { capacity: memory.len(), start: NonNull::from(memory).cast(), len: 0, lent: true }
    }

    /// The contents.
    ///
    /// # Safety
    /// The memory must have been lent for all of `'a`.
    #[inline]
    pub(crate) unsafe fn into_lent<'a>(self) -> &'a [T] {
        let this = ManuallyDrop::new(self);
        // SAFETY: the values are initialised, and the caller vouches for the lifetime.
        unsafe { core::slice::from_raw_parts(this.start.as_ptr(), this.len) }
    }

    /// The contents, which are copied if the memory was lent.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn into_vec(self) -> Vec<T> {
        if self.lent {
            return self.to_vec();
        }
        let this = ManuallyDrop::new(self);
        // SAFETY: these are the parts of a `Vec`, and `this` is not dropped.
        unsafe { Vec::from_raw_parts(this.start.as_ptr(), this.len, this.capacity) }
    }

    /// Empties the buffer, and gives its lent memory beyond `kept` places to another.
    pub(crate) fn split_off<U: Copy>(&mut self, kept: usize) -> Buffer<U> {
        self.len = 0;
        if !self.lent {
            return Buffer::default();
        }
        let kept = kept.min(self.capacity);
        let bytes = (core::mem::replace(&mut self.capacity, kept) - kept) * size_of::<T>();
        // SAFETY: `kept` places lie within the memory.
        let rest = unsafe { self.start.add(kept) }.cast::<u8>();
        let padding = rest.addr().get().wrapping_neg() % align_of::<U>();
        match bytes.checked_sub(padding) {
            None => Buffer { start: NonNull::dangling(), len: 0, capacity: 0, lent: true },
            Some(bytes) => {
                // SAFETY: so does the padding.
                let start = unsafe { rest.add(padding) }.cast();
                Buffer { start, len: 0, capacity: bytes / size_of::<U>(), lent: true }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    pub(crate) fn is_lent(&self) -> bool {
        self.lent
    }

    /// Makes sure of room for so many more values, if it can.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub(crate) fn reserve(&mut self, more: usize) -> Option<()> {
        if self.capacity - self.len >= more { Some(()) } else { self.grow(more) }
    }

    #[cfg(feature = "alloc")]
    #[cold]
    #[inline(never)]
    fn grow(&mut self, more: usize) -> Option<()> {
        if self.lent {
            return None;
        }
        let mut values = ManuallyDrop::new(core::mem::take(self).into_vec());
        let grown = values.try_reserve(more).ok();
        (self.len, self.capacity) = (values.len(), values.capacity());
        self.start = NonNull::new(values.as_mut_ptr()).expect("a `Vec` is never null");
        grown
    }

    #[cfg(not(feature = "alloc"))]
    fn grow(&mut self, _: usize) -> Option<()> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub(crate) fn push(&mut self, value: T) -> Option<()> {
        self.reserve(1)?;
        self.push_if_room(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub(crate) fn push_if_room(&mut self, value: T) -> Option<()> {
        let len = self.len;
        if len == self.capacity {
            return None;
        }
        // SAFETY: there is room.
        unsafe { self.start.add(len).write(value) };
        self.len = len + 1;
        Some(())
    }

    #[inline]
    #[must_use]
    pub(crate) fn extend(&mut self, values: impl ExactSizeIterator<Item = T>) -> Option<()> {
        let (count, mut len) = (values.len(), self.len);
        self.reserve(count)?;
        for value in values.take(count) {
            // SAFETY: there is room for `count` values.
            unsafe { self.start.add(len).write(value) };
            len += 1;
        }
        self.len = len;
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let last = *self.last()?;
        self.len -= 1;
        Some(last)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }
}

impl<T: Copy> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` places hold values.
        unsafe { core::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl<T: Copy> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` places hold values, and are this buffer's alone.
        unsafe { core::slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy> Drop for Buffer<T> {
    #[inline]
    fn drop(&mut self) {
        if !self.lent && self.capacity > 0 {
            drop(core::mem::take(self).into_vec());
        }
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;

    fn follows_a_vec(mut buffer: Buffer<u32>, room: usize) {
        let (mut twin, mut seed) = (Vec::new(), 1_u32);
        for _ in 0..5_000 {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let count = (seed >> 16) % 7;
            match seed >> 29 {
                0 => assert_eq!(buffer.pop(), twin.pop()),
                1 => {
                    buffer.truncate(count as usize * 4);
                    twin.truncate(count as usize * 4);
                }
                2 | 3 => {
                    let fits = twin.len() + count as usize <= room;
                    assert_eq!(buffer.extend(0..count).is_some(), fits);
                    twin.extend((0..count).filter(|_| fits));
                }
                _ => {
                    assert_eq!(buffer.push(seed).is_some(), twin.len() < room);
                    twin.extend((twin.len() < room).then_some(seed));
                }
            }
            assert_eq!(*buffer, *twin);
        }
        assert_eq!(buffer.into_vec(), twin);
    }

    #[test]
    fn it_behaves_as_a_vec_for_as_long_as_it_has_room() {
        follows_a_vec(Buffer::default(), usize::MAX);
        for room in [0, 1, 10] {
            let mut memory = [MaybeUninit::uninit(); 10];
            // SAFETY: the buffer ends within the call.
            follows_a_vec(unsafe { Buffer::over(&mut memory[..room]) }, room);
        }
    }

    #[test]
    fn the_halves_of_a_split_are_aligned_and_apart() {
        for kept in 0..=21 {
            let mut memory = [MaybeUninit::<u16>::uninit(); 20];
            let bounds = memory.as_ptr_range();
            // SAFETY: both buffers end before `memory` does.
            let mut front = unsafe { Buffer::over(&mut memory) };
            let mut back = front.split_off::<u64>(kept);
            while front.push(1).or(back.push(u64::MAX)).is_some() {}
            assert!(front.len() == kept.min(20) && front.iter().all(|&value| value == 1));
            assert!(back.as_ptr().is_aligned() && back.len() + 1 >= (20 - front.len()) / 4);
            assert!(back.is_empty() || back.as_ptr_range().end.addr() <= bounds.end.addr());
        }
    }
}
