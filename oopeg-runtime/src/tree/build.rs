//! Builds typed nodes from a finished tape.

use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::MaybeUninit;
use core::ops::Range;

use super::fields::Fields;
use super::place;
use super::slab::Slab;
use crate::machine::tape::Record;
use crate::{Boxed, NodeId, Span, Text, stack};

/// A type that is built from a record. It implements one of the two functions.
pub trait Build: Sized {
    /// The tags of the records that it is built from.
    const TAGS: Range<u16>;

    /// Builds the node and everything below it.
    #[inline(always)]
    fn build(node: Raw<'_>) -> Self {
        place::value(|place| Self::build_in(node, place))
    }

    /// The same, in a given place.
    #[inline(always)]
    fn build_in<'p>(node: Raw<'_>, place: &'p mut MaybeUninit<Self>) -> &'p mut Self {
        place.write(Self::build(node))
    }
}

impl<T: Build> Build for Boxed<T> {
    const TAGS: Range<u16> = T::TAGS;

    #[inline]
    fn build(node: Raw<'_>) -> Self {
        if stack::pointer() < node.tree.stack_floor.get() {
            return build_with_room(node);
        }
        Self::owning(node.tree.slab.make(|place| T::build_in(node, place)))
    }
}

#[cold]
#[inline(never)]
fn build_with_room<T: Build>(node: Raw<'_>) -> Boxed<T> {
    stack::guard(|| {
        let outer = node.tree.stack_floor.replace(stack::floor());
        let boxed = Boxed::build(node);
        node.tree.stack_floor.set(outer);
        boxed
    })
}

/// Builds the last record of a tape that holds only nodes.
#[inline]
pub(crate) fn root<T: Build>(records: &[Record], names: &[(u32, Text)], input: &str) -> T {
    let (stack_floor, slab) = (stack::floor().into(), Slab::for_nodes(records.len()));
    T::build(Raw {
        tree: &Tree { records, names, input, stack_floor, slab },
        index: records.len() - 1,
    })
}

/// The start of a node that lies below so many others, if there is one.
pub(crate) fn deeper_than(levels: usize, records: &[Record]) -> Option<usize> {
    if records.len() <= levels {
        return None;
    }
    let mut ancestors: Vec<usize> = Vec::new();
    for (index, record) in records.iter().enumerate().rev() {
        while ancestors.pop_if(|first| *first > index).is_some() {}
        if ancestors.len() == levels {
            return Some(record.span.start as usize);
        }
        ancestors.push(index + 1 - record.size as usize);
    }
    None
}

pub(super) struct Tree<'a> {
    pub(super) records: &'a [Record],
    #[cfg_attr(not(feature = "general"), allow(dead_code))]
    names: &'a [(u32, Text)],
    input: &'a str,
    stack_floor: Cell<usize>,
    slab: Slab,
}

/// A record that is about to become a typed node.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) index: usize,
}

impl<'a> Raw<'a> {
    #[inline]
    fn record(self) -> &'a Record {
        &self.tree.records[self.index]
    }

    /// The node's kind and recorded choice, as one number.
    #[inline]
    pub fn tag(self) -> u16 {
        self.record().tag
    }

    /// The node's span.
    #[inline]
    pub fn span(self) -> Span {
        self.record().span
    }

    /// The node's id.
    #[inline]
    pub fn id(self) -> NodeId {
        NodeId(self.index as u32)
    }

    /// The node's text.
    #[inline(always)]
    pub fn text(self) -> Text {
        Text::of(self.tree.input, self.span())
    }

    /// The name of a node that an added production made.
    #[cfg(feature = "general")]
    pub fn name(self) -> Text {
        crate::general::name_at(self.tree.names, self.index).cloned().unwrap_or_default()
    }

    /// The node's children, to be taken from the last field to the first.
    #[inline]
    pub fn fields(self) -> Fields<'a> {
        Fields::new(self.tree, self.index + 1 - self.record().size as usize, self.index)
    }
}
