//! Lets a tool watch the engine run a program that has `Op::Probe` regions.

use core::ops::{ControlFlow, Range};

use super::cfg::Cfg;
use super::program::Program;
use super::vm::{Frames, Next, QUIET, Vm};
use crate::fault::Fault;
use crate::machine::{Buffers, State};

/// The longest input for which the memo drops nothing but what a `$` releases.
const KEPT_WHOLE: usize = 1 << 20;

/// Hears of each probe, by its number. Probes nest, and each that is entered is left,
/// unless the parse is stopped or recovers.
pub trait Observer {
    /// What the probe encloses is about to be tried at `pos`. `Break` stops the parse.
    fn enter(&mut self, probe: u32, pos: usize) -> ControlFlow<()>;

    /// It has matched up to `end`, or with `None` has failed.
    fn leave(&mut self, probe: u32, end: Option<usize>);

    /// Recovery has given up an item. The parse goes on inside the `open` probes, each with its
    /// start and outermost first, whether or not they have been left.
    fn recover(&mut self, _skipped: Range<usize>, _open: &mut dyn Iterator<Item = (u32, usize)>) {}

    /// The production that ends with this symbol has matched. `Break` stops the parse.
    fn derive(&mut self, _symbol: u32, _matched: Range<usize>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// What [`observe`] runs.
#[derive(Clone, Copy, Debug)]
pub enum Observed<'a> {
    /// The program from this instruction on.
    Plain(u32),
    /// The same with recovery, over the whole input.
    Recovering(u32),
    /// Earley's algorithm, from this nonterminal and with this `max_chart`.
    General(&'a Cfg, u32, Option<usize>),
}

/// Matches from the start of the input, and returns the end of the match unless the observer or a
/// limit stops it.
///
/// It makes no tree. Unless it recovers it makes no error either, so a result is the same in a
/// predicate as outside, and is memoized once for both.
pub fn observe(
    program: &Program,
    observed: Observed<'_>,
    max_depth: usize,
    input: &str,
    observer: &mut dyn Observer,
) -> ControlFlow<(), Option<usize>> {
    let (mut buffers, mut frames) = (Buffers::default(), Frames::default());
    let mut state = State::new(input, program, &mut buffers, None, max_depth, u64::MAX);
    if input.len() <= KEPT_WHOLE {
        state.buffers.memo.keep_all();
    }
    let mut vm = Vm::new(&mut state, program, &mut frames, false);
    vm.observer = Some(observer);
    let end = match observed {
        Observed::Plain(entry) => {
            vm.registers.mode = QUIET;
            vm.parse(entry, false)
        }
        #[cfg(feature = "alloc")]
        Observed::Recovering(entry) => {
            vm.recover(entry, max_depth, &mut alloc::vec::Vec::new()).then_some(input.len())
        }
        #[cfg(feature = "general")]
        Observed::General(cfg, rule, max_chart) => {
            crate::general::longest_match(&mut vm, (cfg, rule), max_chart)
        }
        #[cfg(not(feature = "general"))]
        _ => return ControlFlow::Break(()),
    };
    if state.fault.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(end) }
}

impl Vm<'_, '_> {
    #[cold]
    pub(super) fn enter_probe(&mut self, probe: u32, pc: usize, pos: usize) -> Next {
        if self.observer.as_mut().is_some_and(|observer| observer.enter(probe, pos).is_break()) {
            self.state.abort(Fault::TooManySteps, pos)?;
        }
        Some((pc + 1, pos))
    }

    #[cold]
    pub(super) fn leave_probe(&mut self, probe: u32, end: Option<usize>) {
        if let Some(observer) = &mut self.observer {
            observer.leave(probe, end);
        }
    }

    #[cfg(feature = "alloc")]
    pub(super) fn tell_recovery(&mut self, skipped: Range<usize>) {
        let Some(observer) = &mut self.observer else { return };
        let mut open = self.frames.0.iter().filter_map(|frame| match self.ops[frame.pc as usize] {
            super::program::Op::Probe(probe) => Some((probe, frame.pos as usize)),
            _ => None,
        });
        observer.recover(skipped, &mut open);
    }

    #[cfg(feature = "general")]
    #[inline]
    pub(crate) fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    #[cfg(feature = "general")]
    #[cold]
    pub(crate) fn tell_derivation(&mut self, symbol: u32, matched: Range<usize>) {
        let end = matched.end;
        if self.observer.as_mut().is_some_and(|it| it.derive(symbol, matched).is_break()) {
            self.state.abort(Fault::TooManySteps, end);
        }
    }
}
