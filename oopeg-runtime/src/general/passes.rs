//! The passes of a driver, for a general rule.

use super::recognize::{Verdict, recognize};
use super::syntax::Refusal;
use super::unfold::{self, Decisions, Stop};
use super::{Chart, ambiguity};
use crate::driver::{Driver, Explanation, Job};
use crate::engine::cfg::Cfg;
use crate::engine::failures::Failures;
use crate::engine::vm::Vm;
use crate::fault::Fault;
use crate::{ErrorKind, Location, ParseError};

impl Refusal {
    fn error(self, input: &str) -> ParseError {
        ParseError::other(self.kind, input, self.span.start as usize, self.message)
            .up_to(self.span.end)
    }
}

impl Driver {
    /// Runs the engine from a fresh state, with the chart beside it.
    pub(super) fn with_chart<T>(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
        run: impl FnOnce(&mut Vm<'_, '_>, &mut Chart) -> T,
    ) -> Result<T, ParseError> {
        job.undo_hooks();
        let (program, mut chart) = (job.program, core::mem::take(&mut self.chart));
        let result = self.pass(job, input, self.options.max_depth, |state, frames| {
            run(&mut Vm::new(state, program, frames, false), &mut chart)
        });
        self.chart = chart;
        result
    }

    /// The end of the match, or for a prefix of the longest.
    pub(crate) fn recognize_general(
        &mut self,
        job: &mut Job<'_>,
        cfg: &Cfg,
        input: &str,
    ) -> Result<Option<usize>, ParseError> {
        if self.is_fixed() {
            return Err(self.describe(job, input, Fault::NeedsHeap, 0));
        }
        let (start, limits, whole) = ((cfg, job.entry), self.options.general, job.whole);
        let verdict =
            self.with_chart(job, input, |vm, chart| recognize(vm, start, chart, limits, whole));
        self.costs.chart = self.chart.entries();
        Ok(if let Verdict::Match(end) = verdict? { Some(end) } else { None })
    }

    /// The error of an input that has just been rejected.
    pub(crate) fn explain_general(
        &mut self,
        job: &mut Job<'_>,
        cfg: &Cfg,
        input: &str,
    ) -> Result<Explanation, ParseError> {
        let (start, limits, whole) = ((cfg, job.entry), self.options.general, job.whole);
        self.with_chart(job, input, |vm, chart| {
            vm.failures = Failures::gather_from(chart.reached as usize);
            let error = match recognize(vm, start, chart, limits, whole) {
                Verdict::Refused(refusal) => refusal.error(input),
                _ => {
                    let location =
                        Location::START.advance(input.as_bytes(), 0, vm.failures.farthest);
                    vm.failures.error(vm.program, input, location)
                }
            };
            Explanation { error, is_blank: vm.blank == input.len() }
        })
    }

    /// Leaves on the tape the only reading of an input that has just matched.
    pub(crate) fn finish_general(
        &mut self,
        job: &mut Job<'_>,
        cfg: &Cfg,
        input: &str,
    ) -> Result<(), ParseError> {
        self.write_reading(job, cfg, input, None)
    }

    /// The same, or with `decisions` the reading that they pick.
    pub(super) fn write_reading(
        &mut self,
        job: &mut Job<'_>,
        cfg: &Cfg,
        input: &str,
        decisions: Option<&mut Decisions>,
    ) -> Result<(), ParseError> {
        let trivia = self.options.trivia;
        self.compactor.aside.clear();
        let names = self.with_chart(job, input, |vm, chart| {
            vm.trivia = trivia;
            unfold::unfold(vm, cfg, chart, chart.root, decisions)
        })?;
        let names = names.map_err(|stop| {
            job.undo_hooks();
            let root = self.chart.root;
            match stop {
                Stop::Ambiguous => {
                    ambiguity::describe(&mut self.chart, job.program, input, root).error(input)
                }
                Stop::Fault => {
                    let message = "a hook gave another answer when it was asked again";
                    ParseError::other(ErrorKind::Hook, input, 0, message.into())
                }
            }
        })?;
        self.finish_tape(job, input)?;
        self.names = unfold::locate(names, cfg, self.records());
        Ok(())
    }
}
