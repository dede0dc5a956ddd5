//! Expands macros, within limits.
//!
//! Afterwards no rule has a `Macro` or a `Parameter`, and no choice has a single
//! alternative. The bodies of the macros themselves are left as they were.

use crate::grammar::{Expr, ExprKind, Grammar, RuleId, RuleKind};
use crate::graph::Graph;
use crate::limits;
use crate::report::Report;

pub(crate) fn expand(grammar: &mut Grammar, report: &mut Report) {
    break_cycles(grammar, report);
    let mut budget = limits::GRAMMAR_SIZE;
    for id in 0..grammar.rules.len() {
        let rule = &grammar.rules[id];
        if rule.kind == RuleKind::Macro {
            continue;
        }
        let mut expander =
            Expander { grammar, size: 0, limit: budget.min(limits::RULE_SIZE), exceeded: None };
        let mut body = expander.expand(&rule.body, None, 0);
        let mut recover =
            rule.attributes.recover.as_ref().map(|expr| expander.expand(expr, None, 0));
        if let Some(exceeded) = expander.exceeded {
            if budget > 0 {
                too_large(grammar, id, exceeded, budget, report);
            }
            (body, recover) = (Expr::invalid(body.at), None);
        }
        budget = budget.saturating_sub(expander.size);
        std::iter::once(&mut body).chain(&mut recover).for_each(drop_lone_choices);
        (grammar.rules[id].body, grammar.rules[id].attributes.recover) = (body, recover);
    }
}

#[derive(Clone, Copy)]
enum Exceeded {
    Size,
    Nesting,
}

fn too_large(
    grammar: &Grammar,
    id: RuleId,
    exceeded: Exceeded,
    budget: usize,
    report: &mut Report,
) {
    let rule = &grammar.rules[id].item;
    let limit = match exceeded {
        Exceeded::Nesting => format!("{} levels of nesting", limits::EXPANDED_NESTING),
        Exceeded::Size if budget < limits::RULE_SIZE => {
            format!("{} expressions in a grammar", limits::GRAMMAR_SIZE)
        }
        Exceeded::Size => format!("{} expressions in a rule", limits::RULE_SIZE),
    };
    report
        .error(
            rule.at,
            format!("with its macros expanded, `{}` goes over the limit of {limit}", rule.name),
        )
        .help("define some of the macros with `=`, so that they are called rather than copied");
}

/// Reports each cycle of macros once, and empties the macros on it.
fn break_cycles(grammar: &mut Grammar, report: &mut Report) {
    let mut uses: Graph = grammar.calls();
    for edges in &mut uses.0 {
        edges.retain(|&id| grammar.rules[id].kind == RuleKind::Macro);
    }
    let components = uses.components();
    for mut members in
        components.members.into_iter().filter(|members| components.cyclic[members[0]])
    {
        members.sort_unstable();
        let first = &grammar.rules[members[0]].item;
        let problem =
            report.error(first.at, format!("the macro `{}` expands to itself", first.name));
        for &other in members[1..].iter().take(4) {
            problem.label(grammar.rules[other].item.at, "by way of this macro");
        }
        problem.help("define one with `=`: a pass-through rule may be recursive");
        for id in members {
            grammar.rules[id].body.kind = ExprKind::Invalid;
        }
    }
}

fn drop_lone_choices(expr: &mut Expr) {
    expr.for_each_child_mut(drop_lone_choices);
    if let ExprKind::Choice(alternatives) = &mut expr.kind
        && alternatives.len() == 1
    {
        *expr = alternatives.swap_remove(0).expr;
    }
}

/// The arguments of the macro being expanded, and those that they may name in turn.
#[derive(Clone, Copy)]
struct Arguments<'a> {
    exprs: &'a [Expr],
    outer: Option<&'a Arguments<'a>>,
}

struct Expander<'a> {
    grammar: &'a Grammar,
    size: usize,
    limit: usize,
    exceeded: Option<Exceeded>,
}

impl Expander<'_> {
    fn expand(&mut self, expr: &Expr, arguments: Option<&Arguments<'_>>, depth: usize) -> Expr {
        let mut expanded =
            if self.exceeded.is_some() { Expr::invalid(expr.at) } else { expr.clone() };
        self.expand_in_place(&mut expanded, arguments, depth);
        expanded
    }

    fn expand_in_place(
        &mut self,
        expr: &mut Expr,
        arguments: Option<&Arguments<'_>>,
        depth: usize,
    ) {
        self.size += match &expr.kind {
            ExprKind::List(literals) => literals.len(),
            ExprKind::Literal(literal) => 1 + literal.text.len() / 16,
            _ => 1,
        };
        if self.size > self.limit || depth > limits::EXPANDED_NESTING {
            self.exceeded.get_or_insert(if self.size > self.limit {
                Exceeded::Size
            } else {
                Exceeded::Nesting
            });
        }
        match (&expr.kind, arguments) {
            _ if self.exceeded.is_some() => expr.kind = ExprKind::Invalid,
            (&ExprKind::Parameter(index), Some(arguments)) => {
                *expr = self.expand(&arguments.exprs[index], arguments.outer, depth)
            }
            (ExprKind::Macro(id, exprs), outer) => {
                let body = self.expand(
                    &self.grammar.rules[*id].body,
                    Some(&Arguments { exprs, outer }),
                    depth + 1,
                );
                expr.kind = ExprKind::Expansion(*id, Box::new(body));
            }
            _ => expr.for_each_child_mut(|child| self.expand_in_place(child, arguments, depth + 1)),
        }
    }
}

/// An expression with its macros expanded, unless that exceeds a limit, as a cyclic macro does.
pub(crate) fn expanded(grammar: &Grammar, expr: &Expr) -> Option<Expr> {
    let mut expander = Expander { grammar, size: 0, limit: limits::RULE_SIZE, exceeded: None };
    Some(expander.expand(expr, None, 0)).filter(|_| expander.exceeded.is_none())
}

/// Whether an expression has a choice to record once it is expanded.
pub(super) fn has_choice(grammar: &Grammar, expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Choice(_))
        || expanded(grammar, expr).is_some_and(|expr| expr.recorded_choice().is_some())
}

/// The body of a macro, with its parameters replaced and nothing else expanded.
pub(super) fn substitute(body: &Expr, arguments: &[Expr]) -> Expr {
    fn replace(expr: &mut Expr, arguments: &[Expr]) {
        match expr.kind {
            ExprKind::Parameter(index) => *expr = arguments[index].clone(),
            _ => expr.for_each_child_mut(|child| replace(child, arguments)),
        }
    }
    let mut body = body.clone();
    replace(&mut body, arguments);
    body
}
