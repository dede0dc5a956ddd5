//! Gathers bytes into lines, in a buffer of fixed size.

const CAPACITY: usize = 160;

/// A line without its end.
pub type Line<'a> = Result<&'a str, BadLine<'a>>;

pub struct BadLine<'a> {
    /// The text up to the error.
    pub before: &'a str,
    pub message: &'static str,
}

pub struct Lines<I> {
    bytes: I,
    buffer: [u8; CAPACITY],
    /// Whether the latest line ended with CR, so that an LF next is part of that end.
    after_return: bool,
}

impl<I: Iterator<Item = u8>> Lines<I> {
    pub fn new(bytes: I) -> Self {
        Self { bytes, buffer: [0; CAPACITY], after_return: false }
    }

    /// Reads to the next LF, CRLF or CR, and no further. A line that is too long is skipped whole.
    pub fn read(&mut self) -> Option<Line<'_>> {
        let mut next = self.bytes.next()?;
        if self.after_return && next == b'\n' {
            next = self.bytes.next()?;
        }
        let mut length = 0_usize;
        while !matches!(next, b'\n' | b'\r') {
            if let Some(place) = self.buffer.get_mut(length) {
                *place = next;
            }
            length = length.saturating_add(1);
            next = self.bytes.next().unwrap_or(b'\n');
        }
        self.after_return = next == b'\r';
        let kept = &self.buffer[..length.min(CAPACITY)];
        let text = kept.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        Some(if length > CAPACITY {
            Err(BadLine { before: text, message: "the line is too long" })
        } else if text.len() < length {
            Err(BadLine { before: text, message: "this byte is not valid UTF-8" })
        } else {
            Ok(text)
        })
    }
}
