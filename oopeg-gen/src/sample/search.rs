//! Drives a [`Writer`] to a sentence that a judge accepts, within a bounded count of steps.
//!
//! A dead end or a rejection takes back a few decisions. An attempt that stops getting further is
//! given up for one that aims at a shorter sentence and decides more wildly.

use oopeg_runtime::{ErrorKind, ParseError, Source};

use super::ambiguity::Blame;
use super::error::Cause;
use super::foresight::Foresight;
use super::measures::Measures;
use super::model::Model;
use super::random::Random;
use super::trail::Streak;
use super::writer::{DeadEnd, Writer};
use crate::pipeline::with_stack;

/// The most bytes that a sentence is meant to have.
pub(super) const LONGEST: u64 = 1 << 24;
const ATTEMPTS: u64 = 32;
/// The steps that an attempt may take without getting further, on top of those that got it there.
/// A large grammar gets up to four times as many.
const PATIENCE: u64 = 12_000;
/// How many rejections in a row may get no further.
const REJECTIONS: u64 = 48;
/// What the rejections of the first attempt may cost, in bytes parsed. Later ones get less.
const REJECTED_BYTES: u64 = 1 << 17;
/// How often a sentence may be started anew for what an ambiguity has shown.
const LESSONS: u32 = 64;

pub(super) type Judge<'j> = &'j mut dyn FnMut(&str) -> Result<(), ParseError>;

pub(super) fn search(
    model: &Model,
    measures: &Measures,
    size: Option<usize>,
    seed: u64,
    judge: Judge<'_>,
) -> Result<String, Cause> {
    let shortest = measures.shortest().ok_or(Cause::Empty)?;
    if shortest > LONGEST {
        return Err(Cause::TooLong);
    }
    let mut random = Random::new(seed);
    let scale = (measures.reached as u64 * 3).clamp(64, 1_000);
    let natural = shortest * 3 / 2 + scale - random.below(scale * 7 / 8);
    let wanted = size.map_or(natural, |size| size as u64).min(LONGEST);
    let patience = PATIENCE * (1 + measures.reached as u64 / 300).min(4);
    let (mut size, mut blame) = (wanted, Blame::default());
    let (mut rejection, mut last_resort) = (None, None);
    for round in 0..ATTEMPTS {
        let (mut writer, blamed) =
            (Writer::new(model, measures, random.below(u64::MAX), size), blame.total());
        writer.trail.wildness = if round < 8 { 0 } else { round % 4 * round / 8 };
        if round >= 3 {
            writer.odds.be_thorough();
        }
        writer.odds.blame = blame;
        let mut attempt = Attempt { writer, patience, longest: 2 * (size + shortest) + 64 };
        let found = attempt.run(judge, REJECTED_BYTES / (1 + round * round / 8), &mut rejection)?;
        blame = attempt.writer.odds.blame;
        size = match found {
            // What it has learnt on a short sentence may now allow a long one.
            Some(_) if size < wanted && round < 8 && blame.total() > blamed => wanted,
            Some(sentence) if survives_a_file(&sentence) => return Ok(sentence),
            _ if size > 16 => size / 2,
            _ => random.below(2 * shortest + 64).min(LONGEST),
        };
        last_resort = found.or(last_resort);
    }
    last_resort.ok_or(Cause::NotFound(rejection))
}

/// Whether a text is read back as it is, and not taken for UTF-16 or a byte-order mark.
fn survives_a_file(text: &str) -> bool {
    Source::decode("", text.into()).is_ok_and(|source| source.text() == text)
}

struct Attempt<'s> {
    writer: Writer<'s>,
    patience: u64,
    /// Beyond this length, more text is no progress.
    longest: u64,
}

impl Attempt<'_> {
    fn run(
        &mut self,
        judge: Judge<'_>,
        mut budget: u64,
        rejection: &mut Option<Box<ParseError>>,
    ) -> Result<Option<String>, Cause> {
        let mut streak = Streak::default();
        while streak.count < REJECTIONS && budget > 0 {
            // The judge is the caller's, and so stays on the caller's thread.
            if !with_stack(|| Ok(self.write())).map_err(Cause::Thread)? {
                break;
            }
            let text = self.writer.sight.page.text();
            let Err(error) = judge(text) else { return Ok(Some(text.into())) };
            let (error, length) = (rejection.insert(Box::new(error)), text.len() as u64);
            let cost = match error.kind() {
                ErrorKind::TooLarge | ErrorKind::TooManySteps => break,
                ErrorKind::Ambiguous if self.learn(error) => {
                    self.back_to(0, false);
                    continue;
                }
                ErrorKind::Ambiguous => length * length.min(256),
                _ => length,
            };
            budget = budget.saturating_sub(cost + 256);
            streak.fail_at(error.span().start as usize);
            self.mend(error, &streak);
        }
        Ok(None)
    }

    /// Writes to the end of a sentence, unless that takes too many steps.
    fn write(&mut self) -> bool {
        let (start, mut streak, mut record) = (self.writer.sight.work, Streak::default(), 0);
        self.writer.sight.allowance =
            start + self.patience + 64 * self.writer.sight.page.len() as u64;
        loop {
            let step = self.writer.advance();
            let Foresight { page, work, allowance, .. } = &mut self.writer.sight;
            if work > allowance {
                return false;
            }
            let length = (page.len() as u64).min(self.longest);
            if length > record {
                let earned = (4 * (*work - start)).min(length * self.patience / 16);
                (record, *allowance) = (length, (*allowance).max(start + self.patience + earned));
            }
            match step {
                Ok(true) => return true,
                Ok(false) => {}
                Err(dead_end) => self.turn_back(&dead_end, &mut streak),
            }
        }
    }

    /// The fault lies in one of the latest decisions, or in those around a broken promise.
    fn turn_back(&mut self, DeadEnd(promised): &DeadEnd, streak: &mut Streak) {
        let (decisions, random) = (self.writer.trail.len(), &mut self.writer.odds.random);
        if random.chance(1, 2) {
            return self.back_to(decisions - 1, false);
        }
        streak.fail_at(self.writer.sight.page.len());
        let kept = match promised.filter(|_| random.chance(1, 2)) {
            Some(promised) if random.chance(1, 2) => promised,
            Some(promised) => (promised + 1).saturating_sub(streak.retreat(random)),
            None => decisions.saturating_sub(streak.retreat(random)),
        };
        self.back_to(kept, streak.count > 6);
    }

    /// Lays the blame for an ambiguity, and says whether that changes the odds.
    fn learn(&mut self, error: &ParseError) -> bool {
        let blame = &mut self.writer.odds.blame;
        let before = blame.total();
        blame.learn(&self.writer.state.phrases, &error.span().range());
        before < blame.total() && before < LESSONS
    }

    /// Takes back what the judge points at, and all after it.
    fn mend(&mut self, error: &ParseError, streak: &Streak) {
        let (span, random) = (error.span().range(), &mut self.writer.odds.random);
        let offset = span.start + random.index(span.len());
        let retreat = streak.retreat(random) * (1 + random.index(8));
        let kept = self.writer.trail.len_at(offset).saturating_sub(retreat);
        self.back_to(kept, streak.count > 6);
    }

    fn back_to(&mut self, decisions: usize, is_wild: bool) {
        let (state, length) = self.writer.trail.back_to(decisions, is_wild);
        self.writer.state = state;
        self.writer.sight.page.cut(length);
    }
}
