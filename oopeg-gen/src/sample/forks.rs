//! The [`Writer`]'s tasks that have several ways on: classes, choices, repetitions and the rounds
//! of left recursion.

use super::ambiguity::Phrase;
use super::class::Class;
use super::foresight::{Miss, Seed, seeds_at};
use super::model::{Id, Node, Repeat};
use super::page::Point;
use super::promises::Claim;
use super::writer::{DeadEnd, Step, Task, Writer};

/// How many characters are tried in one place, if that is done thoroughly.
const MOST_CHARACTERS: u32 = 24;

impl<'s> Writer<'s> {
    pub(super) fn character(&mut self, id: Id, class: &Class) -> Step {
        self.decide(Task::Node { id, limit: 0 });
        let is_thorough = self.odds.is_wild || self.odds.is_thorough;
        for tries in 0..if is_thorough { MOST_CHARACTERS } else { 0 } {
            let (before, length) = (self.state.clone(), self.sight.page.len());
            if self.draw(class, self.odds.is_wild || tries > 4).is_ok() {
                return Ok(());
            }
            self.state = before;
            self.sight.page.cut(length);
        }
        self.draw(class, false)
    }

    fn draw(&mut self, class: &Class, is_wild: bool) -> Step {
        let random = &mut self.odds.random;
        let drawn = if is_wild && random.chance(1, 2) {
            // What predicates leave of a class mostly starts where some other class ends.
            let edge = random.pick(&self.model.edges).copied().filter(|&c| class.contains(c));
            edge.or_else(|| class.any(random))
        } else {
            class.usual(random)
        };
        self.write(drawn.ok_or(DeadEnd(None))?.encode_utf8(&mut [0; 4]))
    }

    pub(super) fn choice(&mut self, id: Id, alternatives: &'s [Id], limit: i64) -> Step {
        let mut candidates = self.candidates(id, alternatives);
        if candidates.len() > 1 {
            self.decide(Task::Node { id, limit });
        }
        // A further round gets further only by way of the last.
        let is_on_cycle = |&it: &Id| self.model.cycles[it] == self.model.cycles[id];
        if self.is_growing(id) && !self.odds.is_wild && candidates.iter().any(is_on_cycle) {
            candidates.retain(is_on_cycle);
        }
        self.sight.work += alternatives.len() as u64 / 4;
        let around = self.state.open_phrases.iter().next();
        let (within, depth) = (around.map(|it| it.nesting.1), around.map_or(0, |it| it.depth + 1));
        let taken = self.odds.alternative(id, &candidates, within, limit - self.cost());
        let taken = taken.ok_or(DeadEnd(None))?;
        if self.model.is_free[id] {
            let (pos, is_least) = (self.state.at.pos, self.odds.is_least(id, taken));
            let phrase = Phrase { nesting: (within, taken), depth, span: pos..pos, is_least };
            self.state.open_phrases.push(phrase);
            return self.enter(taken, limit, Task::Phrase);
        }
        match alternatives.split(|&it| it == taken).next().unwrap_or_default() {
            [] => {}
            earlier => self.promise(Claim::Fail(earlier))?,
        }
        self.start(taken, limit)
    }

    pub(super) fn end_phrase(&mut self) {
        if let Some(mut phrase) = self.state.open_phrases.pop() {
            phrase.span.end = self.state.at.pos;
            self.state.phrases.push(phrase);
        }
    }

    /// The alternatives that the text so far and the running rules leave a chance.
    fn candidates(&mut self, id: Id, alternatives: &[Id]) -> Vec<Id> {
        if !self.is_behind() && self.model.cycles[id].is_none() {
            return alternatives.into();
        }
        let mut candidates = Vec::new();
        for &alternative in alternatives {
            let outcome = self.sight.run(alternative, self.state.at, &self.state.seeds);
            if !matches!(outcome, Err(Miss::Fails | Miss::Aborts)) {
                candidates.push(alternative);
            }
            if !self.model.is_free[id] && matches!(outcome, Ok(_) | Err(Miss::Aborts)) {
                break;
            }
        }
        candidates
    }

    fn is_growing(&self, id: Id) -> bool {
        let cycles = &self.model.cycles;
        seeds_at(&self.state.seeds, self.state.at.pos)
            .any(|seed| seed.best.is_some() && cycles[seed.rule] == cycles[id])
    }

    pub(super) fn items(&mut self, id: Id, count: u32, last: Option<usize>, limit: i64) -> Step {
        let Node::Repeat(Repeat { body, min, max }) = &self.model.nodes[id] else { return Ok(()) };
        let at = self.state.at;
        if max.is_none() && count > *min && last == Some(at.pos) {
            return Err(DeadEnd(None));
        }
        if Some(count) == *max {
            return Ok(());
        }
        if count >= *min {
            self.decide(Task::Items { id, count, last, limit });
            if !self.goes_on(id, *body, at, limit) {
                return match max {
                    _ if self.model.is_free[id] => Ok(()),
                    None => self.promise(Claim::StopsBy(*body, at.pos)),
                    Some(_) => self.promise(Claim::Fail(std::slice::from_ref(body))),
                };
            }
        }
        let own = match min.saturating_sub(count) {
            _ if Some(count + 1) == *max => limit,
            0 | 1 if self.odds.random.chance(1, 2) => self.part_of(limit),
            0 | 1 => self.cost() + self.odds.part(limit - self.cost()) / 2,
            needed => self.cost() + (limit - self.cost()) / i64::from(needed),
        };
        self.enter(*body, own, Task::Items { id, count: count + 1, last: Some(at.pos), limit })
    }

    /// Whether to take a further `body` from `start`. Text that lies ahead may settle that.
    fn goes_on(&mut self, id: Id, body: Id, start: Point, limit: i64) -> bool {
        if !self.is_behind() {
            return self.odds.goes_on(id, body, limit - self.cost());
        }
        match self.sight.run(body, start, &self.state.seeds) {
            Err(Miss::Fails | Miss::Aborts) => false,
            Ok((end, _)) if !self.model.is_free[id] && end.pos > self.state.at.pos => true,
            Ok((end, _)) if end.pos <= self.state.at.pos => self.odds.random.chance(1, 2),
            _ => self.odds.random.chance(7, 8),
        }
    }

    /// Starts the first round of a left-recursive rule, and now and then keeps room for more.
    pub(super) fn sow(&mut self, rule: Id, body: Id, limit: i64) -> Step {
        let start = self.state.at;
        let own = if self.odds.random.chance(1, 5) { self.part_of(limit) } else { limit };
        self.state.seeds.push(Seed { rule, pos: start.pos, best: None });
        self.enter(body, own, Task::Round { rule, start, limit })
    }

    pub(super) fn round(&mut self, rule: Id, start: Point, limit: i64) -> Step {
        let (end, body) = (self.state.at, self.model.nodes[rule].children()[0]);
        let before = self.state.seeds.iter().next().and_then(|seed| seed.best);
        if before.is_some_and(|before| end.pos <= before.pos) {
            return Err(DeadEnd(None));
        }
        self.decide(Task::Round { rule, start, limit });
        self.state.seeds.pop();
        self.state.seeds.push(Seed { rule, pos: start.pos, best: Some(end) });
        if self.goes_on(rule, body, start, limit) {
            let own = self.part_of(limit);
            self.state.at = start;
            return self.enter(body, own, Task::Round { rule, start, limit });
        }
        self.promise_at(start, Claim::StopsBy(body, end.pos))?;
        self.state.seeds.pop();
        Ok(())
    }
}
