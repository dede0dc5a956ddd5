//! Makes the random decisions that give a sentence its size and its variety.
//!
//! Each node is given *room*: what it may cost, in the units of [`Measures::least`]. Elastic nodes
//! try to fill theirs. Other nodes stay short, and may overstep it a little.

use super::ambiguity::Blame;
use super::measures::{BYTE, Measures, NEVER};
use super::model::{Id, Model, Node, Repeat};
use super::random::Random;

/// How far what is not elastic may overstep its room.
const SLACK: i64 = 40 * BYTE;
/// Room that is more than a small part of a grammar can fill with any variety.
const AMPLE: i64 = 200 * BYTE;

pub(super) struct Odds<'s> {
    model: &'s Model,
    measures: &'s Measures,
    pub(super) random: Random,
    pub(super) blame: Blame,
    slack: i64,
    /// Whether the present decision ignores size and looks, so that nothing is out of reach.
    pub(super) is_wild: bool,
    /// Whether the ordinary way has failed, so that finding a sentence counts for more than speed.
    pub(super) is_thorough: bool,
}

impl<'s> Odds<'s> {
    pub(super) fn new(model: &'s Model, measures: &'s Measures, seed: u64, room: i64) -> Self {
        let (random, blame) = (Random::new(seed), Blame::default());
        let slack = SLACK.min(room);
        Self { model, measures, random, blame, slack, is_wild: false, is_thorough: false }
    }

    pub(super) fn be_thorough(&mut self) {
        (self.is_thorough, self.slack) = (true, 4 * SLACK);
    }

    /// Whether a node certainly matches nothing.
    pub(super) fn is_hopeless(&self, id: Id) -> bool {
        self.measures.least[id] == NEVER
    }

    /// Any part of some room.
    pub(super) fn part(&mut self, room: i64) -> i64 {
        if room > 0 { self.random.below(room as u64) as i64 } else { room }
    }

    /// For each item of a sequence, how much of the room is kept for the items after it.
    pub(super) fn reserves(&mut self, id: Id, items: &[Id], room: i64) -> Vec<i64> {
        let spare = (room - self.measures.least[id]).max(0);
        let claims: Vec<u64> = items.iter().map(|&item| self.claim(item)).collect();
        let total = claims.iter().sum::<u64>().max(1);
        let (mut reserves, mut kept) = (vec![0; items.len()], 0);
        for (at, &item) in items.iter().enumerate().rev() {
            reserves[at] = kept;
            let share = i128::from(spare) * i128::from(claims[at]) / i128::from(total);
            kept += self.measures.least[item] + share as i64;
        }
        reserves
    }

    /// What may be left out mostly makes do with leftovers. Else each level of a ladder of
    /// operators would halve the room, and none would reach the operands.
    fn claim(&mut self, item: Id) -> u64 {
        if !self.measures.is_elastic[item] {
            return 0;
        }
        match self.model.nodes[item] {
            Node::Repeat(Repeat { min: 0, .. }) if self.random.chance(2, 3) => 1,
            _ => self.measures.appeal[item].pow(2) / 64 * (1 + self.random.below(8)),
        }
    }

    /// One of the `candidates`, which are alternatives of `choice`.
    pub(super) fn alternative(
        &mut self,
        choice: Id,
        candidates: &[Id],
        within: Option<Id>,
        room: i64,
    ) -> Option<Id> {
        let cheapest = candidates.iter().map(|&it| self.measures.least[it]).min()?;
        let weight = |&id: &Id| match self.weight(choice, id, cheapest, room) {
            weight if self.model.is_free[choice] => self.blame.discount((within, id), weight),
            weight => weight,
        };
        let weights: Vec<u64> = candidates.iter().map(weight).collect();
        Some(candidates[self.random.weighted(&weights)?])
    }

    /// Whether an alternative is as short as its choice can be.
    pub(super) fn is_least(&self, choice: Id, id: Id) -> bool {
        self.measures.least[id] == self.measures.least[choice]
    }

    fn weight(&self, choice: Id, id: Id, cheapest: i64, room: i64) -> u64 {
        let Measures { least, is_elastic, is_recursive, appeal, breadth, .. } = self.measures;
        let slack = if is_elastic[id] { self.slack / 4 } else { self.slack };
        // Much room goes where there is much to fill it with.
        let appeal = if room > AMPLE { appeal[id].pow(2) } else { appeal[id] };
        match (is_elastic[choice], is_elastic[id]) {
            _ if least[id] == NEVER => 0,
            _ if self.is_wild => 1,
            _ if least[id] > cheapest.max(room + slack) => 0,
            (false, _) => self.measures.appeal[id] * breadth[id].max(1) * 1024,
            (true, true) => appeal << 16,
            // The more room there is, the more would be wasted. But a choice that does not come
            // again further in has to give each alternative its turn.
            (true, false) => {
                let rest = (1 << 26) / (1024 + (room.max(0) / BYTE).pow(2) as u64);
                appeal * rest.max(if is_recursive[choice] { 1 } else { 1 << 15 })
            }
        }
    }

    /// Whether a repetition, or a left recursion, takes a further `body`.
    pub(super) fn goes_on(&mut self, id: Id, body: Id, room: i64) -> bool {
        let (least, is_elastic) = (self.measures.least[body], self.measures.is_elastic[id]);
        let is_run = !matches!(self.model.nodes[id], Node::Repeat(Repeat { max: Some(1), .. }));
        if least == NEVER {
            return false;
        }
        // To end a long run by chance would be the easy way out of every difficulty in it.
        let is_long = is_elastic && is_run && self.part(room) > 32 * BYTE;
        if self.is_wild && !is_long {
            return self.random.chance(1, 2);
        }
        if is_elastic {
            let [spare, scale] =
                [room - least, least + 6 * BYTE].map(|it| it.clamp(0, 1 << 30).pow(2) as u64);
            return self.random.chance(spare, spare + scale);
        }
        let odds = if is_run && self.measures.breadth[body] > 8 { 8 } else { 5 };
        least <= room + self.slack && self.random.chance(odds, 12)
    }

    /// What to write for `_`, unless that is left to its expression.
    pub(super) fn spacing(&mut self) -> Option<&'static str> {
        let weights = if self.is_wild { [1, 1, 1, 3] } else { [38, 20, 4, 2] };
        [Some(" "), Some(""), Some("\n"), None][self.random.weighted(&weights)?]
    }
}
