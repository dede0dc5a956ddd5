//! A reader that gives its bytes in pieces.

use std::io::{self, Read};

/// Bytes, and where the reads of them end.
#[derive(Debug)]
pub struct Pieces<'a> {
    bytes: &'a [u8],
    at: usize,
    cuts: Vec<usize>,
}

impl<'a> Pieces<'a> {
    /// One byte at a time.
    pub fn bytes(bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> Self {
        let bytes = bytes.as_ref();
        Self { bytes, at: 0, cuts: (1..bytes.len()).collect() }
    }

    /// Every way to cut a short input, starting with none. A longer one is cut at each place
    /// alone, at each two neighbouring places, and everywhere.
    pub fn all(bytes: &'a (impl AsRef<[u8]> + ?Sized)) -> impl Iterator<Item = Self> {
        let (bytes, length) = (bytes.as_ref(), bytes.as_ref().len());
        let ways: Vec<Vec<usize>> = if length <= 7 {
            let cuts = |set: usize| (1..length).filter(|at| set >> (at - 1) & 1 == 1).collect();
            (0..1 << length.saturating_sub(1)).map(cuts).collect()
        } else {
            let few = (1..length).flat_map(|at| [vec![at], vec![at, at + 1]]);
            [Vec::new(), (1..length).collect()].into_iter().chain(few).collect()
        };
        ways.into_iter().map(move |cuts| Self { bytes, at: 0, cuts })
    }
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let cut = self.cuts.get(self.cuts.partition_point(|&cut| cut <= self.at));
        let count = (&self.bytes[self.at..*cut.unwrap_or(&self.bytes.len())]).read(buffer)?;
        self.at += count;
        Ok(count)
    }
}
