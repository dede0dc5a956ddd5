//! The context, which is the stack of `@push` and the state of the hooks; and calls of hooks.
//!
//! Each is a node in the [`History`](super::history). Hooks are moved from one node to
//! another by rolling back to the common ancestor and repeating the calls below it.

use super::history::Change;
use super::{Buffers, Edges, State};
use crate::fault::Fault;
use crate::{Scan, Span, StoragePart};

/// The state that context-sensitive rules depend on. Zero is the initial one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    pub(crate) stack: u32,
    pub(crate) hooks: u32,
}

impl Context {
    pub(crate) const INITIAL: Self = Self { stack: 0, hooks: 0 };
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
        if floor != usize::MAX {
            self.reclaim_above(floor);
        }
    }

    #[inline(never)]
    fn reclaim_above(&mut self, floor: usize) {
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
    pub(super) fn after(&mut self, parent: u32, hook: u16, span: Span, size: usize) -> u32 {
        let Buffers { history, memo, .. } = &mut *self.buffers;
        let total = history.total(parent).saturating_add(size as u32);
        history.after(Change { parent, span, total, hook, link: 0 }, memo).unwrap_or_else(|| {
            self.abort(Fault::Full(StoragePart::Stack), span.start as usize);
            parent
        })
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

    /// Gives a hook the tree of what is reflected, unless the parse has ended.
    #[cfg(feature = "general")]
    pub(crate) fn reflect(
        &mut self,
        hook: u16,
        tree: &crate::FlatTree<'_>,
        span: Span,
    ) -> Option<crate::hooks::Reflected> {
        match self.host.as_ref().filter(|_| self.fault.is_none()) {
            Some(host) => Some(host.reflect(hook, tree)),
            None => self.abort(Fault::NoHooks { hook }, span.start as usize).and(None),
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
