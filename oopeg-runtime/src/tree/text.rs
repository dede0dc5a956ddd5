//! The text of a leaf.
//!
//! Making these is much of the cost of a typed tree. A general small string copies as many
//! bytes as it has, which takes a branch that cannot be predicted; this one copies a fixed
//! number from the input.

use alloc::boxed::Box;
use alloc::string::String;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Deref;

use crate::Span;

const INLINE: usize = 22;

/// The text of a leaf node: an owned string that needs no allocation when it is short.
#[derive(Clone)]
pub struct Text(Storage);

#[derive(Clone)]
#[repr(u8)]
enum Storage {
    /// The first `len` bytes are a copy of a whole `str`; the others mean nothing.
    Inline {
        len: u8,
        bytes: [u8; INLINE],
    },
    Heap(Box<str>),
}

impl Text {
    /// The same as `input[span].into()`.
    #[inline(always)]
    pub(crate) fn of(input: &str, span: Span) -> Self {
        let text = &input[span];
        if text.len() > INLINE {
            return Self(Storage::Heap(boxed(text)));
        }
        let padding;
        let bytes: &[u8; INLINE] = match input.as_bytes()[span.start as usize..].first_chunk() {
            Some(bytes) => bytes,
            None => {
                padding = padded(text);
                &padding
            }
        };
        // Whole words, since the processor stalls on a load that several fresh stores make up.
        let word =
            |at: usize| bytes[at..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word));
        let words = [word(0) << 16 | (text.len() as u64) << 8, word(6), word(14)].map(u64::to_le);
        // SAFETY: by `repr(u8)`, an `Inline` is a zero byte, its length and its bytes.
        #[allow(unsafe_code)]
        Self(unsafe { core::mem::transmute::<[u64; 3], Storage>(words) })
    }

    /// The text as a string slice.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            // SAFETY: both constructors of `Inline` take these bytes from a `str`.
            #[allow(unsafe_code)]
            Storage::Inline { len, bytes } => unsafe {
                core::str::from_utf8_unchecked(&bytes[..usize::from(*len)])
            },
            Storage::Heap(text) => text,
        }
    }
}

#[inline(never)]
fn boxed(text: &str) -> Box<str> {
    text.into()
}

/// The bytes of a short text, and zeros.
#[inline(never)]
fn padded(text: &str) -> [u8; INLINE] {
    let mut bytes = [0; INLINE];
    bytes[..text.len()].copy_from_slice(text.as_bytes());
    bytes
}

impl Default for Text {
    fn default() -> Self {
        "".into()
    }
}

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Text {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Text {
    #[inline]
    fn borrow(&self) -> &str {
        self
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(match text.len() {
            len @ ..=INLINE => Storage::Inline { len: len as u8, bytes: padded(text) },
            _ => Storage::Heap(text.into()),
        })
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        if text.len() <= INLINE { text.as_str().into() } else { Self(Storage::Heap(text.into())) }
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.as_str().into()
    }
}

macro_rules! comparable_with {
    ($($other:ty),*) => {$(
        impl PartialEq<$other> for Text {
            fn eq(&self, other: &$other) -> bool {
                self[..] == other[..]
            }
        }

        impl PartialEq<Text> for $other {
            fn eq(&self, other: &Text) -> bool {
                self[..] == other[..]
            }
        }
    )*};
}

comparable_with!(str, &str, String);

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Text {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Text {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_span_gives_its_slice() {
        let input = "aé😀bc€".repeat(5);
        let bounds = || (0..=input.len() as u32).filter(|&at| input.is_char_boundary(at as usize));
        for span in bounds().flat_map(|end| {
            bounds().filter(move |&start| start <= end).map(move |start| Span::new(start, end))
        }) {
            let text = Text::of(&input, span);
            assert_eq!(text.as_bytes(), input[span].as_bytes());
            assert_eq!(text, Text::from(String::from(&input[span])));
        }
    }
}
