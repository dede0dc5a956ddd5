//! Why an input was rejected.

#[cfg(feature = "alloc")]
mod wording;

use core::fmt;

use crate::fault::Fault;
use crate::{Location, Span, StoragePart};

/// The kind of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not in the language.
    Syntax,
    /// The input nests deeper than the parser's `max_depth`.
    TooDeep,
    /// The input is longer than a [`Span`] can address, an item is longer than its stream
    /// allows, or a general rule goes over `max_chart` or `max_grammars`.
    TooLarge,
    /// The parser could not get the memory that it needed.
    OutOfMemory,
    /// A hook gave an impossible answer, or was not supplied.
    Hook,
    /// The input takes more work than the parser's `max_steps`.
    TooManySteps,
    /// A stream is not UTF-8.
    InvalidUtf8,
    /// A stream could not be read. The error's `source` is the `io::Error`.
    Io,
    /// General rules can read the input in several ways, where one tree was asked for.
    Ambiguous,
    /// The input extends its grammar in a way that is unsound, or that the hook refuses.
    BadExtension,
}

/// Why an input was rejected, and where.
///
/// `Display` gives one line; `render` also shows the input.
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError {
    kind: ErrorKind,
    exhausted: Option<StoragePart>,
    span: Span,
    /// The offset in a stream that `span` counts from.
    base: u64,
    location: Location,
    words: Words,
}

#[derive(Clone, PartialEq, Eq)]
enum Words {
    Fixed(&'static str),
    #[cfg(feature = "alloc")]
    Made(alloc::boxed::Box<wording::Details>),
}

impl ParseError {
    fn at(kind: ErrorKind, input: &str, offset: usize, words: Words) -> Self {
        let span = Span::new(offset as u32, offset as u32);
        let location = Location::START.advance(input.as_bytes(), 0, offset);
        Self { kind, exhausted: None, span, base: 0, location, words }
    }

    /// A syntax error that allocates nothing.
    pub(crate) fn unexpected(input: &str, offset: usize) -> Self {
        let found = input[offset..].chars().next();
        let message = found.map_or("unexpected end of input", |_| "unexpected character");
        let mut error = Self::at(ErrorKind::Syntax, input, offset, Words::Fixed(message));
        error.span.end += found.map_or(0, |found| found.len_utf8() as u32);
        error
    }

    /// Any other error that allocates nothing.
    pub(crate) fn fault(fault: Fault, input: &str, offset: usize) -> Self {
        let exhausted = if let Fault::Full(part) = fault { Some(part) } else { None };
        Self { exhausted, ..Self::at(fault.kind(), input, offset, Words::Fixed(fault.summary())) }
    }

    /// The same error, about all up to `end`.
    #[cfg(feature = "general")]
    pub(crate) fn up_to(self, end: u32) -> Self {
        Self { span: Span { end, ..self.span }, ..self }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Starts at the error's position, and covers the word or character found there.
    /// In a stream, it counts from the start of the item.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The error's position, in bytes from the start of the input or stream.
    pub fn offset(&self) -> u64 {
        self.base + u64::from(self.span.start)
    }

    /// The line of the error, counted from 1.
    pub fn line(&self) -> usize {
        self.location.line
    }

    /// The column of the error in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.location.column
    }

    /// What is wrong, without the position.
    pub fn message(&self) -> &str {
        match &self.words {
            Words::Fixed(message) => message,
            #[cfg(feature = "alloc")]
            Words::Made(details) => &details.message,
        }
    }

    /// The part of a [`Storage`](crate::Storage) that was too small, if that is the error.
    pub fn exhausted(&self) -> Option<StoragePart> {
        self.exhausted
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.message())
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} error at {self}", self.kind)
    }
}

impl core::error::Error for ParseError {
    #[cfg(feature = "std")]
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        let Words::Made(details) = &self.words else { return None };
        Some(&**details.cause.as_ref()?)
    }
}
