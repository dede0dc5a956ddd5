//! Lowers PEG rules to productions in which choices are unordered and repetitions give back.
//!
//! Wherever a reading leaves the way that the PEG would take, it goes through a nonterminal that
//! is a [`Fork`]. So a reading with no fork is the PEG's own, left recursion aside. Predicates,
//! `@` forms, regular expressions and literal lists stay tokens, and no nodes are made.

mod forks;

use std::collections::HashMap;

use super::traits::Traits;
use crate::charset::Bytes;
use crate::files::Place;
use crate::grammar::{Bar, Expr, ExprKind, RuleId};
use crate::limits;
use crate::plan::lower::Lowerer;
use crate::plan::productions::{Part, Productions};
use crate::plan::{Region, Routine, RoutineId, Step};
use forks::Rival;
pub(super) use forks::{Fork, Turn};

/// How much of a grammar is loosened. Each stage has all the readings of the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    /// The start rule and the rules that nest, but for their runs of characters.
    Structure,
    /// All other rules too.
    Words,
    /// Runs of characters give back too, and so does a `_` that is just one.
    Runs,
}

/// The productions from `start` on, which is the first nonterminal, and the forks by theirs.
pub(super) fn loosen<'a>(
    traits: &Traits<'a>,
    (start, stage): (RuleId, Stage),
    lowerer: &mut Lowerer<'a, '_>,
    routines: &mut Vec<Routine>,
) -> (Productions, HashMap<usize, Fork>) {
    let mut loosener = Loosener {
        traits,
        stage,
        lowerer,
        routines,
        productions: Productions::default(),
        forks: HashMap::new(),
        tokens: HashMap::new(),
        known: HashMap::new(),
        pending: Vec::new(),
        rule: start,
    };
    let (whole, _) = loosener.nonterminals(start);
    debug_assert_eq!(whole, 0);
    while let Some(id) = loosener.pending.pop() {
        loosener.define(id);
    }
    (loosener.productions, loosener.forks)
}

struct Loosener<'l, 'a, 'p> {
    traits: &'l Traits<'a>,
    stage: Stage,
    lowerer: &'l mut Lowerer<'a, 'p>,
    routines: &'l mut Vec<Routine>,
    productions: Productions,
    forks: HashMap<usize, Fork>,
    tokens: HashMap<Step, RoutineId>,
    known: HashMap<RuleId, (usize, usize)>,
    /// The rules whose nonterminals are still empty.
    pending: Vec<RuleId>,
    /// The rule that is being lowered.
    rule: RuleId,
}

impl<'a> Loosener<'_, 'a, '_> {
    /// The nonterminal of a rule, and that of one round of it. They differ in a left recursion.
    fn nonterminals(&mut self, id: RuleId) -> (usize, usize) {
        if !self.known.contains_key(&id) {
            let whole = self.add(Vec::new());
            let round = if self.traits.cycles.cyclic[id] { self.add(Vec::new()) } else { whole };
            self.known.insert(id, (whole, round));
            self.pending.push(id);
        }
        self.known[&id]
    }

    fn define(&mut self, id: RuleId) {
        self.rule = id;
        let ((whole, round), rule) = (self.known[&id], &self.traits.grammar.rules[id]);
        let (rounds, stop) =
            self.as_loop(round).unwrap_or_else(|| (self.ways(&rule.body, true), None));
        self.set(round, rounds);
        if whole != round {
            let (rounds, at) = (Part::Rule(round), rule.item.at);
            let parts = match stop {
                Some(stop) => vec![rounds, stop],
                None => vec![self.fork(Turn::Growth, at, &[(at, Step::call(id))], vec![rounds])],
            };
            self.set(whole, vec![parts]);
        }
    }

    /// Lowers `E <- E a / E b / c` so that `a` is a rival of `b`. If the left-recursive
    /// alternatives come first, it also gives what ends the recursion, with both as rivals.
    fn as_loop(&mut self, round: usize) -> Option<(Vec<Vec<Part>>, Option<Part>)> {
        let (id, traits) = (self.rule, self.traits);
        if !traits.cycles.cyclic[id] || traits.analysis.routine(id).nullable() {
            return None;
        }
        let rule = &traits.grammar.rules[id];
        let alternatives = rule.body.alternatives();
        if alternatives
            .iter()
            .any(|it| traits.tail(it, id).is_none() && self.rival(it, true).is_none())
        {
            return None;
        }
        let (mut seeds, mut tails, mut rounds) = (Vec::new(), Vec::new(), Vec::new());
        let mut seeds_are_last = true;
        for it in alternatives {
            let Some(tail) = traits.tail(it, id) else {
                let parts = self.parts(it, true);
                rounds.extend(self.despite(Turn::Alternative, it.at, &seeds, parts));
                seeds.push((it.at, self.step(it)));
                continue;
            };
            let parts = tail.iter().flat_map(|item| self.parts(item, false)).collect();
            let ways = self.despite(Turn::Alternative, it.at, &tails, parts);
            let parts = vec![Part::Rule(round), self.group(ways)];
            rounds.extend(self.despite(Turn::Alternative, it.at, &seeds, parts));
            tails.push((it.at, Step::sequence(tail.iter().map(|item| self.step(item)))));
            seeds_are_last &= seeds.is_empty();
        }
        let stop =
            seeds_are_last.then(|| self.despite(Turn::Round, rule.item.at, &tails, Vec::new()));
        Some((rounds, stop.map(|ways| self.group(ways))))
    }

