//! Recovery: giving up a broken item of a repetition and going on after it.
//!
//! Only when the whole parse has failed is it known that there is an error. So
//! each item that ends short of the farthest failure leaves a candidate: the
//! frames below its iteration, copied only as they are removed. On failure the
//! best candidate is put back and the parse goes on from there, without reading
//! anything again.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::failures::Failures;
use super::program::Op;
use super::vm::{Duty, Frame, Next, QUIET, Vm};
use crate::machine::{Edges, Growth, TREE_MODE};
use crate::{Location, ParseError};

/// The work for each byte of input that may go into trying other alternatives
/// around errors that have been passed. After that they are skipped, to stay linear.
const PATIENCE: usize = 32;
/// How many frames may even then be left after a candidate, on the way to what follows its list.
const GRACE: usize = 128;

#[derive(Default)]
pub(super) struct Recovery {
    active: bool,
    candidate: Option<Candidate>,
    /// How many of the candidate's frames are still in place.
    intact: usize,
    /// Its other frames, topmost first.
    removed: Vec<Frame>,
    /// Where to go on after each item that was given up, by its start and its `Item` entry.
    skips: BTreeMap<(u32, u32), Skip>,
    /// The position after the latest skip, and how many frames are older than that.
    resumed_at: usize,
    old_frames: usize,
    patience: usize,
}

/// The end of what is skipped for an item.
#[derive(Clone, Copy)]
struct Skip {
    /// Where its last spacing starts, which no span is to end with.
    spacing: usize,
    resume: usize,
}

struct Candidate {
    error_at: usize,
    start: u32,
    sync: u32,
    growing: Vec<Growth>,
}

impl Recovery {
    #[inline(always)]
    pub(super) fn is_active(&self) -> bool {
        self.active
    }

    #[inline(always)]
    pub(super) fn popped(&mut self, frame: &Frame, left: usize) {
        if self.active {
            if left < self.intact {
                self.intact = left;
                self.removed.push(*frame);
            }
            if left < self.old_frames {
                self.old_frames = left;
                self.patience = self.patience.saturating_sub(1);
            }
        }
    }

    /// Counts a step, if it is over input that was passed before the latest error.
    #[inline(always)]
    pub(super) fn spend(&mut self, pos: usize) {
        if pos < self.resumed_at {
            self.patience = self.patience.saturating_sub(1);
        }
    }

    /// Whether to recover now rather than go back into `frames` old frames.
    #[inline(always)]
    pub(super) fn is_due(&self, frames: usize, farthest: usize) -> bool {
        frames <= self.old_frames
            && self.patience == 0
            && self.candidate.as_ref().is_some_and(|candidate| candidate.error_at == farthest)
    }

    /// Whether to recover now rather than return at `pos` from one more of `frames` old frames.
    /// A right-recursive list ends short of each error, and would be left in full for each.
    #[inline(always)]
    pub(super) fn strays(&self, frames: usize, pos: usize, failures: &Failures) -> bool {
        self.is_due(frames, failures.farthest)
            && pos < failures.farthest
            && self.removed.len() > GRACE
    }
}

impl Vm<'_, '_> {
    /// Parses the whole input, adding each error to `errors`. Says whether there is a tree.
    ///
    /// The depth limit starts to apply after the first error, as the input up to
    /// there has been held once already.
    pub(crate) fn recover(
        &mut self,
        entry: u32,
        max_depth: usize,
        errors: &mut Vec<ParseError>,
    ) -> bool {
        let text = self.state.text;
        self.recovery.active = true;
        self.recovery.patience = text.len().saturating_add(4096).saturating_mul(PATIENCE);
        let (mut location, mut located) = (Location::START, 0);
        let mut next = (entry as usize, 0);
        while self.resume(next, true).is_none() && self.state.fault.is_none() {
            let error_at = self.failures.farthest;
            if errors.is_empty() || error_at > located {
                location = location.advance(text.as_bytes(), located, error_at);
                located = error_at;
                errors.push(self.failures.error(self.program, text, location));
            }
            self.max_depth = max_depth.max(self.deepest);
            match self.give_up_item(error_at) {
                Some(resumed) => next = resumed,
                None => return false,
            }
        }
        self.state.fault.is_none()
    }

