//! Says what any node will do at any point of a text whose end is not yet written.
//!
//! The engine cannot be asked that: it starts only from rules, with an empty stack, and knows
//! of no text being cut. An answer here only steers; the engine judges the finished sentence.

use super::list::List;
use super::model::{Id, Model, Node, Repeat};
use super::page::{Page, Point, Version};

/// How deeply nodes may nest. The generator's stack holds that many with ease.
const DEEPEST: usize = 40_000;

/// A match, and whether it has passed a `$`.
pub(super) type Outcome = Result<(Point, bool), Miss>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Miss {
    Fails,
    /// It fails after a `$`.
    Aborts,
    /// It depends on text that is still to come.
    Open,
    /// It depends on a hook or on a free node, or takes too much work to tell.
    Unknown,
}

/// A left-recursive rule that is running, and its best result so far.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub(super) rule: Id,
    pub(super) pos: usize,
    pub(super) best: Option<Point>,
}

/// Those of the seeds that were sown at a position, which no later one lies before.
pub(super) fn seeds_at(seeds: &List<Seed>, pos: usize) -> impl Iterator<Item = &Seed> {
    seeds.iter().take_while(move |seed| seed.pos == pos)
}

#[derive(Clone, Copy)]
struct Memo {
    key: (Id, Point),
    version: Version,
    outcome: Outcome,
}

pub(super) struct Foresight<'s> {
    model: &'s Model,
    pub(super) page: Page,
    /// The steps that have been taken, and how many may be.
    pub(super) work: u64,
    pub(super) allowance: u64,
    /// Each result has one slot, which a later one may take.
    memo: Vec<Option<Memo>>,
    depth: usize,
}

impl<'s> Foresight<'s> {
    /// For a text of about `length` bytes.
    pub(super) fn new(model: &'s Model, length: u64) -> Self {
        let memo = vec![None; (length * 16).clamp(1 << 9, 1 << 18) as usize];
        Self { model, page: Page::default(), work: 0, allowance: 0, memo, depth: 0 }
    }

    pub(super) fn run(&mut self, id: Id, at: Point, seeds: &List<Seed>) -> Outcome {
        self.work += 1;
        if self.model.is_free[id] || self.depth == DEEPEST || self.work > self.allowance {
            return Err(Miss::Unknown);
        }
        self.depth += 1;
        let outcome = self.node(id, at, seeds);
        self.depth -= 1;
        outcome
    }

    fn node(&mut self, id: Id, at: Point, seeds: &List<Seed>) -> Outcome {
        match &self.model.nodes[id] {
            Node::Rule(body) => self.call(id, *body, at, seeds),
            Node::Text(text) => self.text(text, at),
            Node::Class(class) => match self.page.text()[at.pos..].chars().next() {
                Some(c) if class.contains(c) => Ok(after(at, c.len_utf8())),
                next => Err(self.miss(next.is_none())),
            },
            Node::Regex(dfa, _) => {
                let mut is_starved = false;
                let end = dfa.find(self.page.text().as_bytes(), at.pos, &mut is_starved);
                match (self.miss(is_starved), end) {
                    (Miss::Fails, Some(end)) => Ok(after(at, end - at.pos)),
                    (miss, _) => Err(miss),
                }
            }
            Node::Folded(_, body) | Node::Spacing(body) => self.run(*body, at, seeds),
            Node::Sequence(items) => {
                let mut so_far = (at, false);
                for &item in items {
                    so_far = then(so_far.1, self.run(item, so_far.0, seeds))?;
                }
                Ok(so_far)
            }
            Node::Choice(alternatives) => self.first_of(alternatives, at, seeds),
            Node::Repeat(repeat) => self.repeat(*repeat, at, seeds),
            Node::And(body) => self.predicate(*body, true, at, seeds),
            Node::Not(body) => self.predicate(*body, false, at, seeds),
            Node::Push(body) => {
                let (end, is_committed) = self.run(*body, at, seeds)?;
                self.work += (end.pos - at.pos) as u64 / 8;
                Ok((self.page.push(at.pos, end), is_committed))
            }
            Node::Stack(op) => {
                let (text, stack) =
                    self.page.apply(*op, at, &self.model.texts).ok_or(Miss::Fails)?;
                self.work += text.len() as u64 / 8;
                self.text(&text, Point { stack, ..at })
            }
            Node::Commit => Ok((at, true)),
            Node::Hooked(body) => self.run(*body, at, seeds).and(Err(Miss::Unknown)),
        }
    }

