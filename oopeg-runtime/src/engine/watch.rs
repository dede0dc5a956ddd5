//! Recognising input that is still arriving: the engine stops where it runs out, and goes on from
//! there when more has come.

use super::program::Op;
use super::vm::{Duty, Frame, QUIET, Registers, Vm};
use crate::machine::Progress;

/// A parse that waits for input.
pub(crate) struct Pause {
    pc: usize,
    pos: usize,
    registers: Registers,
    progress: Progress,
}

impl Vm<'_, '_> {
    /// Starts at `entry`, or goes on after a pause. Gives `None` once the result is certain.
    pub(crate) fn watch(&mut self, entry: u32, earlier: Option<&Pause>) -> Option<Pause> {
        let (mut pc, mut pos) = (entry as usize, 0);
        self.registers.mode = QUIET;
        if let Some(pause) = earlier {
            (pc, pos, self.registers) = (pause.pc, pause.pos, pause.registers);
            self.state.carry_on(&pause.progress);
        }
        while !matches!(self.ops[pc], Op::Halt) {
            let frames = self.frames.0.len();
            let next = self.step_apart(pc, pos);
            if self.state.starved && self.state.fault.is_none() {
                // A run goes on from where it has got to. Any other step has had no effect but a frame.
                if let (Op::Run(..) | Op::Blank(_), Some((_, end))) = (self.ops[pc], next) {
                    pos = end;
                }
                self.frames.0.truncate(frames);
                return Some(Pause {
                    pc,
                    pos,
                    registers: self.registers,
                    progress: self.state.progress(),
                });
            }
            (pc, pos) = next.or_else(|| self.backtrack(0))?;
        }
        None
    }

    /// Whether a pause is in spacing after which nothing can fail or make a node that starts
    /// there. More input then changes where the match ends, but not its tree.
    pub(crate) fn is_settled(&self, pause: &Pause) -> bool {
        let is_harmless = |frame: &Frame| self.ops[frame.pc as usize] == Op::Spacing(0);
        match self.frames.0.iter().position(is_harmless) {
            Some(at) => self.only_ends(self.frames.0[at].pc as usize, &self.frames.0[..at]),
            None => self.only_ends(pause.pc, &self.frames.0),
        }
    }

    /// Whether the code from `pc` on, under these frames, is sure to succeed, and matches only spacing.
    fn only_ends(&self, mut pc: usize, frames: &[Frame]) -> bool {
        let mut open: alloc::vec::Vec<(usize, Duty)> =
            frames.iter().map(|frame| (frame.pc as usize, frame.duty)).collect();
        // A routine that calls itself last would never end.
        for _ in 0..self.ops.len() + 8 * frames.len() {
            pc = match self.ops[pc] {
                Op::Halt => return true,
                Op::Blank(_) | Op::Pick(_) | Op::Close(..) | Op::Commit => pc + 1,
                Op::Spacing(0) => self.after_region(pc),
                Op::Jump(target) => target as usize,
                Op::Keep(target) if open.pop().is_some() => target as usize,
                Op::Named(_) => {
                    open.push((pc, Duty::None));
                    pc + 1
                }
                Op::Call(routine, _) | Op::Nested(routine, _) => {
                    let routine = &self.program.routines[routine as usize];
                    let grows = routine.site.is_some_and(|site| site.cycle != 0);
                    open.push((pc, if grows { Duty::Growth } else { Duty::None }));
                    routine.start as usize
                }
                Op::Return => match open.pop() {
                    Some((call, duty)) if duty != Duty::Growth => call + 1,
                    _ => return false,
                },
                Op::Leave => match open.pop().map(|(opener, _)| self.ops[opener]) {
                    None | Some(Op::And(_) | Op::Not(..) | Op::Test(..) | Op::Count(_)) => {
                        return false;
                    }
                    Some(_) => pc + 1,
                },
                _ => return false,
            };
        }
        false
    }

    /// The instruction after the `Leave` of the region that opens at `pc`.
    fn after_region(&self, pc: usize) -> usize {
        let mut depth = 0;
        let closes = |op: &Op| {
            depth = depth + usize::from(op.opens_region()) - usize::from(*op == Op::Leave);
            depth == 0
        };
        pc + 1 + self.ops[pc..].iter().position(closes).expect("every region is closed")
    }
}
