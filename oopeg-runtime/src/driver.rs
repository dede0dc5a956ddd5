//! Runs a parse from start to finish: the fast path, and if that says no, the
//! engine to find out where.

#[cfg(feature = "alloc")]
mod explain;

#[cfg(feature = "general")]
pub(crate) use explain::Explanation;

use crate::engine::program::Program;
use crate::engine::vm::{Frames, Vm};
use crate::fault::{Fault, MAX_INPUT};
use crate::hooks::Host;
use crate::machine::compact::Compactor;
use crate::machine::{Buffers, RuleFn, State};
use crate::{ParseError, StoragePart};

/// The code that gives the verdict and the tree.
#[derive(Clone, Copy)]
pub(crate) enum Fast<'a> {
    Compiled(RuleFn),
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    Program(&'a Program, u32),
    /// Earley's algorithm, from the nonterminal that is the job's entry.
    #[cfg(feature = "general")]
    General(&'a crate::engine::cfg::Cfg),
}

/// What to run.
pub(crate) struct Job<'a> {
    pub(crate) fast: Fast<'a>,
    /// The grammar as written, and the rule's first instruction in it.
    pub(crate) program: &'a Program,
    pub(crate) entry: u32,
    pub(crate) tree: bool,
    /// Whether leftover input is an error.
    pub(crate) whole: bool,
    pub(crate) host: Option<&'a mut dyn Host>,
}

impl Job<'_> {
    #[cfg(feature = "alloc")]
    pub(crate) fn is_general(&self) -> bool {
        !matches!(self.fast, Fast::Compiled(_) | Fast::Program(..))
    }

    #[cfg(feature = "general")]
    pub(crate) fn reborrow(&mut self) -> Job<'_> {
        let Self { fast, program, entry, tree, whole, .. } = *self;
        Job { fast, program, entry, tree, whole, host: self.host() }
    }

    pub(crate) fn undo_hooks(&mut self) {
        if let Some(host) = &mut self.host {
            host.undo(0);
        }
    }

    #[inline]
    pub(crate) fn host(&mut self) -> Option<&mut dyn Host> {
        self.host.as_mut().map(|host| &mut **host as &mut dyn Host)
    }
}

/// What a user can set on a parser.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub(crate) max_depth: usize,
    pub(crate) max_steps: u64,
    /// The window of the rules that have none of their own, or zero.
    pub(crate) memo_window: u32,
    pub(crate) trivia: bool,
    #[cfg(feature = "general")]
    pub(crate) general: crate::general::Limits,
}

/// The `max_depth` of a parser with `std` that is given none.
pub const DEFAULT_DEPTH: usize = 20_000;

impl Options {
    /// Only with `std` does the call stack grow, so only then is a great depth safe.
    #[inline]
    pub(crate) fn new(has_std: bool) -> Self {
        let max_depth = if has_std { DEFAULT_DEPTH } else { 128 };
        Self {
            max_depth,
            max_steps: u64::MAX,
            memo_window: 0,
            trivia: false,
            #[cfg(feature = "general")]
            general: crate::general::Limits::DEFAULT,
        }
    }
}

/// What the latest parse took.
#[derive(Clone, Copy, Default)]
pub(crate) struct Costs {
    pub(crate) steps: u64,
    pub(crate) memo_bytes: usize,
    #[cfg(feature = "general")]
    pub(crate) chart: usize,
}

/// The options and memory of a parser.
pub(crate) struct Driver {
    pub(crate) options: Options,
    pub(crate) costs: Costs,
    /// Whether the parser is used only once, and so need not keep its memory.
    pub(crate) disposable: bool,
    /// Whether the latest pass looked for input beyond the end.
    pub(crate) starved: bool,
    pub(crate) buffers: Buffers,
    pub(crate) frames: Frames,
    pub(crate) compactor: Compactor,
    #[cfg(feature = "general")]
    pub(crate) chart: crate::general::Chart,
    /// The names of the added nodes on the tape.
    #[cfg(feature = "general")]
    pub(crate) names: crate::general::Names,
}

impl Driver {
    #[inline]
    pub(crate) fn new(options: Options) -> Self {
        Self {
            options,
            costs: Costs::default(),
            disposable: false,
            starved: false,
            buffers: Buffers::default(),
            frames: Frames::default(),
            compactor: Compactor::default(),
            #[cfg(feature = "general")]
            chart: Default::default(),
            #[cfg(feature = "general")]
            names: Default::default(),
        }
    }

    /// Parses, and returns the end of the match.
    pub(crate) fn run(&mut self, mut job: Job<'_>, input: &str) -> Result<usize, ParseError> {
        match self.try_fast(&mut job, input)? {
            Some(end) if job.tree => self.finish(&mut job, input).map(|()| end),
            Some(end) => Ok(end),
            None => {
                let error = self.reject(&mut job, input);
                job.undo_hooks();
                Err(error.unwrap_or_else(|fault| fault))
            }
        }
    }

    /// Whether the memory is the caller's, so that nothing may be allocated.
    #[inline]
    pub(crate) fn is_fixed(&self) -> bool {
        self.buffers.tape.records.is_lent()
    }

