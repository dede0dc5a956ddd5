//! What all typed nodes have in common.

use core::fmt;

use crate::Span;

/// The identity of a node, for use with a [`NodeMap`](crate::NodeMap).
///
/// The nodes of one parse are numbered from zero without gaps, children before
/// their parents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// The id of a node that a pass has made, until [`Node::renumber`] is called.
    pub const NONE: Self = Self(u32::MAX);

    /// The number of the node, or `None` for [`NONE`](Self::NONE).
    #[inline]
    pub const fn index(self) -> Option<usize> {
        if self.0 == u32::MAX { None } else { Some(self.0 as usize) }
    }
}

impl Default for NodeId {
    fn default() -> Self {
        Self::NONE
    }
}

impl fmt::Debug for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.index() {
            Some(index) => write!(f, "#{index}"),
            None => f.write_str("#none"),
        }
    }
}

/// Implemented by every generated node struct and tree-type.
pub trait Node {
    /// The input that the node matched, without outer spacing.
    fn span(&self) -> Span;

    /// The identity of the node.
    fn id(&self) -> NodeId;

    /// Numbers this node and all below it afresh, from zero. Call it on the root
    /// after a pass has added nodes. Maps made earlier no longer apply.
    fn renumber(&mut self);
}

#[cfg(feature = "alloc")]
impl<T: Node> Node for crate::Boxed<T> {
    fn span(&self) -> Span {
        T::span(self)
    }

    fn id(&self) -> NodeId {
        T::id(self)
    }

    fn renumber(&mut self) {
        T::renumber(self);
    }
}

/// The counter behind [`Node::renumber`].
#[derive(Debug, Default)]
pub struct Numbering(u32);

impl Numbering {
    /// Hands out the next id.
    pub fn take(&mut self) -> NodeId {
        let id = NodeId(self.0);
        self.0 = self.0.saturating_add(1);
        id
    }
}
