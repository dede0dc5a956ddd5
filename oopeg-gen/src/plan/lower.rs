//! Lowers a grammar to a plan that does just what is written.

use std::collections::HashMap;
use std::rc::Rc;

use oopeg_runtime::__private::Cull;

use super::placer::Placer;
use super::{Plan, Region, Routine, RoutineId, Step, Wording, productions, wording};
use crate::charset::CharSet;
use crate::grammar::{Expr, ExprKind, Grammar, Literal, Regex, RuleId, RuleKind};
use crate::infer::{Fate, Shapes, Tags};

/// With `exact`, the plan also has what errors and recovery need.
pub(crate) fn lower(grammar: &Grammar, shapes: &Shapes, exact: bool) -> Plan {
    lower_with(grammar, shapes, exact, None)
}

/// With a `placer`, the plan also has probes.
pub(crate) fn lower_with(
    grammar: &Grammar,
    shapes: &Shapes,
    exact: bool,
    placer: Option<&mut dyn Placer>,
) -> Plan {
    lower_by(grammar, shapes, exact, placer, |lowerer, routines| {
        match exact && grammar.has_general_rules() {
            true => productions::lower(lowerer, routines),
            false => Default::default(),
        }
    })
}

/// The plan's productions are those that `write` gives, which adds the routines of their tokens.
pub(crate) fn lower_by<'a>(
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    exact: bool,
    placer: Option<&mut dyn Placer>,
    write: impl FnOnce(&mut Lowerer<'a, '_>, &mut Vec<Routine>) -> productions::Productions,
) -> Plan {
    let recovering = || {
        grammar
            .callable()
            .filter(|(_, rule)| exact && rule.attributes.recover.is_some())
            .map(|(id, _)| id)
    };
    let mut callers = grammar.calls().reversed();
    callers
        .0
        .iter_mut()
        .for_each(|edges| edges.retain(|&id| grammar.rules[id].kind == RuleKind::PassThrough));
    let mut lowerer = Lowerer {
        grammar,
        shapes,
        exact,
        syncs: recovering().zip(grammar.rules.len()..).collect(),
        holds_items: callers.reachable(recovering()),
        regexes: Vec::new(),
        placer,
    };
    let mut routines: Vec<Routine> =
        (0..grammar.rules.len()).map(|id| lowerer.routine(id)).collect();
    for id in recovering() {
        lowerer.placer.iter_mut().for_each(|placer| placer.start_rule(id));
        let sync = grammar.rules[id]
            .attributes
            .recover
            .iter()
            .map(|expr| lowerer.step(expr, Place::default()));
        let sync = Step::sequence(sync);
        routines.push(Routine::new(id, lowerer.probed(sync, |placer, step| placer.sync(step))));
    }
    let mut entries: Vec<RuleId> = grammar
        .callable()
        .filter(|&(id, rule)| rule.is_entry() && !grammar.general[id])
        .map(|(id, _)| id)
        .collect();
    entries.sort_by_key(|&id| grammar.rules[id].item.name != "Start");
    let syncs = (grammar.rules.len()..routines.len()).collect();
    let productions = write(&mut lowerer, &mut routines);
    Plan { routines, entries, syncs, productions, regexes: lowerer.regexes, exact, dispatch: true }
}

pub(crate) struct Lowerer<'a, 'p> {
    pub(super) grammar: &'a Grammar,
    pub(super) shapes: &'a Shapes,
    exact: bool,
    /// For each rule with `#[recover]`, the routine of that expression.
    syncs: HashMap<RuleId, RoutineId>,
    /// The rules that can be given up, and the pass-through rules that lead to one.
    holds_items: Vec<bool>,
    regexes: Vec<Rc<Regex>>,
    pub(super) placer: Option<&'p mut dyn Placer>,
}

/// Where in a rule an expression stands.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    /// The node rule whose recorded choice lies in this expression.
    records: Option<RuleId>,
    /// Whether that choice is the whole body, so that each alternative can make the node.
    is_body: bool,
    /// Whether a call here may be an item of a repetition.
    in_list: bool,
}

impl Place {
    pub(super) fn recording(records: Option<RuleId>) -> Self {
        Self { records, ..Self::default() }
    }
}

