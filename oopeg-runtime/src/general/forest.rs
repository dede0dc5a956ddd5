//! All the readings of an input.

use alloc::vec::Vec;
use core::fmt;

use super::census::{self, Count};
use super::unfold::Decisions;
use crate::driver::{Driver, Fast, Job};
use crate::engine::{self, ByName};
use crate::hooks::Dispatch;
use crate::parser::{Grammar, Typed};
use crate::{FlatTree, ParseError, Parser};

impl Driver {
    /// Parses the whole input, and counts its readings.
    fn count(&mut self, mut job: Job<'_>, input: &str) -> Result<Count, ParseError> {
        let is_general = job.is_general();
        self.run(job.reborrow(), input)?;
        job.undo_hooks();
        Ok(if is_general { census::count(&mut self.chart) } else { Count::Exactly(1) })
    }

    /// Writes the next reading to the tape, and leaves the hooks as they were.
    fn next_reading(
        &mut self,
        mut job: Job<'_>,
        input: &str,
        next: &mut Option<Decisions>,
    ) -> Option<Result<(), ParseError>> {
        let mut decisions = next.take()?;
        let written = match job.fast {
            Fast::General(cfg) => self.write_reading(&mut job, cfg, input, Some(&mut decisions)),
            _ => self.run(job.reborrow(), input).map(drop),
        };
        job.undo_hooks();
        *next = decisions.advance(&self.chart).filter(|()| written.is_ok()).map(|()| decisions);
        Some(written)
    }
}

/// The readings of an input, packed so that they share what they have in common.
///
/// A reading is one way for the rules to match. Two may give equal trees, where they differ only
/// in what makes no node.
pub struct Forest<'a, R, H = ()> {
    parser: Parser<R, H>,
    input: &'a str,
    count: Count,
}

impl<R: Typed, H> Parser<R, H>
where
    R::Kind: Dispatch<H>,
{
    /// Parses the whole input, and keeps all its readings. A rule that is not general has one.
    /// The hooks are left as they were.
    ///
    /// # Errors
    /// If the rule does not match it, or the parse meets a limit.
    pub fn parse_forest(mut self, input: &str) -> Result<Forest<'_, R, H>, ParseError> {
        let count = self.drive::<false, Vec<_>, _>(true, |driver, job| driver.count(job, input))?;
        Ok(Forest { parser: self, input, count })
    }
}

impl<'a, R: Typed, H> Forest<'a, R, H>
where
    R::Kind: Dispatch<H>,
{
    /// How many readings there are. They are not listed to find that out.
    pub fn count(&self) -> Count {
        self.count
    }

    /// The typed tree of each reading, made only when it is asked for. The order is always the
    /// same. An error is a limit of the parser, and ends the list.
    pub fn trees(&mut self) -> impl Iterator<Item = Result<R::Output, ParseError>> {
        let mut next = Some(Decisions::default());
        core::iter::from_fn(move || {
            Some(self.write(&mut next)?.and_then(|()| self.parser.build(self.input)))
        })
    }

    /// The same as flat trees.
    pub fn flat_trees(
        &mut self,
    ) -> impl Iterator<Item = Result<FlatTree<'a, R::Kind>, ParseError>> {
        let mut next = Some(Decisions::default());
        core::iter::from_fn(move || {
            let (written, program) = (self.write(&mut next)?, R::Kind::program());
            Some(written.map(|()| self.parser.driver.take_tree(self.input, program, R::Kind::kind)))
        })
    }

    fn write(&mut self, next: &mut Option<Decisions>) -> Option<Result<(), ParseError>> {
        let input = self.input;
        self.parser
            .drive::<true, Vec<_>, _>(true, |driver, job| driver.next_reading(job, input, next))
    }
}

impl<R, H> fmt::Debug for Forest<'_, R, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.count).finish_non_exhaustive()
    }
}

/// A [`Forest`] of a grammar that was loaded at run time.
pub struct LoadedForest<'a, H = ()> {
    parser: engine::Parser<'a, H>,
    input: &'a str,
    count: Count,
}

impl<'g, H> engine::Parser<'g, H>
where
    ByName<'g>: Dispatch<H>,
{
    /// As [`Parser::parse_forest`].
    ///
    /// # Errors
    /// If the rule does not match the input, or the parse meets a limit.
    pub fn parse_forest(mut self, input: &'g str) -> Result<LoadedForest<'g, H>, ParseError> {
        let count = self.drive(false, true, |driver, job| driver.count(job, input))?;
        Ok(LoadedForest { parser: self, input, count })
    }
}

impl<'a, H> LoadedForest<'a, H>
where
    ByName<'a>: Dispatch<H>,
{
    /// As [`Forest::count`].
    pub fn count(&self) -> Count {
        self.count
    }

    /// As [`Forest::flat_trees`].
    pub fn flat_trees(&mut self) -> impl Iterator<Item = Result<FlatTree<'a>, ParseError>> {
        let (mut next, input) = (Some(Decisions::default()), self.input);
        core::iter::from_fn(move || {
            let written = self
                .parser
                .drive(true, true, |driver, job| driver.next_reading(job, input, &mut next));
            Some(written?.map(|()| self.parser.tree(input)))
        })
    }
}

impl<H> fmt::Debug for LoadedForest<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LoadedForest").field("count", &self.count).finish_non_exhaustive()
    }
}
