//! Mistakes in a grammar as values, before they are rendered.

use std::collections::HashSet;

use crate::files::Place;

/// A warning that `#[allow]` can silence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lint {
    PrefixCapture,
    GreedyRepetition,
    LossyCull,
    RightAssociative,
    UnusedRule,
    ForeignSyntax,
    UnusedRecover,
}

impl Lint {
    pub(crate) const ALL: [Self; 7] = [
        Self::PrefixCapture,
        Self::GreedyRepetition,
        Self::LossyCull,
        Self::RightAssociative,
        Self::UnusedRule,
        Self::ForeignSyntax,
        Self::UnusedRecover,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::PrefixCapture => "prefix_capture",
            Self::GreedyRepetition => "greedy_repetition",
            Self::LossyCull => "lossy_cull",
            Self::RightAssociative => "right_associative",
            Self::UnusedRule => "unused_rule",
            Self::ForeignSyntax => "foreign_syntax",
            Self::UnusedRecover => "unused_recover",
        }
    }
}

/// An error, or with a lint a warning.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) lint: Option<Lint>,
    pub(crate) message: String,
    pub(crate) at: Option<Place>,
    pub(crate) labels: Vec<(Place, String)>,
    pub(crate) help: Option<String>,
}

impl Problem {
    /// Adds a remark at a place, which may be the problem's own.
    pub(crate) fn label(&mut self, at: Place, text: impl Into<String>) -> &mut Self {
        self.labels.push((at, text.into()));
        self
    }

    /// Says how to mend the grammar.
    pub(crate) fn help(&mut self, text: impl Into<String>) -> &mut Self {
        self.help = Some(text.into());
        self
    }
}

/// Collects the problems of all stages.
#[derive(Default)]
pub(crate) struct Report {
    problems: Vec<Problem>,
}

impl Report {
    pub(crate) fn error(
        &mut self,
        at: impl Into<Option<Place>>,
        message: impl Into<String>,
    ) -> &mut Problem {
        let index = self.problems.len();
        self.problems.push(Problem {
            lint: None,
            message: message.into(),
            at: at.into(),
            labels: Vec::new(),
            help: None,
        });
        &mut self.problems[index]
    }

    pub(crate) fn warning(
        &mut self,
        lint: Lint,
        at: Place,
        message: impl Into<String>,
    ) -> &mut Problem {
        let problem = self.error(at, message);
        problem.lint = Some(lint);
        problem
    }

    pub(crate) fn len(&self) -> usize {
        self.problems.len()
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.lint.is_none())
    }

    /// The problems in source order. One that macros or instances repeat stands once.
    pub(crate) fn finish(mut self) -> Vec<Problem> {
        let mut seen = HashSet::new();
        self.problems.retain(|problem| {
            seen.insert((problem.at.map(Place::as_written), problem.message.clone()))
        });
        self.problems.sort_by_key(|problem| problem.at);
        self.problems
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let most = name.len().max(2) / 3;
    let close = candidates
        .into_iter()
        .filter(|other| *other != name && other.len().abs_diff(name.len()) <= most);
    let scored = close.map(|other| (distance(&name.to_lowercase(), &other.to_lowercase()), other));
    scored.filter(|&(distance, _)| distance <= most).min().map(|(_, other)| other)
}

/// The number of insertions, deletions, replacements and swaps between two names.
fn distance(a: &str, b: &str) -> usize {
    let (a, b) = (&a.as_bytes()[..a.len().min(100)], &b.as_bytes()[..b.len().min(100)]);
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
