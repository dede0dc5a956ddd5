//! Random grammars. They mix all features freely, and often have the shapes that the optimiser looks for.

use fastrand::Rng;
use oopeg_gen::Config;

use crate::model::Expr::{self, *};
use crate::model::{Grammar, Kind, Rule};

/// The seeds of the tests. `OOPEG_SEEDS=1000..9000` explores further.
pub fn seeds() -> std::ops::Range<u64> {
    let Ok(range) = std::env::var("OOPEG_SEEDS") else { return 0..200 };
    let (start, end) = range.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

/// The first grammar from this seed that OOPEG accepts.
pub fn grammar(seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    let candidates = std::iter::repeat_with(|| candidate(&mut rng)).take(10_000);
    let mut accepted = candidates
        .filter(|grammar| Config::new().passes(&[]).load_str(&grammar.to_string()).is_ok());
    accepted.next().expect("OOPEG refuses every random grammar")
}

/// A grammar that may well have errors.
pub fn candidate(rng: &mut Rng) -> Grammar {
    let kinds = [
        Kind::Plain,
        Kind::Member(0),
        Kind::Member(0),
        Kind::Member(1),
        Kind::Cullable(0),
        Kind::Cullable(0),
        Kind::PassThrough,
        Kind::PassThrough,
    ];
    let mut kinds: Vec<Kind> =
        (0..rng.usize(2..8)).map(|_| kinds[rng.usize(..kinds.len())]).collect();
    kinds[0] = Kind::Plain;
    let ladder = if kinds.len() >= 5 && rng.u8(..3) == 0 { 1..kinds.len() - 1 } else { 0..0 };
    kinds[ladder.clone()].fill(Kind::Cullable(0));
    if !ladder.is_empty() {
        kinds[ladder.end] = Kind::Member(0);
    }
    let mut maker = Maker {
        commits: rng.u8(..3) == 0,
        stack: rng.u8(..4) == 0,
        hooks: rng.u8(..5) == 0,
        rng,
        kinds,
        rule: 0,
    };
    let mut rules: Vec<Rule> =
        (0..maker.kinds.len()).map(|rule| maker.rule(rule, ladder.contains(&rule))).collect();
    maker.relate(&mut rules, ladder.is_empty());
    if maker.rng.u8(..10) == 0 {
        let twin = Rule { attributes: "", kind: Kind::PassThrough, body: maker.token() };
        let both = Sequence(vec![Call(rules.len()), Call(rules.len() + 1)]);
        rules[0].body = Sequence(vec![rules[0].body.clone(), Optional(Box::new(both))]);
        rules.extend([twin.clone(), twin]);
    }
    let comment = Sequence(vec![Literal("#"), maker.call()]);
    let spacing = match maker.rng.u8(..6) {
        0 => Some(repeat(Choice(vec![repeat(Class(" ", false), 1), comment]), 0)),
        1 => Some(maker.expr(2)),
        _ => None,
    };
    Grammar { rules, spacing }
}

fn repeat(body: Expr, min: u32) -> Expr {
    Repeat(Box::new(body), min, None)
}

struct Maker<'a> {
    rng: &'a mut Rng,
    kinds: Vec<Kind>,
    rule: usize,
    commits: bool,
    stack: bool,
    hooks: bool,
}

