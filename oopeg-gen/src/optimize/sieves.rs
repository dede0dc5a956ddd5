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

/// What can start with so many letters, and go on in any way, is like a name.
const NAME: u32 = 6;

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let mut sifter =
        Sifter { opener: Opener::of(plan, &analysis), analysis: &analysis, fired: false };
    plan.routines.iter_mut().for_each(|routine| sifter.visit(&mut routine.body, Bytes::ALL));
    sifter.fired
}

fn letters(bytes: Bytes) -> u32 {
    (bytes & (Bytes::range(b'a', b'z') | Bytes::range(b'A', b'Z'))).len()
}

struct Sifter<'a> {
    opener: Opener<'a>,
    analysis: &'a Analysis,
    fired: bool,
}

impl Sifter<'_> {
    /// `follow` has the bytes that can come after the step.
    fn visit(&mut self, step: &mut Step, mut follow: Bytes) {
        match step {
            Step::Sequence(items) => {
                for item in items.iter_mut().rev() {
                    let before = self.analysis.step(item).before(follow);
                    self.visit(item, std::mem::replace(&mut follow, before));
                }
            }
            Step::Choice(alternatives) => {
                self.share(alternatives, follow);
                alternatives.iter_mut().for_each(|step| self.visit(step, follow));
            }
            Step::Repeat { body, .. } | Step::Within(Region::And(_) | Region::Not(_), body) => {
                if let Some(openings) = self.keywords(body).filter(|_| letters(follow) >= NAME) {
                    **body = self.sifted(body.take(), openings);
                }
                self.visit(body, Bytes::ALL);
            }
            _ => step.children_mut().iter_mut().for_each(|child| self.visit(child, follow)),
        }
    }

    /// The openings of a step that few names would get far in.
    fn keywords(&self, step: &Step) -> Option<Openings> {
        let openings = self.opener.step(step).closed();
        let can_be_empty = openings.words.iter().any(|word| word.text().is_empty());
        (!can_be_empty && letters(openings.firsts) < NAME).then_some(openings)
    }

    /// A sieve pays where the words start with several letters.
    fn pays(openings: &Openings) -> bool {
        let initials = openings.words.iter().map(|word| Bytes::one(word.text()[0]));
        letters(initials.fold(Bytes::NONE, |all, one| all | one)) > 1
    }

    fn sifted(&mut self, step: Step, openings: Openings) -> Step {
        if !Self::pays(&openings) {
            return step;
        }
        self.fired = true;
        step.within(Region::Sieve(Rc::new(openings)))
    }

    /// Gives one sieve to each stretch of keywords that an alternative like a name comes after.
    fn share(&mut self, alternatives: &mut Vec<Step>, follow: Bytes) {
        let is_wordy = |step: &Step| letters(self.analysis.step(step).before(follow)) >= NAME;
        let is_name = |step: &Step| is_wordy(step) && self.keywords(step).is_none();
        let mut end = alternatives.iter().rposition(is_name).unwrap_or(0);
        let mut each: Vec<_> = alternatives[..end].iter().map(|step| self.keywords(step)).collect();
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