impl Lowerer<'_, '_> {
    fn routine(&mut self, id: RuleId) -> Routine {
        let (grammar, shapes) = (self.grammar, self.shapes);
        let rule = &grammar.rules[id];
        self.placer.iter_mut().for_each(|placer| placer.start_rule(id));
        let body = match rule.kind {
            _ if grammar.general[id] => return Routine::new(id, Step::FAIL),
            RuleKind::Macro => return Routine::new(id, Step::FAIL),
            RuleKind::PassThrough => {
                self.step(&rule.body, Place { in_list: true, ..Place::default() })
            }
            RuleKind::Node { .. } => self.node(id),
        };
        let body = self.probed(body, |placer, step| placer.evaluation(step));
        let yields = shapes.plain_tree(grammar, id).map(|tree| shapes.tags.trees[tree].clone());
        Routine { memo: rule.attributes.memo, yields, ..Routine::new(id, self.named(id, body)) }
    }

    fn probed(&mut self, step: Step, probe: impl FnOnce(&mut dyn Placer, Step) -> Step) -> Step {
        match &mut self.placer {
            Some(placer) => probe(*placer, step),
            None => step,
        }
    }

    fn named(&self, id: RuleId, body: Step) -> Step {
        match wording::rule(self.grammar, self.shapes, id).filter(|_| self.exact) {
            Some(name) => body.within(Region::Named(name.into())),
            None => body,
        }
    }

    fn node(&mut self, id: RuleId) -> Step {
        let mut body = &self.grammar.rules[id].body;
        while let ExprKind::Expansion(macro_id, inner) = &body.kind
            && self.grammar.rules[*macro_id].attributes.expected.is_none()
            && !self.placer.as_ref().is_some_and(|placer| placer.probes_macros())
        {
            body = inner;
        }
        let is_body = matches!(body.kind, ExprKind::Choice(_));
        let records = body.recorded_choice().map(|_| id);
        let step = self.step(body, Place { records, is_body, in_list: false });
        let tag = records.is_none().then(|| self.shapes.tags.rules[id].start);
        let step = if is_body {
            step
        } else {
            Step::sequence([step, self.close(id, tag, self.shapes.fates[id][0])])
        };
        if step.needs_scope() { step.within(Region::Scope) } else { step }
    }

    fn close(&self, id: RuleId, tag: Option<u16>, fate: Fate) -> Step {
        let tree =
            self.grammar.rules[id].tree().map_or(0..0, |tree| self.shapes.tags.trees[tree].clone());
        match fate {
            Fate::Kept => Step::Close { tag, cull: None },
            Fate::Vanishes => Step::EMPTY,
            Fate::Checked { labelled } => {
                Step::Close { tag, cull: Some(Cull { from: tree.start, to: tree.end, labelled }) }
            }
        }
    }

    /// What follows an alternative of a choice, or with `None` a skipped option around one.
    fn record(&self, place: Place, alternative: Option<usize>) -> Step {
        let Some(id) = place.records else { return Step::EMPTY };
        let slot = alternative.map_or(0, |index| index + 1);
        let tag = self.shapes.tags.rules[id].start + slot as u16;
        match self.shapes.fates[id][0] {
            _ if place.is_body => self.close(id, Some(tag), self.shapes.fates[id][slot]),
            Fate::Vanishes => Step::EMPTY,
            _ => Step::Pick(tag),
        }
    }

    fn wording(&self, name: impl FnOnce() -> String) -> Wording {
        if self.exact { name().into() } else { "".into() }
    }

    fn token(&self, step: Step, name: impl FnOnce() -> String) -> Step {
        if self.exact { step.within(Region::Token(name().into())) } else { step }
    }

    /// A list is one terminal: where it matches, its longer literals have not failed.
    fn list(&mut self, literals: &[Literal], place: Place) -> Step {
        let mut won: Vec<Step> = literals
            .iter()
            .map(|it| self.probed(Step::EMPTY, |placer, _| placer.literal(it)))
            .collect();
        let mut order: Vec<usize> = (0..literals.len()).collect();
        order.sort_by_key(|&index| std::cmp::Reverse(literals[index].text.chars().count()));
        let alternative = |index: usize| {
            Step::sequence([
                characters(&literals[index]),
                won[index].take(),
                self.record(place, Some(index)),
            ])
        };
        let names =
            || literals.iter().map(|it| wording::literal(&it.text)).collect::<Vec<_>>().join("\n");
        self.token(Step::choice(order.into_iter().map(alternative)), names)
    }

    pub(crate) fn step(&mut self, expr: &Expr, place: Place) -> Step {
        self.placer.iter_mut().for_each(|placer| _ = placer.open(expr));
        let step = self.unprobed(expr, place);
        self.probed(step, |placer, step| placer.close(expr, step))
    }

