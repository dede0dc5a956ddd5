//! The first few bytes of whatever a step can match.

use oopeg_runtime::__private::Sieve;

use super::facts::Analysis;
use super::{Plan, Region, Step};
use crate::charset::Bytes;

/// Beyond this many words, only their first bytes are kept.
const MOST_WORDS: usize = 256;

/// Where the input starts in none of these ways, a step fails, and passes no `$`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Openings {
    /// The bytes after which anything may follow.
    pub(crate) firsts: Bytes,
    /// Shortest first. An empty one lets anything pass.
    pub(crate) words: Vec<Word>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word {
    len: usize,
    bytes: [u8; Sieve::DEPTH],
    /// Whether the match ends here, so that the next step can make the word longer.
    is_whole: bool,
}

impl Word {
    const EMPTY: Self = Self { len: 0, bytes: [0; Sieve::DEPTH], is_whole: true };

    pub(crate) fn text(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    fn followed_by(mut self, text: &[u8], is_whole: bool) -> Self {
        let len = Sieve::DEPTH.min(self.len + text.len());
        self.bytes[self.len..len].copy_from_slice(&text[..len - self.len]);
        Self { len, is_whole: is_whole && len < Sieve::DEPTH, ..self }
    }
}

impl Openings {
    fn of(word: Word) -> Self {
        Self { firsts: Bytes::NONE, words: vec![word] }
    }

    pub(crate) fn or(mut self, other: Self) -> Self {
        self.firsts |= other.firsts;
        self.words.extend(other.words);
        self
    }

    fn then(self, next: &Self) -> Self {
        let mut joined = Self { firsts: self.firsts, words: Vec::new() };
        for word in self.words {
            if !word.is_whole {
                joined.words.push(word);
                continue;
            }
            joined
                .words
                .extend(next.words.iter().map(|it| word.followed_by(it.text(), it.is_whole)));
            match word.len {
                0 => joined.firsts |= next.firsts,
                _ if next.firsts.is_empty() => {}
                _ => joined.words.push(Word { is_whole: false, ..word }),
            }
        }
        joined.tidied()
    }

    /// The same, for a step after which nothing is known.
    pub(crate) fn closed(mut self) -> Self {
        self.words.iter_mut().for_each(|word| word.is_whole = false);
        self.tidied()
    }

    fn tidied(mut self) -> Self {
        self.words.sort_unstable();
        self.words.dedup();
        let is_crowded = self.words.len() > MOST_WORDS;
        let is_vague =
            |word: &Word| (is_crowded && word.len > 0) || (word.len == 1 && !word.is_whole);
        for word in self.words.iter().filter(|word| is_vague(word)) {
            self.firsts |= Bytes::one(word.bytes[0]);
        }
        self.words.retain(|word| word.len == 0 || !self.firsts.contains(word.bytes[0]));
        self
    }
}

/// The openings of every routine of a plan.
pub(crate) struct Opener<'a> {
    analysis: &'a Analysis,
    routines: Vec<Option<Openings>>,
}

impl<'a> Opener<'a> {
    pub(crate) fn of(plan: &Plan, analysis: &'a Analysis) -> Self {
        let mut opener = Self { analysis, routines: vec![None; plan.routines.len()] };
        let (left, calls) = (analysis.left_cycles(plan), plan.calls().components());
        let plain = calls.members.into_iter().flatten().filter(|&id| !analysis.recursive[id]);
        let recursive = left.members.iter().flatten().copied().filter(|&id| analysis.recursive[id]);
        for id in plain.chain(recursive).filter(|&id| !left.cyclic[id]) {
            opener.routines[id] = Some(opener.step(&plan.routines[id].body));
        }
        opener
    }

    pub(crate) fn step(&self, step: &Step) -> Openings {
        let empty = || Openings::of(Word::EMPTY);
        let vague = || {
            let facts = self.analysis.step(step);
            let words = Vec::from_iter(facts.nullable().then_some(Word::EMPTY));
            Openings { firsts: facts.first, words }
        };
        match step {
            Step::Literal(text) => Openings::of(Word::EMPTY.followed_by(text.as_bytes(), true)),
            Step::Class(set) => {
                set.single().map_or_else(vague, |only| self.step(&Step::Literal(only.into())))
            }
            Step::Call(call) => self.routines[call.routine].clone().unwrap_or_else(vague),
            Step::Sequence(items) => items.iter().fold(empty(), |head, item| {
                let goes_on = head.words.iter().any(|word| word.is_whole);
                if goes_on { head.then(&self.step(item)) } else { head }
            }),
            Step::Choice(alternatives) => {
                let each = alternatives.iter().map(|step| self.step(step));
                each.fold(Openings::default(), Openings::or).tidied()
            }
            Step::Repeat { body, min, .. } if !self.analysis.step(body).nullable() => {
                let some = self.step(body).closed();
                if *min == 0 { some.or(empty()) } else { some }
            }
            Step::Within(
                Region::Scope
                | Region::Label(_)
                | Region::LabelHead(_)
                | Region::Token(_)
                | Region::Named(_)
                | Region::Push
                | Region::Measure
                | Region::Test(..)
                | Region::Cached(_)
                | Region::Sieve(_),
                body,
            ) => self.step(body),
            _ => vague(),
        }
    }
}
