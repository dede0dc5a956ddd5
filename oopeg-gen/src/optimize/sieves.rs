//! Looks at four bytes at once before trying keywords where a name may stand.
//!
//! Half of all names start with the letter of some keyword, so the processor cannot predict a
//! test of one byte. A sieve stops a step only where its [`Openings`] say that it would fail
//! and pass no `$`. Alternatives that share a sieve keep their order.

use std::rc::Rc;

use crate::charset::Bytes;
use crate::plan::facts::Analysis;
use crate::plan::openings::{Opener, Openings};
use crate::plan::{Plan, Region, Step};

/// A step that anything can follow after so many letters is itself like a name.
const MOST_VAGUE: u32 = 6;

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let mut sifter =
        Sifter { opener: Opener::of(plan, &analysis), analysis: &analysis, fired: false };
    plan.rewrite(|step| match step {
        Step::Choice(alternatives) => sifter.share(alternatives),
        Step::Repeat { body, .. } | Step::Within(Region::And(_) | Region::Not(_), body) => {
            if let Some(openings) = sifter.keywords(body) {
                **body = sifter.sifted(body.take(), openings);
            }
        }
        _ => {}
    });
    sifter.fired
}

fn letters() -> Bytes {
    Bytes::range(b'a', b'z') | Bytes::range(b'A', b'Z')
}

struct Sifter<'a> {
    opener: Opener<'a>,
    analysis: &'a Analysis,
    fired: bool,
}

impl Sifter<'_> {
    /// The openings of a step that few names would get far in.
    fn keywords(&self, step: &Step) -> Option<Openings> {
        let openings = self.opener.step(step).closed();
        let can_be_empty = openings.words.iter().any(|word| word.text().is_empty());
        (!can_be_empty && (openings.firsts & letters()).len() < MOST_VAGUE).then_some(openings)
    }

    /// A sieve pays where the words start with several letters.
    fn pays(openings: &Openings) -> bool {
        let initials = openings.words.iter().map(|word| Bytes::one(word.text()[0]));
        (initials.fold(Bytes::NONE, |all, one| all | one) & letters()).len() > 1
    }

    fn sifted(&mut self, step: Step, openings: Openings) -> Step {
        if !Self::pays(&openings) {
            return step;
        }
        self.fired = true;
        step.within(Region::Sieve(Rc::new(openings)))
    }

    /// Gives one sieve to each stretch of keywords that an alternative like a name comes after.
    fn share(&mut self, alternatives: &mut Vec<Step>) {
        let is_wordy =
            |step: &Step| (self.analysis.step(step).viable() & letters()).len() >= MOST_VAGUE;
        let mut each: Vec<_> = alternatives.iter().map(|step| self.keywords(step)).collect();
        let Some(mut end) =
            (0..each.len()).rfind(|&at| each[at].is_none() && is_wordy(&alternatives[at]))
        else {
            return;
        };
        while end > 0 {
            let start = each[..end].iter().rposition(Option::is_none).map_or(0, |at| at + 1);
            let openings =
                each.drain(start..end).flatten().fold(Openings::default(), Openings::or).closed();
            if Self::pays(&openings) {
                let stretch = Step::choice(alternatives.drain(start..end));
                alternatives.insert(start, self.sifted(stretch, openings));
            }
            end = start.saturating_sub(1);
        }
    }
}
