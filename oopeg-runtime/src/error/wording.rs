//! The messages of errors, where there is an allocator to make them with.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use unicode_width::UnicodeWidthChar;

use super::{ErrorKind, ParseError, Words};
use crate::excerpt::{Excerpt, is_disruptive};
use crate::{Location, Span};

/// A message names at most this many of the things that were expected.
const MOST_LISTED: usize = 8;
/// A message quotes at most this many characters of what was found.
const MOST_QUOTED: usize = 24;

#[derive(Clone)]
pub(super) struct Details {
    pub(super) message: String,
    expected: Vec<String>,
    #[cfg(feature = "std")]
    pub(super) cause: Option<alloc::sync::Arc<std::io::Error>>,
}

impl PartialEq for Details {
    fn eq(&self, other: &Self) -> bool {
        self.message == other.message && self.expected == other.expected
    }
}

impl Eq for Details {}

impl Words {
    fn new(message: String, expected: Vec<String>) -> Self {
        Self::Made(Box::new(Details {
            message,
            expected,
            #[cfg(feature = "std")]
            cause: None,
        }))
    }
}

#[cfg(feature = "std")]
impl ParseError {
    /// The same error, in an item that starts at `base` in a stream.
    pub(crate) fn within(self, base: u64, location: Location) -> Self {
        Self { base, location, ..self }
    }

    pub(crate) fn caused_by(mut self, cause: std::io::Error) -> Self {
        if let Words::Made(details) = &mut self.words {
            details.cause = Some(cause.into());
        }
        self
    }

    /// Whether the word that was found may go on beyond the end of `input`.
    pub(crate) fn may_quote_more(&self, input: &str) -> bool {
        let rest = &input[self.span.start as usize..];
        rest.chars().take(MOST_QUOTED).all(is_in_word)
            && rest.chars().nth(MOST_QUOTED - 1).is_none()
    }
}

impl ParseError {
    /// An error that is not about syntax.
    pub(crate) fn other(kind: ErrorKind, input: &str, offset: usize, message: String) -> Self {
        Self::at(kind, input, offset, Words::new(message, Vec::new()))
    }

    /// A syntax error. `forbidden` has what the predicates that failed there exclude.
    pub(crate) fn syntax(
        input: &str,
        offset: usize,
        location: Location,
        mut expected: Vec<String>,
        mut forbidden: Vec<String>,
    ) -> Self {
        tidy(&mut expected);
        tidy(&mut forbidden);
        let mut remark = String::new();
        if expected.is_empty() && forbidden.is_empty() {
            expected.push("something else".into());
        } else if expected.is_empty() {
            expected.push(format!("anything but {}", list(&forbidden)));
        } else if !forbidden.is_empty() {
            remark = format!(" ({} is not allowed here)", list(&forbidden));
        }
        let found = found(&input[offset..]);
        // "Expected `\n`, found end of line" would hide what is wrong with a file from Windows.
        if found == "\r" && expected.iter().any(|item| item.contains("\\n")) {
            remark.insert_str(0, " written with `\\r`");
        }
        let message = format!("expected {}, found {}{remark}", list(&expected), quote(found));
        let span = Span::new(offset as u32, (offset + found.len()) as u32);
        let words = Words::new(message, expected);
        Self { kind: ErrorKind::Syntax, exhausted: None, span, base: 0, location, words }
    }

    /// Everything that could have come here, worded as in the message.
    /// It is empty only if the error is not a syntax error, or comes from fixed storage.
    pub fn expected(&self) -> &[String] {
        match &self.words {
            Words::Fixed(_) => &[],
            Words::Made(details) => &details.expected,
        }
    }

    /// The message and the line that it is about, as rustc would print them.
    ///
    /// `name` is the file name to show, and `input` is the text that was parsed, or for
    /// a stream its `text()`.
    pub fn render(&self, name: &str, input: &str) -> String {
        let (message, Self { span, location, .. }) = (self.message(), self);
        Excerpt { message, name, text: input, span: *span, location: *location }.render()
    }
}

/// Sorts literals before classes and those before names, and drops repeats.
fn tidy(items: &mut Vec<String>) {
    let rank = |item: &str| (!item.starts_with('`'), !item.starts_with(['[', '~']));
    items.sort_by(|a, b| (rank(a), a).cmp(&(rank(b), b)));
    items.dedup();
}

