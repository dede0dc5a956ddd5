//! Imports the grammars of Mouse 1.9.
//!
//! A file is [`read`] into its [`syntax`] and [`check`]ed as Mouse would check it. [`surrogates`]
//! turns UTF-16 units into characters, [`roles`] decides what each rule is in the tree, and
//! [`write`] builds the model.

mod bodies;
mod check;
mod read;
mod roles;
mod scan;
mod set;
mod surrogates;
mod syntax;
mod write;

use std::ops::Range;

use crate::model::Item;
use crate::problems::{FileId, Problems};

pub(crate) fn import(file: FileId, problems: &mut Problems) -> Option<Vec<Item>> {
    let text = problems.source(file).text().to_owned();
    let mut report = Report { file, problems };
    let mut grammar = read::read(&text, &mut report)?;
    check::check(&grammar, &mut report);
    surrogates::translate(&mut grammar, &mut report);
    (!report.problems.has_errors()).then(|| write::write(&grammar, &mut report))
}

/// The problems of the one file that a grammar has.
struct Report<'a> {
    file: FileId,
    problems: &'a mut Problems,
}

impl Report<'_> {
    fn error(&mut self, at: &Range<usize>, message: impl Into<String>, help: &str) {
        self.problems.error(Some(self.file.at(at.clone())), message.into(), Some(help.into()));
    }

    fn note(&mut self, at: &Range<usize>, message: impl Into<String>, help: &str) {
        self.problems.note(Some(self.file.at(at.clone())), message.into(), Some(help.into()));
    }
}