impl Maker<'_> {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn rule(&mut self, rule: usize, is_rung: bool) -> Rule {
        self.rule = rule;
        let body = match self.rng.u8(..10) {
            _ if is_rung => self.rung(),
            _ if rule == 0 && self.rng.bool() => Sequence(vec![self.labelled(1), self.expr(2)]),
            0 | 1 => self.left_recursive(),
            2 | 3 => self.common_prefix(),
            4 => Choice(vec![self.call(), self.call(), self.token()]),
            5 => self.token(),
            6 if self.rng.bool() => Sequence(vec![Spacing, self.token(), self.expr(2)]),
            7 if self.rng.u8(..3) == 0 => self.spaced_list(),
            _ => self.expr(3),
        };
        let attributes = self.pick(&[
            "#[memo] ",
            "#[memo(1)] ",
            "#[memo(2)] ",
            "#[no_memo] ",
            "#[expected(\"it\")] ",
            "#[recover('b')] ",
        ]);
        Rule {
            attributes: if self.rng.u8(..if is_rung { 20 } else { 4 }) == 0 {
                attributes
            } else {
                ""
            },
            kind: self.kinds[rule],
            body,
        }
    }

    /// Makes some rules depend on or resemble each other.
    fn relate(&mut self, rules: &mut [Rule], is_free: bool) {
        let [hub, a, b] = [(); 3].map(|()| self.rng.usize(1..rules.len()));
        if !is_free || hub == a || hub == b {
            return;
        }
        let (head, base) = match self.rng.u8(..5) {
            0 | 1 => (hub, self.token()),
            2 => {
                let shared = self.rng.usize(..rules.len());
                (shared, Call(shared))
            }
            _ => return,
        };
        rules[hub].body = Choice(vec![Call(a), Call(b), base]);
        if self.rng.u8(..3) == 0 {
            rules[hub].body = Choice(vec![Call(a), Call(b)]);
            rules[0].body = Choice(vec![Call(hub), Call(b), self.token()]);
        }
        for spoke in [a, b] {
            rules[spoke].body = Sequence(vec![self.labelled(head), self.token(), self.expr(1)]);
        }
    }

    fn rung(&mut self) -> Expr {
        let (own, next) = (self.rule, self.rule + 1);
        let tail = Sequence(vec![self.token(), self.labelled(next)]);
        match self.rng.u8(..4) {
            0 => Choice(vec![Sequence(vec![self.labelled(own), tail]), Call(next)]),
            1 => Sequence(vec![self.labelled(next), repeat(tail, 0)]),
            2 => Sequence(vec![self.labelled(next), Optional(Box::new(tail))]),
            _ => Choice(vec![
                Sequence(vec![self.labelled(next), self.token(), self.labelled(own)]),
                Call(next),
            ]),
        }
    }

    fn left_recursive(&mut self) -> Expr {
        let mut alternatives = self
            .some(1, |this| Sequence(vec![this.labelled(this.rule), this.expr(1), this.expr(1)]));
        alternatives.extend(self.some(1, |this| this.expr(1)));
        match self.rng.u8(..6) {
            0 => self.rng.shuffle(&mut alternatives),
            1 => return Sequence(vec![Choice(alternatives), self.expr(1)]),
            2 => return Sequence(vec![Optional(Box::new(self.labelled(self.rule))), self.token()]),
            _ => {}
        }
        Choice(alternatives)
    }

    fn common_prefix(&mut self) -> Expr {
        let (prefix, rule) = (self.expr(1), self.rng.usize(..self.kinds.len()));
        let by_call = self.rng.bool();
        Choice(self.some(2, |this| match this.rng.u8(..5) {
            0 => this.expr(1),
            1 if by_call => this.labelled(rule),
            _ => Sequence(vec![
                if by_call { this.labelled(rule) } else { prefix.clone() },
                this.expr(1),
            ]),
        }))
    }

    fn spaced_list(&mut self) -> Expr {
        let item = Sequence(vec![Spacing, self.token(), self.expr(1)]);
        let list = match self.rng.u8(..4) {
            0 => Optional(Box::new(item)),
            1 => Repeat(Box::new(item), self.rng.u32(..2), Some(2)),
            _ => repeat(item, 0),
        };
        Sequence(vec![self.expr(0), list])
    }

    /// Keywords where a name can stand too.
    fn keywords(&mut self) -> Expr {
        let name = repeat(Class("abcegi", false), 1);
        let mut words = self.some(2, |this| {
            Sequence(vec![Literal(this.pick(&["ab", "ba", "cab", "bcab", "abcab"])), this.expr(1)])
        });
        match self.rng.u8(..4) {
            0 => Sequence(vec![Not(Box::new(Choice(words))), name]),
            1 => Sequence(vec![repeat(Choice(words), 0), name]),
            _ => {
                words.extend([self.call(), name]);
                Choice(words)
            }
        }
    }

    fn some(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> Expr) -> Vec<Expr> {
        (0..self.rng.usize(least..least + 2)).map(|_| make(self)).collect()
    }

    /// A call, usually of a later rule.
    fn call(&mut self) -> Expr {
        let from =
            if self.rng.u8(..3) == 0 { 0 } else { (self.rule + 1).min(self.kinds.len() - 1) };
        let rule = self.rng.usize(from..self.kinds.len());
        self.labelled(rule)
    }

    fn labelled(&mut self, rule: usize) -> Expr {
        let family = match self.kinds[rule] {
            Kind::Plain => format!("n{rule}"),
            Kind::PassThrough if self.rng.u8(..4) > 0 => return Call(rule),
            kind => format!("k{}", kind.tree().unwrap_or(0)),
        };
        if self.rng.u8(..3) == 0 {
            Label(format!("l{}{family}", self.pick(&["a", "b"])), Box::new(Call(rule)))
        } else {
            Call(rule)
        }
    }

    fn class(&mut self) -> Expr {
        match self.rng.u8(..6) {
            0 => Any,
            1 | 2 => Literal(self.pick(&["a", "b", "c", "é"])),
            _ => Class(self.pick(&["a", "ab", "bc", "aé", "c ", "acegikm"]), self.rng.u8(..4) == 0),
        }
    }

    /// Something that consumes.
    fn token(&mut self) -> Expr {
        let terminal = match self.rng.u8(..12) {
            0 => Folded(self.pick(&["a", "ab", "é"])),
            1 => List(vec![
                self.pick(&["a", "b"]),
                self.pick(&["ab", "bc", "a"]),
                self.pick(&["abc", "c"]),
            ]),
            2 => Regex,
            3..=5 => self.class(),
            6 => repeat(self.class(), 1),
            _ => Literal(self.pick(&["a", "b", "c", "+", "-", "ab", "abc", "ba"])),
        };
        match self.rng.u8(..12) {
            0..=2 => Sequence(vec![terminal, Spacing]),
            3 => Sequence(vec![Spacing, terminal]),
            4 | 5 if self.commits => Sequence(vec![terminal, Commit]),
            _ => terminal,
        }
    }

    fn expr(&mut self, depth: usize) -> Expr {
        let inner = |this: &mut Self| Box::new(this.expr(depth.saturating_sub(1)));
        match self.rng.u8(..if depth == 0 { 12 } else { 35 }) {
            0..=3 => self.call(),
            4 => [Spacing, Literal("")][self.rng.usize(..2)].clone(),
            5 if self.commits => Commit,
            7 if self.stack => Stack(self.pick(&[
                "peek_down",
                "pop_all",
                "push_text('ab')",
                "peek_slice(1..)",
                "peek_slice(-2..1)",
                "peek_slice(..-1)",
                "at_start",
            ])),
            6 if self.stack => Stack(self.pick(&["peek", "pop", "drop", "peek_all"])),
            8 if self.hooks => Scan,
            12..=16 => Sequence(self.some(2, |this| *inner(this))),
            17..=20 => Choice(self.some(2, |this| *inner(this))),
            21 | 22 => Optional(inner(self)),
            23 => repeat(Sequence(vec![self.token(), *inner(self)]), self.rng.u32(..3)),
            24 => {
                let min = self.rng.u32(..3);
                Repeat(inner(self), min, self.rng.bool().then(|| min + self.rng.u32(..3)))
            }
            25 => [And, Not][self.rng.usize(..2)](inner(self)),
            26 if self.rng.u8(..3) == 0 => {
                let end = Literal(self.pick(&["ab", "aa", "abc", "aab"]));
                repeat(Sequence(vec![Not(Box::new(end)), Any]), self.rng.u32(..2))
            }
            26 => {
                let plain = Sequence(vec![
                    [And, Not, Not][self.rng.usize(..3)](Box::new(self.token())),
                    self.class(),
                ]);
                let mut alternatives = vec![plain, self.token(), self.class()];
                self.rng.shuffle(&mut alternatives);
                repeat(
                    if self.rng.bool() { Choice(alternatives) } else { alternatives.remove(0) },
                    self.rng.u32(..2),
                )
            }
            27 | 28 if self.stack => Push(inner(self)),
            29 | 30 if self.hooks => Test(self.pick(&["toggle", "toggle", "known"]), inner(self)),
            32 => self.keywords(),
            33 => Sequence(vec![self.spaced_list(), Spacing, self.token()]),
            34 => Sequence(vec![self.call(), Spacing]),
            31 if self.rng.u8(..4) == 0 => Label("lak0".into(), inner(self)),
            _ => self.token(),
        }
    }
}
