//! Problems as users see them: rendered in the manner of rustc.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use oopeg_runtime::__private::{is_disruptive, printable};
use oopeg_runtime::{Location, Source, Span};

use crate::files::{FileId, Files, Place};
use crate::report::Problem;

/// How many levels of instances and edits a diagnostic shows.
const MOST_ORIGINS: usize = 3;
/// A line with more characters than this before or after the problem is not drawn.
const LONGEST_LINE: usize = 1_000;
/// How many characters of such a line are quoted.
const MOST_QUOTED: usize = 40;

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

    /// Something that explains an error, and is none itself.
    pub(crate) fn note(problem: &Problem, files: &Files) -> Self {
        Self::at_level(problem, files, Level::NOTE)
    }

    fn render(problem: &Problem, files: &Files, is_error: bool) -> Self {
        Self::at_level(problem, files, if is_error { Level::ERROR } else { Level::WARNING })
    }

    fn at_level(problem: &Problem, files: &Files, level: Level<'static>) -> Self {
        let is_error = level == Level::ERROR;
        let report = [group(problem, files, level)];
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

/// A place to underline, and what to write there.
struct Mark<'a> {
    at: Place,
    label: Option<&'a str>,
}

fn group<'a>(problem: &'a Problem, files: &'a Files, level: Level<'a>) -> Group<'a> {
    let mut title = level.primary_title(printable(&problem.message));
    if let Some(lint) = problem.lint {
        title = title.id(lint.name());
    }
    let mut marks: Vec<Mark<'_>> = problem.at.iter().map(|&at| Mark { at, label: None }).collect();
    let origins = problem.at.iter().flat_map(|&at| files.origins(at).take(MOST_ORIGINS));
    for (at, label) in problem.labels.iter().chain(origins) {
        match marks.iter_mut().find(|mark| mark.at.as_written() == at.as_written()) {
            Some(mark) => mark.label = mark.label.or(Some(label)),
            None => marks.push(Mark { at: *at, label: Some(label) }),
        }
    }
    let mut group = Group::with_title(title);
    if let Some(at) = problem.at.filter(|&at| is_in_long_line(files, at)) {
        group = quote(group, files, at);
        marks.clear();
    }
    let mut shown: Vec<FileId> = Vec::new();
    for mark in &marks {
        if !shown.contains(&mark.at.file) {
            shown.push(mark.at.file);
            group = group.element(snippet(files, mark.at.file, &marks));
        }
    }
    group.elements(problem.help.iter().map(|help| Level::HELP.message(printable(help))))
}

pub(crate) fn is_in_long_line(files: &Files, at: Place) -> bool {
    let (before, after) = files.source(at.file).split_at(at.span.start as usize);
    let is_long = |side: &mut dyn Iterator<Item = char>| {
        side.take_while(|&c| c != '\n').nth(LONGEST_LINE).is_some()
    };
    is_long(&mut before.chars().rev()) || is_long(&mut after.chars())
}

/// Gives the place and quotes what stands there. Drawing takes time for the whole of a line.
fn quote<'a>(group: Group<'a>, files: &'a Files, at: Place) -> Group<'a> {
    let source = files.source(at.file);
    let rest = source[at.span.start as usize..].chars().take_while(|&c| c != '\n');
    let quoted = printable(&rest.take(MOST_QUOTED).collect::<String>());
    let Location { line, column } = source.location(at.span.start);
    group.element(Origin::path(printable(source.name())).line(line).char_column(column)).element(
        Level::NOTE.message(format!("the line is too long to show; here it reads `{quoted}`")),
    )
}

/// The lines of one file that have marks. The first of all marks is the primary one.
fn snippet<'a>(
    files: &'a Files,
    file: FileId,
    marks: &[Mark<'a>],
) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
    let source = files.source(file);
    let here = || marks.iter().enumerate().filter(|(_, mark)| mark.at.file == file);
    let whole =
        here().map(|(_, mark)| mark.at.span).reduce(|a, b| a.join(b)).unwrap_or_default().range();
    let start = source[..whole.start].rfind('\n').map_or(0, |at| at + 1);
    let end = source[whole.end..].find('\n').map_or(source.len(), |at| whole.end + at);
    let annotations = here().map(|(index, mark)| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = mark.at.span.range();
        kind.span(range.start - start..range.end - start).label(mark.label.map(printable))
    });
    Snippet::source(&source[start..end])
        .path(printable(source.name()))
        .line_start(source.location(start as u32).line)
        .annotations(annotations)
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
