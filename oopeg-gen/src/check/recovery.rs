//! Warns of a `#[recover]` that can have no effect.

use std::collections::HashSet;

use crate::files::{Files, Place};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::graph::Graph;
use crate::report::{Lint, Report};

/// A rule that is an item in any copy of its namespace is one. Imported files are libraries, whose
/// rules others may repeat.
pub(super) fn lint(grammar: &Grammar, files: &Files, report: &mut Report) {
    let is_item = items(grammar);
    let items = grammar.callable().filter(|&(id, _)| is_item[id]);
    let items: HashSet<Place> = items.map(|(_, rule)| rule.item.at.as_written()).collect();
    for (_, rule) in grammar.callable() {
        if let Some(sync) = &rule.attributes.recover
            && !items.contains(&rule.item.at.as_written())
            && !files.is_imported(sync.at.file)
            && !rule.attributes.allowed.contains(&Lint::UnusedRecover)
        {
            let message = format!("`#[recover]` has no effect on `{}`", rule.item.name);
            report
                .warning(Lint::UnusedRecover, sync.at, message)
                .label(rule.item.at, "this is never an item of `*` or `+`")
                .help("move the attribute to the rule that is repeated, or remove it");
        }
    }
}

/// Whether each rule may be tried as an item. Only `false` is a guarantee.
fn items(grammar: &Grammar) -> Vec<bool> {
    let (mut repeated, mut passed) = (Vec::new(), vec![Vec::new(); grammar.rules.len()]);
    for (id, rule) in grammar.callable() {
        rule.body.walk(&mut |expr| {
            if let ExprKind::Repeat { body, max: None, .. } = &expr.kind {
                add_calls(body, &mut repeated);
            }
        });
        // A rule that is culled may leave no node between a repetition and what it calls.
        if !rule.makes_node() || rule.culls_to().is_some() {
            add_calls(&rule.body, &mut passed[id]);
        }
    }
    Graph(passed).reachable(repeated)
}

/// Adds the rules that it calls outside predicates, `_` and repetitions.
fn add_calls(expr: &Expr, calls: &mut Vec<RuleId>) {
    match expr.kind {
        ExprKind::Call(id) => calls.push(id),
        ExprKind::And(_) | ExprKind::Not(_) | ExprKind::Spacing(_) | ExprKind::Repeat { .. } => {}
        _ => expr.for_each_child(|child| add_calls(child, calls)),
    }
}
