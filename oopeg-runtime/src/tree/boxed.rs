//! The box on every cycle of a typed tree.
//!
//! Each recursion over a tree passes through a `Boxed`, so guarding the stack
//! here makes the derived traits of all nodes safe at any depth.

// `ManuallyDrop` lets the contents be dropped under the guard. The safe twin,
// `Option`, would put a check in every dereference.
#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::cmp::Ordering;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

use super::slab::Owner;
use crate::stack::guard;

/// A box that can be dropped, cloned, compared and printed at any depth.
///
/// The boxes that one parse makes share blocks of up to 8 kB, each of which is freed with its last
/// box. To keep a small part of a large tree for long, clone that part.
pub struct Boxed<T>(ManuallyDrop<Owner<T>>);

impl<T> Boxed<T> {
    #[inline]
    pub(super) fn owning(owner: Owner<T>) -> Self {
        Self(ManuallyDrop::new(owner))
    }

    /// Moves a value to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Self::owning(Owner::alone(Box::new(value)))
    }

    /// Moves the value back out.
    #[inline]
    pub fn into_inner(self) -> T {
        let mut this = ManuallyDrop::new(self);
        // SAFETY: `this` is neither used nor dropped afterwards.
        unsafe { ManuallyDrop::take(&mut this.0) }.into_inner()
    }
}

impl<T> Drop for Boxed<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the field is not used after `drop`.
        let contents = unsafe { ManuallyDrop::take(&mut self.0) };
        guard(move || contents.destroy());
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.get()
    }
}

impl<T> DerefMut for Boxed<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }
}

impl<T> AsRef<T> for Boxed<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> AsMut<T> for Boxed<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T> From<T> for Boxed<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default> Default for Boxed<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Clone> Clone for Boxed<T> {
    fn clone(&self) -> Self {
        guard(|| Self::new(T::clone(self)))
    }
}

impl<T: PartialEq> PartialEq for Boxed<T> {
    fn eq(&self, other: &Self) -> bool {
        guard(|| T::eq(self, other))
    }
}

impl<T: Eq> Eq for Boxed<T> {}

impl<T: PartialOrd> PartialOrd for Boxed<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        guard(|| T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Boxed<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        guard(|| T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Boxed<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        guard(|| T::hash(self, state));
    }
}

impl<T: fmt::Display> fmt::Display for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        guard(|| T::fmt(self, f))
    }
}

impl<T: fmt::Debug> fmt::Debug for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            guard(|| write!(GuardedWriter(f), "{:#?}", **self))
        } else {
            guard(|| T::fmt(self, f))
        }
    }
}

/// `{:#?}` passes every write back through one indenting adapter for each level,
/// which is a recursion of its own.
struct GuardedWriter<'a, 'b>(&'a mut fmt::Formatter<'b>);

impl Write for GuardedWriter<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        guard(|| self.0.write_str(text))
    }
}

#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Boxed<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        guard(|| T::serialize(self, serializer))
    }
}

#[cfg(feature = "serde")]
impl<'de, T: serde::Deserialize<'de>> serde::Deserialize<'de> for Boxed<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        guard(|| T::deserialize(deserializer).map(Self::new))
    }
}