    fn miss(&self, is_at_end: bool) -> Miss {
        if is_at_end && !self.page.is_closed() { Miss::Open } else { Miss::Fails }
    }

    fn text(&self, text: &str, at: Point) -> Outcome {
        let (text, rest) = (text.as_bytes(), &self.page.text().as_bytes()[at.pos..]);
        match rest.starts_with(text) {
            true => Ok(after(at, text.len())),
            false => Err(self.miss(text.starts_with(rest))),
        }
    }

    pub(super) fn first_of(&mut self, ids: &[Id], at: Point, seeds: &List<Seed>) -> Outcome {
        for &id in ids {
            match self.run(id, at, seeds) {
                Err(Miss::Fails) => {}
                outcome => return outcome,
            }
        }
        Err(Miss::Fails)
    }

    fn predicate(&mut self, body: Id, wanted: bool, at: Point, seeds: &List<Seed>) -> Outcome {
        match self.run(body, at, seeds) {
            Err(miss @ (Miss::Open | Miss::Unknown)) => Err(miss),
            outcome if outcome.is_ok() == wanted => Ok((at, false)),
            _ => Err(Miss::Fails),
        }
    }

    fn repeat(&mut self, repeat: Repeat, at: Point, seeds: &List<Seed>) -> Outcome {
        let (Repeat { body, min, max }, mut so_far, mut count) = (repeat, (at, false), 0);
        while Some(count) != max {
            match self.run(body, so_far.0, seeds) {
                Err(Miss::Fails) if count >= min => break,
                Ok((end, _)) if end.pos == so_far.0.pos && max.is_none() && count >= min => break,
                item => so_far = then(so_far.1, item)?,
            }
            count += 1;
        }
        Ok(so_far)
    }

    fn call(&mut self, rule: Id, body: Id, at: Point, seeds: &List<Seed>) -> Outcome {
        let cycles = &self.model.cycles;
        if cycles[rule].is_none() {
            return self.memoized(rule, at, |this| this.run(body, at, seeds));
        }
        let running = |id| seeds_at(seeds, at.pos).find(|seed| seed.rule == id);
        if let Some(seed) = running(rule) {
            seed.best.map(|best| (best, false)).ok_or(Miss::Fails)
        } else if seeds_at(seeds, at.pos).all(|seed| cycles[seed.rule] != cycles[rule]) {
            self.memoized(rule, at, |this| this.grow(rule, body, at, seeds))
        } else if self.model.can_grow(rule, |id| running(id).is_some()) {
            self.grow(rule, body, at, seeds)
        } else {
            self.run(body, at, seeds)
        }
    }

    fn grow(&mut self, rule: Id, body: Id, at: Point, outer: &List<Seed>) -> Outcome {
        let (mut best, mut is_committed) = (None, false);
        loop {
            let mut seeds = outer.clone();
            seeds.push(Seed { rule, pos: at.pos, best });
            match self.run(body, at, &seeds) {
                Ok((end, commits)) if best.is_none_or(|best| end.pos > best.pos) => {
                    (best, is_committed) = (Some(end), is_committed || commits);
                }
                Ok(_) | Err(Miss::Fails) => return Ok((best.ok_or(Miss::Fails)?, is_committed)),
                miss => return miss,
            }
        }
    }

    fn memoized(&mut self, rule: Id, at: Point, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let key = (at.pos as u64) << 32 ^ (at.stack as u64) << 16 ^ rule as u64;
        let hash = (key ^ key >> 23).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        let slot = ((hash * self.memo.len() as u64) >> 32) as usize;
        if let Some(memo) = &self.memo[slot]
            && memo.key == (rule, at)
            && match memo.outcome {
                Err(Miss::Open) => memo.version == self.page.version(),
                _ => self.page.extends(memo.version),
            }
        {
            return memo.outcome;
        }
        let outcome = run(self);
        self.memo[slot] = Some(Memo { key: (rule, at), version: self.page.version(), outcome });
        outcome
    }
}

fn after(at: Point, length: usize) -> (Point, bool) {
    (Point { pos: at.pos + length, ..at }, false)
}

/// The outcome of what follows a match, which may have passed a `$`.
fn then(is_committed: bool, next: Outcome) -> Outcome {
    match next {
        Ok((end, commits)) => Ok((end, is_committed || commits)),
        Err(Miss::Fails) if is_committed => Err(Miss::Aborts),
        miss => miss,
    }
}
