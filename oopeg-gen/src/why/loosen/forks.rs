//! Writes nonterminals, tokens, and the forks at which a reading may leave the PEG's way.

use oopeg_runtime::__private::Toll;

use super::Loosener;
use crate::files::Place;
use crate::grammar::{Expr, RuleId};
use crate::plan::productions::{Nonterminal, Part};
use crate::plan::{Region, Routine, Step, lower};

/// The way in which a reading differs from the PEG.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::why) enum Turn {
    /// It takes this alternative, though one of the rivals matches.
    Alternative,
    /// It skips this option.
    Option,
    /// It ends this repetition early, which has an upper bound or not.
    Repetition { is_bounded: bool },
    /// It ends this `_` early.
    Spacing,
    /// It ends a left recursion that one of the rivals would go on with.
    Round,
    /// It matches a left-recursive rule, and may or may not end where the PEG does.
    Growth,
}

/// A place where a reading can differ from the PEG.
pub(in crate::why) struct Fork {
    pub(in crate::why) turn: Turn,
    pub(in crate::why) rule: RuleId,
    pub(in crate::why) at: Place,
    /// What the PEG tries there, in order.
    pub(in crate::why) rivals: Vec<Place>,
    pub(in crate::why) toll: Toll,
}

/// Something that the PEG would rather do.
pub(super) type Rival = (Place, Step);

impl Loosener<'_, '_, '_> {
    pub(super) fn add(&mut self, productions: Vec<Vec<Part>>) -> usize {
        self.productions.rules.push(Nonterminal { rule: self.rule, ..Nonterminal::default() });
        self.set(self.productions.rules.len() - 1, productions);
        self.productions.rules.len() - 1
    }

    pub(super) fn set(&mut self, index: usize, productions: Vec<Vec<Part>>) {
        self.productions.rules[index].productions =
            productions.into_iter().map(Into::into).collect();
    }

    pub(super) fn group(&mut self, productions: Vec<Vec<Part>>) -> Part {
        Part::Rule(self.add(productions))
    }

    pub(super) fn token(&mut self, step: Step) -> Part {
        Part::Token(*self.tokens.entry(step).or_insert_with_key(|step| {
            self.productions.tokens.push(self.routines.len());
            self.routines.push(Routine::new(self.rule, step.clone()));
            self.routines.len() - 1
        }))
    }

    pub(super) fn step(&mut self, expr: &Expr) -> Step {
        self.lowerer.step(expr, lower::Place::default())
    }

    /// The expression as a rival, unless it is left-recursive: what it matches then depends on
    /// the round. `is_left` says whether it may stand at the start of its rule.
    pub(super) fn rival(&mut self, expr: &Expr, is_left: bool) -> Option<Rival> {
        let (step, traits) = (self.step(expr), self.traits);
        let recurses = is_left
            && traits
                .analysis
                .left_callees(&step)
                .iter()
                .any(|&id| traits.share_cycle(self.rule, id));
        (!recurses).then_some((expr.at, step))
    }

    pub(super) fn lookahead(&mut self, region: Region, rivals: &[Rival]) -> Part {
        self.token(Step::choice(rivals.iter().map(|(_, step)| step.clone())).within(region))
    }

    pub(super) fn fork(
        &mut self,
        turn: Turn,
        at: Place,
        rivals: &[Rival],
        parts: Vec<Part>,
    ) -> Part {
        let tokens = rivals.iter().map(|(_, step)| vec![self.token(step.clone())]).collect();
        // Where either would do, a choice is the likelier mistake.
        let cost = match turn {
            Turn::Growth => 0,
            Turn::Alternative => 2,
            _ => 3,
        };
        let toll = Toll { cost, rivals: self.add(tokens) as u32 };
        let (index, rivals) = (self.add(vec![parts]), rivals.iter().map(|&(at, _)| at).collect());
        self.forks.insert(index, Fork { turn, rule: self.rule, at, rivals, toll });
        Part::Rule(index)
    }

    /// The ways to match `parts`: freely where no rival matches, and else through a fork.
    pub(super) fn despite(
        &mut self,
        turn: Turn,
        at: Place,
        rivals: &[Rival],
        parts: Vec<Part>,
    ) -> Vec<Vec<Part>> {
        if rivals.is_empty() {
            return vec![parts];
        }
        let [free, forced] = [Region::Not("".into()), Region::And("".into())]
            .map(|region| [&[self.lookahead(region, rivals)], &parts[..]].concat());
        vec![free, vec![self.fork(turn, at, rivals, forced)]]
    }
}
