//! Finishes a tape: afterwards it holds the nodes of the tree and nothing else.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::buffer::Buffer;
use super::tape::{EMPTY_LINK, LINK, MAX_TAGS, NO_LABEL, Record, SKIP, SPACING, Tape};
use crate::{Span, StoragePart};

/// What was made inside `_`, in the order of the tape.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Aside {
    pub(crate) nodes: Vec<Record>,
    pub(crate) gaps: Vec<Span>,
}

#[cfg(feature = "alloc")]
impl Aside {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.gaps.clear();
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone {
    Tree,
    Spacing,
    /// Below a node of trivia, where only further spacing matters.
    Trivia,
}

/// A stretch of sibling records that is being copied, from its end backward.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    from: u32,
    to: u32,
    /// The records from here up to `to` are all nodes. There may be more before them.
    plain: u32,
    /// The label that an enclosing link imposes, or zero.
    label: u16,
    zone: Zone,
    /// Where the parent of these siblings stands in the copy.
    parent: Option<u32>,
}

/// The memory that compacting needs.
#[derive(Default)]
pub(crate) struct Compactor {
    pub(crate) copy: Buffer<Record>,
    pub(crate) levels: Buffer<Level>,
    #[cfg(feature = "alloc")]
    pub(crate) aside: Aside,
}

impl Compactor {
    /// Follows links, drops what was abandoned and sets trivia aside.
    pub(crate) fn compact(&mut self, tape: &mut Tape) -> Result<(), StoragePart> {
        self.copy_from(&tape.records, 0)?;
        core::mem::swap(&mut tape.records, &mut self.copy);
        Ok(())
    }

    /// The same for the records from `first` on, which leaves the result in `copy`.
    pub(crate) fn copy_from(
        &mut self,
        records: &[Record],
        first: usize,
    ) -> Result<(), StoragePart> {
        self.copy.clear();
        self.levels.clear();
        self.copy.reserve(records.len() - first).ok_or(StoragePart::Tape)?;
        let (from, end) = (first as u32, records.len() as u32);
        let mut level =
            Level { from, to: end, plain: end, label: 0, zone: Zone::Tree, parent: None };
        loop {
            if level.to > level.from {
                if let Some(inner) = self.take(records, &mut level)? {
                    let outer = core::mem::replace(&mut level, inner);
                    self.levels.push(outer).ok_or(StoragePart::Frames)?;
                }
                continue;
            }
            if let Some(parent) = level.parent {
                self.copy[parent as usize].size = self.copy.len() as u32 - parent;
            }
            let Some(outer) = self.levels.pop() else { break };
            level = outer;
        }
        #[cfg(feature = "alloc")]
        {
            self.aside.nodes.reverse();
            self.aside.gaps.reverse();
        }
        self.copy.reverse();
        Ok(())
    }

    /// Takes the last record off a level, and returns the level inside it if that is still to do.
    #[inline(always)]
    fn take(
        &mut self,
        records: &[Record],
        level: &mut Level,
    ) -> Result<Option<Level>, StoragePart> {
        let at = level.to - 1;
        let record = records[at as usize];
        level.to -= record.size;
        let plain = level.plain.min(at);
        let inside = Level { from: level.to, to: at, plain, parent: None, ..*level };
        let label = if inside.label == 0 { record.label } else { inside.label };
        Ok(match record.tag {
            SKIP => None,
            LINK | EMPTY_LINK => {
                let Span { start: from, end: to } = record.span;
                Some(Level { from, to, plain: to, label, ..inside })
            }
            SPACING => {
                #[cfg(feature = "alloc")]
                if inside.zone == Zone::Tree {
                    self.aside.gaps.push(record.span);
                }
                Some(Level { zone: Zone::Spacing, ..inside })
            }
            _ if inside.zone != Zone::Tree => {
                #[cfg(feature = "alloc")]
                self.aside.nodes.extend((inside.zone == Zone::Spacing).then_some(record));
                Some(Level { zone: Zone::Trivia, ..inside })
            }
            _ => {
                let parent = Some(self.copy.len() as u32);
                let label = if label == NO_LABEL { 0 } else { label };
                self.copy.push(Record { label, ..record }).ok_or(StoragePart::Tape)?;
                let unknown = &records[inside.from.min(plain) as usize..plain as usize];
                if let Some(last) = unknown.iter().rposition(|record| record.tag >= MAX_TAGS) {
                    let plain = inside.from + last as u32 + 1;
                    return Ok(Some(Level { plain, label: 0, parent, ..inside }));
                }
                let below = records[inside.from as usize..at as usize].iter().rev();
                self.copy.extend(below.copied()).ok_or(StoragePart::Tape)?;
                None
            }
        })
    }
}
