//! Decides which rules the input may extend, in a grammar that has `@reflect`.
//!
//! An added production makes one node of a tree-type. That is sound where the rule's callers
//! already expect just that from it, and where they all are productions rather than tokens.

use super::children::{Counter, Filler};
use super::{Shape, Type};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId, TreeId};
use crate::report::Report;

/// What an extension may do with a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Openness {
    /// It may change it, and its nodes are then of this tree-type.
    Open(TreeId),
    Hidden,
    Reflected,
    InToken,
    Typed,
}

pub(super) fn decide(
    counter: Counter<'_>,
    nodes: &[Option<Shape>],
    report: &mut Report,
) -> Vec<Openness> {
    let grammar = counter.grammar;
    if grammar.reflective.is_none() {
        return vec![Openness::Hidden; grammar.rules.len()];
    }
    let calls = grammar.calls();
    let reflected = calls.reachable(grammar.hooks.iter().filter_map(|hook| hook.reflects));
    check_reflected(counter, &reflected, report);
    let mut in_tokens = Vec::new();
    for (id, rule) in grammar.callable() {
        match grammar.general[id] {
            true => calls_in_tokens(grammar, &rule.body, &mut in_tokens),
            false => in_tokens.extend(&calls.0[id]),
        }
    }
    let in_token = calls.reachable(in_tokens);
    let fields = || nodes.iter().flatten().flat_map(|shape| &shape.fields);
    let openness = |id: RuleId| match counter.call(id).lone_tree() {
        _ if !grammar.rules[id].is_entry() => Openness::Hidden,
        _ if reflected[id] => Openness::Reflected,
        _ if in_token[id] => Openness::InToken,
        Some((_, Filler::Exact(rule, _))) if fields().any(|field| field.ty == Type::Node(rule)) => {
            Openness::Typed
        }
        Some((tree, _)) => Openness::Open(tree),
        None => Openness::Typed,
    };
    (0..grammar.rules.len()).map(openness).collect()
}

/// Gathers the calls of a general rule that are not symbols of its productions.
fn calls_in_tokens(grammar: &Grammar, expr: &Expr, found: &mut Vec<RuleId>) {
    match &expr.bare().kind {
        ExprKind::Call(_) => {}
        ExprKind::Sequence(items) => {
            items.iter().for_each(|it| calls_in_tokens(grammar, it, found))
        }
        _ if grammar.is_general(expr) => {
            expr.bare().for_each_child(|child| calls_in_tokens(grammar, child, found));
        }
        _ => found.extend(expr.references()),
    }
}

fn check_reflected(counter: Counter<'_>, reflected: &[bool], report: &mut Report) {
    let grammar = counter.grammar;
    for (hook, gram) in grammar.hooks.iter().filter_map(|hook| Some((hook, hook.reflects?))) {
        let (children, name) = (counter.call(gram), &grammar.rules[gram].item.name);
        if !children.doubtful && children.only().is_none_or(|it| matches!(it, Filler::Mixed(..))) {
            report
                .error(hook.item.at, format!("`{name}` does not make one node for the hook"))
                .help("declare it with `<-`");
        }
    }
    for (_, rule) in grammar.callable().filter(|&(id, _)| reflected[id]) {
        rule.body.walk(&mut |expr| {
            if matches!(expr.kind, ExprKind::Reflect { .. }) {
                report
                    .error(expr.at, "what is reflected cannot itself reach `@reflect`")
                    .help("give the syntax of extensions rules of its own");
            }
        });
    }
}
