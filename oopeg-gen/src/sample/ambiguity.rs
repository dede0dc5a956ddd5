//! Learns from ambiguous sentences which alternatives not to nest.
//!
//! Mending one place at a time would not do for `E <- E '-' E | N`, where nearly every long
//! sentence is ambiguous in many places, and all for one reason.

use std::collections::HashMap;
use std::ops::Range;

use super::list::List;
use super::model::Id;

/// An alternative of a free choice, after the nearest such alternative around it.
pub(super) type Nesting = (Option<Id>, Id);

/// A stretch of the text that an alternative of a free choice has written.
#[derive(Clone)]
pub(super) struct Phrase {
    pub(super) nesting: Nesting,
    pub(super) depth: usize,
    pub(super) span: Range<usize>,
    /// Whether no other alternative is shorter.
    pub(super) is_least: bool,
}

/// How often each nesting has been blamed.
#[derive(Default)]
pub(super) struct Blame(HashMap<Nesting, u32>);

impl Blame {
    /// A nesting that is blamed this often is as good as never written.
    const MOST: u32 = 4;

    pub(super) fn total(&self) -> u32 {
        self.0.values().sum()
    }

    pub(super) fn discount(&self, nesting: Nesting, weight: u64) -> u64 {
        let count = self.0.get(&nesting).copied().unwrap_or(0);
        (weight >> (count * count * 2)).max(weight.min(1))
    }

    /// Blames the parts of the innermost phrase around an ambiguous stretch, or else that phrase.
    pub(super) fn learn(&mut self, phrases: &List<Phrase>, stretch: &Range<usize>) {
        let covers = |outer: &Range<usize>, inner: &Range<usize>| {
            outer.start <= inner.start && inner.end <= outer.end
        };
        let around = phrases.iter().filter(|it| covers(&it.span, stretch));
        let Some(around) = around.max_by_key(|it| it.depth) else { return };
        let mut culprits: Vec<&Phrase> = phrases
            .iter()
            .filter(|it| it.depth == around.depth + 1 && covers(&around.span, &it.span))
            .filter(|it| !it.is_least && it.span.start < stretch.end && stretch.start < it.span.end)
            .collect();
        // The two readings mostly part at the edge of a phrase that the stretch cuts, or that is
        // of the same kind as the one around it.
        let is_likely =
            |it: &&Phrase| it.nesting.1 == around.nesting.1 || !covers(stretch, &it.span);
        if culprits.iter().any(is_likely) {
            culprits.retain(is_likely);
        }
        for culprit in if culprits.is_empty() { vec![around] } else { culprits } {
            let count = self.0.entry(culprit.nesting).or_default();
            *count = Self::MOST.min(*count + 1);
        }
    }
}
