//! The stack of texts: pushing entries, and matching them.

use super::State;
use super::history::Change;
use crate::Span;

/// In place of a hook: the span of the change is the text that was pushed.
const PUSH: u16 = u16::MAX;
/// The same, but the span ends with the index of a string of the program.
const PUSH_TEXT: u16 = u16::MAX - 1;

/// An `@` form that has no expression and is no hook.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StackOp {
    /// `@peek`
    Peek,
    /// `@pop`
    Pop,
    /// `@drop`
    Drop,
    /// `@peek_all`
    PeekAll,
    /// `@peek_down`
    PeekDown,
    /// `@pop_all`
    PopAll,
    /// `@peek_slice(from..to)`
    PeekSlice(i16, Option<i16>),
    /// `@push_text`, with the index of its string in the program.
    PushText(u32),
    /// `@at_start`
    AtStart,
}

impl StackOp {
    /// Whether it can match some text.
    pub fn consumes(self) -> bool {
        !matches!(self, Self::Drop | Self::PushText(_) | Self::AtStart)
    }
}

impl<'a> State<'a> {
    /// Pushes the text of `start..end`.
    pub fn push(&mut self, start: usize, end: usize) {
        let span = Span::new(start as u32, end as u32);
        self.context.stack = self.after(self.context.stack, PUSH, span, end - start);
    }

    /// Runs an `@` form.
    #[inline]
    pub fn stack(&mut self, op: StackOp, pos: usize) -> Option<usize> {
        let top = || self.buffers.history.change(self.context.stack);
        let (end, left) = match op {
            StackOp::AtStart => return (pos == 0).then_some(pos),
            StackOp::Drop => (pos, top()?.parent),
            StackOp::Peek | StackOp::Pop => {
                let (top, state) = (top()?, self.context.stack);
                let text = self.entry(&top).as_bytes();
                let end = self.continues(pos, text).then(|| pos + text.len())?;
                (end, if op == StackOp::Pop { top.parent } else { state })
            }
            StackOp::PushText(string) => {
                let (span, size) =
                    (Span::new(pos as u32, string), self.program.string(string).len());
                (pos, self.after(self.context.stack, PUSH_TEXT, span, size))
            }
            StackOp::PopAll => (self.several(op, pos)?, 0),
            _ => return self.several(op, pos),
        };
        self.context.stack = left;
        Some(end)
    }

    fn entry(&self, change: &Change) -> &'a str {
        match change.hook {
            PUSH => &self.text[change.span],
            _ => self.program.string(change.span.end),
        }
    }

    /// A state, and those below it down to the empty stack.
    fn below(&self, state: u32) -> impl Iterator<Item = u32> {
        let parent = |&state: &u32| self.buffers.history.change(state).map(|entry| entry.parent);
        core::iter::successors(Some(state), parent)
    }

    /// The entries that an operation matches, as the states just above and just below them.
    fn operands(&self, op: StackOp) -> Option<(u32, u32)> {
        let top = self.context.stack;
        match op {
            StackOp::Peek | StackOp::Pop => Some((top, self.below(top).nth(1)?)),
            StackOp::PeekAll | StackOp::PeekDown | StackOp::PopAll => Some((top, 0)),
            StackOp::PeekSlice(from, to) => {
                let at = |index: i16| match usize::try_from(index) {
                    Ok(up) => self.below(top).nth((self.below(top).count() - 1).checked_sub(up)?),
                    Err(_) => self.below(top).nth(index.unsigned_abs().into()),
                };
                let (low, high) = (at(from)?, to.map_or(Some(top), at)?);
                // A state is numbered after those below it.
                Some((high.max(low), low))
            }
            StackOp::Drop | StackOp::PushText(_) | StackOp::AtStart => None,
        }
    }

    /// Each entry that an operation matches, from the top, with how far into the match it starts.
    fn placed(
        &self,
        op: StackOp,
        (high, low): (u32, u32),
    ) -> impl Iterator<Item = (usize, &'a str)> {
        let history = &self.buffers.history;
        let downward = matches!(op, StackOp::PeekDown | StackOp::PopAll);
        let entries = self.below(high).take_while(move |&state| state != low);
        entries.filter_map(|state| history.change(state)).map(move |entry| {
            let offset = match downward {
                true => history.total(high) - entry.total,
                false => history.total(entry.parent) - history.total(low),
            };
            (offset as usize, self.entry(&entry))
        })
    }

    /// Matches several entries. A stream waits only if none of them is known to differ.
    fn several(&mut self, op: StackOp, pos: usize) -> Option<usize> {
        let (mut end, mut is_cut) = (pos, false);
        for (offset, text) in self.placed(op, self.operands(op)?) {
            let rest = self.input.get(pos.saturating_add(offset)..).unwrap_or_default();
            if rest.starts_with(text.as_bytes()) {
                end += text.len();
            } else if text.as_bytes().starts_with(rest) {
                is_cut = true;
            } else {
                return None;
            }
        }
        if is_cut { self.starve(None) } else { Some(end) }
    }

    /// The text that an operation would match, if it is one that matches and has its entries.
    #[cfg(feature = "alloc")]
    pub(crate) fn stack_text(&self, op: StackOp) -> Option<alloc::string::String> {
        let mut entries: alloc::vec::Vec<_> = self.placed(op, self.operands(op)?).collect();
        entries.sort_unstable();
        Some(entries.into_iter().map(|(_, text)| text).collect())
    }
}
