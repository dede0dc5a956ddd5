//! Puts probes around steps while a grammar is lowered.

use super::{Probe, Role, Spot};
use crate::files::{Files, Place};
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, Literal, RuleId};
use crate::plan::{Region, Step};
use crate::print::{self, Binding, Plain};

/// The probes so far, and where lowering has got to.
pub(crate) struct Placer<'a> {
    grammar: &'a Grammar,
    files: &'a Files,
    probes: Vec<Probe>,
    rule: RuleId,
    /// The probes of the expressions that are being lowered, outermost first.
    open: Vec<Option<u32>>,
}

impl<'a> Placer<'a> {
    pub(super) fn new(grammar: &'a Grammar, files: &'a Files) -> Self {
        let mut placer = Self { grammar, files, probes: Vec::new(), rule: 0, open: Vec::new() };
        (0..grammar.rules.len()).for_each(|id| _ = placer.add_rule(Role::Call(id), id));
        placer
    }

    pub(super) fn finish(self) -> Vec<Probe> {
        self.probes
    }

    /// Starts on the expression of a rule.
    pub(crate) fn start_rule(&mut self, id: RuleId) {
        self.rule = id;
    }

    /// The whole of a rule's routine.
    pub(crate) fn evaluation(&mut self, step: Step) -> Step {
        step.within(Region::Probe(self.add_rule(Role::Evaluation(self.rule), self.rule)))
    }

    /// Starts on an expression. What lies inside a terminal gets no probe of its own.
    pub(crate) fn open(&mut self, expr: &Expr) {
        let role = role(expr).filter(|_| !self.is_in_terminal());
        let probe = role.map(|role| self.add(role, self.text(expr), expr.at));
        self.open.push(probe);
    }

    /// Ends the latest expression, which has become `step`.
    pub(crate) fn close(&mut self, expr: &Expr, mut step: Step) -> Step {
        let Some(probe) = self.open.pop().flatten() else { return step };
        if let ExprKind::List(_) = expr.kind {
            step = step.within(Region::Probe(self.add(Role::Terminal, self.text(expr), expr.at)));
        }
        step.within(Region::Probe(probe))
    }

    /// An alternative of the latest expression.
    pub(crate) fn alternative(&mut self, alternative: &Alternative, step: Step) -> Step {
        let text = print::alternative(alternative, &mut Plain(self.grammar));
        self.winner(text, alternative.expr.at, step)
    }

    /// What follows a literal of the latest expression, a list.
    pub(crate) fn literal(&mut self, literal: &Literal) -> Step {
        let list = self.innermost().map(|list| self.probes[list as usize].spot.at);
        self.winner(print::literal(literal), list.unwrap_or_default(), Step::EMPTY)
    }

    /// The operand of an option or a repetition.
    pub(crate) fn operand(&mut self, of: &Expr, step: Step) -> Step {
        let is_spacing = self.grammar.rules[self.rule].item.name == "_";
        let role = match &of.kind {
            _ if self.is_in_terminal() => return step,
            ExprKind::Repeat { body, max: None, .. } if !is_spacing && calls_rules(body) => {
                Role::Item
            }
            _ => Role::Operand,
        };
        step.within(Region::Probe(self.add(role, self.text(of), of.at)))
    }

    fn winner(&mut self, text: String, at: Place, step: Step) -> Step {
        let Some(choice) = self.innermost() else { return step };
        step.within(Region::Probe(self.add(Role::Alternative(choice), text, at)))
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
        self.probes.push(Probe { role, rule: self.rule, text, spot: Spot::new(self.files, at) });
        self.probes.len() as u32 - 1
    }
}

fn role(expr: &Expr) -> Option<Role> {
    Some(match &expr.kind {
        ExprKind::Call(id) => Role::Call(*id),
        ExprKind::Choice(_) | ExprKind::List(_) => Role::Choice,
        ExprKind::And(_) | ExprKind::Not(_) => Role::Predicate,
        ExprKind::Commit => Role::Commit,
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