    fn give_up_item(&mut self, error_at: usize) -> Next {
        let candidate = self.recovery.candidate.take().filter(|c| c.error_at == error_at)?;
        self.frames.0.truncate(core::mem::take(&mut self.recovery.intact));
        self.frames.0.extend(self.recovery.removed.drain(..).rev())?;
        self.state.buffers.growing.clear();
        self.state.buffers.growing.extend(candidate.growing.into_iter())?;
        let iteration = *self.frames.0.last()?;
        self.restore(&iteration);

        let text = self.state.text;
        let mut places = (error_at..text.len()).filter(|&pos| text.is_char_boundary(pos));
        let skip = places.find_map(|pos| self.matches(candidate.sync, pos));
        let skip @ Skip { resume, .. } =
            skip.unwrap_or(Skip { spacing: text.len(), resume: text.len() });
        self.recovery.skips.insert((candidate.start, candidate.sync), skip);
        (self.recovery.resumed_at, self.recovery.old_frames) = (resume, self.frames.0.len() - 1);
        // Results from before the skip may no longer hold.
        self.state.buffers.memo.clear();
        self.failures = Failures::gather_from(resume);
        self.skip_iteration(self.frames.0.len() - 1, skip)
    }

    /// Matches a `#[recover]` expression, leaving no trace.
    fn matches(&mut self, sync: u32, pos: usize) -> Option<Skip> {
        let (before, registers) = (self.state.snapshot(), self.registers);
        self.state.look_ahead(pos);
        (self.registers.mode, self.state.edges) = (QUIET | TREE_MODE, Edges::open(pos));
        let skip = self.run(sync as usize, pos, self.frames.0.len()).map(|resume| Skip {
            spacing: self.state.edges.span(pos, resume).end as usize,
            resume,
        });
        self.state.restore(&before);
        self.registers = registers;
        skip
    }

    /// Ends the iteration whose frame has this index as if it had matched up to `resume`.
    fn skip_iteration(&mut self, index: usize, Skip { spacing, resume }: Skip) -> Next {
        let iteration = self.frames.0[index];
        while self.frames.0.len() > index {
            let frame = self.pop();
            if frame.duty == Duty::Growth {
                self.state.buffers.growing.pop();
            }
            self.state.reach = self.state.reach.max(frame.before.reach);
        }
        self.restore(&iteration);
        self.push_frame(iteration)?;
        if self.makes_tree() && (iteration.pos as usize) < spacing {
            self.state.edges.skip(spacing, resume);
        }
        self.tell_recovery(iteration.pos as usize..resume);
        // The instruction before the loop's exit is its `Again`.
        let Op::Iteration(exit) = self.ops[iteration.pc as usize] else { return None };
        Some((exit as usize - 1, resume))
    }

    /// The index of the iteration that an item tried now would be an item of.
    fn iteration(&self) -> Option<usize> {
        if !self.registers.in_list || self.registers.mode & QUIET != 0 {
            return None;
        }
        self.frames.0.iter().rposition(|it| matches!(self.ops[it.pc as usize], Op::Iteration(_)))
    }

    pub(super) fn enter_item(&mut self, sync: u32, pc: usize, pos: usize) -> Next {
        if let Some(index) = self.iteration()
            && let Some(&skip) = self.recovery.skips.get(&(self.frames.0[index].pos, sync))
        {
            return self.skip_iteration(index, skip);
        }
        self.push(pc, pos, Duty::None)?;
        (self.state.reach, self.registers.in_list) = (0, false);
        Some((pc + 1, pos))
    }

    /// Leaves a candidate, if the item was being tried at the farthest failure and
    /// no item further in was.
    pub(super) fn leave_item(&mut self, sync: u32, frame: &Frame, end: Option<usize>) {
        let (reach, error_at) = (self.state.reach, self.failures.farthest);
        self.state.reach = reach.max(frame.before.reach);
        if reach as usize != error_at + 1 || end >= Some(error_at) {
            return;
        }
        let Some(index) = self.iteration() else { return };
        let iteration = self.frames.0[index];
        let start = iteration.pos;
        let beaten = self
            .recovery
            .candidate
            .as_ref()
            .is_some_and(|c| c.error_at == error_at && c.start >= start);
        if beaten || self.recovery.skips.contains_key(&(start, sync)) {
            return;
        }
        let at_end = error_at == self.state.text.len();
        if start as usize == error_at
            && (at_end || self.matches(sync, error_at).is_some_and(|it| it.resume == error_at))
        {
            return;
        }
        let inside =
            self.frames.0[index..].iter().filter(|frame| frame.duty == Duty::Growth).count();
        let growing = &self.state.buffers.growing;
        let growing = growing[..growing.len() - inside].to_vec();
        self.state.tape.pin(iteration.before.tape as usize);
        self.recovery.candidate = Some(Candidate { error_at, start, sync, growing });
        self.recovery.intact = index + 1;
        self.recovery.removed.clear();
    }
}
