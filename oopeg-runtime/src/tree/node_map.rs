//! Side tables that decorate a tree.

use alloc::vec::Vec;
use core::fmt;
use core::ops::{Index, IndexMut};

use crate::NodeId;

/// A value for some of the nodes of one tree: types, bindings, constants.
#[derive(Clone)]
pub struct NodeMap<T> {
    slots: Vec<Option<T>>,
    len: usize,
}

impl<T> NodeMap<T> {
    /// An empty map.
    pub const fn new() -> Self {
        Self { slots: Vec::new(), len: 0 }
    }

    /// Sets the value of a node, and returns the one that it had.
    ///
    /// No map holds [`NodeId::NONE`], so a value for it is dropped.
    pub fn insert(&mut self, id: NodeId, value: T) -> Option<T> {
        let index = id.index()?;
        if index >= self.slots.len() {
            self.slots.resize_with(index + 1, || None);
        }
        let old = self.slots[index].replace(value);
        self.len += usize::from(old.is_none());
        old
    }

    /// Takes the value of a node out.
    pub fn remove(&mut self, id: NodeId) -> Option<T> {
        let old = self.slots.get_mut(id.index()?)?.take()?;
        self.len -= 1;
        Some(old)
    }

    /// The value of a node.
    pub fn get(&self, id: NodeId) -> Option<&T> {
        self.slots.get(id.index()?)?.as_ref()
    }

    /// The value of a node, to change.
    pub fn get_mut(&mut self, id: NodeId) -> Option<&mut T> {
        self.slots.get_mut(id.index()?)?.as_mut()
    }

    /// Whether the node has a value.
    pub fn contains_key(&self, id: NodeId) -> bool {
        self.get(id).is_some()
    }

    /// The number of nodes that have a value.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether no node has a value.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The entries, in order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &T)> {
        (0..).zip(&self.slots).filter_map(|(id, slot)| Some((NodeId(id), slot.as_ref()?)))
    }
}

impl<T> Default for NodeMap<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: PartialEq> PartialEq for NodeMap<T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: Eq> Eq for NodeMap<T> {}

impl<T> Index<NodeId> for NodeMap<T> {
    type Output = T;

    /// # Panics
    /// If the node has no value.
    fn index(&self, id: NodeId) -> &T {
        self.get(id).expect("the node is not in this map")
    }
}

impl<T> IndexMut<NodeId> for NodeMap<T> {
    /// # Panics
    /// If the node has no value.
    fn index_mut(&mut self, id: NodeId) -> &mut T {
        self.get_mut(id).expect("the node is not in this map")
    }
}

impl<T> Extend<(NodeId, T)> for NodeMap<T> {
    fn extend<I: IntoIterator<Item = (NodeId, T)>>(&mut self, entries: I) {
        for (id, value) in entries {
            self.insert(id, value);
        }
    }
}

impl<T> FromIterator<(NodeId, T)> for NodeMap<T> {
    fn from_iter<I: IntoIterator<Item = (NodeId, T)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<T: fmt::Debug> fmt::Debug for NodeMap<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
