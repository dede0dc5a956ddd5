//! The tree of all the states of the context that a parse has been in.
//!
//! One number saves a state, restores it and serves in a memo key. On the heap, the same change
//! to the same state leads to the same node, and nodes are kept to the end of the parse. In fixed
//! storage, each repetition instead takes back the nodes that its earlier items left behind.

use super::buffer::Buffer;
use super::context::Context;
use super::results::Results;
#[cfg(feature = "alloc")]
use super::{
    memo::{Answer, Key},
    table::Table,
};
use crate::Span;

/// The first of the memo slots that no rule has, for finding a state again.
#[cfg(feature = "alloc")]
const FIRST_SLOT: u32 = 0xFFF0_0000;
/// How many states are compared with a change before it counts as new, or is hashed.
const MOST_TIED: usize = 4;

/// A push, or a call that changed the hooks. State `n` is the result of change `n - 1`.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub(super) parent: u32,
    /// The text that was pushed or given to the hook.
    pub(super) span: Span,
    /// For a push, the length of all entries together. For a call, how many lead to it.
    pub(super) total: u32,
    /// The hook, or what kind of push it is.
    pub(super) hook: u16,
    /// Another state, for whichever walk is under way.
    pub(super) link: u32,
}

impl Change {
    fn is(&self, other: &Self) -> bool {
        (self.parent, self.span, self.hook) == (other.parent, other.span, other.hook)
    }
}

#[derive(Default)]
pub(crate) struct History {
    pub(crate) changes: Buffer<Change>,
    /// The states that were reached in order of position, as most are. These need no hashing to be found again.
    #[cfg(feature = "alloc")]
    ordered: alloc::vec::Vec<u32>,
    /// The number of states that the latest reclaiming left.
    survivors: usize,
}

impl History {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.changes.clear();
        self.survivors = 0;
        #[cfg(feature = "alloc")]
        self.ordered.clear();
    }

    pub(super) fn change(&self, state: u32) -> Option<Change> {
        Some(self.changes[state.checked_sub(1)? as usize])
    }

    pub(super) fn total(&self, state: u32) -> u32 {
        self.change(state).map_or(0, |change| change.total)
    }

    /// The state that a change leads to, unless there is no room for it.
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(super) fn after(&mut self, change: Change, results: &mut Results) -> Option<u32> {
        let known = match () {
            #[cfg(feature = "alloc")]
            () if !self.changes.is_lent() => self.find_or_note(&change, &mut results.table),
            () => (1..=self.changes.len() as u32)
                .rev()
                .take(MOST_TIED)
                .find(|&state| self.changes[state as usize - 1].is(&change)),
        };
        known.or_else(|| self.changes.push(change).map(|()| self.changes.len() as u32))
    }

    /// The state that a change has led to before. If there is none, notes that the next one will be it.
    #[cfg(feature = "alloc")]
    fn find_or_note(&mut self, change: &Change, table: &mut Table) -> Option<u32> {
        self.changes.reserve(1)?;
        let Self { changes, ordered, .. } = self;
        let start = |state: &u32| changes[*state as usize - 1].span.start;
        let is_latest = ordered.last().is_none_or(|last| start(last) <= change.span.start);
        let end = if is_latest {
            ordered.len()
        } else {
            ordered.partition_point(|state| start(state) <= change.span.start)
        };
        let tied =
            ordered[..end].iter().rev().take_while(|state| start(state) == change.span.start);
        if let Some(&known) = tied.clone().find(|&&state| changes[state as usize - 1].is(change)) {
            return Some(known);
        }
        let state = changes.len() as u32 + 1;
        if is_latest && tied.count() < MOST_TIED {
            ordered.push(state);
            return None;
        }
        let (slot, context) =
            (FIRST_SLOT + u32::from(change.hook), Context { stack: change.parent, hooks: 0 });
        let key = Key { slot, pos: change.span.start, growth: change.span.end, context };
        let known = table.get(key, 0).map(|known| known.context.stack);
        if known.is_none() {
            table.insert(key, 0, Answer::failure(Context { stack: state, hooks: 0 }));
        }
        known
    }

    /// Drops the states after the first `floor` that `context` does not descend from, and
    /// renumbers the others. Says whether any went.
    pub(super) fn reclaim(&mut self, floor: usize, context: &mut Context) -> bool {
        let len = self.changes.len();
        // A long line of living states is walked again only once it has grown by an eighth.
        if len.saturating_sub(self.survivors) < (len - floor) / 8 {
            return false;
        }
        let changes = &mut *self.changes;
        changes[floor..].iter_mut().for_each(|change| change.link = 0);
        for mut state in [context.stack, context.hooks] {
            while state as usize > floor {
                changes[state as usize - 1].link = 1;
                state = changes[state as usize - 1].parent;
            }
        }
        let renumbered = |changes: &[Change], state: u32| match state as usize > floor {
            true => changes[state as usize - 1].link,
            false => state,
        };
        let mut kept = floor;
        for at in floor..len {
            if changes[at].link != 0 {
                kept += 1;
                changes[at].link = kept as u32;
                changes[at].parent = renumbered(changes, changes[at].parent);
            }
        }
        context.stack = renumbered(changes, context.stack);
        context.hooks = renumbered(changes, context.hooks);
        for at in floor..len {
            if let Some(new) = changes[at].link.checked_sub(1) {
                changes[new as usize] = changes[at];
            }
        }
        self.changes.truncate(kept);
        self.survivors = kept;
        kept < len
    }
}