    fn operand(&mut self, of: &Expr, operand: &Expr, place: Place) -> Step {
        let step = self.step(operand, place);
        self.probed(step, |placer, step| placer.operand(of, step))
    }

    fn unprobed(&mut self, expr: &Expr, place: Place) -> Step {
        let (grammar, shapes) = (self.grammar, self.shapes);
        let (inner, apart) =
            (Place { in_list: place.in_list, ..Place::default() }, Place::default());
        match &expr.kind {
            ExprKind::Literal(literal) if literal.text.is_empty() => Step::EMPTY,
            ExprKind::Literal(literal) => {
                self.token(characters(literal), || wording::literal(&literal.text))
            }
            ExprKind::List(literals) => self.list(literals, place),
            ExprKind::Class(class) => {
                self.token(Step::Class(class.0.clone()), || wording::pattern(&class.1))
            }
            ExprKind::Regex(regex) => {
                let known = self.regexes.iter().position(|other| Rc::ptr_eq(other, regex));
                self.regexes.extend(known.is_none().then(|| regex.clone()));
                self.token(Step::Regex(known.unwrap_or(self.regexes.len() - 1)), || {
                    wording::pattern(&regex.written)
                })
            }
            ExprKind::Commit => Step::Commit,
            ExprKind::Call(id) => match self.syncs.get(id) {
                Some(&sync) if place.in_list => Step::call(*id).within(Region::Item(sync)),
                _ => Step::call(*id),
            },
            ExprKind::Spacing(body) => self
                .step(body, apart)
                .within(Region::Spacing(self.wording(|| wording::spacing(grammar, body)))),
            ExprKind::Optional(body) => {
                Step::choice([self.operand(expr, body, place), self.record(place, None)])
            }
            ExprKind::Repeat { max: Some(0), .. } => Step::EMPTY,
            ExprKind::Repeat { body, min, max } => {
                let has_items =
                    max.is_none() && body.references().into_iter().any(|id| self.holds_items[id]);
                Step::Repeat {
                    body: Box::new(self.operand(expr, body, Place { in_list: has_items, ..apart })),
                    min: *min,
                    max: *max,
                    has_items,
                }
            }
            ExprKind::And(body) => self
                .step(body, apart)
                .within(Region::And(self.wording(|| wording::operand(grammar, shapes, body)))),
            ExprKind::Not(body) => {
                let is_any = matches!(&body.bare().kind, ExprKind::Class(class) if class.0.complement().is_empty());
                let name = self.wording(|| {
                    if is_any { String::new() } else { wording::operand(grammar, shapes, body) }
                });
                self.step(body, apart).within(Region::Not(name))
            }
            ExprKind::Label(label, body) => self
                .step(body, place)
                .within(Region::Label(Tags::label(shapes.label_ids[&label.text]))),
            ExprKind::Sequence(items) => {
                let holder = place
                    .records
                    .and_then(|_| items.iter().position(|item| item.recorded_choice().is_some()));
                Step::sequence(items.iter().enumerate().map(|(at, item)| {
                    self.step(item, if Some(at) == holder { place } else { inner })
                }))
            }
            ExprKind::Choice(alternatives) => {
                Step::choice(alternatives.iter().enumerate().map(|(index, it)| {
                    let step = self.step(&it.expr, inner);
                    let step = self.probed(step, |placer, step| placer.alternative(it, step));
                    Step::sequence([step, self.record(place, Some(index))])
                }))
            }
            ExprKind::Push(body) => self.step(body, inner).within(Region::Push),
            ExprKind::Stack(op) => Step::Stack(*op),
            ExprKind::Test(hook, body) => {
                let name = self.wording(|| wording::in_words(&grammar.hooks[*hook].item.name));
                self.step(body, inner)
                    .within(Region::Test(*hook as u16, name))
                    .within(Region::Measure)
            }
            ExprKind::Scan(hook) => self.token(Step::Scan(*hook as u16), || {
                wording::in_words(&grammar.hooks[*hook].item.name)
            }),
            ExprKind::Expansion(id, body) => {
                let body = self.step(body, place);
                self.named(*id, body)
            }
            ExprKind::Reflect { .. }
            | ExprKind::Macro(..)
            | ExprKind::Parameter(_)
            | ExprKind::Invalid => Step::FAIL,
        }
    }
}

fn characters(literal: &Literal) -> Step {
    let character =
        |set: CharSet| set.single().map_or_else(|| Step::Class(set), |c| Step::Literal(c.into()));
    if literal.fold {
        Step::sequence(literal.sets().map(character))
    } else {
        Step::literal(&literal.text)
    }
}
