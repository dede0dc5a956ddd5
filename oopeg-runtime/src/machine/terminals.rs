//! The terminals, as compiled parsers call them. Each notes when it runs into the end of the input.

use super::State;
use crate::scan::{self, Dfa, Sieve};

impl<'a> State<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn input(&self) -> &'a [u8] {
        self.input
    }

    /// Notes that more input could have changed a result, and gives that result.
    #[cold]
    #[inline]
    pub(crate) fn starve<T>(&mut self, result: T) -> T {
        self.starved = true;
        result
    }

    /// Gives the end of a run, which more input could have made longer if it is the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run_to(&mut self, end: usize) -> usize {
        if end < self.input.len() { end } else { self.starve(end) }
    }

    /// The byte at `pos`, or 0xFF at the end of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn byte(&mut self, pos: usize) -> u8 {
        if pos < self.input.len() { self.input[pos] } else { self.starve(scan::END) }
    }

    /// Whether the input continues with these bytes.
    #[inline]
    pub fn has<const N: usize>(&mut self, pos: usize, literal: &[u8; N]) -> bool {
        match scan::chunk(self.input, pos) {
            Some(next) => next == literal,
            None => self.ends_within(pos, literal),
        }
    }

    /// The same, for bytes that are not known beforehand.
    #[inline]
    pub(crate) fn continues(&mut self, pos: usize, literal: &[u8]) -> bool {
        match self.input.get(pos..).and_then(|rest| rest.get(..literal.len())) {
            Some(next) => next.iter().zip(literal).all(|(a, b)| a == b),
            None => self.ends_within(pos, literal),
        }
    }

    #[cold]
    fn ends_within(&mut self, pos: usize, literal: &[u8]) -> bool {
        self.starved |= self.input.get(pos..).is_some_and(|rest| literal.starts_with(rest));
        false
    }

    /// Whether the input may continue with one of a sieve's words. Near the end, it may.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_have(&self, pos: usize, sieve: &Sieve) -> bool {
        scan::chunk(self.input, pos).is_none_or(|next| sieve.passes(next))
    }

    /// The position after the character at `pos`.
    #[inline]
    pub fn after_char(&mut self, pos: usize) -> usize {
        pos + scan::width(self.byte(pos))
    }

    /// Matches a character beyond ASCII, given the sorted bounds of half-open ranges.
    #[inline]
    pub fn wide(&mut self, pos: usize, bounds: &[u32]) -> Option<usize> {
        scan::wide(self.input, self.run_to(pos), bounds)
    }

    /// Skips the bytes that are in the ranges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_within<const N: usize>(&mut self, pos: usize, ranges: [(u8, u8); N]) -> usize {
        self.run_to(scan::run(self.input, pos, ranges, true))
    }

    /// Skips the bytes that are not in the ranges.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_until<const N: usize>(&mut self, pos: usize, ranges: [(u8, u8); N]) -> usize {
        self.run_to(scan::run(self.input, pos, ranges, false))
    }

    /// Skips to the next place where two ASCII characters stand, or to the end.
    #[inline]
    pub fn skip_to(&mut self, pos: usize, pair: &[u8; 2]) -> usize {
        self.run_to(scan::find_pair(self.input, pos, *pair))
    }

    /// Matches a regular expression.
    #[inline]
    pub fn regex(&mut self, pos: usize, dfa: &Dfa) -> Option<usize> {
        dfa.find(self.input, pos, &mut self.starved)
    }
}
