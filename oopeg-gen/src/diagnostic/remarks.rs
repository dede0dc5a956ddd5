//! What only the tools have to say: notes, and problems in files that are no grammars.

use std::ops::Range;

use annotate_snippets::Level;
use oopeg_runtime::{Source, Span};

use super::Diagnostic;
use crate::files::{Files, Place};
use crate::report::Problem;

impl Diagnostic {
    /// Something that explains an error, and is none itself.
    pub(crate) fn note(problem: &Problem, files: &Files) -> Self {
        Self::at_level(problem, files, Level::NOTE)
    }
}

/// Something that a tool has to say about a file that is no OOPEG grammar.
#[derive(Debug)]
pub struct Remark<'a> {
    /// Whether it is an error rather than a warning.
    pub is_error: bool,
    /// The file, and the bytes that it is about.
    pub place: Option<(&'a Source, Range<usize>)>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

/// Renders a remark as the generator renders its own.
pub fn remark(Remark { is_error, place, message, help }: Remark<'_>) -> Diagnostic {
    let mut files = Files::default();
    let at = place.map(|(source, range)| {
        let offset = |at: usize| {
            let at = (0..=at.min(source.len())).rfind(|&at| source.is_char_boundary(at));
            Files::tidy(&source[..at.unwrap_or(0)]).len() as u32
        };
        let span = Span::new(offset(range.start), offset(range.end.max(range.start)));
        Place::new(files.add(source.name(), source, false), span)
    });
    Diagnostic::render(
        &Problem { lint: None, message, at, labels: Vec::new(), help },
        &files,
        is_error,
    )
}
