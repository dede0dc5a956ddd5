//! Builds typed nodes from a finished tape.
//!
//! Inference has proved how many children each field gets, so a missing child
//! here is a bug in the generator, never a property of the input.

use alloc::vec::Vec;
use core::cell::Cell;
use core::mem::MaybeUninit;
use core::ops::Range;

use super::place;
use super::slab::Slab;
use crate::machine::tape::Record;
use crate::{Boxed, NodeId, Span, Text, stack};

/// Selects every child, in a node that has only one field.
pub const ANY: u16 = u16::MAX;
/// Selects the children of the field's type that carry no label.
pub const UNLABELLED: u16 = 0;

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
fn build_with_room<T: Build>(node: Raw<'_>) -> Boxed<T> {
    stack::guard(|| {
        let outer = node.tree.stack_floor.replace(stack::floor());
        let boxed = Boxed::new(T::build(node));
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

struct Tree<'a> {
    records: &'a [Record],
    #[cfg_attr(not(feature = "general"), allow(dead_code))]
    names: &'a [(u32, Text)],
    input: &'a str,
    stack_floor: Cell<usize>,
    slab: Slab,
}

/// A record that is about to become a typed node.
#[derive(Clone, Copy)]
pub struct Raw<'a> {
    tree: &'a Tree<'a>,
    index: usize,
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

    /// The children that belong to a field, last first.
    #[inline]
    fn field<T: Build>(self, label: u16) -> impl Iterator<Item = Raw<'a>> + Clone {
        let first = self.index + 1 - self.record().size as usize;
        let mut end = self.index;
        core::iter::from_fn(move || {
            while end > first {
                let child = Raw { tree: self.tree, index: end - 1 };
                let record = child.record();
                end -= record.size as usize;
                let fits = label != UNLABELLED || T::TAGS.contains(&record.tag);
                if label == ANY || (record.label == label && fits) {
                    return Some(child);
                }
            }
            None
        })
    }

    /// The child in a field of exactly one. The caller builds it, because rustc limits
    /// how often one generic function may occur in a chain of calls.
    #[inline]
    pub fn one<T: Build>(self, label: u16) -> Self {
        self.field::<T>(label).next().expect(MISSING)
    }

    /// Builds a field of at most one child.
    #[inline]
    pub fn optional<T: Build>(self, label: u16) -> Option<T> {
        self.field::<T>(label).next().map(T::build)
    }

    /// Builds a field of exactly `N` children.
    #[inline]
    pub fn array<T: Build, const N: usize>(self, label: u16) -> [T; N] {
        let mut field = self.field::<T>(label);
        let last_first: [Raw<'a>; N] = core::array::from_fn(|_| field.next().expect(MISSING));
        core::array::from_fn(|index| T::build(last_first[N - 1 - index]))
    }

    /// Builds a field of any number of children.
    #[inline]
    pub fn many<T: Build>(self, label: u16) -> Vec<T> {
        let mut field = self.field::<T>(label);
        match field.clone().count() {
            0 => Vec::new(),
            count => {
                place::backward(count, |place| T::build_in(field.next().expect(MISSING), place))
            }
        }
    }
}

const MISSING: &str = "OOPEG inferred a child that the parser did not make";
