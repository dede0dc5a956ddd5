//! Imports a pest grammar, with the meaning that `pest_derive` gives it.
//!
//! pest decides at run time whether a rule skips spacing and makes a pair. Here that is decided
//! beforehand: [`forms`] lists the ways in which each rule is used, and each becomes a rule.

mod checks;
mod comments;
mod exprs;
mod fields;
mod forms;
mod lists;
mod naming;
mod quirks;
mod read;
mod shapes;
mod syntax;
mod terminals;
mod trees;
mod write;

use std::ops::Range;

use crate::model::Item;
use crate::problems::{FileId, Problems};

pub(crate) fn import(file: FileId, problems: &mut Problems) -> Option<Vec<Item>> {
    let text = problems.source(file).text().to_owned();
    let report = &mut Report { file, problems };
    let flat = comments::flattened(&text);
    let mut grammar = read::read(&flat, report)?;
    checks::validate(&grammar, &flat, report)?;
    let between = comments::attach(&mut grammar, &text);
    quirks::adapt(&mut grammar, report);

    let forms = forms::Forms::new(&grammar);
    let shapes = shapes::Shapes::new(&forms);
    let trees = trees::Trees::new(&shapes);
    let mut naming = naming::Naming::new(&trees, report);
    let fields = fields::Fields::new(&trees, &mut naming);
    Some(write::items(exprs::Translator::new(&fields, naming, report), &between, &text))
}

/// Takes the problems of one file.
struct Report<'a> {
    file: FileId,
    problems: &'a mut Problems,
}

impl Report<'_> {
    fn error<T>(&mut self, at: &Range<usize>, message: &str, help: Option<&str>) -> Option<T> {
        self.problems.error(Some(self.file.at(at.clone())), message.into(), help.map(Into::into));
        None
    }

    fn note(&mut self, at: &Range<usize>, message: &str, help: Option<&str>) {
        self.problems.note(Some(self.file.at(at.clone())), message.into(), help.map(Into::into));
    }
}

/// Recomputes the entries of a table until none changes. `entry` must move them one way only.
fn solve<T: Clone + PartialEq>(len: usize, first: T, entry: impl Fn(usize, &[T]) -> T) -> Vec<T> {
    let mut table = vec![first; len];
    let mut changed = true;
    while changed {
        changed = false;
        // Both ways, since grammars are written from the top down and from the bottom up.
        for index in (0..len).rev().chain(0..len) {
            let value = entry(index, &table);
            changed |= value != table[index];
            table[index] = value;
        }
    }
    table
}
