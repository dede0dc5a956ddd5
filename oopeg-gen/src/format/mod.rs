//! The text of one grammar file in, the same in the one tidy layout out.
//!
//! The reader's `ast` leads a [`cursor`] through the text, and gives each token its place in a
//! [`node`]; that is [`shape`]. The [`printer`] breaks a declaration into lines, and the [`page`]
//! lines up neighbours. Of the old spacing only this counts: empty lines between declarations,
//! and whether a comment starts a line. So a second run changes nothing.

mod cursor;
mod errors;
mod node;
mod page;
mod printer;
mod shape;

use crate::ast::Declaration;
use crate::diagnostic::{Diagnostic, Error};
use crate::files::{FileId, Files};
use crate::pipeline::with_stack;
use crate::report::Report;
use crate::syntax;

/// The columns of a line.
const WIDTH: usize = 100;
/// The columns of one level of indentation.
const INDENT: usize = 4;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// Lays a grammar file out. It keeps a byte-order mark, and the most common kind of line end.
///
/// # Errors
/// If the text has an error that shows without looking up a name; `name` is what the diagnostics
/// call the file.
pub fn format(name: &str, text: &str) -> Result<String, Error> {
    let formatted = with_stack(|| {
        let (old, declarations) = File::read(name, text, errors::check)?;
        let (entries, marks) = shape::shape(old.text(), &declarations);
        let formatted = page::write(&entries);
        let is_faithful = formatted == old.text()
            || File::read(name, &formatted, |_, _| ()).is_ok_and(|(new, declarations)| {
                marks.is_some() && shape::shape(new.text(), &declarations).1 == marks
            });
        is_faithful.then_some(formatted).ok_or_else(|| {
            Error::other(
                format!("formatting {name} would change more than its layout"),
                "this is a bug in OOPEG; please report it with the file",
            )
        })
    })?;
    let mark = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
    Ok(mark.to_owned() + &formatted.replace('\n', line_end(text)))
}

fn line_end(text: &str) -> &'static str {
    let [both, feeds, returns] = ["\r\n", "\n", "\r"].map(|end| text.matches(end).count());
    let counts = [(returns - both, "\r"), (both, "\r\n"), (feeds - both, "\n")];
    counts.into_iter().max_by_key(|&(count, _)| count).map_or("\n", |(_, end)| end)
}

/// A text as the reader sees it: with no byte-order mark, and line feeds for line ends.
struct File {
    files: Files,
    id: FileId,
}

impl File {
    fn read(
        name: &str,
        text: &str,
        check: fn(&[Declaration], &mut Report),
    ) -> Result<(Self, Vec<Declaration>), Error> {
        let (mut files, mut report) = (Files::default(), Report::default());
        let id = files.add(name, text, false);
        let declarations = syntax::read(id, files.source(id), &mut report).declarations;
        check(&declarations, &mut report);
        if !report.has_errors() {
            return Ok((Self { files, id }, declarations));
        }
        let problems = report.finish();
        let diagnostics = problems.iter().map(|problem| Diagnostic::new(problem, &files, false));
        Err(Error { diagnostics: diagnostics.collect() })
    }

    fn text(&self) -> &str {
        self.files.source(self.id)
    }
}
