//! Left recursion in general: a rule is run again for as long as it gets further.
//!
//! The result of a rule on a cycle depends on which other rules of the cycle are
//! running at its position. So it is memoized for all callers only if none is.
//! Otherwise it is kept for the later rounds of the innermost one, unless it used
//! that rule's result so far.

use super::memo::{Answer, TREE_MODE};
use super::{Edges, RuleFn, Site, Snapshot, State};
use crate::StoragePart;
use crate::fault::Fault;

/// A left-recursive rule that is running.
#[derive(Clone, Copy)]
pub(crate) struct Growth {
    site: Site,
    mode: u8,
    pub(super) pos: u32,
    identity: u32,
    before: Snapshot,
    best: Answer,
    /// How often `best` has been asked for in this round.
    uses: u32,
    /// The innermost rule of the cycle that was running here already, and its `uses` then.
    parent: Option<(usize, u32)>,
}

/// What a left-recursive rule does next.
pub(crate) enum Round {
    /// Run the rule's expression, and report to [`State::end_round`].
    Run,
    Done(Option<usize>),
}

impl State<'_> {
    /// Runs a left-recursive rule.
    pub fn grown<const TREE: bool>(
        &mut self,
        site: &Site,
        pos: usize,
        rule: RuleFn,
    ) -> Option<usize> {
        let mut round = self.start_growth(site, u8::from(TREE), pos);
        loop {
            match round {
                Round::Done(end) => return end,
                Round::Run => {
                    let end = rule(self, pos);
                    round = self.end_round(end);
                }
            }
        }
    }

    pub(crate) fn start_growth(&mut self, site: &Site, mode: u8, pos: usize) -> Round {
        let mut parent = None;
        for (index, growth) in self.buffers.growing.iter_mut().enumerate().rev() {
            if growth.pos != pos as u32 || growth.site.cycle != site.cycle {
                break;
            }
            if growth.site.slot == site.slot {
                growth.uses = growth.uses.wrapping_add(1);
                let seed = Answer { committed: false, ..growth.best };
                return Round::Done(self.replay(site, mode, pos, &seed));
            }
            parent.get_or_insert((index, growth.uses));
        }
        let within = parent.map_or(0, |(index, _)| self.buffers.growing[index].identity);
        if let Some(answer) = self.recall(site, mode, pos, within) {
            return Round::Done(self.replay(site, mode, pos, &answer));
        }
        let Some(before) = self.attempt(mode, pos) else { return Round::Done(None) };
        let identity = self.buffers.memo.new_growth();
        let best = Answer::failure(self.context);
        let growth =
            Growth { site: *site, mode, pos: pos as u32, identity, before, best, uses: 0, parent };
        self.start_round(growth)
    }

    fn start_round(&mut self, growth: Growth) -> Round {
        match self.buffers.growing.push(growth) {
            Some(()) => Round::Run,
            None => Round::Done(self.abort(Fault::Full(StoragePart::Frames), growth.pos as usize)),
        }
    }

    pub(crate) fn end_round(&mut self, end: Option<usize>) -> Round {
        let Some(mut growth) = self.buffers.growing.pop() else { return Round::Done(None) };
        let committed = self.commits != growth.before.commits;
        let kept = end > growth.best.end() || (end.is_none() && committed);
        if kept {
            let committed = committed || growth.best.committed;
            growth.best = Answer { committed, ..self.capture(&growth.before, end) };
        }
        self.restore(&growth.before);
        let pos = growth.pos as usize;
        if kept && end.is_some() && growth.uses > 0 {
            if growth.mode & TREE_MODE != 0 {
                self.edges = Edges::open(pos);
            }
            return self.start_round(Growth { uses: 0, ..growth });
        }
        self.store_growth(&growth);
        self.reach = self.reach.max(growth.before.reach);
        Round::Done(self.replay(&growth.site, growth.mode, pos, &growth.best))
    }

    fn store_growth(&mut self, growth: &Growth) {
        let Growth { site, mode, before, best, .. } = growth;
        let within = match growth.parent.map(|(index, uses)| (&self.buffers.growing[index], uses)) {
            Some((parent, uses)) if parent.uses != uses => return,
            Some((parent, _)) => parent.identity,
            None => 0,
        };
        if self.was_costly(site, growth.pos as usize, before, best.end()) {
            let answer = Answer { reach: self.reach, ..*best };
            self.store(site, *mode, growth.pos as usize, within, before, answer);
        }
    }
}
