//! Sets of bytes, by which analyses and choices know what can come next.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// A set of bytes. 0xFF stands for the end of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Bytes(u128, u128);

impl Bytes {
    pub(crate) const NONE: Self = Self(0, 0);
    pub(crate) const ALL: Self = Self(u128::MAX, u128::MAX);
    pub(crate) const ASCII: Self = Self(u128::MAX, 0);
    /// The bytes that a character can start with: ASCII and 0xC2 to 0xF4.
    pub(crate) const LEADS: Self = Self(u128::MAX, (1 << 0x75) - (1 << 0x42));

    pub(crate) fn one(byte: u8) -> Self {
        Self::range(byte, byte)
    }

    pub(crate) fn range(low: u8, high: u8) -> Self {
        let below = |end: u32| 1_u128.checked_shl(end).unwrap_or(0).wrapping_sub(1);
        let (low, end) = (u32::from(low), u32::from(high) + 1);
        Self(
            below(end) & !below(low),
            below(end.saturating_sub(128)) & !below(low.saturating_sub(128)),
        )
    }

    pub(crate) fn contains(self, byte: u8) -> bool {
        (if byte < 128 { self.0 } else { self.1 }) >> (byte % 128) & 1 == 1
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        !other.meets(!self)
    }

    pub(crate) fn len(self) -> u32 {
        self.0.count_ones() + self.1.count_ones()
    }

    /// The members as sorted inclusive ranges that do not touch.
    pub(crate) fn ranges(self) -> Vec<(u8, u8)> {
        let (mut rest, mut ranges) = (self, Vec::new());
        while let Some(low) = rest.least() {
            let high = (!rest & Self::range(low, 0xFF)).least().map_or(0xFF, |end| end - 1);
            ranges.push((low, high));
            rest = rest & !Self::range(low, high);
        }
        ranges
    }

    fn least(self) -> Option<u8> {
        let zeros =
            if self.0 == 0 { 128 + self.1.trailing_zeros() } else { self.0.trailing_zeros() };
        u8::try_from(zeros).ok()
    }

    pub(crate) fn words(self) -> [u64; 4] {
        [self.0 as u64, (self.0 >> 64) as u64, self.1 as u64, (self.1 >> 64) as u64]
    }
}

impl BitOr for Bytes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0, self.1 | other.1)
    }
}

impl BitOrAssign for Bytes {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for Bytes {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0, self.1 & other.1)
    }
}

impl Not for Bytes {
    type Output = Self;

    fn not(self) -> Self {
        Self(!self.0, !self.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn byte_ranges_cross_the_middle_and_reach_the_ends() {
        let bytes = Bytes::one(0) | Bytes::range(0x70, 0x90) | Bytes::range(0xFE, 0xFF);
        assert_eq!(bytes.ranges(), [(0, 0), (0x70, 0x90), (0xFE, 0xFF)]);
        assert_eq!(Bytes::ALL.ranges(), [(0, 0xFF)]);
    }
}