/// Joins with commas and "or". A long list keeps its names, which say the most.
fn list(items: &[String]) -> String {
    if items.len() > MOST_LISTED {
        let kept = MOST_LISTED - 2;
        let is_name = |item: &&String| !item.starts_with(['`', '[', '~']);
        let names = items.iter().filter(is_name).count().min(kept);
        let shown = [&items[..kept - names], &items[items.len() - names..]].concat();
        return format!("{} or one of {} others", shown.join(", "), items.len() - kept);
    }
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The word or the character that `rest` starts with.
fn found(rest: &str) -> &str {
    let word = rest.chars().take_while(|&c| is_in_word(c)).take(MOST_QUOTED);
    match word.map(char::len_utf8).sum() {
        0 => &rest[..rest.chars().next().map_or(0, char::len_utf8)],
        length => &rest[..length],
    }
}

fn quote(found: &str) -> String {
    match found.chars().next() {
        None => "end of input".into(),
        Some('\n' | '\r') => "end of line".into(),
        Some('`') => "a backtick".into(),
        Some(c) if is_disruptive(c) || c.width() == Some(0) || (c.is_whitespace() && c != ' ') => {
            format!("`{}`", c.escape_default())
        }
        Some(_) => format!("`{found}`"),
    }
}

#[cfg(feature = "miette")]
impl miette::Diagnostic for ParseError {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = miette::LabeledSpan> + '_>> {
        let label = miette::LabeledSpan::at(self.span.range(), self.message());
        Some(Box::new(core::iter::once(label)))
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;

    fn error(input: &str, offset: usize, expected: &[&str], forbidden: &[&str]) -> ParseError {
        let owned = |items: &[&str]| items.iter().map(ToString::to_string).collect();
        let location = Location::START.advance(input.as_bytes(), 0, offset);
        ParseError::syntax(input, offset, location, owned(expected), owned(forbidden))
    }

    #[test]
    fn literals_come_before_names() {
        let error = error("\n\nlet a = }", 10, &["an expression", "`;`", "[a-z]", "`;`"], &[]);
        assert_eq!(error.to_string(), "3:9: expected `;`, [a-z] or an expression, found `}`");
        assert!(error.render("a.txt", "\n\nlet a = }").ends_with("3 | let a = }\n  |         ^\n"));
    }

    #[test]
    fn a_predicate_says_what_is_not_allowed() {
        let alone = error("if", 0, &[], &["keyword"]);
        assert_eq!(alone.message(), "expected anything but keyword, found `if`");
        let beside = error("if", 0, &["`(`"], &["keyword"]);
        assert_eq!(beside.message(), "expected `(`, found `if` (keyword is not allowed here)");
        assert_eq!(error("if", 0, &[], &[]).expected(), ["something else"]);
    }

    #[test]
    fn a_long_list_is_shortened_and_keeps_its_names() {
        let many = ["`a`", "`b`", "`c`", "`d`", "`e`", "`f`", "`g`", "`h`", "name", "number"];
        let error = error("", 0, &many, &[]);
        let list = "`a`, `b`, `c`, `d`, name, number or one of 4 others";
        assert_eq!(error.message(), format!("expected {list}, found end of input"));
        assert_eq!(error.expected(), many);
    }

    #[test]
    fn what_cannot_be_seen_is_spelled_out() {
        for (input, found) in [
            ("\r\n", "end of line"),
            ("`", "a backtick"),
            ("\t", "`\\t`"),
            ("\x1b[2J", "`\\u{1b}`"),
            ("\u{A0}", "`\\u{a0}`"),
            ("\u{200B}", "`\\u{200b}`"),
            ("\u{FEFF}", "`\\u{feff}`"),
        ] {
            let message = format!("expected `a`, found {found}");
            assert_eq!(error(input, 0, &["`a`"], &[]).message(), message);
        }
        let windows = error("a\r\n", 1, &["`\\n`"], &[]);
        assert_eq!(windows.message(), "expected `\\n`, found end of line written with `\\r`");
        assert_eq!(error(&"é".repeat(1_000), 0, &["`a`"], &[]).span().len(), 2 * MOST_QUOTED);
    }

    #[cfg(feature = "miette")]
    #[test]
    fn miette_gets_the_span() {
        let error = error("é word", 3, &["`;`"], &[]);
        let labels: Vec<_> = miette::Diagnostic::labels(&error).unwrap().collect();
        assert_eq!(labels, [miette::LabeledSpan::at(3..7, "expected `;`, found `word`")]);
    }
}
