//! Lowers general rules to context-free productions, whose tokens are routines of the plan.
//!
//! Each derivation of the productions is one reading of the rules, so none may be doubled here.

use std::collections::HashMap;

use oopeg_runtime::__private::Cull;

use super::lower::{Lowerer, Place};
use super::{Region, Routine, RoutineId, Step, wording};
use crate::grammar::{Alternative, Expr, ExprKind, RuleId, RuleKind};
use crate::infer::{Openness, Tags};

#[derive(Clone, Default)]
pub(crate) struct Productions {
    pub(crate) rules: Vec<Nonterminal>,
    /// The nonterminal of each rule that has one.
    pub(crate) of: HashMap<RuleId, usize>,
    pub(crate) tokens: Vec<RoutineId>,
}

/// A rule, or a part of one.
#[derive(Clone, Default)]
pub(crate) struct Nonterminal {
    pub(crate) rule: RuleId,
    pub(crate) productions: Vec<Production>,
    pub(crate) expected: Option<String>,
    pub(crate) node: Option<(u16, Option<Cull>)>,
    pub(crate) label: u16,
    pub(crate) reflected_by: Option<usize>,
    /// The probe of the general rule or macro that it is.
    pub(crate) probe: Option<u32>,
}

#[derive(Clone, Default)]
pub(crate) struct Production {
    pub(crate) parts: Vec<Part>,
    pub(crate) pick: Option<u16>,
    /// What an extension can remove it by.
    pub(crate) name: String,
    /// The probe of the alternative that it is.
    #[cfg_attr(not(feature = "tools"), allow(dead_code))]
    pub(crate) probe: Option<u32>,
}

#[derive(Clone, Copy)]
pub(crate) enum Part {
    Token(RoutineId),
    Rule(usize),
    /// The hook, and the token that is `_` here.
    Start(u16, RoutineId),
}

impl From<Vec<Part>> for Production {
    fn from(parts: Vec<Part>) -> Self {
        Self { parts, ..Self::default() }
    }
}

pub(super) fn lower(lowerer: &mut Lowerer<'_, '_>, routines: &mut Vec<Routine>) -> Productions {
    let (grammar, shapes) = (lowerer.grammar, lowerer.shapes);
    let has_own = |&id: &RuleId| grammar.general[id] || shapes.openness[id] != Openness::Hidden;
    let ids: Vec<RuleId> = grammar.callable().map(|(id, _)| id).filter(has_own).collect();
    let productions = Productions {
        rules: ids.iter().map(|&rule| Nonterminal { rule, ..Nonterminal::default() }).collect(),
        of: ids.iter().copied().zip(0..).collect(),
        tokens: Vec::new(),
    };
    let mut writer = Writer { lowerer, routines, productions, known: HashMap::new(), rule: 0 };
    ids.into_iter().enumerate().for_each(|(index, id)| writer.define(index, id));
    writer.productions
}

struct Writer<'w, 'a, 'p> {
    lowerer: &'w mut Lowerer<'a, 'p>,
    routines: &'w mut Vec<Routine>,
    productions: Productions,
    known: HashMap<Step, RoutineId>,
    /// The rule that is being lowered.
    rule: RuleId,
}

/// A production in the making. Neighbouring PEG expressions join in one token.
#[derive(Default)]
struct Draft {
    parts: Vec<Part>,
    pending: Vec<Step>,
}

impl<'a> Writer<'_, 'a, '_> {
    fn define(&mut self, index: usize, id: RuleId) {
        let (grammar, shapes) = (self.lowerer.grammar, self.lowerer.shapes);
        let rule = &grammar.rules[id];
        self.rule = id;
        self.lowerer.placer.iter_mut().for_each(|placer| placer.start_rule(id));
        let probe = self.lowerer.placer.is_some().then_some(id as u32);
        if !grammar.general[id] {
            let call = probe.into_iter().map(Region::Probe).fold(Step::call(id), Step::within);
            let parts = vec![Part::Token(self.token(call))];
            let name = rule.item.name.clone();
            self.productions.rules[index].productions = vec![Production { name, ..parts.into() }];
            return;
        }
        let records = rule.makes_node() && shapes.nodes[id].is_some();
        let productions = self.alternatives(&rule.body, records);
        let cull = rule.culls_to().map(|tree| Cull {
            from: shapes.tags.trees[tree].start,
            to: shapes.tags.trees[tree].end,
            labelled: true,
        });
        let own = &mut self.productions.rules[index];
        (own.productions, own.probe) = (productions, probe);
        own.expected = wording::rule(grammar, shapes, id);
        own.node =
            (rule.kind != RuleKind::PassThrough).then(|| (shapes.tags.rules[id].start, cull));
    }

    fn token(&mut self, step: Step) -> RoutineId {
        *self.known.entry(step).or_insert_with_key(|step| {
            self.productions.tokens.push(self.routines.len());
            self.routines.push(Routine::new(self.rule, step.clone()));
            self.routines.len() - 1
        })
    }

    fn part(&mut self, nonterminal: Nonterminal) -> Part {
        self.productions.rules.push(Nonterminal { rule: self.rule, ..nonterminal });
        Part::Rule(self.productions.rules.len() - 1)
    }

    fn group(&mut self, productions: Vec<Production>) -> Part {
        self.part(Nonterminal { productions, ..Nonterminal::default() })
    }

