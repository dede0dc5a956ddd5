//! Sets of characters, and sets of the bytes that they start with.

mod bytes;

use std::rc::Rc;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

pub(crate) use bytes::Bytes;

/// A set of characters, as sorted inclusive ranges that do not touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct CharSet {
    ranges: Rc<[(char, char)]>,
    /// Kept because every analysis asks for it, and a Unicode class has hundreds of ranges.
    first_bytes: Bytes,
}

impl CharSet {
    fn new(ranges: Vec<(char, char)>) -> Self {
        let lead = |c: char| c.encode_utf8(&mut [0; 4]).as_bytes()[0];
        let (mut bytes, mut rest) = (Bytes::NONE, &ranges[..]);
        while let [(low, high), ..] = *rest {
            let last = lead(high);
            bytes |= Bytes::range(lead(low), last);
            // The ranges that end with the same first byte add nothing.
            rest = &rest[rest.partition_point(|&(_, high)| lead(high) <= last)..];
        }
        Self { ranges: ranges.into(), first_bytes: bytes & Bytes::LEADS }
    }

    pub(crate) fn any() -> Self {
        Self::new(vec![('\0', char::MAX)])
    }

    pub(crate) fn one(c: char) -> Self {
        Self::new(vec![(c, c)])
    }

    pub(crate) fn of(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        Self::from(&ClassUnicode::new(
            ranges.into_iter().map(|(low, high)| ClassUnicodeRange::new(low, high)),
        ))
    }

    pub(crate) fn ranges(&self) -> &[(char, char)] {
        &self.ranges
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The only member, if there is exactly one.
    pub(crate) fn single(&self) -> Option<char> {
        match self.ranges[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    fn class(&self) -> ClassUnicode {
        ClassUnicode::new(self.ranges.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high)))
    }

    fn changed(&self, change: impl FnOnce(&mut ClassUnicode)) -> Self {
        let mut class = self.class();
        change(&mut class);
        Self::from(&class)
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        self.changed(|class| class.union(&other.class()))
    }

    pub(crate) fn without(&self, other: &Self) -> Self {
        self.changed(|class| class.difference(&other.class()))
    }

    pub(crate) fn intersection(&self, other: &Self) -> Self {
        self.changed(|class| class.intersect(&other.class()))
    }

    pub(crate) fn complement(&self) -> Self {
        Self::any().without(self)
    }

    /// Adds the characters that simple case folding makes equal to a member.
    pub(crate) fn folded(&self) -> Self {
        self.changed(ClassUnicode::case_fold_simple)
    }

    /// The characters that start with one of these bytes.
    pub(crate) fn starting_with(bytes: Bytes) -> Self {
        let wide = (bytes & !Bytes::ASCII).ranges().into_iter().filter_map(|(low, high)| {
            let (low, high) = (low.max(0xC2), high.min(0xF4));
            let end = if high == 0xF4 { u32::from(char::MAX) } else { first_code(high + 1) - 1 };
            let end = char::from_u32(end).unwrap_or('\u{D7FF}');
            Some((char::from_u32(first_code(low))?, end)).filter(|_| low <= high)
        });
        let ascii = (bytes & Bytes::ASCII)
            .ranges()
            .into_iter()
            .map(|(low, high)| (low.into(), high.into()));
        Self::of(ascii.chain(wide))
    }

    /// The bytes that members start with.
    pub(crate) fn first_bytes(&self) -> Bytes {
        self.first_bytes
    }

    /// The members beyond ASCII, as the sorted bounds of half-open ranges.
    pub(crate) fn wide_bounds(&self) -> Vec<u32> {
        let wide = self.ranges.iter().filter(|&&(_, high)| !high.is_ascii());
        wide.flat_map(|&(low, high)| [u32::from(low).max(0x80), u32::from(high) + 1]).collect()
    }

    /// Whether every character beyond ASCII is a member.
    pub(crate) fn has_all_wide(&self) -> bool {
        matches!(
            self.ranges[..],
            [.., (..='\u{80}', char::MAX)]
                | [.., (..='\u{80}', '\u{D7FF}'), ('\u{E000}', char::MAX)]
        )
    }

    /// Whether no character beyond ASCII is a member.
    pub(crate) fn is_ascii(&self) -> bool {
        Bytes::ASCII.covers(self.first_bytes)
    }
}

/// The least code point whose UTF-8 starts with this byte or a greater one.
fn first_code(lead: u8) -> u32 {
    match u32::from(lead) {
        lead @ ..0xE0 => ((lead & 0x1F) << 6).max(0x80),
        lead @ ..0xF0 => ((lead & 0x0F) << 12).max(0x800),
        lead => ((lead & 0x07) << 18).max(0x1_0000),
    }
}

impl From<&ClassUnicode> for CharSet {
    fn from(class: &ClassUnicode) -> Self {
        Self::new(class.iter().map(|range| (range.start(), range.end())).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_characters_of_each_first_byte_partition_unicode() {
        let mut all = CharSet::default();
        for byte in 0..=255 {
            let set = CharSet::starting_with(Bytes::one(byte));
            assert_eq!(set.first_bytes(), Bytes::one(byte) & Bytes::LEADS, "{byte:#x}");
            assert!(all.intersection(&set).is_empty());
            all = all.union(&set);
        }
        assert!(all.has_all_wide() && all.complement().is_empty());
    }

    #[test]
    fn first_bytes_come_from_every_range() {
        let set =
            CharSet::of([('a', 'b'), ('d', 'd'), ('à', 'á'), ('é', 'é'), ('ÿ', 'ā'), ('€', '€')]);
        assert_eq!(set.first_bytes().ranges(), [(97, 98), (100, 100), (0xC3, 0xC4), (0xE2, 0xE2)]);
        assert!(!set.is_ascii() && !set.has_all_wide());
    }
}
