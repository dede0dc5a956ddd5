//! Writes a sentence from left to right, one small task at a time.
//!
//! It walks the grammar as the parser will. Where the text is already there, as after `&e`, it
//! follows that; at the end of the text it decides, and promises what the decision takes for
//! granted. A [`State`] is cheap to copy, so any decision can be taken again.

use super::ambiguity::Phrase;
use super::foresight::{Foresight, Miss, Seed, seeds_at};
use super::list::List;
use super::measures::{BYTE, Measures};
use super::model::{Id, Model, Node};
use super::odds::Odds;
use super::page::Point;
use super::promises::{Claim, Promise, review};
use super::trail::Trail;

/// The room of a `_` that is written by its expression.
const SPACING: i64 = 16 * BYTE;
/// How many of the latest texts that went to hooks may be used again.
const RECALLED: usize = 16;

/// Something that is still to be done. A `limit` is the cost at which the text should stop growing.
#[derive(Clone, Copy)]
pub(super) enum Task {
    Node {
        id: Id,
        limit: i64,
    },
    /// A repetition that has `count` items, of which the last started at `last`.
    Items {
        id: Id,
        count: u32,
        last: Option<usize>,
        limit: i64,
    },
    /// A round of left recursion has ended.
    Round {
        rule: Id,
        start: Point,
        limit: i64,
    },
    /// The operand of a `&` has ended.
    Return(Point),
    Push {
        start: usize,
    },
    Hook {
        start: usize,
    },
    Regex {
        id: Id,
        start: Point,
    },
    /// The innermost open phrase has ended.
    Phrase,
}

#[derive(Clone, Default)]
pub(super) struct State<'s> {
    pub(super) at: Point,
    pub(super) tasks: List<Task>,
    pub(super) seeds: List<Seed>,
    promises: List<Promise<'s>>,
    pub(super) open_phrases: List<Phrase>,
    pub(super) phrases: List<Phrase>,
    /// Where the texts that went to hooks start and end.
    hooked: List<(usize, usize)>,
}

/// The way taken leads to no sentence. A broken promise gives its count of decisions.
pub(super) struct DeadEnd(pub(super) Option<usize>);

pub(super) type Step = Result<(), DeadEnd>;

pub(super) struct Writer<'s> {
    pub(super) model: &'s Model,
    pub(super) state: State<'s>,
    pub(super) sight: Foresight<'s>,
    pub(super) odds: Odds<'s>,
    pub(super) trail: Trail<'s>,
}

impl<'s> Writer<'s> {
    /// Starts on a sentence of about `size` bytes.
    pub(super) fn new(model: &'s Model, measures: &'s Measures, seed: u64, size: u64) -> Self {
        let (limit, mut state) = (size as i64 * BYTE, State::default());
        state.tasks.push(Task::Node { id: measures.start, limit });
        Self {
            model,
            trail: Trail::new(state.clone()),
            state,
            sight: Foresight::new(model, size),
            odds: Odds::new(model, measures, seed, limit),
        }
    }

    /// Does one task, and says whether the sentence is finished.
    pub(super) fn advance(&mut self) -> Result<bool, DeadEnd> {
        self.sight.work += 1;
        let Some(task) = self.state.tasks.pop() else {
            if self.is_behind() {
                return Err(DeadEnd(None));
            }
            self.sight.page.close();
            return self.review().map(|()| true);
        };
        self.perform(task).map(|()| false)
    }

    fn perform(&mut self, task: Task) -> Step {
        let at = self.state.at;
        match task {
            Task::Node { id, limit } => return self.node(id, limit),
            Task::Items { id, count, last, limit } => return self.items(id, count, last, limit),
            Task::Round { rule, start, limit } => return self.round(rule, start, limit),
            Task::Regex { id, start } => return self.promise_at(start, Claim::EndsAt(id, at.pos)),
            Task::Return(start) => self.state.at = start,
            Task::Push { start } => self.state.at = self.sight.page.push(start, at),
            Task::Hook { start } if start < at.pos => self.state.hooked.push((start, at.pos)),
            Task::Hook { .. } => {}
            Task::Phrase => self.end_phrase(),
        }
        Ok(())
    }

