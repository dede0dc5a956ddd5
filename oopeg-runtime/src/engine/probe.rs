//! Lets a tool watch the engine run a program that has `Op::Probe` regions.

use core::ops::ControlFlow;

use super::program::Program;
use super::vm::{Frames, Next, QUIET, Vm};
use crate::fault::Fault;
use crate::machine::{Buffers, State};

/// The longest input for which the memo drops nothing but what a `$` releases.
const KEPT_WHOLE: usize = 1 << 20;

/// Hears of each probe, by its number. Probes nest, and each that is entered is left,
/// unless the parse is stopped.
pub trait Observer {
    /// What the probe encloses is about to be tried at `pos`. `Break` stops the parse.
    fn enter(&mut self, probe: u32, pos: usize) -> ControlFlow<()>;

    /// It has matched up to `end`, or with `None` has failed.
    fn leave(&mut self, probe: u32, end: Option<usize>);
}

/// Matches from the start of the input, and returns the end of the match unless it is stopped.
///
/// It makes no tree and no error, so a result is the same in a predicate as outside, and
/// is memoized once for both.
pub fn observe(
    program: &Program,
    entry: u32,
    input: &str,
    observer: &mut dyn Observer,
) -> ControlFlow<(), Option<usize>> {
    let (mut buffers, mut frames) = (Buffers::default(), Frames::default());
    let mut state = State::new(input, program, &mut buffers, None, usize::MAX, u64::MAX);
    if input.len() <= KEPT_WHOLE {
        state.buffers.memo.keep_all();
    }
    let mut vm = Vm::new(&mut state, program, &mut frames, false);
    vm.registers.mode = QUIET;
    vm.observer = Some(observer);
    let end = vm.parse(entry, false);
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
}
