//! The tape: the nodes made so far, children before their parents.
//!
//! Backtracking shortens it. Records that the memo refers to are *pinned*: they
//! are never removed or changed, so going back past them leaves a `SKIP` record,
//! and using them again leaves a `LINK`. Most parses make neither.

use super::buffer::Buffer;
use crate::Span;

/// Tags below this are nodes: a rule's first tag, plus one more than its choice.
pub const MAX_TAGS: u16 = 0xFFF0;
/// Covers records that backtracking has abandoned.
pub(super) const SKIP: u16 = 0xFFFF;
/// Stands for the records that its span indexes, among which is a node.
pub(super) const LINK: u16 = 0xFFFE;
/// Like `LINK`, for records that hold at most trivia.
pub(super) const EMPTY_LINK: u16 = 0xFFFD;
/// Covers the records made inside one `_`, whose text is its span.
pub(super) const SPACING: u16 = 0xFFFC;

/// On a link: the nodes lose their labels. Zero would let them keep theirs.
pub(super) const NO_LABEL: u16 = 1;
/// The number of a grammar's first label.
pub const FIRST_LABEL: u16 = 2;

/// One entry of the tape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub(crate) span: Span,
    /// How many records it covers, itself included.
    pub(crate) size: u32,
    pub(crate) tag: u16,
    pub(crate) label: u16,
}

/// The tags of a tree-type: a cullable node gives way to a lone child among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cull {
    /// The first tag.
    pub from: u16,
    /// One past the last tag.
    pub to: u16,
    /// Whether the child may have a label, which it must then lose.
    pub labelled: bool,
}

#[derive(Default)]
pub(crate) struct Tape {
    pub(crate) records: Buffer<Record>,
    pinned: usize,
    /// What `grow` judges the size of the tree by.
    input_len: usize,
    /// Whether any record that is not a node was ever pushed.
    pub(crate) indirect: bool,
    /// How far the nodes had got when a record found no room. The records are then no tree, but
    /// they still nest properly, and no verdict depends on them.
    pub(crate) overflow: Option<u32>,
}

impl Tape {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.records.clear();
        (self.pinned, self.indirect, self.overflow) = (0, false, None);
    }

    /// Makes room for a typical tree, or for enough of a large one to judge the rest by.
    #[inline]
    pub(crate) fn reserve(&mut self, input: &str) {
        const BYTES_PER_NODE: usize = 16;
        const MOST: usize = 1 << 12;
        self.input_len = input.len();
        let wanted = (input.len() / BYTES_PER_NODE + 16).min(MOST);
        // It is only a guess, so the parse may well succeed without it.
        let _ = self.records.reserve(wanted.saturating_sub(self.len()));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push(&mut self, record: Record) {
        if self.records.len() == self.records.capacity() {
            self.grow();
        }
        let _ = self.records.push_if_room(record);
    }

    /// Makes room for as many records as the input would give if it went on as it began.
    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        const MOST_GROWTH: u64 = 32;
        let latest = self.records.iter().rev().find(|record| record.tag < MAX_TAGS);
        let (reached, len) = (latest.map_or(0, |node| node.span.end), self.len() as u64);
        let expected = (len.saturating_mul(self.input_len as u64) / u64::from(reached.max(1)))
            .min(len * MOST_GROWTH);
        let more = usize::try_from((expected + expected / 4).saturating_sub(len)).unwrap_or(0);
        let _ = self.records.reserve(more);
        if self.records.reserve(1).is_none() {
            self.overflow = self.overflow.or(Some(reached));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn len(&self) -> usize {
        self.records.len()
    }

    pub(super) fn is_full(&self) -> bool {
        self.len() >= u32::MAX as usize
    }

    /// Keeps the first `len` records as they are for the rest of the parse.
    #[inline]
    pub(crate) fn pin(&mut self, len: usize) {
        self.pinned = self.pinned.max(len);
    }

    /// Makes a node of the records from `first` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close(&mut self, first: usize, tag: u16, span: Span) {
        let size = (self.len() + 1 - first) as u32;
        self.push(Record { span, size, tag, label: 0 });
    }

    /// Makes trivia of the records from `first` on.
    pub(crate) fn close_spacing(&mut self, first: usize, span: Span) {
        self.indirect = true;
        self.close(first, SPACING, span);
    }

    /// Abandons the records from `len` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn rewind(&mut self, len: usize) {
        if len >= self.pinned { self.records.truncate(len) } else { self.skip_to(len) }
    }

    #[cold]
    fn skip_to(&mut self, len: usize) {
        self.indirect = true;
        self.records.truncate(self.pinned);
        self.close(len, SKIP, Span::default());
    }

    /// Uses the pinned records `from..to` again.
    pub(super) fn link(&mut self, from: usize, to: usize, label: u16) {
        if from < to {
            let tag = if self.visible(from, to).next().is_some() { LINK } else { EMPTY_LINK };
            self.indirect = true;
            self.push(Record { span: Span::new(from as u32, to as u32), size: 1, tag, label });
        }
    }

    /// The outermost records of `from..to` that are or lead to nodes, last first.
    fn visible(&self, from: usize, mut to: usize) -> impl Iterator<Item = &Record> {
        let outermost = core::iter::from_fn(move || {
            let record = self.records[from..to].last()?;
            to -= record.size as usize;
            Some(record)
        });
        outermost.filter(|record| record.tag < MAX_TAGS || record.tag == LINK)
    }

    /// Gives a label to the outermost nodes of `from..to`.
    #[inline]
    pub(crate) fn label(&mut self, from: usize, mut to: usize, label: u16) {
        if from < self.pinned {
            return self.label_pinned(from, to, label);
        }
        while to > from {
            let record = &mut self.records[to - 1];
            record.label = if label == 0 && record.tag == LINK { NO_LABEL } else { label };
            to -= record.size as usize;
        }
    }

    #[cold]
    fn label_pinned(&mut self, from: usize, to: usize, label: u16) {
        let end = self.len();
        self.pin(end);
        self.rewind(from);
        self.link(from, to, label.max(NO_LABEL));
        self.link(to, end, 0);
    }

    /// Whether the records from `first` on are one node that a cullable rule yields
    /// in its own place. If so, that node is made ready for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cull(&mut self, first: usize, cull: Cull) -> bool {
        let direct = self.records.last().is_some_and(|last| {
            last.size as usize == self.len() - first && (cull.from..cull.to).contains(&last.tag)
        });
        let culled = direct || (self.indirect && self.is_lone_through_links(first, cull));
        if culled && cull.labelled {
            self.label(first, self.len(), 0);
        }
        culled
    }

    #[cold]
    fn is_lone_through_links(&self, first: usize, cull: Cull) -> bool {
        let (mut from, mut to) = (first, self.len());
        loop {
            let mut visible = self.visible(from, to);
            match (visible.next(), visible.next()) {
                (Some(link), None) if link.tag == LINK => {
                    (from, to) = (link.span.start as usize, link.span.end as usize);
                }
                (Some(node), None) => return (cull.from..cull.to).contains(&node.tag),
                _ => return false,
            }
        }
    }
}
