//! Runs a parse from start to finish: the fast path, and if that says no, the
//! engine to explain why or to recover.

use alloc::format;
use alloc::vec::Vec;

use crate::engine::failures::Failures;
use crate::engine::program::Program;
use crate::engine::vm::{Frames, Vm};
use crate::hooks::Host;
use crate::machine::compact::{Aside, Compactor};
use crate::machine::tape::Record;
use crate::machine::{Buffers, Fault, RuleFn, State};
use crate::{ErrorKind, Location, ParseError};

const DEFAULT_MAX_DEPTH: usize = 20_000;
/// Offsets are 32 bits, and the largest value is reserved.
const MAX_INPUT: usize = u32::MAX as usize - 1;

/// The code that gives the verdict and the tree.
#[derive(Clone, Copy)]
pub(crate) enum Fast<'a> {
    Compiled(RuleFn),
    Program(&'a Program, u32),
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
    fn undo_hooks(&mut self) {
        if let Some(host) = &mut self.host {
            host.undo(0);
        }
    }
}

/// The options and memory of a parser.
pub(crate) struct Driver {
    pub(crate) max_depth: usize,
    pub(crate) trivia: bool,
    pub(crate) steps: u64,
    pub(crate) memo_bytes: usize,
    /// Whether the parser is used only once, and so need not keep its memory.
    pub(crate) disposable: bool,
    buffers: Buffers,
    frames: Frames,
    compactor: Compactor,
}

impl Default for Driver {
    #[inline]
    fn default() -> Self {
        Self {
            max_depth: DEFAULT_MAX_DEPTH,
            trivia: false,
            steps: 0,
            memo_bytes: 0,
            disposable: false,
            buffers: Buffers::default(),
            frames: Frames::default(),
            compactor: Compactor::default(),
        }
    }
}

impl Driver {
    /// Parses, and returns the end of the match.
    pub(crate) fn run(&mut self, mut job: Job<'_>, input: &str) -> Result<usize, ParseError> {
        match self.try_fast(&mut job, input)? {
            Some(end) => Ok(end),
            None => Err(self.explain(&mut job, input).unwrap_or_else(|fault| fault)),
        }
    }

    /// Parses with recovery. Returns whether there is a tree, and the errors.
    pub(crate) fn recover(&mut self, mut job: Job<'_>, input: &str) -> (bool, Vec<ParseError>) {
        let mut errors = Vec::new();
        let outcome = match self.try_fast(&mut job, input) {
            Ok(Some(_)) => return (true, errors),
            Ok(None) => self.locate(&mut job, input),
            Err(error) => Err(error),
        };
        let (entry, max_depth, trivia) = (job.entry, self.max_depth, self.trivia);
        let outcome = outcome.and_then(|first_error| {
            self.interpret(&mut job, input, true, |vm| {
                (vm.failures, vm.trivia) = (Failures::gather_from(first_error), trivia);
                vm.recover(entry, max_depth, &mut errors)
            })
        });
        let has_tree = outcome.unwrap_or_else(|fault| {
            errors.push(fault);
            false
        });
        if has_tree {
            self.finish_tape()
        } else {
            job.undo_hooks()
        }
        (has_tree, errors)
    }

    #[inline]
    fn try_fast(&mut self, job: &mut Job<'_>, input: &str) -> Result<Option<usize>, ParseError> {
        (self.steps, self.memo_bytes) = (0, 0);
        self.compactor.aside.clear();
        if input.len() > MAX_INPUT {
            return Err(too_large(input));
        }
        if job.tree {
            self.buffers.tape.reserve(input);
        }
        let (fast, tree, whole, entry) = (job.fast, job.tree, job.whole, job.entry);
        let end = self.pass(job, input, self.max_depth, |state, frames| match fast {
            Fast::Compiled(rule) => rule(state, 0),
            Fast::Program(program, entry) => {
                Vm::new(state, program, frames, tree).parse(entry, false)
            }
        })?;
        let end = end.filter(|&end| !whole || end == input.len());
        if end.is_some() && tree {
            if self.trivia {
                self.interpret(job, input, true, |vm| {
                    vm.trivia = true;
                    vm.parse(entry, whole)
                })?;
            }
            self.finish_tape();
        }
        Ok(end)
    }

