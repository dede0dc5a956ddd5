//! Finds what makes a resolved grammar meaningless, and what is probably a mistake.

mod lints;
mod lookalikes;
mod prefixes;
mod recovery;
mod wrapping;

pub(crate) use lints::lint;
#[cfg(feature = "tools")]
pub(crate) use lints::used_rules;

use crate::grammar::{Expr, ExprKind, Grammar};
use crate::graph::Graph;
use crate::limits;
use crate::report::Report;

pub(crate) fn check(grammar: &Grammar, report: &mut Report) {
    let calls = grammar.calls();
    let nullable =
        calls.solve(false, |id, nullable| can_be_empty(&grammar.rules[id].body, nullable, false));
    let maybe =
        calls.solve(false, |id, nullable| can_be_empty(&grammar.rules[id].body, nullable, true));
    for expr in grammar.callable().flat_map(|(_, rule)| rule.exprs()) {
        expr.walk(&mut |expr| match &expr.kind {
            ExprKind::Repeat { body, max: None, .. } if can_be_empty(body, &nullable, false) => {
                report
                    .error(expr.at, "this repetition may never end")
                    .label(body.at, "this can succeed without consuming input")
                    .help("make the repeated part consume at least one character");
            }
            ExprKind::Repeat { body, min, max }
                if max.unwrap_or(*min) > limits::EMPTY_REPEATS
                    && can_be_empty(body, &maybe, true) =>
            {
                let limit = limits::EMPTY_REPEATS;
                report
                    .error(
                        expr.at,
                        format!(
                            "a repetition of what can be empty may count to a limit of {limit}"
                        ),
                    )
                    .help("make the repeated part consume at least one character");
            }
            _ => {}
        });
    }
    for hook in &grammar.hooks {
        if let Some(gram) = hook.reflects.filter(|&gram| nullable[gram]) {
            let name = &grammar.rules[gram].item.name;
            report
                .error(hook.item.at, format!("`{name}` can be empty, and so cannot be reflected"))
                .help("make it start with a keyword or a bracket");
        }
    }
    report_endless_rules(grammar, &calls, report);
}

/// Whether an expression can succeed without consuming. What only the input can
/// decide, such as an empty entry on the stack, counts as `at_run_time` says.
fn can_be_empty(expr: &Expr, rules: &[bool], at_run_time: bool) -> bool {
    let inner = |expr: &Expr| can_be_empty(expr, rules, at_run_time);
    match &expr.kind {
        ExprKind::Literal(literal) => literal.text.is_empty(),
        ExprKind::List(literals) => literals.iter().any(|literal| literal.text.is_empty()),
        ExprKind::Regex(regex) => regex.nullable,
        ExprKind::Call(id) => rules[*id],
        ExprKind::Commit | ExprKind::Optional(_) | ExprKind::And(_) | ExprKind::Not(_) => true,
        ExprKind::Stack(op) if !op.consumes() => true,
        ExprKind::Stack(_) | ExprKind::Scan(_) => at_run_time,
        ExprKind::Repeat { body, min, .. } => *min == 0 || inner(body),
        ExprKind::Sequence(items) => items.iter().all(inner),
        ExprKind::Choice(alternatives) => {
            alternatives.iter().any(|alternative| inner(&alternative.expr))
        }
        ExprKind::Spacing(body)
        | ExprKind::Label(_, body)
        | ExprKind::Push(body)
        | ExprKind::Reflect { operand: body, .. }
        | ExprKind::Test(_, body)
        | ExprKind::Expansion(_, body) => inner(body),
        ExprKind::Class(_) | ExprKind::Macro(..) | ExprKind::Parameter(_) | ExprKind::Invalid => {
            false
        }
    }
}

/// Reports the cycles that have no way out, but not the rules that only depend on one.
fn report_endless_rules(grammar: &Grammar, calls: &Graph, report: &mut Report) {
    let finishes =
        calls.solve(false, |id, finishes| can_finish(&grammar.rules[id].body, &|id| finishes[id]));
    let mut blockers = Graph(calls.0.clone());
    for (id, edges) in blockers.0.iter_mut().enumerate() {
        edges.retain(|&callee| !finishes[id] && !finishes[callee]);
    }
    let components = blockers.components();
    let mut local = Graph(blockers.0.clone());
    for (id, edges) in local.0.iter_mut().enumerate() {
        edges.retain(|&callee| components.of[callee] == components.of[id]);
    }
    let could = local.solve(false, |id, could| {
        can_finish(&grammar.rules[id].body, &|callee| {
            components.of[callee] != components.of[id] || could[callee]
        })
    });
    for mut members in components.members.iter().map(|members| {
        members.iter().copied().filter(|&id| !could[id] && !finishes[id]).collect::<Vec<_>>()
    }) {
        members.retain(|&id| grammar.rules[id].kind != crate::grammar::RuleKind::Macro);
        members.sort_unstable();
        let Some((&first, others)) = members.split_first() else { continue };
        let rule = &grammar.rules[first].item;
        let problem = report.error(
            rule.at,
            format!("`{}` can never finish: every way to match it needs it again", rule.name),
        );
        for &other in others.iter().take(4) {
            problem.label(grammar.rules[other].item.at, "by way of this rule");
        }
        problem.help(
            "add an alternative that does not recurse, or make the recursion optional with `?`",
        );
    }
}

fn can_finish(expr: &Expr, rules: &dyn Fn(usize) -> bool) -> bool {
    match &expr.kind {
        ExprKind::Call(id) => rules(*id),
        ExprKind::Optional(_)
        | ExprKind::Repeat { min: 0, .. }
        | ExprKind::Not(_)
        | ExprKind::Macro(..) => true,
        ExprKind::Choice(alternatives) => {
            alternatives.iter().any(|alternative| can_finish(&alternative.expr, rules))
        }
        _ => {
            let mut all = true;
            expr.for_each_child(|child| all = all && can_finish(child, rules));
            all
        }
    }
}
