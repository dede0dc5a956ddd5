//! Matching of single terminals against bytes of UTF-8.

mod dfa;
mod portable;
mod sieve;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;
#[cfg(test)]
mod tests;

use crate::held::Held;
pub use dfa::Dfa;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(crate) use portable::{find_pair, run};
pub use sieve::Sieve;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use sse2::{find_pair, run};

/// What is read at the end of the input. UTF-8 never contains it.
pub(crate) const END: u8 = 0xFF;

/// The `N` bytes at `pos`, if there are so many.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn chunk<const N: usize>(input: &[u8], pos: usize) -> Option<&[u8; N]> {
    // Positions fit in 32 bits. Saying so spares a test for overflow.
    let pos = pos as u32 as usize;
    input.get(pos..pos.checked_add(N)?)?.first_chunk()
}

/// A set of bytes, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet(pub [u64; 4]);

impl ByteSet {
    /// Whether the byte is in the set.
    #[inline]
    pub const fn contains(&self, byte: u8) -> bool {
        self.0[(byte / 64) as usize] >> (byte % 64) & 1 != 0
    }
}

/// A set of characters.
#[derive(Clone, Debug)]
pub struct Class {
    /// The ASCII members.
    pub ascii: ByteSet,
    /// The other members, as the sorted bounds of half-open ranges.
    pub wide: Held<'static, u32>,
}

impl Class {
    /// Matches one character.
    #[inline]
    pub(crate) fn one(&self, input: &[u8], pos: usize) -> Option<usize> {
        if self.ascii.contains(*input.get(pos)?) {
            Some(pos + 1)
        } else {
            wide(input, pos, &self.wide)
        }
    }

    /// Matches as many characters as it can.
    #[inline]
    pub(crate) fn run(&self, input: &[u8], mut pos: usize) -> usize {
        while let Some(next) = self.one(input, pos) {
            pos = next;
        }
        pos
    }
}

/// Matches one character beyond ASCII that lies within `bounds`, as in [`Class::wide`].
#[inline]
pub(crate) fn wide(input: &[u8], pos: usize, bounds: &[u32]) -> Option<usize> {
    if *input.get(pos)? < 0x80 { None } else { search(input, pos, bounds) }
}

fn search(input: &[u8], pos: usize, bounds: &[u32]) -> Option<usize> {
    let end = pos + width(input[pos]);
    let (lead, rest) = input.get(pos..end)?.split_first()?;
    let bits = u32::from(lead & (0x3F >> rest.len()));
    let code = rest.iter().fold(bits, |code, byte| code << 6 | u32::from(byte & 0x3F));
    (bounds.partition_point(|&bound| bound <= code) % 2 == 1).then_some(end)
}

/// The length of the character that starts with this byte.
#[inline]
pub(crate) fn width(lead: u8) -> usize {
    (lead.leading_ones() as usize).max(1)
}
