//! What a driver does only on the heap: it words errors, recovers from them, and hands out trees.

use alloc::vec::Vec;

use super::{Driver, Job};
use crate::engine::failures::Failures;
use crate::engine::program::Program;
use crate::machine::tape::Record;
use crate::tree::links::Links;
use crate::{FlatTree, Location, ParseError, Trivia};

/// Why an input does not parse.
pub(crate) struct Explanation {
    pub(crate) error: ParseError,
    /// Whether the rule read all of the input as spacing.
    #[cfg_attr(not(feature = "std"), allow(dead_code))]
    pub(crate) is_blank: bool,
}

impl Driver {
    /// Knowing the position first lets the engine skip hopeless alternatives everywhere else.
    pub(crate) fn explain(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
    ) -> Result<Explanation, ParseError> {
        #[cfg(feature = "general")]
        if let super::Fast::General(cfg) = job.fast {
            return self.explain_general(job, cfg, input);
        }
        let error_at = self.locate(job, input)?;
        let (program, entry, whole) = (job.program, job.entry, job.whole);
        self.interpret(job, input, false, |vm| {
            vm.failures = Failures::gather_from(error_at);
            vm.parse(entry, whole);
            let location = Location::START.advance(input.as_bytes(), 0, vm.failures.farthest);
            let error = vm.failures.error(program, input, location);
            Explanation { error, is_blank: vm.blank == input.len() }
        })
    }

    /// Parses with recovery. Returns whether there is a tree, and the errors.
    pub(crate) fn recover(&mut self, job: &mut Job<'_>, input: &str) -> (bool, Vec<ParseError>) {
        let mut errors = Vec::new();
        let has_tree = self.try_recover(job, input, &mut errors).unwrap_or_else(|fault| {
            errors.push(fault);
            false
        });
        if !has_tree {
            job.undo_hooks();
        }
        (has_tree, errors)
    }

    fn try_recover(
        &mut self,
        job: &mut Job<'_>,
        input: &str,
        errors: &mut Vec<ParseError>,
    ) -> Result<bool, ParseError> {
        if self.try_fast(job, input)?.is_some() {
            return self.finish(job, input).map(|()| true);
        }
        if job.is_general() {
            return Err(self.explain(job, input)?.error);
        }
        let (first_error, entry, options) = (self.locate(job, input)?, job.entry, self.options);
        let has_tree = self.interpret(job, input, true, |vm| {
            (vm.failures, vm.trivia) = (Failures::gather_from(first_error), options.trivia);
            vm.recover(entry, options.max_depth, errors)
        })?;
        if has_tree { self.finish_tape(job, input).map(|()| true) } else { Ok(false) }
    }

    /// The names of the added nodes of the latest tree.
    #[inline]
    pub(crate) fn names(&self) -> &[(u32, crate::Text)] {
        #[cfg(feature = "general")]
        return &self.names;
        #[cfg(not(feature = "general"))]
        &[]
    }

    /// The nodes of the latest tree.
    #[inline]
    pub(crate) fn records(&self) -> &[Record] {
        &self.buffers.tape.records
    }

    pub(crate) fn take_tree<'a, K>(
        &mut self,
        input: &'a str,
        program: &'a Program,
        kind: fn(usize) -> K,
    ) -> FlatTree<'a, K> {
        let records = core::mem::take(&mut self.buffers.tape.records);
        let links = Links::new(&records);
        let tree = FlatTree::new((records.into_vec().into(), links), input, program, kind);
        #[cfg(feature = "general")]
        let tree = tree.with_names(core::mem::take(&mut self.names));
        tree
    }

    pub(crate) fn take_trivia<K>(&mut self, program: &Program, kind: fn(usize) -> K) -> Trivia<K> {
        Trivia::new(core::mem::take(&mut self.compactor.aside), program, kind)
    }
}