    /// The position of the error in an input that does not parse.
    fn locate(&mut self, job: &mut Job<'_>, input: &str) -> Result<usize, ParseError> {
        let (entry, whole) = (job.entry, job.whole);
        self.interpret(job, input, false, |vm| {
            vm.parse(entry, whole);
            vm.failures.farthest
        })
    }

    /// The error of an input that does not parse. Knowing its position first lets
    /// the engine skip hopeless alternatives everywhere else.
    #[cold]
    fn explain(&mut self, job: &mut Job<'_>, input: &str) -> Result<ParseError, ParseError> {
        let error_at = self.locate(job, input)?;
        let (program, entry, whole) = (job.program, job.entry, job.whole);
        let error = self.interpret(job, input, false, |vm| {
            vm.failures = Failures::gather_from(error_at);
            vm.parse(entry, whole);
            let location = Location::START.advance(input.as_bytes(), 0, vm.failures.farthest);
            vm.failures.error(program, input, location)
        });
        job.undo_hooks();
        error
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
    fn pass<T>(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
        max_depth: usize,
        run: impl FnOnce(&mut State<'_>, &mut Frames) -> T,
    ) -> Result<T, ParseError> {
        let host = job.host.as_mut().map(|host| &mut **host as &mut dyn Host);
        let mut state = State::new(input, &mut self.buffers, host, max_depth);
        let result = run(&mut state, &mut self.frames);
        state.end();
        let fault = state.fault;
        self.steps += state.steps;
        self.memo_bytes = self.memo_bytes.max(self.buffers.table.peak);
        match fault {
            None => Ok(result),
            Some((fault, pos)) => Err(self.describe(job, input, fault, pos)),
        }
    }

    #[cold]
    fn describe(&self, job: &mut Job<'_>, input: &str, fault: Fault, pos: usize) -> ParseError {
        job.undo_hooks();
        let name = |hook| job.program.hook_name(hook);
        let (kind, message) = match fault {
            Fault::TooDeep => {
                let limit = self.max_depth;
                (
                    ErrorKind::TooDeep,
                    format!("the input is nested too deeply (`max_depth` is {limit})"),
                )
            }
            Fault::TapeFull => {
                (ErrorKind::TooLarge, "the tree has more nodes than a `NodeId` can number".into())
            }
            Fault::NoHooks { hook } => {
                (ErrorKind::Hook, format!("the hook `{}` was not supplied", name(hook)))
            }
            Fault::BadLength { hook, length } => {
                let problem = match input.len() - pos {
                    left if length > left => format!("but only {left} remain"),
                    _ => "which splits a character".into(),
                };
                (
                    ErrorKind::Hook,
                    format!("the hook `{}` claimed {length} bytes, {problem}", name(hook)),
                )
            }
        };
        ParseError::other(kind, input, pos, message)
    }

    #[inline]
    fn finish_tape(&mut self) {
        if self.buffers.tape.indirect {
            self.compactor.compact(&mut self.buffers.tape);
            if self.disposable {
                self.compactor.shrink();
            }
        }
    }

    /// The nodes of the latest tree.
    #[inline]
    pub(crate) fn records(&self) -> &[Record] {
        &self.buffers.tape.records
    }

    pub(crate) fn take_records(&mut self) -> Vec<Record> {
        core::mem::take(&mut self.buffers.tape.records)
    }

    pub(crate) fn take_aside(&mut self) -> Aside {
        core::mem::take(&mut self.compactor.aside)
    }
}

#[cold]
fn too_large(input: &str) -> ParseError {
    let message =
        format!("the input has {} bytes, and a parser takes at most {MAX_INPUT}", input.len());
    ParseError::other(ErrorKind::TooLarge, input, 0, message)
}
