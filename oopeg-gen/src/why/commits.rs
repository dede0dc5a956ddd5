//! Finds the `$` that an input is rejected by.

use std::collections::BTreeSet;

use super::Inquiry;
use crate::files::Place;
use crate::grammar::{Expr, ExprKind, Grammar, Literal};
use crate::plan::lower;

/// Commits without which the PEG accepts the input, none of which can stay. There are none if it
/// rejects the input even without them all.
pub(super) fn culprits(grammar: &Grammar, inquiry: &Inquiry<'_>) -> Vec<Place> {
    let is_reached = grammar.calls().reachable([inquiry.start]);
    let mut removed = BTreeSet::new();
    for (_, rule) in grammar.callable().filter(|&(id, _)| is_reached[id]) {
        rule.body.walk(&mut |expr| {
            removed.extend(matches!(expr.kind, ExprKind::Commit).then(|| expr.at.as_written()));
        });
    }
    let accepts = |removed: &BTreeSet<Place>| {
        let grammar = without(grammar, &|at| removed.contains(&at));
        let plan = lower::lower(&grammar, inquiry.shapes, true);
        inquiry.run(&grammar, plan, |mut parser| parser.recognize(inquiry.question.input).is_ok())
    };
    if removed.is_empty() || !accepts(&removed) {
        return Vec::new();
    }
    for at in removed.clone() {
        removed.remove(&at);
        if !accepts(&removed) {
            removed.insert(at);
        }
    }
    removed.into_iter().collect()
}

/// The grammar without the commits whose places pass a test.
pub(super) fn without(grammar: &Grammar, is_removed: &dyn Fn(Place) -> bool) -> Grammar {
    let mut grammar = grammar.clone();
    grammar.rules.iter_mut().for_each(|rule| remove(&mut rule.body, is_removed));
    grammar
}

fn remove(expr: &mut Expr, is_removed: &dyn Fn(Place) -> bool) {
    if matches!(expr.kind, ExprKind::Commit) && is_removed(expr.at.as_written()) {
        expr.kind = ExprKind::Literal(Literal { text: String::new(), fold: false });
    }
    expr.for_each_child_mut(|child| remove(child, is_removed));
}
