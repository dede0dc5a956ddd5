//! A named text, decoded from the bytes that people save.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

use crate::excerpt::{Excerpt, printable};
use crate::location::{Milestones, clamp};
use crate::{Location, Span};

/// A text with a name, which turns offsets into lines and columns.
///
/// It dereferences to `str`, so it can be passed to a parser and indexed by a [`Span`].
///
/// ```
/// use oopeg_runtime::{Source, Span};
///
/// let source = Source::decode("a.txt", b"\xEF\xBB\xBFone\r\ntwo".to_vec())?;
/// assert_eq!(&source[Span::new(5, 8)], "two");
/// assert_eq!(source.location(6).to_string(), "2:2");
/// # Ok::<(), oopeg_runtime::SourceError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
    milestones: Milestones,
}

impl Source {
    /// A source with exactly this text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { name: name.into(), milestones: Milestones::new(Location::START, &text), text }
    }

    /// Reads and [decodes](Self::decode) a file. Its path becomes the name.
    ///
    /// # Errors
    /// If the file cannot be read or decoded.
    #[cfg(feature = "std")]
    pub fn read(path: impl AsRef<std::path::Path>) -> Result<Self, SourceError> {
        let name = format!("{}", path.as_ref().display());
        match std::fs::read(path) {
            Ok(bytes) => Self::decode(name, bytes),
            Err(error) => Err(SourceError { name, cause: Cause::Io(error) }),
        }
    }

    /// Decodes UTF-8 or UTF-16, and drops a byte-order mark. Line ends are kept.
    ///
    /// UTF-16 without a mark is known by the zero bytes of its ASCII characters.
    ///
    /// # Errors
    /// If the bytes are in another encoding; the error says where that shows.
    pub fn decode(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, SourceError> {
        let name = name.into();
        match decode(bytes) {
            Ok(text) => Ok(Self::new(name, text)),
            Err(cause) => Err(SourceError { name, cause }),
        }
    }

    /// The name that messages show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of an offset. Any beyond the end counts as the end, and one inside a
    /// character as its start.
    pub fn location(&self, offset: u32) -> Location {
        self.milestones.locate(&self.text, clamp(&self.text, offset as usize))
    }

    /// Draws an error of your own as [`ParseError::render`](crate::ParseError::render) does.
    pub fn render(&self, span: Span, message: &str) -> String {
        let location = self.location(span.start);
        Excerpt { message, name: &self.name, text: &self.text, span, location }.render()
    }
}

impl Deref for Source {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl AsRef<str> for Source {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

fn decode(mut bytes: Vec<u8>) -> Result<String, Cause> {
    match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..]
        | [0, 0, 0xFE, 0xFF, ..]
        | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..]
        | [0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..] => Err(invalid(b"", "this is UTF-32".into())),
        [0xFF, 0xFE, ..] => utf16(&bytes[2..], u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes[2..], u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => utf8(bytes.split_off(3)),
        _ => match unmarked_utf16(&bytes) {
            Some(unit) => utf16(&bytes, unit),
            None => utf8(bytes),
        },
    }
}

/// The byte order, if the zero bytes fall as they do in UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    if !bytes.len().is_multiple_of(2) || !bytes.contains(&0) {
        return None;
    }
    let zeros = |side: usize| bytes.chunks_exact(2).filter(|unit| unit[side] == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let (most, least) = (even.max(odd), even.min(odd));
    // Text that is also valid UTF-8 needs the stronger evidence.
    let convincing = (most > 1 && most * 4 > bytes.len()) || core::str::from_utf8(bytes).is_err();
    let unit = if odd > even { u16::from_le_bytes } else { u16::from_be_bytes };
    (convincing && most > least * 4).then_some(unit)
}

fn utf8(bytes: Vec<u8>) -> Result<String, Cause> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let problem = format!(
            "byte 0x{:02X} is not valid UTF-8, so this may be Latin-1 or another code page",
            rest[0]
        );
        invalid(valid, problem)
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Cause> {
    let mut text = String::with_capacity(bytes.len() / 2);
    for c in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
        match c {
            Ok(c) => text.push(c),
            Err(_) => {
                return Err(invalid(
                    text.as_bytes(),
                    "this UTF-16 has half a surrogate pair".into(),
                ));
            }
        }
    }
    if !bytes.len().is_multiple_of(2) {
        return Err(invalid(text.as_bytes(), "this UTF-16 ends inside a character".into()));
    }
    Ok(text)
}

fn invalid(before: &[u8], problem: String) -> Cause {
    Cause::Encoding {
        offset: before.len(),
        location: Location::START.advance(before, 0, before.len()),
        problem,
    }
}

/// Why a [`Source`] could not be read or decoded. `Debug` reads as `Display` does.
pub struct SourceError {
    name: String,
    cause: Cause,
}

enum Cause {
    #[cfg(feature = "std")]
    Io(std::io::Error),
    Encoding {
        offset: usize,
        location: Location,
        problem: String,
    },
}

impl SourceError {
    /// How many bytes of text were decoded, or `None` if the file could not be read at all.
    pub fn offset(&self) -> Option<usize> {
        match self.cause {
            #[cfg(feature = "std")]
            Cause::Io(_) => None,
            Cause::Encoding { offset, .. } => Some(offset),
        }
    }

    /// Where decoding stopped, or `None` if the file could not be read at all.
    pub fn location(&self) -> Option<Location> {
        match self.cause {
            #[cfg(feature = "std")]
            Cause::Io(_) => None,
            Cause::Encoding { location, .. } => Some(location),
        }
    }

    /// What is wrong, without the name and the place.
    #[doc(hidden)]
    pub fn message(&self) -> String {
        match &self.cause {
            #[cfg(feature = "std")]
            Cause::Io(error) => alloc::format!("{error}"),
            Cause::Encoding { problem, .. } => alloc::format!("{problem}; save the file as UTF-8"),
        }
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, message) = (printable(&self.name), self.message());
        match self.location() {
            Some(location) => write!(f, "{name}:{location}: {message}"),
            None => write!(f, "cannot read {name}: {message}"),
        }
    }
}

impl fmt::Debug for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for SourceError {}
