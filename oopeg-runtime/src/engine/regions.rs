//! Instructions that enclose others: how each is entered, left and failed.

use super::failures::Want;
use super::program::Op;
use super::vm::{Duty, Frame, Next, QUIET, Vm};
use crate::Span;
use crate::machine::{Edges, TREE_MODE};

impl Vm<'_, '_> {
    #[inline(always)]
    pub(super) fn enter(&mut self, op: Op, pc: usize, pos: usize) -> Next {
        if let Op::Item(sync) = op {
            return self.enter_item(sync, pc, pos);
        }
        let speaks = matches!(op, Op::Named(_))
            && self.failures.gathers_at(pos)
            && self.registers.muted_at != pos as u32
            && self.registers.mode & QUIET == 0;
        self.push(pc, pos, if speaks { Duty::Speak } else { Duty::None })?;
        self.registers.in_list &= !matches!(op, Op::Scope | Op::LooseScope | Op::Count(_));
        match op {
            Op::Scope => self.registers.scope = self.frames.0.len() as u32 - 1,
            Op::LooseScope => {
                self.registers.scope = self.frames.0.len() as u32 - 1;
                self.open_edges(pos);
            }
            Op::States => self.frames.0.last_mut()?.pos = self.state.states() as u32,
            Op::Count(_) => self.registers.value = 0,
            Op::And(_) | Op::Not(..) => {
                self.state.look_ahead(pos);
                self.registers.mode = QUIET;
            }
            Op::Spacing(_) if self.trivia => {
                self.open_edges(pos);
                self.registers.mode |= QUIET;
            }
            Op::Spacing(_) | Op::Token(_) => self.registers.mode = QUIET,
            Op::Named(_) if speaks => (self.registers.muted_at, self.state.reach) = (pos as u32, 0),
            Op::Measure => self.registers.mode |= TREE_MODE,
            Op::Test(..) => self.open_edges(pos),
            Op::Probe(probe) => return self.enter_probe(probe, pc, pos),
            _ => {}
        }
        Some((pc + 1, pos))
    }

    fn open_edges(&mut self, pos: usize) {
        if self.makes_tree() {
            self.state.edges = Edges::open(pos);
        }
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, pc: usize, pos: usize) -> Next {
        let frame = self.pop();
        let (start, first) = (frame.pos as usize, frame.before.tape as usize);
        let value = self.registers.value;
        self.registers = frame.registers;
        let tree = self.makes_tree();
        match self.ops[frame.pc as usize] {
            Op::Scope => return Some((pc + 1, pos)),
            Op::LooseScope => {
                if tree {
                    self.state.edges = frame.before.edges.then(self.state.edges, start, pos);
                }
                return Some((pc + 1, pos));
            }
            Op::Count(min) => return (value >= min).then_some((pc + 1, pos)),
            Op::Label(label) if tree => self.state.tape.label(first, self.state.tape.len(), label),
            Op::LabelHead(label) if tree => {
                self.state.tape.label(self.scope().0.first, first, label)
            }
            Op::And(_) => {
                self.restore(&frame);
                return Some((pc + 1, start));
            }
            Op::Not(name, _) => {
                self.restore(&frame);
                self.note(start, Want::Not(name));
                return None;
            }
            Op::Spacing(_) => {
                self.state.edges = frame.before.edges;
                self.spacing(first, start, pos);
            }
            Op::Named(_) if frame.duty == Duty::Speak => {
                self.state.reach = self.state.reach.max(frame.before.reach);
                // The rule has not failed, so what failed inside it speaks for itself after all.
                if pos == start {
                    self.restore(&frame);
                    self.push(frame.pc as usize, start, Duty::None)?;
                    return Some((frame.pc as usize + 1, start));
                }
            }
            Op::Push => self.state.push(start, pos),
            Op::Measure if !tree => self.state.restore_tree(&frame.before),
            Op::Test(hook, name) if !self.state.test(hook, frame.before.edges, start, pos) => {
                self.note(start, Want::Name(name));
                return None;
            }
            Op::Item(sync) => self.leave_item(sync, &frame, Some(pos)),
            Op::Probe(probe) => self.leave_probe(probe, Some(pos)),
            _ => {}
        }
        self.registers.value = value;
        Some((pc + 1, pos))
    }

    /// Notes that `start..end` was spacing, which made the records from `first` on.
    #[inline]
    pub(super) fn spacing(&mut self, first: usize, start: usize, end: usize) {
        if start <= self.blank {
            self.blank = self.blank.max(end);
        }
        if self.makes_tree() {
            self.state.edges.skip(start, end);
            if self.trivia && (start < end || first < self.state.tape.len()) {
                self.state.tape.close_spacing(first, Span::new(start as u32, end as u32));
            }
        }
    }

    /// Ends a region whose contents have failed. Only `Not` turns that into success.
    #[inline]
    pub(super) fn fail_region(&mut self, op: Op, frame: &Frame) -> Next {
        let start = frame.pos as usize;
        self.registers = frame.registers;
        match op {
            Op::Not(_, target) => {
                self.restore(frame);
                return Some((target as usize, start));
            }
            Op::And(name) => {
                self.restore(frame);
                self.note(start, Want::Name(name));
            }
            Op::Spacing(name) | Op::Token(name) => self.note(start, Want::Name(name)),
            Op::Named(name) if frame.duty == Duty::Speak => {
                // The first round of a left recursion fails without having tried anything.
                if self.state.reach > 0 {
                    self.note(start, Want::Name(name));
                }
                self.state.reach = self.state.reach.max(frame.before.reach);
            }
            Op::Item(sync) => self.leave_item(sync, frame, None),
            Op::Probe(probe) => self.leave_probe(probe, None),
            _ => {}
        }
        None
    }
}
