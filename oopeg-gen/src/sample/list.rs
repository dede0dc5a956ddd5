//! A list that shares its tail, so that a copy of it costs nothing.

use std::sync::Arc;

pub(super) struct List<T>(Option<Arc<(T, List<T>)>>);

impl<T: Clone> List<T> {
    pub(super) fn push(&mut self, item: T) {
        self.0 = Some(Arc::new((item, Self(self.0.take()))));
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        let (item, rest) = Arc::unwrap_or_clone(self.0.take()?);
        *self = rest;
        Some(item)
    }

    /// The items, the latest first.
    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.0.as_deref(), |(_, rest)| rest.0.as_deref()).map(|it| &it.0)
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Drop for List<T> {
    /// A loop, since recursion would overflow the stack on a long list.
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.0.take().and_then(Arc::into_inner) {
            self.0 = rest.0.take();
        }
    }
}
