//! Slices that may be borrowed or owned, with or without an allocator.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Deref;

/// What `Cow<[T]>` is where there is an allocator.
#[derive(Clone, Debug)]
pub enum Held<'a, T> {
    /// In generated code, or in the caller's storage.
    Borrowed(&'a [T]),
    /// On the heap.
    #[cfg(feature = "alloc")]
    Owned(Vec<T>),
}

impl<T> Deref for Held<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Borrowed(items) => items,
            #[cfg(feature = "alloc")]
            Self::Owned(items) => items,
        }
    }
}

impl<T: PartialEq> PartialEq for Held<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for Held<'_, T> {}

#[cfg(feature = "alloc")]
impl<T> From<Vec<T>> for Held<'_, T> {
    fn from(items: Vec<T>) -> Self {
        Self::Owned(items)
    }
}

#[cfg(feature = "alloc")]
impl<T> FromIterator<T> for Held<'_, T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Owned(items.into_iter().collect())
    }
}
