//! Answers what an editor asks about a grammar, in offsets and with no protocol.
//!
//! A [`Diagnosis`] is what `oopeg check` finds. An [`Index`] comes of the same stages, after the
//! broken declarations have been [salvaged](salvage). Every offset is into [`tidy`] text.

mod completion;
mod diagnosis;
mod index;
mod outline;
mod salvage;
mod tokens;

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

pub use completion::Suggestion;
pub use diagnosis::{Diagnosis, Finding};
pub use index::{Description, Index};
use oopeg_runtime::Span;
pub use outline::{Kind, Symbol, outline};
use tokens::{Statements, Token};

use crate::ast::Word;
use crate::files::{FileId, Files, Place};
use crate::report::Report;
use crate::resolve::terminals;

/// A stretch of a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The [identity](crate::load::identity) of the file.
    pub file: Rc<Path>,
    /// The bytes of its [`tidy`] text.
    pub span: Span,
}

/// A text as the front end holds it: with no byte-order mark, and line feeds for all line ends.
pub fn tidy(text: &str) -> String {
    Files::tidy(text)
}

/// What a file says about the grammars that it belongs to.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The paths that it imports, as written.
    pub imports: Vec<String>,
    /// Whether it declares a rule `Start`.
    pub has_start: bool,
}

impl Summary {
    /// Skims a tidy text, which takes much less than reading it.
    pub fn of(text: &str) -> Self {
        let mut summary = Self::default();
        for statement in Statements::of(text).iter() {
            match statement {
                [Token { text: "import", .. }, path, ..] if path.is_literal() => {
                    let path = Word { text: path.text.into(), at: Place::default() };
                    summary.imports.extend(terminals::unquote(&path, &mut Report::default()));
                }
                [Token { text: "Start", .. }, ..] => {
                    summary.has_start |= tokens::head_length(statement).is_some();
                }
                _ => {}
            }
        }
        summary
    }
}

/// The paths of a grammar's files.
struct Paths(HashMap<FileId, Rc<Path>>);

impl Paths {
    fn of(files: &Files) -> Self {
        Self(files.paths.iter().map(|(file, path)| (*file, Rc::from(&**path))).collect())
    }

    fn locate(&self, at: Place) -> Option<Location> {
        Some(Location { file: self.0.get(&at.file)?.clone(), span: at.span })
    }

    fn file(&self, path: &Path) -> Option<FileId> {
        self.0.iter().find(|(_, known)| ***known == *path).map(|(&file, _)| file)
    }
}
