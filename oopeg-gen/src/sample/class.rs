//! Tests and draws the characters of a class, with a liking for those that read well.

use super::random::Random;
use crate::charset::CharSet;

type Ranges = [(char, char)];

/// Kinds of characters, and how often each is drawn from a class that has some of it.
const KINDS: [(u64, &Ranges); 8] = [
    (100, &[('a', 'z')]),
    (20, &[('A', 'Z')]),
    (30, &[('0', '9')]),
    (30, &[(' ', ' ')]),
    (24, &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')]),
    (4, &[('\n', '\n')]),
    (1, &[('\t', '\t')]),
    (3, &[('À', 'ÿ'), ('α', 'ω'), ('а', 'я'), ('€', '€'), ('一', '丟'), ('😀', '😏')]),
];

pub(super) struct Class {
    members: Box<Ranges>,
    /// The members of each of the [`KINDS`].
    kinds: [Box<Ranges>; KINDS.len()],
    weights: [u64; KINDS.len()],
}

impl Class {
    pub(super) fn new(set: &CharSet) -> Self {
        let kinds = KINDS.map(|(_, kind)| -> Box<Ranges> {
            set.intersection(&CharSet::of(kind.iter().copied())).ranges().into()
        });
        // A few members of a kind, such as the `_` of names, do not get the weight of all.
        let weights = std::array::from_fn(|at| {
            let (weight, all) = KINDS[at];
            (weight * count(&kinds[at])).div_ceil(count(all))
        });
        Self { members: set.ranges().into(), kinds, weights }
    }

    pub(super) fn count(&self) -> u64 {
        count(&self.members)
    }

    pub(super) fn contains(&self, c: char) -> bool {
        let at = self.members.partition_point(|&(_, high)| high < c);
        self.members.get(at).is_some_and(|&(low, _)| low <= c)
    }

    /// A member, and nearly always one that reads well if there is such a one.
    pub(super) fn usual(&self, random: &mut Random) -> Option<char> {
        let kind = random.weighted(&self.weights).filter(|_| random.chance(511, 512));
        let Some(kind) = kind else { return self.any(random) };
        let sizes: Vec<u64> = self.kinds[kind].chunks(1).map(count).collect();
        Some(within(self.kinds[kind][random.weighted(&sizes)?], random))
    }

    pub(super) fn any(&self, random: &mut Random) -> Option<char> {
        Some(within(*random.pick(&self.members)?, random))
    }
}

fn count(ranges: &Ranges) -> u64 {
    ranges.iter().map(|&(low, high)| u64::from(high) - u64::from(low) + 1).sum()
}

fn within(range: (char, char), random: &mut Random) -> char {
    char::from_u32(u32::from(range.0) + random.below(count(&[range])) as u32).unwrap_or(range.0)
}
