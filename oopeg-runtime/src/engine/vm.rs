//! The interpreter's loop: terminals, jumps and choices.
//!
//! Open choices, calls and regions are frames on the heap, so the call stack is
//! never at risk, and recovery can go back to a point that has been left.

use super::failures::{Failures, Want};
use super::probe::Observer;
use super::program::{Op, Program};
use super::recovery::Recovery;
use crate::StoragePart;
use crate::fault::Fault;
use crate::machine::buffer::Buffer;
use crate::machine::{Scope, Snapshot, StackOp, State, TREE_MODE};

/// A bit of a mode: failures do not count.
pub(super) const QUIET: u8 = 2;

/// What a failure restores, besides the parse's own state.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    pub(super) mode: u8,
    /// The level that the current routine was called for.
    pub(super) level: u8,
    /// Whether recovery is on, and a rule that is tried now would be an item of a repetition.
    pub(super) in_list: bool,
    /// The index of the frame of the current scope.
    pub(super) scope: u32,
    /// The picked tag, or within a counted repetition the count.
    pub(super) value: u32,
    /// Where the innermost named rule starts.
    pub(super) muted_at: u32,
    pub(super) depth: u32,
}

impl Registers {
    #[inline]
    pub(super) fn new(mode: u8) -> Self {
        Self { mode, level: 0, in_list: false, scope: 0, value: 0, muted_at: u32::MAX, depth: 0 }
    }
}

/// What more there is to do when a frame ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Duty {
    None,
    Memo,
    Growth,
    /// A named rule that speaks for the failures at its start.
    Speak,
}

#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// The instruction that pushed the frame.
    pub(super) pc: u32,
    /// The position there; for `States`, their number.
    pub(super) pos: u32,
    pub(super) duty: Duty,
    pub(super) registers: Registers,
    pub(super) before: Snapshot,
}

/// Where to go on, as an instruction and a position; `None` is a failure.
pub(super) type Next = Option<(usize, usize)>;

pub(crate) struct Vm<'v, 'a> {
    pub(crate) state: &'v mut State<'a>,
    pub(crate) program: &'v Program,
    pub(super) ops: &'v [Op],
    pub(super) frames: &'v mut Frames,
    pub(super) registers: Registers,
    pub(crate) failures: Failures,
    pub(super) recovery: Recovery,
    pub(crate) trivia: bool,
    pub(super) max_depth: usize,
    pub(super) deepest: usize,
    pub(super) observer: Option<&'v mut dyn Observer>,
    /// How far the input has been read as spacing from its start.
    pub(crate) blank: usize,
}

/// The engine's stack, which a parser keeps between parses.
#[derive(Default)]
pub(crate) struct Frames(pub(crate) Buffer<Frame>);

impl<'v, 'a> Vm<'v, 'a> {
    pub(crate) fn new(
        state: &'v mut State<'a>,
        program: &'v Program,
        frames: &'v mut Frames,
        tree: bool,
    ) -> Self {
        frames.0.clear();
        Self::over(state, program, frames, tree)
    }

    /// The same, with the frames of a parse that has paused.
    pub(crate) fn over(
        state: &'v mut State<'a>,
        program: &'v Program,
        frames: &'v mut Frames,
        tree: bool,
    ) -> Self {
        let mode = if tree { TREE_MODE } else { 0 };
        Self {
            max_depth: state.depth_left,
            state,
            program,
            ops: &program.ops,
            frames,
            registers: Registers::new(mode),
            failures: Failures::default(),
            recovery: Recovery::default(),
            trivia: false,
            deepest: 0,
            observer: None,
            blank: 0,
        }
    }

    /// Matches from the start of the input. With `whole`, leftover input is a failure.
    pub(crate) fn parse(&mut self, entry: u32, whole: bool) -> Option<usize> {
        self.resume((entry as usize, 0), whole)
    }

    pub(super) fn resume(&mut self, (pc, pos): (usize, usize), whole: bool) -> Option<usize> {
        let end = self.run(pc, pos, 0)?;
        if whole && end < self.state.text.len() {
            self.note(end, Want::End);
            return None;
        }
        Some(end)
    }

    /// Runs until `Halt`, or until a failure has removed all but `base` frames.
    pub(super) fn run(&mut self, mut pc: usize, mut pos: usize, base: usize) -> Option<usize> {
        loop {
            let op = self.ops[pc];
            if matches!(op, Op::Halt) {
                return Some(pos);
            }
            (pc, pos) = match self.step(op, pc, pos) {
                Some(next) => next,
                None => self.backtrack(base)?,
            };
        }
    }