    fn node(&mut self, id: Id, limit: i64) -> Step {
        let at = self.state.at;
        if self.odds.is_hopeless(id) {
            return Err(DeadEnd(None));
        }
        if self.is_behind() {
            match self.sight.run(id, at, &self.state.seeds) {
                Ok((end, _)) => return self.skip_to(end),
                Err(Miss::Fails | Miss::Aborts) => return Err(DeadEnd(None)),
                Err(Miss::Open | Miss::Unknown) => {}
            }
        }
        match &self.model.nodes[id] {
            Node::Rule(body) => self.call(id, *body, limit - 1),
            Node::Text(text) => self.write(text),
            Node::Class(class) => self.character(id, class),
            Node::Regex(_, body) => self.enter(*body, limit, Task::Regex { id, start: at }),
            Node::Folded(spellings, body) => {
                self.decide(Task::Node { id, limit });
                let random = &mut self.odds.random;
                let spelling = random.pick(spellings).filter(|_| random.chance(7, 8));
                self.try_text(spelling.map(|it| &**it), *body, limit)
            }
            Node::Spacing(body) => {
                self.decide(Task::Node { id, limit });
                let text = self.odds.spacing();
                self.try_text(text, *body, self.cost() + SPACING)
            }
            Node::Sequence(items) => self.sequence(id, items, limit),
            Node::Choice(alternatives) => self.choice(id, alternatives, limit),
            Node::Repeat(_) => self.items(id, 0, None, limit),
            Node::And(body) => self.look_ahead(id, *body, limit),
            Node::Not(body) => self.forbid(id, *body, limit),
            Node::Push(body) => self.enter(*body, limit, Task::Push { start: at.pos }),
            Node::Stack(op) => {
                let applied = self.sight.page.apply(*op, at, &self.model.texts);
                let (text, stack) = applied.ok_or(DeadEnd(None))?;
                self.state.at.stack = stack;
                self.sight.work += text.len() as u64 / 8;
                self.write(&text)
            }
            Node::Commit => Ok(()),
            Node::Hooked(body) => self.hooked(id, *body, limit),
        }
    }

    fn call(&mut self, rule: Id, body: Id, limit: i64) -> Step {
        let State { at, seeds, .. } = &self.state;
        let running = |id| seeds_at(seeds, at.pos).find(|seed| seed.rule == id);
        if let Some(seed) = running(rule) {
            self.skip_to(seed.best.ok_or(DeadEnd(None))?)
        } else if self.model.can_grow(rule, |id| running(id).is_some()) {
            self.sow(rule, body, limit)
        } else {
            self.start(body, limit)
        }
    }

    fn sequence(&mut self, id: Id, items: &[Id], limit: i64) -> Step {
        let reserves = self.odds.reserves(id, items, limit - self.cost());
        for (&id, reserve) in items.iter().zip(reserves).rev() {
            // What a predicate writes is the text of the items after it.
            let is_ahead = matches!(self.model.nodes[id], Node::And(_) | Node::Not(_));
            let limit = if is_ahead { self.part_of(limit) } else { limit - reserve };
            self.state.tasks.push(Task::Node { id, limit });
        }
        Ok(())
    }

    /// Either the operand of `&` writes the text and what comes next follows it, or the reverse.
    fn look_ahead(&mut self, id: Id, body: Id, limit: i64) -> Step {
        self.decide(Task::Node { id, limit });
        match self.odds.random.chance(if self.odds.is_thorough { 2 } else { 3 }, 4) {
            true => self.enter(body, limit, Task::Return(self.state.at)),
            false => self.promise(Claim::Predicate(body, true)),
        }
    }

    /// Chance alone seldom satisfies `!(!a b)`, so now and then it writes `a` ahead.
    fn forbid(&mut self, id: Id, body: Id, limit: i64) -> Step {
        let veto = self.model.veto(body);
        if veto.is_some() {
            self.decide(Task::Node { id, limit });
        }
        match veto.filter(|_| self.odds.random.chance(1, 3)) {
            Some(veto) => self.enter(veto, limit, Task::Return(self.state.at)),
            None => self.promise(Claim::Predicate(body, false)),
        }
    }

