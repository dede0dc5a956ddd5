//! A problem in; the excerpts, marks and help that show it out, ready for a renderer.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Snippet};
use oopeg_runtime::__private::printable;
use oopeg_runtime::Location;

use crate::files::{FileId, Files, Place};
use crate::report::Problem;

/// How many levels of instances and edits a diagnostic shows.
const MOST_ORIGINS: usize = 3;
/// A line with more characters than this before or after the problem is not drawn.
const LONGEST_LINE: usize = 1_000;
/// How many characters of such a line are quoted.
const MOST_QUOTED: usize = 40;

/// A place to underline, and what to write there.
struct Mark<'a> {
    at: Place,
    label: Option<&'a str>,
}

pub(super) fn group<'a>(problem: &'a Problem, files: &'a Files, level: Level<'a>) -> Group<'a> {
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
