//! When results are remembered, and how they are used again.
//!
//! A rule that is tried beyond every position where it was tried before runs
//! with no memo at all. Only once the parser has come back does it look results
//! up and store them. So each rule runs at most twice at a position, parsing
//! stays linear, and input that is read once costs no memory.

use super::context::Context;
use super::{Edges, RuleFn, Snapshot, State};
use crate::fault::Fault;

/// Rules share watermarks beyond this many, which only costs some lookups.
pub(super) const WATERMARKS: usize = 32;
/// A result that took no more steps than this is not stored.
const CHEAP: u32 = 6;
/// Matching this many bytes counts as a step.
const BYTES_PER_STEP: usize = 64;
const FAILED: u32 = u32::MAX;

/// Cached tokens share places beyond this many.
pub(super) const TOKENS: usize = 8;

/// The latest result of a token.
#[derive(Clone, Copy)]
pub(super) struct Token {
    /// Its number and its position.
    key: u64,
    end: Option<usize>,
}

impl Token {
    pub(super) const NONE: Self = Self { key: 0, end: None };
}

/// A bit of a mode: nodes and spans are being made.
pub(crate) const TREE_MODE: u8 = 1;

/// How a rule is memoized.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    /// Distinguishes the rule from the other memoized ones.
    pub slot: u32,
    /// Whether the rule reaches the stack or a hook.
    pub contextual: bool,
    /// Whether every result is stored, as `#[memo]` asks.
    pub always: bool,
    /// The number of positions to keep, or zero for all.
    pub window: u32,
    /// Identifies the left-recursive cycle that the rule is on, or is zero.
    pub cycle: u32,
}

impl Site {
    /// The site of a rule with no special needs.
    pub const fn new(slot: u32) -> Self {
        Self { slot, contextual: false, always: false, window: 0, cycle: 0 }
    }
}

/// What a result is a function of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    /// The rule, and the mode that it ran in.
    pub(super) slot: u32,
    pub(super) pos: u32,
    /// The growth of a left recursion within which the result holds, or zero.
    pub(super) growth: u32,
    pub(super) context: Context,
}

/// The result of a rule, with all its effects.
#[derive(Clone, Copy)]
pub(crate) struct Answer {
    pub(super) end: u32,
    pub(super) records: (u32, u32),
    pub(super) edges: Edges,
    pub(super) context: Context,
    pub(super) committed: bool,
    pub(super) reach: u32,
}

impl Answer {
    pub(super) fn failure(context: Context) -> Self {
        Self {
            end: FAILED,
            records: (0, 0),
            edges: Edges::open(0),
            context,
            committed: false,
            reach: 0,
        }
    }

    pub(super) fn end(&self) -> Option<usize> {
        (self.end != FAILED).then_some(self.end as usize)
    }
}

