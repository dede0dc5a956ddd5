//! The terminals, as compiled parsers call them.

use super::State;
use crate::scan::{self, Dfa};

impl<'a> State<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn input(&self) -> &'a [u8] {
        self.input
    }

    /// The byte at `pos`, or 0xFF at the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn byte(&self, pos: usize) -> u8 {
        if pos < self.input.len() { self.input[pos] } else { scan::END }
    }

    /// Whether the input continues with these bytes.
    #[inline]
    pub fn has<const N: usize>(&self, pos: usize, literal: &[u8; N]) -> bool {
        self.input.get(pos..).and_then(<[u8]>::first_chunk) == Some(literal)
    }

    /// The position after the character at `pos`.
    #[inline]
    pub fn after_char(&self, pos: usize) -> usize {
        pos + scan::width(self.byte(pos))
    }

    /// Matches a character beyond ASCII, given the sorted bounds of half-open ranges.
    #[inline]
    pub fn wide(&self, pos: usize, bounds: &[u32]) -> Option<usize> {
        scan::wide(self.input, pos, bounds)
    }

    /// Skips the bytes that are in the ranges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_within<const N: usize>(&self, pos: usize, ranges: [(u8, u8); N]) -> usize {
        scan::run(self.input, pos, ranges, true)
    }

    /// Skips the bytes that are not in the ranges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_until<const N: usize>(&self, pos: usize, ranges: [(u8, u8); N]) -> usize {
        scan::run(self.input, pos, ranges, false)
    }

    /// Skips to the next place where two ASCII characters stand, or to the end.
    #[inline]
    pub fn skip_to(&self, pos: usize, pair: &[u8; 2]) -> usize {
        scan::find_pair(self.input, pos, *pair)
    }

    /// Matches a regular expression.
    #[inline]
    pub fn regex(&self, pos: usize, dfa: &Dfa) -> Option<usize> {
        dfa.find(self.input, pos)
    }
}
