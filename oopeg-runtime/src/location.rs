//! Lines and columns.

use core::fmt;

/// A place in a text, as an editor shows it.
///
/// A line ends with LF, CRLF or a lone CR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
}

impl Location {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// The location of offset `to`, given that `self` is that of offset `from`.
    pub(crate) fn advance(mut self, text: &[u8], from: usize, to: usize) -> Self {
        for at in from..to {
            if ends_line(text, at) {
                self = Self { line: self.line + 1, column: 1 };
            } else if text[at] & 0xC0 != 0x80 && text[at] != b'\r' {
                self.column += 1;
            }
        }
        self
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Whether the byte at `at` is the last of its line.
pub(crate) fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

/// The nearest character boundary at or before `offset`.
pub(crate) fn clamp(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}
