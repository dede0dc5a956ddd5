//! Draws a message with the line that it is about, in the manner of rustc.

use alloc::format;
use alloc::string::{String, ToString};

use unicode_width::UnicodeWidthStr;

use crate::location::clamp;
use crate::{Location, Span};

/// How many characters are shown on each side of the start of the span.
const REACH: usize = 72;

/// A message about a stretch of a text.
pub(crate) struct Excerpt<'a> {
    pub(crate) message: &'a str,
    pub(crate) name: &'a str,
    pub(crate) text: &'a str,
    pub(crate) span: Span,
    pub(crate) location: Location,
}

impl Excerpt<'_> {
    /// Takes time in proportion to what is shown, however long the line is.
    pub(crate) fn render(&self) -> String {
        let mut start = clamp(self.text, self.span.start as usize);
        if self.text[start..].starts_with('\n') && self.text[..start].ends_with('\r') {
            start -= 1;
        }
        let (before, cut_before) = line_before(&self.text[..start]);
        let (after, cut_after) = line_after(&self.text[start..]);
        let marked = &after[..clamp(after, self.span.len())];

        let left = format!("{}{}", ellipsis(cut_before), printable(before));
        let line = format!("{left}{}{}", printable(after), ellipsis(cut_after));
        let carets = "^".repeat(printable(marked).width().max(1));
        let number = self.location.line.to_string();
        let gutter = " ".repeat(number.len());
        format!(
            "error: {}\n{gutter}--> {}:{}\n{gutter} |\n{}\n{gutter} | {}{carets}\n",
            printable(self.message),
            printable(self.name),
            self.location,
            format!("{number} | {line}").trim_end(),
            " ".repeat(left.width()),
        )
    }
}

fn ellipsis(cut: bool) -> &'static str {
    if cut { "..." } else { "" }
}

/// The end of the last line of `text`, and whether the line is longer.
fn line_before(text: &str) -> (&str, bool) {
    for (count, (at, c)) in text.char_indices().rev().enumerate() {
        if c == '\n' || c == '\r' || count == REACH {
            return (&text[at + c.len_utf8()..], c != '\n' && c != '\r');
        }
    }
    (text, false)
}

/// The start of the first line of `text`, and whether the line is longer.
fn line_after(text: &str) -> (&str, bool) {
    for (count, (at, c)) in text.char_indices().enumerate() {
        if c == '\n' || c == '\r' || count == REACH {
            return (&text[..at], c != '\n' && c != '\r');
        }
    }
    (text, false)
}

/// Whether a terminal would act on the character rather than show it.
pub fn is_disruptive(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Replaces tabs by spaces, and control characters by pictures of them.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\t' => shown.push_str("    "),
            '\0'..='\x1F' => shown.extend(char::from_u32(0x2400 + u32::from(c))),
            _ if is_disruptive(c) => shown.push(char::REPLACEMENT_CHARACTER),
            _ => shown.push(c),
        }
    }
    shown
}
