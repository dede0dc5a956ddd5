//! The stack of `@push`, and the state of the hooks.
//!
//! Each is a node in the [`History`](super::history). Hooks are moved from one node to
//! another by rolling back to the common ancestor and repeating the calls below it.

use super::history::Change;
use super::{Buffers, Edges, State};
use crate::fault::Fault;
use crate::{Scan, Span, StoragePart};

const PUSH: u16 = u16::MAX;

/// The state that context-sensitive rules depend on. Zero is the initial one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Context {
    pub(super) stack: u32,
    pub(super) hooks: u32,
}

impl Context {
    pub(super) const INITIAL: Self = Self { stack: 0, hooks: 0 };
}

/// An operation on the stack, other than pushing.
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
}

impl State<'_> {
    /// The present context.
    #[inline]
    pub fn context(&self) -> Context {
        self.context
    }

    /// Goes back, or forward again, to a context.
    #[inline]
    pub fn set_context(&mut self, context: Context) {
        if context.hooks != self.context.hooks {
            self.move_hooks(context.hooks);
        }
        self.context = context;
    }

    /// What to give to [`reclaim`](Self::reclaim) within a repetition that starts now.
    #[inline]
    pub fn states(&self) -> usize {
        let changes = &self.buffers.history.changes;
        if changes.is_lent() { changes.len() } else { usize::MAX }
    }

    /// Comes between the items of a repetition. Every choice that has been opened since its start
    /// is then closed, so nothing can return to the states that its items have left.
    #[inline]
    pub fn reclaim(&mut self, floor: usize) {
        let Buffers { history, memo, .. } = &mut *self.buffers;
        if history.changes.len() > floor && history.reclaim(floor, &mut self.context) {
            memo.cache.forget_contexts();
        }
    }

    fn move_hooks(&mut self, mut to: u32) {
        let (history, mut from) = (&mut self.buffers.history, self.context.hooks);
        let Some(host) = &mut self.host else { return };
        let (mut next, mut kept) = (0, None);
        loop {
            // A state is numbered after its parent, so the larger is never the ancestor.
            if from > to {
                from = history.changes[from as usize - 1].parent;
                continue;
            }
            let depth = history.total(to) as usize;
            if from == to && depth == *kept.get_or_insert_with(|| host.undo(depth)) {
                break;
            }
            let call = &mut history.changes[to as usize - 1];
            (call.link, next, to) = (next, to, call.parent);
        }
        while let Some(call) = history.change(next) {
            host.repeat(call.hook, &self.text[call.span]);
            next = call.link;
        }
    }

    /// The state that a change of `size` leads to.
    fn after(&mut self, parent: u32, hook: u16, span: Span, size: usize) -> u32 {
        let Buffers { history, memo, .. } = &mut *self.buffers;
        let total = history.total(parent).saturating_add(size as u32);
        history.after(Change { parent, span, total, hook, link: 0 }, memo).unwrap_or_else(|| {
            self.abort(Fault::Full(StoragePart::Stack), span.start as usize);
            parent
        })
    }

    /// Pushes the text of `start..end`.
    pub fn push(&mut self, start: usize, end: usize) {
        let span = Span::new(start as u32, end as u32);
        self.context.stack = self.after(self.context.stack, PUSH, span, end - start);
    }

    /// Matches against the stack.
    pub fn stack(&mut self, op: StackOp, pos: usize) -> Option<usize> {
        let top = self.buffers.history.change(self.context.stack);
        let end = match op {
            StackOp::Drop => pos,
            StackOp::Peek | StackOp::Pop => self.repeats(top?.span, pos)?,
            StackOp::PeekAll => return self.peek_all(pos),
        };
        if op != StackOp::Peek {
            self.context.stack = top?.parent;
        }
        Some(end)
    }

    fn repeats(&mut self, span: Span, pos: usize) -> Option<usize> {
        self.continues(pos, self.text[span].as_bytes()).then(|| pos + span.len())
    }

    /// The entries are linked from the top, but a stream must not wait for those after a mismatch.
    fn peek_all(&mut self, pos: usize) -> Option<usize> {
        let (mut state, mut complete) = (self.context.stack, true);
        while let Some(entry) = self.buffers.history.change(state) {
            let start = pos.saturating_add(self.buffers.history.total(entry.parent) as usize);
            let (rest, text) =
                (self.input.get(start..).unwrap_or_default(), &self.text[entry.span]);
            if !rest.starts_with(text.as_bytes()) {
                if !text.as_bytes().starts_with(rest) {
                    return None;
                }
                complete = false;
            }
            state = entry.parent;
        }
        self.starved |= !complete;
        complete.then(|| pos + self.buffers.history.total(self.context.stack) as usize)
    }

    /// The text that a stack operation would match, or `None` if the stack is empty.
    #[cfg(feature = "alloc")]
    pub(crate) fn stack_text(&self, op: StackOp) -> Option<alloc::string::String> {
        let history = &self.buffers.history;
        let top = history.change(self.context.stack)?;
        let entries = core::iter::successors(Some(top), |entry| history.change(entry.parent));
        let count = if op == StackOp::PeekAll { usize::MAX } else { 1 };
        let texts: alloc::vec::Vec<&str> =
            entries.take(count).map(|entry| &self.text[entry.span]).collect();
        Some(texts.into_iter().rev().collect())
    }

    /// Gives a hook the text matched since [`open`](Self::open), and ends that.
    pub fn test(&mut self, hook: u16, outer: Edges, start: usize, end: usize) -> bool {
        let span = self.edges.span(start, end);
        self.edges = outer.then(self.edges, start, end);
        matches!(self.call(hook, span), Scan::Match(_))
    }

    /// Lets a hook match at `pos`.
    pub fn scan(&mut self, hook: u16, pos: usize) -> Option<usize> {
        match self.call(hook, Span::new(pos as u32, self.text.len() as u32)) {
            Scan::Match(length) if self.text[pos..].is_char_boundary(length) => Some(pos + length),
            Scan::Match(length) => self.abort(Fault::BadLength { hook, length }, pos),
            Scan::Fail => None,
            Scan::NeedMore => self.starve(None),
        }
    }

    fn call(&mut self, hook: u16, span: Span) -> Scan {
        let Some(host) = self.host.as_mut().filter(|_| self.fault.is_none()) else {
            self.abort(Fault::NoHooks { hook }, span.start as usize);
            return Scan::Fail;
        };
        let (answer, changed) = host.call(hook, &self.text[span]);
        if changed {
            self.context.hooks = self.after(self.context.hooks, hook, span, 1);
        }
        answer
    }
}
