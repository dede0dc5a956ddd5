//! The stack of `@push`, and the state of the hooks.
//!
//! Each is a node in a tree of all the states that the parse has been in, so one
//! number saves it, restores it and serves in a memo key. The same change to the
//! same state leads to the same node. Hooks are moved from one node to another
//! by rolling back to the common ancestor and repeating the calls below it.

use alloc::vec::Vec;

use super::memo::Answer;
use super::table::Key;
use super::{Edges, Fault, State};
use crate::{Scan, Span};

const PUSH: u16 = u16::MAX;
/// The first of the memo slots that no rule has, for finding a state again.
const FIRST_SLOT: u32 = 0xFFF0_0000;
/// How many of the ordered states may be at one position.
const MOST_TIED: usize = 4;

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

/// A push, or a call that changed the hooks. State `n` is the result of change `n - 1`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Change {
    parent: u32,
    /// The text that was pushed or given to the hook.
    span: Span,
    /// For a push, the length of all entries together. For a call, how many lead to it.
    total: usize,
    /// The hook, or `PUSH`.
    hook: u16,
}

#[derive(Default)]
pub(super) struct History {
    changes: Vec<Change>,
    /// The states that were reached in order of position, as most are. These need no hashing to be found again.
    ordered: Vec<u32>,
    /// The calls that are to be repeated, last first.
    pending: Vec<Change>,
}

impl History {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.changes.clear();
        self.ordered.clear();
    }

    fn change(&self, state: u32) -> Option<Change> {
        Some(self.changes[state.checked_sub(1)? as usize])
    }

    fn total(&self, state: u32) -> usize {
        self.change(state).map_or(0, |change| change.total)
    }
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

    fn move_hooks(&mut self, mut to: u32) {
        let (history, mut from) = (&mut self.buffers.history, self.context.hooks);
        // A state is numbered after its parent, so the larger is never the ancestor.
        while let Some(change) = history.change(from.max(to)).filter(|_| from != to) {
            if from > to {
                from = change.parent;
            } else {
                history.pending.push(change);
                to = change.parent;
            }
        }
        if let Some(host) = &mut self.host {
            host.undo(history.total(from));
            while let Some(call) = history.pending.pop() {
                host.repeat(call.hook, &self.text[call.span]);
            }
        }
    }

    /// The state that a change leads to.
    fn after(&mut self, change: Change) -> u32 {
        let History { changes, ordered, .. } = &mut self.buffers.history;
        let start = |state: &u32| changes[*state as usize - 1].span.start;
        let is_latest = ordered.last().is_none_or(|last| start(last) <= change.span.start);
        let end = if is_latest {
            ordered.len()
        } else {
            ordered.partition_point(|state| start(state) <= change.span.start)
        };
        let tied =
            ordered[..end].iter().rev().take_while(|state| start(state) == change.span.start);
        if let Some(&known) = tied.clone().find(|&&state| changes[state as usize - 1] == change) {
            return known;
        }
        let state = changes.len() as u32 + 1;
        if is_latest && tied.count() < MOST_TIED {
            ordered.push(state);
        } else {
            let (slot, context) =
                (FIRST_SLOT + u32::from(change.hook), Context { stack: change.parent, hooks: 0 });
            let key = Key { slot, pos: change.span.start, growth: change.span.end, context };
            if let Some(known) = self.buffers.table.get(key, 0) {
                return known.context.stack;
            }
            self.buffers.table.insert(key, 0, Answer::failure(Context { stack: state, hooks: 0 }));
        }
        changes.push(change);
        state
    }

    /// Pushes the text of `start..end`.
    pub fn push(&mut self, start: usize, end: usize) {
        let parent = self.context.stack;
        let total = self.buffers.history.total(parent).saturating_add(end - start);
        let span = Span::new(start as u32, end as u32);
        self.context.stack = self.after(Change { parent, span, total, hook: PUSH });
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

    fn repeats(&self, span: Span, pos: usize) -> Option<usize> {
        self.input.get(pos..)?.starts_with(self.text[span].as_bytes()).then(|| pos + span.len())
    }

    fn peek_all(&self, pos: usize) -> Option<usize> {
        let history = &self.buffers.history;
        let mut state = self.context.stack;
        while let Some(entry) = history.change(state) {
            self.repeats(entry.span, pos.checked_add(history.total(entry.parent))?)?;
            state = entry.parent;
        }
        Some(pos + history.total(self.context.stack))
    }

    /// The text that a stack operation would match, or `None` if the stack is empty.
    pub(crate) fn stack_text(&self, op: StackOp) -> Option<alloc::string::String> {
        let history = &self.buffers.history;
        let top = history.change(self.context.stack)?;
        let entries = core::iter::successors(Some(top), |entry| history.change(entry.parent));
        let count = if op == StackOp::PeekAll { usize::MAX } else { 1 };
        let texts: Vec<&str> = entries.take(count).map(|entry| &self.text[entry.span]).collect();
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
            Scan::Fail | Scan::NeedMore => None,
        }
    }

    fn call(&mut self, hook: u16, span: Span) -> Scan {
        let Some(host) = self.host.as_mut().filter(|_| self.fault.is_none()) else {
            self.abort(Fault::NoHooks { hook }, span.start as usize);
            return Scan::Fail;
        };
        let (answer, changed) = host.call(hook, &self.text[span]);
        if changed {
            let parent = self.context.hooks;
            let change =
                Change { parent, span, total: self.buffers.history.total(parent) + 1, hook };
            self.context.hooks = self.after(change);
        }
        answer
    }
}