    /// The end of the match. Its tape is still to be [`finish`](Self::finish)ed.
    #[inline]
    pub(crate) fn try_fast(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
    ) -> Result<Option<usize>, ParseError> {
        self.costs = Costs::default();
        #[cfg(feature = "alloc")]
        self.compactor.aside.clear();
        if input.len() > MAX_INPUT {
            return Err(self.describe(job, input, Fault::TooLong, 0));
        }
        if job.tree {
            self.buffers.tape.reserve(input);
        }
        let (tree, max_depth) = (job.tree, self.options.max_depth);
        let end = match job.fast {
            Fast::Compiled(rule) => self.pass(job, input, max_depth, |state, _| rule(state, 0)),
            Fast::Program(program, entry) => self.pass(job, input, max_depth, |state, frames| {
                Vm::new(state, program, frames, tree).parse(entry, false)
            }),
            #[cfg(feature = "general")]
            Fast::General(cfg) => self.recognize_general(job, cfg, input),
        };
        Ok(end?.filter(|&end| !job.whole || end == input.len()))
    }

    /// Leaves on the tape the nodes of an input that has matched, and nothing else.
    #[inline]
    pub(crate) fn finish(&mut self, job: &mut Job<'_>, input: &str) -> Result<(), ParseError> {
        #[cfg(feature = "general")]
        if let Fast::General(cfg) = job.fast {
            return self.finish_general(job, cfg, input);
        }
        if self.options.trivia {
            let (entry, whole) = (job.entry, job.whole);
            self.interpret(job, input, true, |vm| {
                vm.trivia = true;
                vm.parse(entry, whole)
            })?;
        }
        self.finish_tape(job, input)
    }

    #[inline]
    pub(crate) fn finish_tape(&mut self, job: &mut Job<'_>, input: &str) -> Result<(), ParseError> {
        if let Some(pos) = self.buffers.tape.overflow {
            return Err(self.describe(job, input, Fault::Full(StoragePart::Tape), pos as usize));
        }
        if self.buffers.tape.indirect { self.compact(job, input) } else { Ok(()) }
    }

    fn compact(&mut self, job: &mut Job<'_>, input: &str) -> Result<(), ParseError> {
        if self.is_fixed() {
            let is_split = self.frames.0.is_lent();
            self.compactor.levels = if is_split {
                self.frames.0.split_off(0)
            } else {
                self.buffers.growing.split_off(0)
            };
        }
        let compacted = self.compactor.compact(&mut self.buffers.tape);
        if self.disposable {
            self.compactor.copy = Default::default();
        }
        compacted.map_err(|part| self.describe(job, input, Fault::Full(part), input.len()))
    }

    /// The error of an input that does not parse.
    #[cold]
    fn reject(&mut self, job: &mut Job<'_>, input: &str) -> Result<ParseError, ParseError> {
        #[cfg(feature = "alloc")]
        if !self.is_fixed() {
            return Ok(self.explain(job, input)?.error);
        }
        Ok(ParseError::unexpected(input, self.locate(job, input)?))
    }

    /// The position of that error.
    pub(crate) fn locate(&mut self, job: &mut Job<'_>, input: &str) -> Result<usize, ParseError> {
        if self.is_fixed() && !self.frames.0.is_lent() {
            let growing = &mut self.buffers.growing;
            let kept = if job.program.grows() { growing.capacity() / 2 } else { 0 };
            self.frames.0 = growing.split_off(kept);
        }
        let (entry, whole) = (job.entry, job.whole);
        self.interpret(job, input, false, |vm| {
            vm.parse(entry, whole);
            vm.failures.farthest
        })
    }

    /// Runs the grammar as written over input that the fast path has held, so with no depth limit.
    fn interpret<T>(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
        tree: bool,
        run: impl FnOnce(&mut Vm<'_, '_>) -> T,
    ) -> Result<T, ParseError> {
        let program = job.program;
        job.undo_hooks();
        self.pass(job, input, usize::MAX, |state, frames| {
            run(&mut Vm::new(state, program, frames, tree))
        })
    }

    /// One pass over the input, from a fresh state.
    #[inline]
    pub(crate) fn pass<T>(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
        max_depth: usize,
        run: impl FnOnce(&mut State<'_>, &mut Frames) -> T,
    ) -> Result<T, ParseError> {
        self.buffers.reset(self.options.memo_window);
        self.resume(job, input, max_depth, run)
    }

    /// The same, with the buffers as the pass before left them.
    #[inline]
    pub(crate) fn resume<T>(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
        max_depth: usize,
        run: impl FnOnce(&mut State<'_>, &mut Frames) -> T,
    ) -> Result<T, ParseError> {
        let (program, max_steps) = (job.program, self.options.max_steps);
        let mut state =
            State::new(input, program, &mut self.buffers, job.host(), max_depth, max_steps);
        let result = run(&mut state, &mut self.frames);
        state.end();
        let fault = state.fault;
        self.starved = state.starved;
        self.costs.steps += state.steps;
        self.costs.memo_bytes = self.costs.memo_bytes.max(self.buffers.memo.peak());
        match fault {
            None => Ok(result),
            Some((fault, pos)) => Err(self.describe(job, input, fault, pos)),
        }
    }

    #[cold]
    pub(crate) fn describe(
        &self,
        job: &mut Job<'_>,
        input: &str,
        fault: Fault,
        pos: usize,
    ) -> ParseError {
        job.undo_hooks();
        #[cfg(feature = "alloc")]
        if !self.is_fixed() {
            let message = fault.describe(&self.options, job.program, input.len() - pos);
            return ParseError::other(fault.kind(), input, pos, message);
        }
        ParseError::fault(fault, input, pos)
    }
}