    fn ways(&mut self, expr: &'a Expr, is_left: bool) -> Vec<Vec<Part>> {
        let ExprKind::Choice(alternatives) = &expr.bare().kind else {
            return vec![self.parts(expr, is_left)];
        };
        if alternatives.iter().any(|it| it.bar == Bar::Unordered) {
            return alternatives.iter().map(|it| self.parts(&it.expr, is_left)).collect();
        }
        let (mut earlier, mut ways) = (Vec::<(Bytes, Rival)>::new(), Vec::new());
        for it in alternatives.iter().map(|it| &it.expr) {
            let parts = self.parts(it, is_left);
            // Only a rival that can start with the same text can be in the way.
            let step = self.step(it);
            let viable = self.traits.analysis.step(&step).viable();
            let rivals = earlier
                .iter()
                .filter(|(bytes, (_, rival))| bytes.meets(viable) && literals_agree(rival, &step));
            let rivals: Vec<Rival> = rivals.map(|(_, rival)| rival.clone()).collect();
            earlier.extend(self.rival(it, is_left).map(|rival| (viable, rival)));
            ways.extend(self.despite(Turn::Alternative, it.at, &rivals, parts));
        }
        ways
    }

    fn parts(&mut self, expr: &'a Expr, mut is_left: bool) -> Vec<Part> {
        let (traits, bare) = (self.traits, expr.bare());
        match &bare.kind {
            ExprKind::Sequence(items) => {
                let each = items.iter().flat_map(|item| {
                    let parts = self.parts(item, is_left);
                    is_left = is_left && traits.analysis.step(&self.step(item)).nullable();
                    parts
                });
                return each.collect();
            }
            ExprKind::Choice(_) => {
                let ways = self.ways(bare, is_left);
                return vec![self.group(ways)];
            }
            &ExprKind::Call(id) if self.stage > Stage::Structure || traits.nests[id] => {
                let (whole, round) = self.nonterminals(id);
                let is_round = is_left && traits.share_cycle(self.rule, id);
                return vec![Part::Rule(if is_round { round } else { whole })];
            }
            ExprKind::Optional(body) => {
                return self.repeat((Turn::Option, bare.at), body, (0, Some(1)), is_left);
            }
            &ExprKind::Repeat { ref body, min, max }
                if max.unwrap_or(min) <= limits::GENERAL_REPEATS =>
            {
                let turn = Turn::Repetition { is_bounded: max.is_some() };
                return self.repeat((turn, bare.at), body, (min, max), is_left);
            }
            ExprKind::Spacing(body) if self.stage == Stage::Runs => {
                if let Some(ExprKind::Repeat { body, min: min @ 0..=1, max: None }) =
                    traits.blanks(body).map(|run| &run.kind)
                {
                    return self.repeat((Turn::Spacing, bare.at), body, (*min, None), false);
                }
            }
            _ => {}
        }
        let step = self.step(bare);
        vec![self.token(step)]
    }

    fn repeat(
        &mut self,
        (turn, at): (Turn, Place),
        body: &'a Expr,
        (min, max): (u32, Option<u32>),
        is_left: bool,
    ) -> Vec<Part> {
        let is_free = self.traits.grammar.is_general(body);
        let rivals = Vec::from_iter(if is_free { None } else { self.rival(body, is_left) });
        let holds_on =
            self.stage < Stage::Runs && max.is_none() && !is_free && self.traits.is_in_word(body);
        if holds_on && matches!(body.bare().kind, ExprKind::Class(_)) {
            let run = self.step(body).repeat(min, max);
            return vec![self.token(run)];
        }
        let stop = match holds_on {
            true => vec![vec![self.lookahead(Region::Not("".into()), &rivals)]],
            false => self.despite(turn, at, &rivals, Vec::new()),
        };
        let item = self.ways(body, is_left);
        let (item, stop) = (self.group(item), self.group(stop));
        let rest = match max {
            None => {
                let again = vec![Part::Rule(self.productions.rules.len()), item];
                vec![self.group(vec![Vec::new(), again]), stop]
            }
            Some(max) => (min..max).fold(Vec::new(), |rest, _| {
                vec![self.group(vec![vec![stop], [vec![item], rest].concat()])]
            }),
        };
        [vec![item; min as usize], rest].concat()
    }
}

/// Whether the literals that two steps start with, if both do, can stand at one place.
fn literals_agree(a: &Step, b: &Step) -> bool {
    match (a.items(), b.items()) {
        ([Step::Literal(a), ..], [Step::Literal(b), ..]) => a.starts_with(b) || b.starts_with(a),
        _ => true,
    }
}
