//! Cases whose outcome is not the expected one in; what is said of them and of the whole run out.

use std::fmt;
use std::io::{self, Write};

use oopeg_runtime::__private::printable;
use oopeg_runtime::{ParseError, Source};

use super::cases::Case;
use super::outcome::Outcome;
use crate::diff;

pub(super) struct Mismatch<'a> {
    pub(super) case: &'a Case,
    pub(super) actual: Outcome,
    /// The first error of the parse.
    pub(super) error: Option<ParseError>,
}

impl Mismatch<'_> {
    /// Whether the input is accepted where it was to be rejected, or the reverse.
    fn has_flipped(&self) -> bool {
        let expected = self.case.expectation.outcome.as_ref();
        expected.is_some_and(|expected| expected.is_accepted != self.actual.is_accepted)
    }

    fn heading(&self, file: &Source) -> String {
        let line = file.location(self.case.name_at.start as u32).line;
        printable(&format!("{}:{line}: {}", file.name(), self.case.name))
    }

    pub(super) fn write_failure(
        &self,
        out: &mut dyn Write,
        file: &Source,
        is_colored: bool,
    ) -> io::Result<()> {
        let label = if is_colored { "\x1b[1;91mFAILED\x1b[0m" } else { "FAILED" };
        writeln!(out, "{label} {}", self.heading(file))?;
        let expected = self.case.expectation.outcome.as_ref();
        match &self.error {
            _ if expected.is_none() => writeln!(out, "It has no expectation; `--update` adds it.")?,
            _ if !self.has_flipped() => {}
            Some(error) => writeln!(out, "The input is rejected{}.", self.place(file, error))?,
            None => writeln!(out, "The input is accepted.")?,
        }
        let texts = [expected.map_or("", |it| &it.text), &self.actual.text];
        writeln!(out, "{}", diff::unified(["expected", "actual"], texts, is_colored))
    }

    /// Where an error is in the corpus file, unless escapes have moved it.
    fn place(&self, file: &Source, error: &ParseError) -> String {
        let line = file.location(self.case.input_at as u32).line + error.line() - 1;
        match self.case.is_escaped {
            true => String::new(),
            false => format!(" at {}:{line}:{}", printable(file.name()), error.column()),
        }
    }

    pub(super) fn write_update(&self, out: &mut dyn Write, file: &Source) -> io::Result<()> {
        let change = match (self.case.expectation.outcome.is_some(), self.actual.is_accepted) {
            (false, true) => "new, accepted",
            (false, false) => "new, rejected",
            (true, true) if self.has_flipped() => "was rejected, is now ACCEPTED",
            (true, false) if self.has_flipped() => "was accepted, is now REJECTED",
            (true, true) => "another tree",
            (true, false) => "still rejected",
        };
        writeln!(out, "updated {} ({change})", self.heading(file))
    }
}

/// How the cases have fared.
#[derive(Default)]
pub(super) struct Counts {
    pub(super) passed: usize,
    pub(super) failed: usize,
    pub(super) skipped: usize,
    updated: usize,
    flipped: usize,
}

impl Counts {
    pub(super) fn run(&self) -> usize {
        self.passed + self.failed + self.updated
    }

    pub(super) fn add_update(&mut self, case: &Mismatch<'_>) {
        self.updated += 1;
        self.flipped += usize::from(case.has_flipped());
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)?;
        let others = [
            (self.skipped, "skipped"),
            (self.updated, "updated"),
            (self.flipped, "of them between accepted and rejected"),
        ];
        others.iter().filter(|it| it.0 > 0).try_for_each(|(n, what)| write!(f, ", {n} {what}"))
    }
}
