//! Finishes a tape: afterwards it holds the nodes of the tree and nothing else.

use alloc::vec::Vec;

use super::tape::{EMPTY_LINK, LINK, MAX_TAGS, NO_LABEL, Record, SKIP, SPACING, Tape};
use crate::Span;

/// What was made inside `_`, in the order of the tape.
#[derive(Default)]
pub(crate) struct Aside {
    pub(crate) nodes: Vec<Record>,
    pub(crate) gaps: Vec<Span>,
}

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
    from: usize,
    to: usize,
    /// The label that an enclosing link imposes, or zero.
    label: u16,
    zone: Zone,
    /// Where the parent of these siblings stands in the copy.
    parent: Option<usize>,
}

/// The memory that compacting needs.
#[derive(Default)]
pub(crate) struct Compactor {
    copy: Vec<Record>,
    levels: Vec<Level>,
    /// The indices of the records that are not nodes.
    indirect: Vec<u32>,
    pub(crate) aside: Aside,
}

impl Compactor {
    /// Follows links, drops what was abandoned and sets trivia aside.
    pub(crate) fn compact(&mut self, tape: &mut Tape) {
        self.copy.clear();
        self.copy.reserve_exact(tape.len());
        self.indirect.clear();
        for (at, record) in tape.records.iter().enumerate() {
            if record.tag >= MAX_TAGS {
                self.indirect.push(at as u32);
            }
        }
        self.levels.push(Level {
            from: 0,
            to: tape.len(),
            label: 0,
            zone: Zone::Tree,
            parent: None,
        });
        while let Some(level) = self.levels.last_mut() {
            if level.to > level.from {
                let at = level.to - 1;
                level.to -= tape.records[at].size as usize;
                let inside = Level { from: level.to, to: at, parent: None, ..*level };
                self.take(&tape.records, inside);
            } else if let Some(Level { parent: Some(parent), .. }) = self.levels.pop() {
                self.copy[parent].size = (self.copy.len() - parent) as u32;
            }
        }
        self.aside.nodes.reverse();
        self.aside.gaps.reverse();
        self.copy.reverse();
        core::mem::swap(&mut tape.records, &mut self.copy);
    }

    /// Frees the memory, so that it is not held while a typed tree is built.
    pub(crate) fn shrink(&mut self) {
        (self.copy, self.indirect) = (Vec::new(), Vec::new());
    }

    /// Handles the record that comes after `inside` and covers it.
    #[inline]
    fn take(&mut self, records: &[Record], inside: Level) {
        let record = records[inside.to];
        let label = if inside.label == 0 { record.label } else { inside.label };
        match record.tag {
            SKIP => {}
            LINK | EMPTY_LINK => {
                let (from, to) = (record.span.start as usize, record.span.end as usize);
                self.levels.push(Level { from, to, label, ..inside });
            }
            SPACING => {
                if inside.zone == Zone::Tree {
                    self.aside.gaps.push(record.span);
                }
                self.levels.push(Level { zone: Zone::Spacing, ..inside });
            }
            _ if inside.zone != Zone::Tree => {
                self.aside.nodes.extend((inside.zone == Zone::Spacing).then_some(record));
                self.levels.push(Level { zone: Zone::Trivia, ..inside });
            }
            _ => {
                let parent = Some(self.copy.len());
                self.copy
                    .push(Record { label: if label == NO_LABEL { 0 } else { label }, ..record });
                if self.is_plain(inside) {
                    self.copy.extend(records[inside.from..inside.to].iter().rev());
                } else {
                    self.levels.push(Level { label: 0, parent, ..inside });
                }
            }
        }
    }

    /// Whether a stretch has only nodes.
    #[inline]
    fn is_plain(&self, Level { from, to, .. }: Level) -> bool {
        from == to
            || self
                .indirect
                .get(self.indirect.partition_point(|&at| (at as usize) < from))
                .is_none_or(|&at| at as usize >= to)
    }
}
