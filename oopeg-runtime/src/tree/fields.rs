//! Shares out the children of a record among the fields of its node.
//!
//! Inference has proved how many children each field gets and in what order, so a missing child
//! here is a bug in the generator, never a property of the input.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::build::{Build, Raw, Tree};
use super::place;

/// Selects every child that is left.
pub const ANY: u16 = u16::MAX;
/// Selects the children of the field's type that carry no label.
pub const UNLABELLED: u16 = 0;

const MISSING: &str = "OOPEG inferred a child that the parser did not make";

/// The children that no field has taken yet. The next field has the last of them, unless they
/// are `MIXED`; then it has to search.
#[derive(Clone, Copy)]
pub struct Fields<'a, const MIXED: bool = false> {
    tree: &'a Tree<'a>,
    first: usize,
    end: usize,
}

impl<'a> Fields<'a> {
    #[inline]
    pub(super) fn new(tree: &'a Tree<'a>, first: usize, end: usize) -> Self {
        Self { tree, first, end }
    }

    /// A copy for a field whose children may lie anywhere among those that are left.
    #[inline]
    pub fn mixed(self) -> Fields<'a, true> {
        Fields { tree: self.tree, first: self.first, end: self.end }
    }
}

impl<'a, const MIXED: bool> Fields<'a, MIXED> {
    /// Takes the last child of a field, if it has any left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<T: Build>(&mut self, label: u16) -> Option<Raw<'a>> {
        while self.end > self.first {
            let index = self.end - 1;
            let record = &self.tree.records[index];
            let fits = label != UNLABELLED || T::TAGS.contains(&record.tag);
            if label == ANY || (record.label == label && fits) {
                self.end -= record.size as usize;
                return Some(Raw { tree: self.tree, index });
            } else if !MIXED {
                break;
            }
            self.end -= record.size as usize;
        }
        None
    }

    /// Takes a child that the field is known to have. The caller builds it, because rustc limits
    /// how often one generic function may occur in a chain of calls.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn one<T: Build>(&mut self, label: u16) -> Raw<'a> {
        if MIXED || cfg!(debug_assertions) {
            return self.next::<T>(label).expect(MISSING);
        }
        let index = self.end - 1;
        self.end -= self.tree.records[index].size as usize;
        Raw { tree: self.tree, index }
    }

    /// Builds a field of at most one child.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn optional<T: Build>(&mut self, label: u16) -> Option<T> {
        some(self.next::<T>(label)?)
    }

    /// Builds a field of exactly `N` children.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn array<T: Build, const N: usize>(&mut self, label: u16) -> [T; N] {
        place::array(|place| T::build_in(self.one::<T>(label), place))
    }

    /// Builds a field of any number of children.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn many<T: Build>(&mut self, label: u16) -> Vec<T> {
        let (end, mut count) = (self.end, 0);
        while self.next::<T>(label).is_some() {
            count += 1;
        }
        match count {
            0 => Vec::new(),
            _ => Self::list(self.tree, self.first, end, label, count).into_vec(),
        }
    }

    /// Takes the parts of `self` one by one, so that its caller can keep them in registers.
    #[inline(never)]
    fn list<T: Build>(
        tree: &'a Tree<'a>,
        first: usize,
        end: usize,
        label: u16,
        count: usize,
    ) -> Box<[T]> {
        let mut field = Self { tree, first, end };
        place::backward(count, |place| T::build_in(field.one::<T>(label), place))
    }
}

/// Out of line, so that a node's builder does not hold those of all that it may contain.
#[inline(never)]
fn some<T: Build>(child: Raw<'_>) -> Option<T> {
    Some(T::build(child))
}
