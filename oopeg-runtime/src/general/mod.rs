//! General rules: those with `|` or `@reflect`, which Earley's algorithm parses.
//!
//! They have the calls and trees of any other rule. This module has what is theirs alone: the
//! [`Forest`] of an ambiguous input, and the [`Reflection`] with which an input extends its own
//! grammar. It needs the feature `general`.

mod ambiguity;
mod census;
mod chart;
pub(crate) mod cheapest;
mod forest;
mod passes;
mod recognize;
mod reflection;
mod seen;
mod syntax;
mod unfold;

pub use census::Count;
pub(crate) use chart::Chart;
pub use forest::{Forest, LoadedForest};
pub(crate) use recognize::longest_match;
pub use reflection::{Production, Reflection};
pub(crate) use unfold::{Names, name_at};

/// The limits of a parse by general rules.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    /// `None` leaves it to the length of the input.
    pub(crate) chart: Option<usize>,
    pub(crate) grammars: usize,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self { chart: None, grammars: 256 };

    /// The most entries that the chart of an input may have. Each is indexed by 30 bits.
    fn entries(self, input: &str) -> usize {
        let default = input.len().saturating_mul(64).saturating_add(4_000_000);
        self.chart.unwrap_or(default).min(1 << 29)
    }

    /// The most contexts that one item may make at one position. A token can take time for each
    /// entry of the stack, so a cycle that deepens it must end long before the chart is full.
    fn contexts(self, input: &str) -> usize {
        (self.entries(input) / 1_000).max(4_000)
    }
}
