//! The text that has been written so far, and the states of the stack of `@push`.

use std::collections::HashMap;

use oopeg_runtime::__private::StackOp;

/// A position in the text, and a state of the stack. Zero is the empty stack.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Point {
    pub(super) pos: usize,
    pub(super) stack: usize,
}

/// Names the text as it was at one time.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Version {
    length: usize,
    stamp: u64,
}

#[derive(Default)]
pub(super) struct Page {
    text: String,
    /// When each byte was written, and then when the page was closed, if it is.
    stamps: Vec<u64>,
    clock: u64,
    /// For each state but the empty one, the state below it and its top entry.
    states: Vec<(usize, String)>,
    numbers: HashMap<(usize, String), usize>,
}

impl Page {
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn len(&self) -> usize {
        self.text.len()
    }

    pub(super) fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.stamp(self.text.len());
    }

    /// Says that no more text follows, until the page is [`cut`](Self::cut).
    pub(super) fn close(&mut self) {
        self.stamp(self.text.len() + 1);
    }

    fn stamp(&mut self, length: usize) {
        self.clock += 1;
        self.stamps.resize(length, self.clock);
    }

    pub(super) fn is_closed(&self) -> bool {
        self.stamps.len() > self.text.len()
    }

    /// Keeps only the start of the text, and opens the page.
    pub(super) fn cut(&mut self, length: usize) {
        self.text.truncate(length);
        self.stamps.truncate(length);
    }

    pub(super) fn version(&self) -> Version {
        Version { length: self.stamps.len(), stamp: self.stamps.last().copied().unwrap_or(0) }
    }

    /// Whether nothing of that version has been cut.
    pub(super) fn extends(&self, version: Version) -> bool {
        version.length == 0 || self.stamps.get(version.length - 1) == Some(&version.stamp)
    }

    /// Pushes the text from `start` up to a point.
    pub(super) fn push(&mut self, start: usize, end: Point) -> Point {
        Point { stack: self.above(end.stack, self.text[start..end.pos].into()), ..end }
    }

    fn above(&mut self, stack: usize, entry: String) -> usize {
        *self.numbers.entry((stack, entry)).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.states.len()
        })
    }

    /// The text that a form has to match and the stack after it, unless it fails at once.
    pub(super) fn apply(
        &mut self,
        op: StackOp,
        at: Point,
        texts: &[String],
    ) -> Option<(String, usize)> {
        let state = |number: usize| self.states.get(number.checked_sub(1)?);
        let downward = std::iter::successors(state(at.stack), |(below, _)| state(*below));
        let downward = downward.map(|(_, entry)| &**entry);
        let upward = || Vec::from_iter(Vec::from_iter(downward.clone()).into_iter().rev());
        Some(match op {
            StackOp::Peek => (state(at.stack)?.1.clone(), at.stack),
            StackOp::Pop => state(at.stack).map(|(below, entry)| (entry.clone(), *below))?,
            StackOp::Drop => (String::new(), state(at.stack)?.0),
            StackOp::PeekAll => (upward().concat(), at.stack),
            StackOp::PeekDown => (downward.collect(), at.stack),
            StackOp::PopAll => (downward.collect(), 0),
            StackOp::PeekSlice(from, to) => (slice(&upward(), from, to)?, at.stack),
            StackOp::AtStart => (at.pos == 0).then_some((String::new(), at.stack))?,
            StackOp::PushText(text) => {
                (String::new(), self.above(at.stack, texts[text as usize].clone()))
            }
        })
    }
}

fn slice(entries: &[&str], from: i16, to: Option<i16>) -> Option<String> {
    let place = |index: i16| match usize::try_from(index) {
        Ok(up) => (up <= entries.len()).then_some(up),
        Err(_) => entries.len().checked_sub(index.unsigned_abs().into()),
    };
    let (low, high) = (place(from)?, to.map_or(Some(entries.len()), place)?);
    Some(entries[low..high.max(low)].concat())
}
