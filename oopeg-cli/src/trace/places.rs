//! Offsets in; lines and columns out, each in constant time however long its line is.

use oopeg_runtime::Location;

/// The location of every so many bytes is kept.
const STRIDE: usize = 64;

pub(super) struct Places<'a> {
    bytes: &'a [u8],
    kept: Vec<Location>,
}

impl<'a> Places<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { bytes: text.as_bytes(), kept: vec![Location { line: 1, column: 1 }] }
    }

    pub(super) fn locate(&mut self, offset: usize) -> Location {
        while self.kept.len() <= offset / STRIDE {
            self.kept.push(self.advance(self.kept.len() - 1, self.kept.len() * STRIDE));
        }
        self.advance(offset / STRIDE, offset)
    }

    fn advance(&self, index: usize, to: usize) -> Location {
        self.kept[index].advance(self.bytes, index * STRIDE, to)
    }
}

#[cfg(test)]
mod tests {
    use oopeg_runtime::Source;

    use super::Places;

    #[test]
    fn places_are_those_of_errors() {
        let source = Source::new("", "ab\r\né🙂\r\rc\n\n".repeat(70) + &"é".repeat(100));
        let mut places = Places::new(&source);
        for offset in (0..=source.len()).rev().filter(|&at| source.is_char_boundary(at)) {
            assert_eq!(places.locate(offset), source.location(offset as u32), "at {offset}");
        }
    }
}
