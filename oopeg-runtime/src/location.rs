//! Lines and columns.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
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
    #[doc(hidden)]
    pub fn advance(mut self, text: &[u8], from: usize, to: usize) -> Self {
        if from == to {
            return self;
        }
        let lines = count(&text[from..to - 1], &text[from + 1..to], |byte, next| {
            (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
        }) + usize::from(ends_line(text, to - 1));
        let mut rest = &text[from..to];
        if lines > 0 {
            self = Self { line: self.line.saturating_add(lines), column: 1 };
            rest = &rest
                [rest.len() - (from..to).rev().take_while(|&at| !ends_line(text, at)).count()..];
        }
        let columns = count(rest, rest, |byte, _| (byte & 0xC0 != 0x80) & (byte != b'\r'));
        self.column = self.column.saturating_add(columns);
        self
    }
}

/// The locations of evenly spaced offsets in a text, from which any other is soon reached.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Milestones(Vec<Location>);

#[cfg(feature = "alloc")]
impl Milestones {
    /// The bytes from one to the next.
    const STRIDE: usize = 1024;

    /// Those of a text that starts at `start`.
    pub(crate) fn new(start: Location, text: &str) -> Self {
        let mut milestones = Self(alloc::vec![start]);
        milestones.extend(text);
        milestones
    }

    /// Takes in a text that has grown. None stands at its end, which may be inside a CRLF.
    pub(crate) fn extend(&mut self, text: &str) {
        while self.0.len() * Self::STRIDE < text.len() {
            self.0.push(self.locate(text, self.0.len() * Self::STRIDE));
        }
    }

    pub(crate) fn locate(&self, text: &str, offset: usize) -> Location {
        let index = (offset / Self::STRIDE).min(self.0.len() - 1);
        self.0[index].advance(text.as_bytes(), index * Self::STRIDE, offset)
    }
}

/// Counts the pairs that pass a test. Small sums let the compiler do that with vectors.
#[inline]
fn count(firsts: &[u8], seconds: &[u8], test: impl Fn(u8, u8) -> bool) -> usize {
    let sum = |(firsts, seconds): (&[u8], &[u8])| {
        firsts.iter().zip(seconds).fold(0, |sum: u8, (&a, &b)| sum + u8::from(test(a, b)))
    };
    firsts.chunks(224).zip(seconds.chunks(224)).map(sum).map(usize::from).sum()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Whether the byte at `at` is the last of its line.
fn ends_line(text: &[u8], at: usize) -> bool {
    text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))
}

/// The nearest character boundary at or before `offset`.
#[cfg(feature = "alloc")]
pub(crate) fn clamp(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}
