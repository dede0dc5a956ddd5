//! The untyped view of a finished tape.

use core::fmt;
use core::iter::FusedIterator;

use super::links::{Links, NOBODY};
use crate::engine::program::Program;
use crate::held::Held;
use crate::machine::tape::Record;
use crate::parser::Grammar;
use crate::{NodeId, Span};

/// An untyped tree in one array, which borrows its text from the input.
///
/// `K` is the type of a node's kind: the generated `NodeKind`, or for the
/// [`engine`](crate::engine) an index. `Display` prints the tree as
/// `(Name start..end #choice children…)`.
#[derive(Clone)]
pub struct FlatTree<'a, K = usize> {
    records: Held<'a, Record>,
    links: Links<'a>,
    input: &'a str,
    program: &'a Program,
    kind: fn(usize) -> K,
    #[cfg(feature = "general")]
    names: crate::general::Names,
}

impl<'a, K> FlatTree<'a, K> {
    pub(crate) fn new(
        (records, links): (Held<'a, Record>, Links<'a>),
        input: &'a str,
        program: &'a Program,
        kind: fn(usize) -> K,
    ) -> Self {
        Self {
            records,
            links,
            input,
            program,
            kind,
            #[cfg(feature = "general")]
            names: Default::default(),
        }
    }

    #[cfg(feature = "general")]
    pub(crate) fn with_names(self, names: crate::general::Names) -> Self {
        Self { names, ..self }
    }

    /// The typed form of a tree that has one root, of this type.
    #[cfg(feature = "general")]
    #[doc(hidden)]
    pub fn typed<T: super::build::Build>(&self) -> T {
        super::build::root(&self.records, &self.names, self.input)
    }

    /// The nodes that have no parent. Only a pass-through rule that the
    /// [`engine`](crate::engine) starts from can give none or several.
    pub fn roots(&self) -> Children<'_, K> {
        Children { tree: self, next: self.links.first_root() }
    }

    /// All nodes in order of their ids: children before their parents.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = FlatNode<'_, K>> + DoubleEndedIterator {
        (0..self.records.len()).map(|index| FlatNode { tree: self, index })
    }

    /// The node with this id. The typed tree of the same input has the same ids.
    pub fn get(&self, id: NodeId) -> Option<FlatNode<'_, K>> {
        let index = id.index().filter(|&index| index < self.records.len())?;
        Some(FlatNode { tree: self, index })
    }
}

impl<K: Grammar> FlatTree<'_, K> {
    /// The node that the start rule made.
    pub fn root(&self) -> FlatNode<'_, K> {
        FlatNode { tree: self, index: self.records.len() - 1 }
    }
}

impl<K> fmt::Display for FlatTree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, root) in self.roots().enumerate() {
            write!(f, "{}{root}", if index == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}

impl<K> fmt::Debug for FlatTree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A node of a [`FlatTree`].
pub struct FlatNode<'t, K = usize> {
    tree: &'t FlatTree<'t, K>,
    index: usize,
}

impl<'t, K> FlatNode<'t, K> {
    fn record(self) -> &'t Record {
        &self.tree.records[self.index]
    }

    /// Which rule made the node.
    pub fn kind(self) -> K {
        (self.tree.kind)(self.tree.program.kind_of(self.record().tag))
    }

    /// The unqualified name of the rule that made the node, or the name of the added production.
    pub fn name(self) -> &'t str {
        #[cfg(feature = "general")]
        if let Some(name) = crate::general::name_at(&self.tree.names, self.index) {
            return name;
        }
        self.tree.program.name_of(self.record().tag)
    }

    /// The index of the alternative that the node recorded, if any.
    pub fn choice(self) -> Option<usize> {
        self.tree.program.choice_of(self.record().tag)
    }

    /// The input that the node matched, without outer spacing.
    pub fn span(self) -> Span {
        self.record().span
    }

    /// The text of the node's span.
    pub fn text(self) -> &'t str {
        &self.tree.input[self.span()]
    }

    /// The identity of the node.
    pub fn id(self) -> NodeId {
        NodeId(self.index as u32)
    }

    /// The node's children, in source order.
    pub fn children(self) -> Children<'t, K> {
        Children { tree: self.tree, next: self.tree.links.first_child(self.index) }
    }

    /// The node that has this one as a child. The first call on a tree may find all parents.
    pub fn parent(self) -> Option<Self> {
        self.tree.get(NodeId(self.tree.links.parent(self.index)))
    }

    /// The next child of the same parent.
    pub fn next_sibling(self) -> Option<Self> {
        self.tree.get(NodeId(self.tree.links.next_sibling(self.index)))
    }
}

impl<K> Clone for FlatNode<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for FlatNode<'_, K> {}

impl<K> fmt::Display for FlatNode<'_, K> {
    /// Follows the links rather than recursing, so any depth is safe.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut node = *self;
        loop {
            write!(f, "({} {}", node.name(), node.span())?;
            if let Some(choice) = node.choice() {
                write!(f, " #{choice}")?;
            }
            let mut next = node.children().next();
            node = loop {
                if let Some(next) = next {
                    break next;
                }
                f.write_str(")")?;
                if node.index == self.index {
                    return Ok(());
                }
                // A last child is followed by its parent.
                (next, node.index) = (node.next_sibling(), node.index + 1);
            };
            f.write_str(" ")?;
        }
    }
}

impl<K> fmt::Debug for FlatNode<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An iterator over sibling nodes of a [`FlatTree`].
#[derive(Clone)]
pub struct Children<'t, K = usize> {
    tree: &'t FlatTree<'t, K>,
    next: u32,
}

impl<'t, K> Iterator for Children<'t, K> {
    type Item = FlatNode<'t, K>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.tree.get(NodeId(self.next))?;
        self.next = node.next_sibling().map_or(NOBODY, |next| next.index as u32);
        Some(node)
    }
}

impl<K> FusedIterator for Children<'_, K> {}

impl<K> fmt::Debug for Children<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(Children { tree: self.tree, next: self.next }).finish()
    }
}
