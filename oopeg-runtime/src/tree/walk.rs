//! What generated visitors walk with.

use core::ops::ControlFlow;

use crate::{Node, NodeId, Span};

/// What the methods of a visitor return: `()`, `Result<(), E>` or `ControlFlow<B>`.
///
/// A walk ends at the first `Err` or `Break`, and returns it.
pub trait Outcome: Sized + sealed::Sealed {
    /// The value that lets a walk go on.
    fn proceed() -> Self;

    /// Whether this value ends a walk.
    fn stops(&self) -> bool;

    /// Runs `next`, unless this value ends the walk.
    #[doc(hidden)]
    #[inline]
    fn followed_by(self, next: impl FnOnce() -> Self) -> Self {
        if self.stops() { self } else { next() }
    }

    /// Visits each item until one ends the walk.
    #[doc(hidden)]
    #[inline]
    fn each<I: IntoIterator>(items: I, visit: impl FnMut(I::Item) -> Self) -> Self {
        items.into_iter().map(visit).find(Self::stops).unwrap_or_else(Self::proceed)
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for () {}
    impl<E> Sealed for Result<(), E> {}
    impl<B> Sealed for super::ControlFlow<B> {}
}

impl Outcome for () {
    #[inline]
    fn proceed() {}

    #[inline]
    fn stops(&self) -> bool {
        false
    }
}

impl<E> Outcome for Result<(), E> {
    fn proceed() -> Self {
        Ok(())
    }

    fn stops(&self) -> bool {
        self.is_err()
    }
}

impl<B> Outcome for ControlFlow<B> {
    fn proceed() -> Self {
        ControlFlow::Continue(())
    }

    fn stops(&self) -> bool {
        self.is_break()
    }
}

/// A field of a node, seen as a list of children.
pub trait Field {
    /// The sort key of one child.
    fn place(&self, index: usize) -> Option<(Span, NodeId)>;
}

fn place<T: Node>(children: &[T], index: usize) -> Option<(Span, NodeId)> {
    children.get(index).map(|child| (child.span(), child.id()))
}

impl<T: Node> Field for T {
    fn place(&self, index: usize) -> Option<(Span, NodeId)> {
        place(core::slice::from_ref(self), index)
    }
}

impl<T: Node> Field for Option<T> {
    fn place(&self, index: usize) -> Option<(Span, NodeId)> {
        place(self.as_slice(), index)
    }
}

impl<T: Node, const N: usize> Field for [T; N] {
    fn place(&self, index: usize) -> Option<(Span, NodeId)> {
        place(self, index)
    }
}

impl<T: Node> Field for alloc::vec::Vec<T> {
    fn place(&self, index: usize) -> Option<(Span, NodeId)> {
        place(self, index)
    }
}

/// Merges fields whose children alternate in the source. Gives the field and the
/// index of the earliest child not yet taken, and counts it in `taken`.
#[inline]
pub fn earliest<const N: usize>(
    taken: &mut [usize; N],
    fields: [&dyn Field; N],
) -> Option<(usize, usize)> {
    let heads = (0..N).filter_map(|field| Some((fields[field].place(taken[field])?, field)));
    let (_, field) = heads.min()?;
    taken[field] += 1;
    Some((field, taken[field] - 1))
}
