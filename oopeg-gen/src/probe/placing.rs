//! Puts probes around steps while a grammar is lowered.

use std::collections::HashSet;

use super::{Probe, Role, Spot};
use crate::files::{Files, Place};
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, Literal, RuleId, RuleKind};
use crate::plan::placer::Placer;
use crate::plan::{Region, Step};
use crate::print::{self, Binding, Plain};

/// The probes so far, and where lowering has got to.
pub(super) struct Probes<'a> {
    grammar: &'a Grammar,
    files: &'a Files,
    probes: Vec<Probe>,
    rule: RuleId,
    /// The probes of the expressions that are being lowered, outermost first.
    open: Vec<Option<u32>>,
    /// Whether the probes are those of an [`outline`](super::Subject::outline).
    is_outline: bool,
    /// Each macro, with the place of each expression that is written in it.
    in_macros: HashSet<(RuleId, Place)>,
}

impl<'a> Probes<'a> {
    pub(super) fn new(grammar: &'a Grammar, files: &'a Files, is_outline: bool) -> Self {
        let mut in_macros = HashSet::new();
        for (id, rule) in grammar.rules.iter().enumerate() {
            if rule.kind == RuleKind::Macro {
                rule.body.walk(&mut |expr| _ = in_macros.insert((id, expr.at.as_written())));
            }
        }
        let (probes, open) = (Vec::new(), Vec::new());
        let mut placer = Self { grammar, files, probes, rule: 0, open, is_outline, in_macros };
        (0..grammar.rules.len()).for_each(|id| _ = placer.add_rule(Role::Call(id), id));
        placer
    }

    pub(super) fn finish(self) -> Vec<Probe> {
        self.probes
    }

    /// The rule or macro in whose text an expression stands.
    fn owner(&self, at: Place) -> RuleId {
        let roles = self.open.iter().rev().flatten().map(|&it| self.probes[it as usize].role);
        let mut macros =
            roles.filter_map(|role| if let Role::Macro(id) = role { Some(id) } else { None });
        macros.find(|&id| self.in_macros.contains(&(id, at.as_written()))).unwrap_or(self.rule)
    }

    fn innermost(&self) -> Option<u32> {
        self.open.last().copied().flatten()
    }

    fn is_in_terminal(&self) -> bool {
        self.open.iter().flatten().any(|&probe| self.probes[probe as usize].role == Role::Terminal)
    }

    fn text(&self, expr: &Expr) -> String {
        print::expr(expr, Binding::Choice, &mut Plain(self.grammar))
    }

    fn add_rule(&mut self, role: Role, id: RuleId) -> u32 {
        let item = &self.grammar.rules[id].item;
        self.rule = id;
        self.add(role, item.name.clone(), item.at)
    }

    fn add(&mut self, role: Role, text: String, at: Place) -> u32 {
        let (rule, spot) = (self.owner(at), Spot::new(self.files, at));
        self.probes.push(Probe { role, rule, text, spot });
        self.probes.len() as u32 - 1
    }
}

impl Placer for Probes<'_> {
    fn probes_macros(&self) -> bool {
        self.is_outline
    }

    fn start_rule(&mut self, id: RuleId) {
        self.rule = id;
    }

    fn evaluation(&mut self, step: Step) -> Step {
        step.within(Region::Probe(self.add_rule(Role::Evaluation(self.rule), self.rule)))
    }

    fn sync(&mut self, step: Step) -> Step {
        step.within(Region::Probe(self.add_rule(Role::Sync, self.rule)))
    }

    /// What lies inside a terminal gets no probe of its own.
    fn open(&mut self, expr: &Expr) -> Option<u32> {
        let role = role(expr, self.is_outline).filter(|_| !self.is_in_terminal());
        let probe = role.map(|role| self.add(role, self.text(expr), expr.at));
        self.open.push(probe);
        probe
    }

    fn end(&mut self) -> Option<u32> {
        self.open.pop().flatten()
    }

    fn close(&mut self, expr: &Expr, mut step: Step) -> Step {
        let Some(probe) = self.end() else { return step };
        if matches!(expr.kind, ExprKind::List(_)) && !self.is_outline {
            step = step.within(Region::Probe(self.add(Role::Terminal, self.text(expr), expr.at)));
        }
        step.within(Region::Probe(probe))
    }

    fn alternative(&mut self, alternative: &Alternative, step: Step) -> Step {
        self.production(alternative).into_iter().map(Region::Probe).fold(step, Step::within)
    }

    fn production(&mut self, alternative: &Alternative) -> Option<u32> {
        let text = print::alternative(alternative, &mut Plain(self.grammar));
        Some(self.add(Role::Alternative(self.innermost()?), text, alternative.expr.at))
    }

    fn literal(&mut self, literal: &Literal) -> Step {
        let Some(list) = self.innermost() else { return Step::EMPTY };
        let role = if self.is_outline { Role::Literal } else { Role::Alternative(list) };
        let at = self.probes[list as usize].spot.at;
        Step::EMPTY.within(Region::Probe(self.add(role, print::literal(literal), at)))
    }

    fn operand(&mut self, of: &Expr, step: Step) -> Step {
        let is_spacing = self.grammar.rules[self.rule].item.name == "_";
        let role = match &of.kind {
            _ if self.is_outline || self.is_in_terminal() => return step,
            ExprKind::Repeat { body, max: None, .. } if !is_spacing && calls_rules(body) => {
                Role::Item
            }
            _ => Role::Operand,
        };
        step.within(Region::Probe(self.add(role, self.text(of), of.at)))
    }
}

fn role(expr: &Expr, is_outline: bool) -> Option<Role> {
    Some(match &expr.kind {
        ExprKind::Call(id) => Role::Call(*id),
        ExprKind::Choice(_) | ExprKind::List(_) => Role::Choice,
        ExprKind::And(_) | ExprKind::Not(_) => Role::Predicate,
        ExprKind::Commit => Role::Commit,
        ExprKind::Expansion(id, _) if is_outline => Role::Macro(*id),
        ExprKind::Spacing(_) if is_outline => Role::Spacing,
        _ if is_outline => return None,
        ExprKind::Repeat { body, .. } if matches!(body.bare().kind, ExprKind::Class(_)) => {
            Role::Terminal
        }
        ExprKind::Literal(_)
        | ExprKind::Class(_)
        | ExprKind::Regex(_)
        | ExprKind::Stack(_)
        | ExprKind::Scan(_) => Role::Terminal,
        _ => return None,
    })
}

/// Whether it calls a rule other than for spacing or in a predicate.
fn calls_rules(expr: &Expr) -> bool {
    let mut found = matches!(expr.kind, ExprKind::Call(_));
    if !matches!(expr.kind, ExprKind::Spacing(_) | ExprKind::And(_) | ExprKind::Not(_)) {
        expr.for_each_child(|child| found |= calls_rules(child));
    }
    found
}