    /// A hook often wants a text that some hook has seen before, such as a declared name.
    fn hooked(&mut self, id: Id, body: Id, limit: i64) -> Step {
        self.decide(Task::Node { id, limit });
        let known: Vec<_> = self.state.hooked.iter().take(RECALLED).copied().collect();
        let known = self.odds.random.pick(&known).filter(|_| self.odds.random.chance(2, 3));
        let text = known.map(|&(start, end)| self.sight.page.text()[start..end].to_owned());
        self.state.tasks.push(Task::Hook { start: self.state.at.pos });
        self.try_text(text.as_deref(), body, limit)
    }

    /// Writes `text` for a node if that matches it, and else leaves the node to write its own.
    fn try_text(&mut self, text: Option<&str>, id: Id, limit: i64) -> Step {
        let Some(text) = text.filter(|_| !self.is_behind()) else { return self.start(id, limit) };
        let start = self.state.at;
        self.sight.page.write(text);
        self.sight.page.close();
        let end = self.sight.run(id, start, &self.state.seeds).ok().map(|(end, _)| end);
        let end = end.filter(|end| end.pos == start.pos + text.len());
        self.sight.page.cut(end.unwrap_or(start).pos);
        let Some(end) = end else { return self.start(id, limit) };
        self.state.at = end;
        self.promise_at(start, Claim::EndsAt(id, end.pos))?;
        if text.is_empty() { Ok(()) } else { self.review() }
    }

    /// Passes over `text`, and writes as much of it as is not there yet.
    pub(super) fn write(&mut self, text: &str) -> Step {
        let there = &self.sight.page.text()[self.state.at.pos..];
        let missing = if there.starts_with(text) { Some("") } else { text.strip_prefix(there) };
        let missing = missing.ok_or(DeadEnd(None))?;
        self.state.at.pos += text.len();
        self.sight.page.write(missing);
        if missing.is_empty() { Ok(()) } else { self.review() }
    }

    pub(super) fn start(&mut self, id: Id, limit: i64) -> Step {
        self.state.tasks.push(Task::Node { id, limit });
        Ok(())
    }

    /// Starts on a node, with something to do after it.
    pub(super) fn enter(&mut self, id: Id, limit: i64, then: Task) -> Step {
        self.state.tasks.push(then);
        self.start(id, limit)
    }

    fn skip_to(&mut self, end: Point) -> Step {
        self.state.at = end;
        Ok(())
    }

    pub(super) fn promise(&mut self, claim: Claim<'s>) -> Step {
        self.promise_at(self.state.at, claim)
    }

    pub(super) fn promise_at(&mut self, at: Point, claim: Claim<'s>) -> Step {
        let (seeds, decisions) = (self.state.seeds.clone(), self.trail.len());
        let promise = Promise { claim, at, seeds, decisions, due: 0 };
        match self.is_behind().then(|| promise.is_kept(&mut self.sight)).flatten() {
            Some(true) => {}
            Some(false) => return Err(DeadEnd(None)),
            None => self.state.promises.push(promise),
        }
        Ok(())
    }

    fn review(&mut self) -> Step {
        review(&mut self.state.promises, &mut self.sight).map_err(|made| DeadEnd(Some(made)))
    }

    /// Notes that a task is about to decide something, so that it can be done again.
    pub(super) fn decide(&mut self, task: Task) {
        let mut state = self.state.clone();
        state.tasks.push(task);
        self.odds.is_wild = self.trail.note(state, self.sight.page.len(), &mut self.odds.random);
    }

    /// Whether text lies ahead, which has to be followed.
    pub(super) fn is_behind(&self) -> bool {
        self.state.at.pos < self.sight.page.len()
    }

    /// The cost of the text so far.
    pub(super) fn cost(&self) -> i64 {
        self.sight.page.len() as i64 * BYTE
    }

    /// A limit that leaves some part of the room that `limit` does.
    pub(super) fn part_of(&mut self, limit: i64) -> i64 {
        self.cost() + self.odds.part(limit - self.cost())
    }
}
