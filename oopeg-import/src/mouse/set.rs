//! Sets of UTF-16 units, or of characters.

use std::ops::RangeInclusive;

pub(super) const LAST_UNIT: u32 = 0xFFFF;

/// Inclusive ranges, in order, with a gap between any two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Set(Vec<(u32, u32)>);

impl Set {
    pub(super) fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub(super) fn range(low: u32, high: u32) -> Self {
        Self::new([(low, high)])
    }

    pub(super) fn ranges(&self) -> impl Iterator<Item = (u32, u32)> {
        self.0.iter().copied()
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        Self::new(self.ranges().chain(other.ranges()))
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    /// All other code points.
    pub(super) fn complement(&self) -> Self {
        let starts = std::iter::once(0).chain(self.ranges().map(|(_, high)| high + 1));
        let ends = self.ranges().map(|(low, _)| low).chain([u32::from(char::MAX) + 1]);
        Self::new(starts.zip(ends).filter_map(|(start, end)| Some((start, end.checked_sub(1)?))))
    }

    pub(super) fn len(&self) -> u32 {
        self.ranges().map(|(low, high)| high - low + 1).sum()
    }

    /// How many members lie in a range.
    pub(super) fn count_in(&self, (low, high): (u32, u32)) -> u32 {
        self.len() - self.without(&Self::range(low, high)).len()
    }

    /// The characters, with two neighbours written as such and not as a range.
    pub(super) fn chars(&self) -> impl Iterator<Item = RangeInclusive<char>> {
        let pieces = |(low, high)| match high - low {
            1 => vec![(low, low), (high, high)],
            _ => vec![(low, high)],
        };
        self.ranges().flat_map(pieces).map(|(low, high)| {
            char::from_u32(low).unwrap_or('\u{E000}')..=char::from_u32(high).unwrap_or('\u{D7FF}')
        })
    }
}