    /// One step, for a loop other than that of [`run`](Self::run).
    #[cfg(feature = "std")]
    pub(super) fn step_apart(&mut self, pc: usize, pos: usize) -> Next {
        self.step(self.ops[pc], pc, pos)
    }

    #[inline(always)]
    fn step(&mut self, op: Op, pc: usize, pos: usize) -> Next {
        let (program, input) = (self.program, self.state.input());
        let jump = |target: u32| Some((target as usize, pos));
        let next = Some((pc + 1, pos));
        match op {
            Op::Byte(byte, name) => {
                let end = (self.state.byte(pos) == byte).then_some(pos + 1);
                self.terminal(end, name, pc, pos)
            }
            Op::Literal(string, name) => {
                let literal = program.string(string).as_bytes();
                let found = self.state.continues(pos, literal);
                self.terminal(found.then_some(pos + literal.len()), name, pc, pos)
            }
            Op::Class(class, name) => {
                self.state.run_to(pos);
                self.terminal(program.classes[class as usize].one(input, pos), name, pc, pos)
            }
            Op::Run(class, name) => {
                let end = self.state.run_to(program.classes[class as usize].run(input, pos));
                self.note(end, Want::Name(name));
                Some((pc + 1, end))
            }
            Op::Regex(regex, name) => {
                let end = self.state.regex(pos, &program.regexes[regex as usize]);
                self.terminal(end, name, pc, pos)
            }
            Op::Scan(hook, name) => {
                let end = self.state.scan(hook, pos);
                self.terminal(end, name, pc, pos)
            }
            Op::Stack(op) => {
                let end = self.state.stack(op, pos);
                if end.is_none() {
                    let want = if op == StackOp::AtStart { Want::Start } else { Want::Name(0) };
                    #[cfg(feature = "alloc")]
                    let want = match self.failures.gathers_at(pos) {
                        true => self.state.stack_text(op).map_or(want, Want::Text),
                        false => want,
                    };
                    self.note(pos, want);
                }
                Some((pc + 1, end?))
            }
            Op::Blank(class) => {
                let end = self.state.run_to(program.classes[class as usize].run(input, pos));
                self.spacing(self.state.tape.len(), pos, end);
                Some((pc + 1, end))
            }
            Op::Commit => {
                self.state.commit(pos);
                next
            }
            Op::Fail | Op::Halt => self.terminal(None, 0, pc, pos),
            Op::Jump(target) => jump(target),
            Op::Guard(set, target) => {
                if self.starts(set, pos) {
                    next
                } else {
                    jump(target)
                }
            }
            Op::Switch(table) => {
                jump(program.targets[table as usize + usize::from(self.state.byte(pos))])
            }
            Op::Level(level, target) => {
                if self.registers.level > level {
                    jump(target)
                } else {
                    next
                }
            }
            Op::Try(set, target) if !self.starts(set, pos) && !self.failures.gathers_at(pos) => {
                self.reach(pos);
                jump(target)
            }
            Op::Try(..) => {
                self.push(pc, pos, Duty::None)?;
                next
            }
            Op::Iteration(_) => {
                self.push(pc, pos, Duty::None)?;
                self.registers.in_list = self.recovery.is_active();
                next
            }
            Op::Keep(target) => {
                self.pop();
                jump(target)
            }
            Op::Again(min, max) => self.again(min, max, pc, pos),
            Op::Call(routine, level) => self.call(routine, level, 0, pc, pos),
            Op::Nested(routine, level) => self.call(routine, level, 1, pc, pos),
            Op::Return if self.recovery.strays(self.frames.0.len(), pos, &self.failures) => None,
            Op::Return => {
                let frame = self.pop();
                self.finish_call(frame, Some(pos))
            }
            Op::Pick(tag) => {
                self.registers.value = tag.into();
                next
            }
            Op::Close(tag, cull) => {
                if self.makes_tree() {
                    let (scope, loose) = self.scope();
                    let tag = tag.unwrap_or(self.registers.value as u16);
                    match cull {
                        Some(cull) if self.state.culls::<true>(scope, cull) => {}
                        _ if loose => self.state.loose_node::<true>(scope, tag, pos),
                        _ => self.state.node::<true>(scope, tag, pos),
                    }
                }
                next
            }
            Op::Leave => self.leave(pc, pos),
            _ => self.enter(op, pc, pos),
        }
    }

