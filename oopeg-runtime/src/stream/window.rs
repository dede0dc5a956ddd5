//! The part of a stream that is in memory: the present item, and what has been read beyond it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, Read};

use crate::fault::MAX_INPUT;
use crate::location::{Milestones, clamp};
use crate::{ErrorKind, Location, ParseError};

/// How much is asked of the reader at least. For a large item it is as much as the item has so far.
const SMALLEST_READ: usize = 64 << 10;

pub(super) struct Window<S> {
    reader: S,
    /// Whole characters only. The item starts at `start`.
    text: String,
    start: usize,
    /// The offset in the stream of the start of `text`.
    base: u64,
    milestones: Milestones,
    /// Takes each read, after the first `undecoded` bytes, which are no character so far.
    bytes: Vec<u8>,
    undecoded: usize,
    is_invalid: bool,
    is_at_end: bool,
    limit: usize,
}

impl<S> Window<S> {
    pub(super) fn new(reader: S, limit: usize) -> Self {
        Self {
            reader,
            text: String::new(),
            start: 0,
            base: 0,
            milestones: Milestones::new(Location::START, ""),
            bytes: Vec::new(),
            undecoded: 0,
            is_invalid: false,
            is_at_end: false,
            limit,
        }
    }

    pub(super) fn set_limit(&mut self, limit: usize) {
        self.limit = limit.min(MAX_INPUT - 4);
    }

    /// What a parser may see: up to one character beyond the limit, however much has been read.
    #[inline]
    pub(super) fn text(&self) -> &str {
        let rest = &self.text[self.start..];
        match (self.limit + 1..rest.len()).find(|&end| rest.is_char_boundary(end)) {
            Some(end) => &rest[..end],
            None => rest,
        }
    }

    /// Whether nothing comes after [`text`](Self::text).
    #[inline]
    pub(super) fn is_final(&self) -> bool {
        self.is_at_end
    }

    #[inline]
    pub(super) fn offset(&self) -> u64 {
        self.base + self.start as u64
    }

    /// Moves on to the next item.
    #[inline]
    pub(super) fn skip(&mut self, length: usize) {
        self.start += length;
    }

    /// Moves an error from the present item into the stream.
    pub(super) fn place(&self, error: ParseError) -> ParseError {
        let location = self.location(error.span().start);
        error.within(self.offset(), location)
    }

    /// The location in the stream of an offset in the present item.
    pub(super) fn location(&self, offset: u32) -> Location {
        let at = clamp(&self.text, self.start.saturating_add(offset as usize));
        self.milestones.locate(&self.text, at)
    }

    /// Refuses an item that ends beyond the limit.
    #[inline]
    pub(super) fn check_size(&self, length: usize) -> Result<(), ParseError> {
        if length <= self.limit { Ok(()) } else { Err(self.too_large()) }
    }

    #[cold]
    fn too_large(&self) -> ParseError {
        let message = format!("this item is too large (`max_item_bytes` is {})", self.limit);
        ParseError::other(ErrorKind::TooLarge, "", 0, message)
    }

    fn error_at_end(&self, kind: ErrorKind, message: String) -> ParseError {
        ParseError::other(kind, self.text(), self.text().len(), message)
    }

    /// Forgets the items that have been passed.
    fn drain(&mut self) {
        // A carriage return ends a line or not by what follows it.
        let passed = self.start - usize::from(self.text[..self.start].ends_with('\r'));
        if passed == 0 {
            return;
        }
        let location = self.milestones.locate(&self.text, passed);
        self.text.drain(..passed);
        self.milestones = Milestones::new(location, &self.text);
        (self.base, self.start) = (self.base + passed as u64, self.start - passed);
    }

    /// Moves the whole characters among the first `length` bytes to the text.
    fn decode(&mut self, length: usize) {
        let (valid, is_invalid) = match str::from_utf8(&self.bytes[..length]) {
            Ok(text) => (text, false),
            Err(error) => (
                str::from_utf8(&self.bytes[..error.valid_up_to()]).unwrap_or_default(),
                error.error_len().is_some(),
            ),
        };
        let taken = valid.len();
        self.text.push_str(valid);
        self.milestones.extend(&self.text);
        self.bytes.copy_within(taken..length, 0);
        (self.undecoded, self.is_invalid) = (length - taken, is_invalid);
    }
}

impl<S: Read> Window<S> {
    /// Waits for at least one more character, or for the end.
    pub(super) fn fill(&mut self) -> Result<(), ParseError> {
        self.check_size(self.text().len())?;
        self.drain();
        let before = self.text.len();
        while self.text.len() == before && !self.is_at_end {
            if self.is_invalid {
                let message =
                    format!("the input is not UTF-8 from the byte {:#04X}", self.bytes[0]);
                return Err(self.error_at_end(ErrorKind::InvalidUtf8, message));
            }
            let wanted = before.min((self.limit + 4).saturating_sub(before)).max(SMALLEST_READ);
            self.bytes.resize(self.bytes.len().max(wanted), 0);
            match self.reader.read(&mut self.bytes[self.undecoded..wanted]) {
                Ok(0) if self.undecoded > 0 => self.is_invalid = true,
                Ok(0) => self.is_at_end = true,
                Ok(count) => self.decode(self.undecoded + count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let message = format!("cannot read the input: {error}");
                    return Err(self.error_at_end(ErrorKind::Io, message).caused_by(error));
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locations_do_not_depend_on_where_reads_end() {
        let text = "é\r\n€\ra\n".repeat(400);
        for split in [5, 1023, 1024, 1025, 2048, 3072] {
            let (first, second) = text.as_bytes().split_at(split);
            let mut window = Window::new(first.chain(second), text.len());
            for length in [0, 3, 1100] {
                window.fill().unwrap();
                window.skip(length.min(window.text().len()));
                for (at, _) in window.text().char_indices().step_by(97) {
                    let offset = window.offset() as usize + at;
                    let counted = Location::START.advance(text.as_bytes(), 0, offset);
                    assert_eq!(window.location(at as u32), counted, "{split}, {offset}");
                }
            }
        }
    }

    #[test]
    fn places_stay_right_beyond_four_gibibytes() {
        let mut window = Window::new(b"a\r".chain(&b"\nbc"[..]), 100);
        window.base = u64::from(u32::MAX);
        window.fill().unwrap();
        window.skip(2);
        window.fill().unwrap();
        let error = window.place(ParseError::unexpected(window.text(), 2));
        assert_eq!((error.offset(), error.line(), error.column()), ((1 << 32) + 3, 2, 2));
    }
}
