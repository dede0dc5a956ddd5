//! Problems as users see them: rendered in the manner of rustc.

mod drawing;
#[cfg(feature = "tools")]
mod remarks;

use std::fmt;

use annotate_snippets::{Level, Renderer};
use oopeg_runtime::__private::{is_disruptive, printable};
use oopeg_runtime::Location;

use crate::files::Files;
use crate::report::Problem;
#[cfg(feature = "tools")]
pub(crate) use drawing::is_in_long_line;
#[cfg(feature = "tools")]
pub use remarks::{Remark, remark};

/// An error or a warning about a grammar. `Display` shows it with an excerpt.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic {
    is_error: bool,
    lint: Option<&'static str>,
    message: String,
    place: Option<(String, Location)>,
    plain: String,
    colored: String,
}

impl Diagnostic {
    pub(crate) fn new(problem: &Problem, files: &Files, deny_warnings: bool) -> Self {
        Self::render(problem, files, problem.lint.is_none() || deny_warnings)
    }

    fn render(problem: &Problem, files: &Files, is_error: bool) -> Self {
        Self::at_level(problem, files, if is_error { Level::ERROR } else { Level::WARNING })
    }

    fn at_level(problem: &Problem, files: &Files, level: Level<'static>) -> Self {
        let is_error = level == Level::ERROR;
        let report = [drawing::group(problem, files, level)];
        // The renderer replaces only the ASCII control characters of an excerpt.
        let draw = |renderer: Renderer| {
            renderer
                .render(&report)
                .replace(|c: char| !c.is_ascii() && is_disruptive(c), "\u{FFFD}")
        };
        Self {
            is_error,
            lint: problem.lint.map(|lint| lint.name()),
            message: printable(&problem.message),
            place: problem.at.map(|at| {
                let source = files.source(at.file);
                (source.name().to_owned(), source.location(at.span.start))
            }),
            plain: draw(Renderer::plain()),
            colored: draw(Renderer::styled()),
        }
    }

    /// Whether this stops the grammar from being used.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The lint that gave a warning, as `#[allow]` names it.
    pub fn lint(&self) -> Option<&str> {
        self.lint
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The name of the file that it is about.
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|(file, _)| &**file)
    }

    /// Where in that file.
    pub fn location(&self) -> Option<Location> {
        self.place.as_ref().map(|&(_, location)| location)
    }

    /// What `Display` shows, with colours for a terminal.
    pub fn colored(&self) -> &str {
        &self.colored
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

/// Why a grammar could not be used. Both `Display` and `Debug` show the diagnostics.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// An error that is about no place in a grammar.
    pub(crate) fn other(message: String, help: &str) -> Self {
        let problem =
            Problem { lint: None, message, at: None, labels: Vec::new(), help: Some(help.into()) };
        Self { diagnostics: vec![Diagnostic::new(&problem, &Files::default(), false)] }
    }

    /// The errors, of which there is at least one, and any warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendered: Vec<&str> =
            self.diagnostics.iter().map(|diagnostic| &*diagnostic.plain).collect();
        f.write_str(&rendered.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    /// Starts a new line, because `main` prints this after `Error: `.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