    #[inline(always)]
    pub(super) fn makes_tree(&self) -> bool {
        self.registers.mode & TREE_MODE != 0
    }

    /// The current scope, and whether it is loose.
    #[inline]
    pub(super) fn scope(&self) -> (Scope, bool) {
        let frame = &self.frames.0[self.registers.scope as usize];
        let scope = Scope { pos: frame.pos as usize, first: frame.before.tape as usize };
        (scope, matches!(self.ops[frame.pc as usize], Op::LooseScope))
    }

    #[inline(always)]
    pub(crate) fn starts(&mut self, set: u32, pos: usize) -> bool {
        let set = &self.program.sets[set as usize];
        match self.state.input().get(pos) {
            Some(&byte) => set.contains(byte),
            None => set.0 == [u64::MAX; 4] || set.contains(self.state.byte(pos)),
        }
    }

    #[inline(always)]
    fn terminal(&mut self, end: Option<usize>, name: u32, pc: usize, pos: usize) -> Next {
        if end.is_none() {
            self.note(pos, Want::Name(name));
        }
        Some((pc + 1, end?))
    }

    /// Notes a failure at `pos`, and says whether it counts.
    #[inline(always)]
    fn reach(&mut self, pos: usize) -> bool {
        let counts = self.registers.mode & QUIET == 0;
        if counts {
            self.state.reach = self.state.reach.max(pos as u32 + 1);
            self.failures.reach(pos);
        }
        counts
    }

    /// Notes that something was wanted at `pos` and is not there.
    #[inline(always)]
    pub(super) fn note(&mut self, pos: usize, want: Want) {
        if self.reach(pos) && self.failures.gathers_at(pos) {
            let excludes = matches!(want, Want::Not(1..));
            if excludes || self.registers.muted_at != pos as u32 {
                self.failures.add(want);
            }
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, pc: usize, pos: usize, duty: Duty) -> Option<()> {
        let (before, registers) = (self.state.snapshot(), self.registers);
        self.push_frame(Frame { pc: pc as u32, pos: pos as u32, duty, registers, before })
    }

    #[inline(always)]
    pub(super) fn push_frame(&mut self, frame: Frame) -> Option<()> {
        self.frames.0.push(frame).or_else(|| {
            self.state.abort(Fault::Full(StoragePart::Frames), frame.pos as usize).map(drop)
        })
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Frame {
        let frame = self.frames.0.pop().expect("every frame that is closed was opened");
        self.recovery.popped(&frame, self.frames.0.len());
        frame
    }

    /// Goes back to how things were when a frame was pushed.
    #[inline]
    pub(super) fn restore(&mut self, frame: &Frame) {
        self.state.restore(&frame.before);
        self.registers = frame.registers;
    }

    #[inline]
    fn again(&mut self, min: u32, max: u32, pc: usize, pos: usize) -> Next {
        let frame = self.pop();
        let counted = min > 0 || max > 0;
        if max == 0 && pos == frame.pos as usize && (!counted || self.registers.value >= min) {
            self.restore(&frame);
            return Some((pc + 1, pos));
        }
        self.registers.value = self.registers.value.saturating_add(counted.into());
        self.registers.in_list = frame.registers.in_list;
        self.recovery.spend(pos);
        if self.frames.0.is_lent()
            && let Some(outer) = self.frames.0.last()
            && matches!(self.ops[outer.pc as usize], Op::States)
        {
            self.state.reclaim(outer.pos as usize);
        }
        Some((if max > 0 && self.registers.value == max { pc + 1 } else { frame.pc as usize }, pos))
    }

    /// Removes frames until one has something else to try.
    #[inline]
    pub(super) fn backtrack(&mut self, base: usize) -> Next {
        while self.frames.0.len() > base && self.state.fault.is_none() {
            if base == 0 && self.recovery.is_due(self.frames.0.len(), self.failures.farthest) {
                break;
            }
            let frame = self.pop();
            let next = match self.ops[frame.pc as usize] {
                Op::Try(..) | Op::Iteration(_) if self.state.commits != frame.before.commits => {
                    None
                }
                Op::Try(_, target) | Op::Iteration(target) => {
                    self.restore(&frame);
                    Some((target as usize, frame.pos as usize))
                }
                Op::Call(..) | Op::Nested(..) => self.finish_call(frame, None),
                op => self.fail_region(op, &frame),
            };
            if next.is_some() {
                return next;
            }
        }
        None
    }
}