    /// With `records`, the expression holds the recorded choice, if the rule has one.
    fn alternatives(&mut self, expr: &'a Expr, records: bool) -> Vec<Production> {
        let grammar = self.lowerer.grammar;
        let ExprKind::Choice(alternatives) = &expr.kind else {
            return vec![self.sequence(expr, records).into()];
        };
        let first = self.lowerer.shapes.tags.rules[self.rule].start + 1;
        let choice = self.lowerer.placer.as_mut().and_then(|placer| placer.open(expr));
        let production = |(alternative, tag): (&'a Alternative, u16)| {
            let lone = match alternative.expr.bare().kind {
                ExprKind::Call(id) => Some(&grammar.rules[id].item.name),
                _ => None,
            };
            let name = alternative.name.as_ref().map(|name| &name.text).or(lone);
            let parts = self.sequence(&alternative.expr, false);
            Production {
                parts,
                pick: records.then_some(tag),
                name: name.cloned().unwrap_or_default(),
                probe: choice.and_then(|_| self.lowerer.placer.as_mut()?.production(alternative)),
            }
        };
        let tags = std::iter::successors(Some(first), |tag| Some(tag.wrapping_add(1)));
        let productions = alternatives.iter().zip(tags).map(production).collect();
        self.lowerer.placer.iter_mut().for_each(|placer| _ = placer.end());
        productions
    }

    fn sequence(&mut self, expr: &'a Expr, records: bool) -> Vec<Part> {
        let mut draft = Draft::default();
        self.append(&mut draft, expr, records);
        self.flush(&mut draft);
        draft.parts
    }

    fn flush(&mut self, draft: &mut Draft) {
        let step = Step::sequence(draft.pending.drain(..));
        if step != Step::EMPTY {
            draft.parts.push(Part::Token(self.token(step)));
        }
    }

    /// Whether an expression is one token. A call that an extension can change is not.
    fn is_token(&self, expr: &Expr) -> bool {
        match &expr.bare().kind {
            ExprKind::Call(id) => !self.productions.of.contains_key(id),
            ExprKind::Sequence(items) => items.iter().all(|item| self.is_token(item)),
            _ => !self.lowerer.grammar.is_general(expr),
        }
    }

    fn append(&mut self, draft: &mut Draft, expr: &'a Expr, records: bool) {
        let (grammar, shapes) = (self.lowerer.grammar, self.lowerer.shapes);
        let records = records && expr.recorded_choice().is_some();
        if self.is_token(expr) {
            let place = Place::recording(records.then_some(self.rule));
            return draft.pending.push(self.lowerer.step(expr, place));
        }
        let parts = match &expr.kind {
            ExprKind::Sequence(items) => {
                let holder = items.iter().position(|item| item.recorded_choice().is_some());
                for (at, item) in items.iter().enumerate() {
                    self.append(draft, item, records && Some(at) == holder);
                }
                return;
            }
            ExprKind::Expansion(id, body) => match wording::rule(grammar, shapes, *id) {
                None if self.lowerer.placer.is_none() => return self.append(draft, body, records),
                expected => {
                    self.lowerer.placer.iter_mut().for_each(|placer| _ = placer.open(expr));
                    let productions = self.alternatives(body, records);
                    let probe = self.lowerer.placer.as_mut().and_then(|placer| placer.end());
                    let own = Nonterminal { productions, expected, probe, ..Default::default() };
                    vec![self.part(own)]
                }
            },
            ExprKind::Call(id) => vec![Part::Rule(self.productions.of[id])],
            ExprKind::Label(label, body) => {
                let label = Tags::label(shapes.label_ids[&label.text]);
                let productions = self.alternatives(body, records);
                vec![self.part(Nonterminal { productions, label, ..Nonterminal::default() })]
            }
            ExprKind::Optional(body) => {
                let mut productions = self.alternatives(body, records);
                productions.push(Production::default());
                vec![self.group(productions)]
            }
            ExprKind::Repeat { body, min, max } => self.repeat(body, *min, *max),
            ExprKind::Reflect { operand, spacing } => vec![self.reflect(operand, spacing)],
            _ => {
                let productions = self.alternatives(expr, records);
                vec![self.group(productions)]
            }
        };
        self.flush(draft);
        draft.parts.extend(parts);
    }

    /// An open repetition recurses to the left, which Earley's algorithm does best.
    fn repeat(&mut self, body: &'a Expr, min: u32, max: Option<u32>) -> Vec<Part> {
        let item = self.sequence(body, false);
        let item = match item.len() > 1 && max.unwrap_or(min) > 1 {
            true => vec![self.group(vec![item.into()])],
            false => item,
        };
        let rest = match max {
            None => {
                let again = [&[Part::Rule(self.productions.rules.len())], &item[..]].concat();
                vec![self.group(vec![Production::default(), again.into()])]
            }
            Some(max) => (min..max).fold(Vec::new(), |rest, _| {
                vec![self.group(vec![Production::default(), [&item[..], &rest].concat().into()])]
            }),
        };
        [item.repeat(min as usize), rest].concat()
    }

    fn reflect(&mut self, operand: &'a Expr, spacing: &'a Expr) -> Part {
        let (grammar, reflected) = (self.lowerer.grammar, operand.items()[0]);
        let ExprKind::Call(gram) = reflected.bare().kind else { return self.group(Vec::new()) };
        let hook = grammar.hooks.iter().position(|hook| hook.reflects == Some(gram));
        let spacing = self.lowerer.step(spacing, Place::default());
        let start = Part::Start(hook.unwrap_or_default() as u16, self.token(spacing));
        let own = self.productions.of.get(&gram).copied();
        let first = own.map(Part::Rule).unwrap_or_else(|| {
            let token = Part::Token(self.token(Step::call(gram)));
            self.group(vec![vec![token].into()])
        });
        let index = self.productions.rules.len();
        own.into_iter()
            .for_each(|own| _ = self.productions.rules[own].reflected_by.get_or_insert(index));
        self.group(vec![vec![first, start].into()])
    }
}