impl State<'_> {
    /// Runs code that has no effects, unless it has just run at this position. `token` is not zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cached(&mut self, token: u32, pos: usize, code: RuleFn) -> Option<usize> {
        let (key, at) = (u64::from(token) << 32 | pos as u64, token as usize % TOKENS);
        if self.tokens[at].key == key {
            return self.tokens[at].end;
        }
        let end = code(self, pos);
        self.tokens[at] = Token { key, end };
        end
    }

    /// Runs a memoized rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn memoized<const TREE: bool>(
        &mut self,
        site: &Site,
        pos: usize,
        rule: RuleFn,
    ) -> Option<usize> {
        if self.is_first_try(site, pos) {
            return rule(self, pos);
        }
        self.retry(site, u8::from(TREE), pos, rule)
    }

    #[inline(never)]
    fn retry(&mut self, site: &Site, mode: u8, pos: usize, rule: RuleFn) -> Option<usize> {
        if let Some(answer) = self.recall(site, mode, pos, 0) {
            return self.replay(site, mode, pos, &answer);
        }
        let before = self.attempt(mode, pos)?;
        let end = rule(self, pos);
        self.conclude(site, mode, pos, &before, end);
        end
    }

    /// Whether the rule can run without the memo. If so, that counts as a step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_first_try(&mut self, site: &Site, pos: usize) -> bool {
        let tried = &mut self.tried[site.slot as usize % WATERMARKS];
        if site.always || (pos as u32) < *tried {
            return false;
        }
        *tried = pos as u32 + 1;
        self.steps += 1;
        true
    }

    fn key(site: &Site, mode: u8, pos: usize, growth: u32, context: Context) -> Key {
        let context = if site.contextual { context } else { Context::INITIAL };
        Key { slot: site.slot << 3 | u32::from(mode), pos: pos as u32, growth, context }
    }

    #[inline]
    pub(crate) fn recall(
        &mut self,
        site: &Site,
        mode: u8,
        pos: usize,
        growth: u32,
    ) -> Option<Answer> {
        self.buffers.memo.get(site, Self::key(site, mode, pos, growth, self.context))
    }

    /// Has the effects of a result again.
    pub(crate) fn replay(
        &mut self,
        site: &Site,
        mode: u8,
        pos: usize,
        answer: &Answer,
    ) -> Option<usize> {
        self.commits = self.commits.wrapping_add(u32::from(answer.committed));
        self.reach = self.reach.max(answer.reach);
        let end = answer.end()?;
        if mode & TREE_MODE != 0 {
            self.tape.link(answer.records.0 as usize, answer.records.1 as usize, 0);
            self.edges = self.edges.then(answer.edges, pos, end);
        }
        if site.contextual {
            self.set_context(answer.context);
        }
        Some(end)
    }

    /// Starts an evaluation whose result may be stored, unless the parse has ended.
    #[inline]
    pub(crate) fn attempt(&mut self, mode: u8, pos: usize) -> Option<Snapshot> {
        if self.steps >= self.max_steps {
            self.abort(Fault::TooManySteps, pos)?;
        }
        let before = self.snapshot();
        self.steps += 1;
        self.reach = 0;
        if mode & TREE_MODE != 0 {
            self.edges = Edges::open(pos);
        }
        self.fault.is_none().then_some(before)
    }

    /// Ends an [`attempt`](Self::attempt), and stores its result if that is worth it.
    #[inline]
    pub(crate) fn conclude(
        &mut self,
        site: &Site,
        mode: u8,
        pos: usize,
        before: &Snapshot,
        end: Option<usize>,
    ) {
        if self.was_costly(site, pos, before, end) {
            let answer = self.capture(before, end);
            self.store(site, mode, pos, 0, before, answer);
        }
        self.reach = self.reach.max(before.reach);
        self.edges = match end {
            Some(end) if mode & TREE_MODE != 0 => before.edges.then(self.edges, pos, end),
            _ => before.edges,
        };
    }

    fn work_since(&self, before: &Snapshot) -> u32 {
        // Recovery resumes attempts whose callers have been banked, which can leave less than nothing.
        (((self.steps - self.banked) as u32).wrapping_sub(before.work) as i32).max(0) as u32
    }

    #[inline]
    pub(super) fn was_costly(
        &self,
        site: &Site,
        pos: usize,
        before: &Snapshot,
        end: Option<usize>,
    ) -> bool {
        let scanned = (end.unwrap_or(pos) - pos) / BYTES_PER_STEP;
        site.always || self.work_since(before).saturating_add(scanned as u32) > CHEAP
    }

    /// The effects since `before`. Their records become pinned.
    pub(super) fn capture(&mut self, before: &Snapshot, end: Option<usize>) -> Answer {
        let committed = self.commits != before.commits;
        let mut answer = Answer { committed, reach: self.reach, ..Answer::failure(self.context) };
        if let Some(end) = end {
            answer.end = end as u32;
            answer.edges = self.edges;
            if self.tape.len() > before.tape as usize {
                answer.records = (before.tape, self.tape.len() as u32);
                self.tape.pin(self.tape.len());
            }
        }
        answer
    }

    pub(super) fn store(
        &mut self,
        site: &Site,
        mode: u8,
        pos: usize,
        growth: u32,
        before: &Snapshot,
        answer: Answer,
    ) {
        // From now on the result costs one lookup, so it counts as one step to its callers.
        // One that lasts only as long as a growth would be computed again with its caller.
        if growth == 0 {
            self.banked += u64::from(self.work_since(before).saturating_sub(1));
        }
        let key = Self::key(site, mode, pos, growth, before.context);
        self.buffers.memo.insert(site, key, answer);
    }
}
