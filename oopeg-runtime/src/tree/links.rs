//! The ways forward, down and up in a tree, which records in post-order do not give.
//!
//! They are found with no branch that depends on the tree's shape, as the processor would
//! mispredict one for almost every node.

use core::hint::select_unpredictable;
use core::iter::repeat_n;

use crate::held::Held;
use crate::machine::buffer::Buffer;
use crate::machine::tape::Record;

/// The index of no node.
pub(super) const NOBODY: u32 = u32::MAX;

/// The links of a finished tape.
#[derive(Clone)]
pub(crate) struct Links<'a> {
    /// The first child of each record. A leaf has instead the largest subtree that starts with it,
    /// which may be itself; that is the next sibling of the record before the leaf.
    firsts: Held<'a, u32>,
    parents: Parents<'a>,
}

#[derive(Clone)]
enum Parents<'a> {
    Known(Held<'a, u32>),
    /// Most walks only go down.
    #[cfg(feature = "std")]
    OnDemand(std::sync::OnceLock<alloc::vec::Vec<u32>>),
}

impl<'a> Links<'a> {
    #[cfg(feature = "alloc")]
    pub(crate) fn new(records: &[Record]) -> Self {
        let mut firsts = alloc::vec![NOBODY; records.len()];
        find_firsts(records, &mut firsts);
        #[cfg(feature = "std")]
        let parents = Parents::OnDemand(std::sync::OnceLock::new());
        #[cfg(not(feature = "std"))]
        let parents = Parents::Known(parents(&firsts).into());
        Self { firsts: firsts.into(), parents }
    }

    /// Writes the links into an empty buffer, for [`in_memory`](Self::in_memory), if they fit.
    pub(crate) fn write(records: &[Record], buffer: &mut Buffer<u32>) -> Option<()> {
        buffer.extend(repeat_n(NOBODY, records.len() * 2))?;
        let (firsts, parents) = buffer.split_at_mut(records.len());
        find_firsts(records, firsts);
        find_parents(firsts, parents);
        Some(())
    }

    pub(crate) fn in_memory(written: &'a [u32]) -> Self {
        let (firsts, parents) = written.split_at(written.len() / 2);
        Self { firsts: Held::Borrowed(firsts), parents: Parents::Known(Held::Borrowed(parents)) }
    }

    #[inline]
    pub(super) fn first_root(&self) -> u32 {
        self.firsts.first().copied().unwrap_or(NOBODY)
    }

    #[inline]
    pub(super) fn first_child(&self, index: usize) -> u32 {
        Some(self.firsts[index]).filter(|&first| (first as usize) < index).unwrap_or(NOBODY)
    }

    #[inline]
    pub(super) fn next_sibling(&self, index: usize) -> u32 {
        self.firsts.get(index + 1).copied().filter(|&next| next as usize > index).unwrap_or(NOBODY)
    }

    #[inline]
    pub(super) fn parent(&self, index: usize) -> u32 {
        match &self.parents {
            Parents::Known(parents) => parents[index],
            #[cfg(feature = "std")]
            Parents::OnDemand(cell) => cell.get_or_init(|| parents(&self.firsts))[index],
        }
    }
}

fn find_firsts(records: &[Record], firsts: &mut [u32]) {
    let firsts = &mut firsts[..records.len()];
    for index in 0..records.len() {
        // The largest subtree so far that starts where this one does is its first child.
        // No subtree starts before the tape, but saturating spares the checks of bounds.
        let leaf = index.saturating_sub(records[index].size.wrapping_sub(1) as usize);
        firsts[index] = firsts[leaf];
        firsts[leaf] = index as u32;
    }
}

fn find_parents(firsts: &[u32], parents: &mut [u32]) {
    for (after, &first) in firsts.iter().enumerate().skip(1).rev() {
        // A record is followed by its parent, or by the first leaf of its next sibling.
        let first = first as usize;
        parents[after - 1] = select_unpredictable(first < after, after as u32, parents[first]);
    }
}

#[cfg(feature = "alloc")]
fn parents(firsts: &[u32]) -> alloc::vec::Vec<u32> {
    let mut parents = alloc::vec![NOBODY; firsts.len()];
    find_parents(firsts, &mut parents);
    parents
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use alloc::vec::Vec;

    use super::*;
    use crate::Span;

    #[test]
    fn links_lead_to_the_children_that_each_node_was_given() {
        let mut seed = 1_u32;
        for count in 0..200 {
            let (mut records, mut roots, mut families) =
                (Vec::<Record>::new(), Vec::new(), Vec::new());
            for index in 0..count {
                seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                let wanted = [0, 0, 0, 0, 1, 1, 2, 5][(seed >> 29) as usize];
                let children: Vec<u32> = roots.split_off(roots.len().saturating_sub(wanted));
                let size = 1 + children.iter().map(|&at| records[at as usize].size).sum::<u32>();
                records.push(Record { span: Span::default(), size, tag: 0, label: 0 });
                families.push((index, children));
                roots.push(index);
            }
            families.push((NOBODY, roots));
            let mut buffer = Buffer::default();
            Links::write(&records, &mut buffer).unwrap();
            for links in [Links::new(&records), Links::in_memory(&buffer)] {
                for (parent, children) in &families {
                    let mut next = match *parent {
                        NOBODY => links.first_root(),
                        parent => links.first_child(parent as usize),
                    };
                    for &child in children {
                        assert_eq!((next, links.parent(child as usize)), (child, *parent));
                        next = links.next_sibling(child as usize);
                    }
                    assert_eq!(next, NOBODY);
                }
            }
        }
    }
}
