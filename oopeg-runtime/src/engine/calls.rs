//! Calls of routines: the limits, the memo, and the rounds of a left recursion.

use super::program::Op;
use super::vm::{Duty, Frame, Next, Registers, Vm};
use crate::fault::Fault;
use crate::machine::{Round, Site};

/// A bit of a memo mode: the rule starts where a named rule does, which speaks for it.
const MUTED: u8 = 4;
/// A bit of a slot, above those of any rule's own: the rule is called in a list, during recovery.
const IN_LIST: u32 = 1 << 27;

impl Vm<'_, '_> {
    fn memo_mode(registers: Registers, pos: usize) -> u8 {
        registers.mode | if registers.muted_at == pos as u32 { MUTED } else { 0 }
    }

    /// A result from outside a list does not serve in one, where recovery has to see the items that
    /// a pass-through rule tries.
    #[inline(always)]
    fn memo_site(registers: Registers, site: &Site) -> Site {
        Site { slot: site.slot | if registers.in_list { IN_LIST } else { 0 }, ..*site }
    }

    #[inline(always)]
    pub(super) fn call(
        &mut self,
        routine: u32,
        level: u8,
        nesting: u32,
        pc: usize,
        pos: usize,
    ) -> Next {
        let routine = &self.program.routines[routine as usize];
        let depth = self.registers.depth + nesting;
        self.state.steps += u64::from(nesting);
        if self.state.steps > self.state.max_steps {
            self.state.abort(Fault::TooManySteps, pos)?;
        }
        self.recovery.spend(pos);
        if depth as usize > self.deepest {
            if depth as usize > self.max_depth {
                self.state.abort(Fault::TooDeep, pos)?;
            }
            self.deepest = depth as usize;
        }
        let mode = Self::memo_mode(self.registers, pos);
        match &routine.site {
            Some(site) if site.cycle != 0 => match self.state.start_growth(site, mode, pos) {
                Round::Done(end) => return Some((pc + 1, end?)),
                Round::Run => self.push(pc, pos, Duty::Growth)?,
            },
            Some(site) if !self.state.is_first_try(site, pos) => {
                let site = &Self::memo_site(self.registers, site);
                if let Some(answer) = self.state.recall(site, mode, pos, 0) {
                    return Some((pc + 1, self.state.replay(site, mode, pos, &answer)?));
                }
                let (before, registers) = (self.state.attempt(mode, pos)?, self.registers);
                let (pc, pos) = (pc as u32, pos as u32);
                self.push_frame(Frame { pc, pos, duty: Duty::Memo, registers, before })?;
            }
            _ => self.push(pc, pos, Duty::None)?,
        }
        (self.registers.depth, self.registers.level) = (depth, level);
        Some((routine.start as usize, pos))
    }

    #[inline(always)]
    pub(super) fn finish_call(&mut self, frame: Frame, mut end: Option<usize>) -> Next {
        let (pc, pos) = (frame.pc as usize, frame.pos as usize);
        self.registers = frame.registers;
        if frame.duty != Duty::None
            && let op @ (Op::Call(routine, _) | Op::Nested(routine, _)) = self.ops[pc]
            && let routine = &self.program.routines[routine as usize]
            && let Some(site) = &routine.site
        {
            if frame.duty == Duty::Memo {
                self.state.conclude(
                    &Self::memo_site(frame.registers, site),
                    Self::memo_mode(frame.registers, pos),
                    pos,
                    &frame.before,
                    end,
                );
            } else if let Round::Done(best) = self.state.end_round(end) {
                end = best;
            } else {
                self.push_frame(frame)?;
                self.registers.depth += u32::from(matches!(op, Op::Nested(..)));
                return Some((routine.start as usize, pos));
            }
        }
        Some((pc + 1, end?))
    }
}
