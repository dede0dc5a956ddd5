//! What the loosening of a grammar has to know of its rules.

use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::graph::Components;
use crate::infer::Shapes;
use crate::plan::facts::Analysis;
use crate::plan::lower::{self, Lowerer};
use crate::plan::productions::Productions;
use crate::plan::{Plan, Routine};

/// Through how many rules a left-recursive alternative is followed back to its own.
const LONGEST_CYCLE: usize = 8;

pub(super) struct Traits<'a> {
    pub(super) grammar: &'a Grammar,
    /// It holds for the steps of any plan from [`lower_alike`].
    pub(super) analysis: Analysis,
    /// The cycles of left recursion.
    pub(super) cycles: Components,
    /// Whether each rule is general, or reaches a recursive one outside `_`.
    pub(super) nests: Vec<bool>,
    /// Whether each rule makes a node, has `_` or nests, or reaches one that does.
    is_phrase: Vec<bool>,
}

impl<'a> Traits<'a> {
    pub(super) fn of(grammar: &'a Grammar, shapes: &Shapes) -> Self {
        let plan = lower_alike(grammar, shapes, |_, _| Productions::default());
        let analysis = Analysis::of(&plan);
        let (cycles, calls) = (analysis.left_cycles(&plan), grammar.calls());
        let nests = calls.solve(false, |id, nests| {
            grammar.general[id]
                || analysis.recursive[id]
                || calls_any(&grammar.rules[id].body, nests)
        });
        let is_phrase = calls.solve(false, |id, is_phrase| {
            nests[id]
                || grammar.rules[id].makes_node()
                || has_phrase(&grammar.rules[id].body, is_phrase)
        });
        Self { grammar, analysis, cycles, nests, is_phrase }
    }

    /// Whether repeating this makes a run of characters, as in a name or a string.
    pub(super) fn is_in_word(&self, expr: &Expr) -> bool {
        !has_phrase(expr, &self.is_phrase)
    }

    /// Whether a call from the left edge of one rule to another is part of a left recursion.
    pub(super) fn share_cycle(&self, a: RuleId, b: RuleId) -> bool {
        self.cycles.cyclic[a] && self.cycles.of[a] == self.cycles.of[b]
    }

    /// What follows the call of `head` that an alternative starts with, if it starts with one.
    pub(super) fn tail(&self, alternative: &'a Expr, head: RuleId) -> Option<Vec<&'a Expr>> {
        let mut items = vec![alternative];
        for _ in 0..LONGEST_CYCLE {
            items = items.into_iter().flat_map(Expr::items).collect();
            match items.first()?.bare().kind {
                ExprKind::Call(id) if id == head => return Some(items.split_off(1)),
                ExprKind::Call(id) if self.share_cycle(head, id) => {
                    items[0] = &self.grammar.rules[id].body;
                }
                _ => break,
            }
        }
        None
    }

    /// The repetition that a `_` stands for, if that is all it is and it repeats a class.
    pub(super) fn blanks(&self, spacing: &'a Expr) -> Option<&'a Expr> {
        let run = match spacing.bare().kind {
            ExprKind::Call(id) => self.grammar.rules[id].body.bare(),
            _ => spacing.bare(),
        };
        let ExprKind::Repeat { body, .. } = &run.kind else { return None };
        matches!(body.bare().kind, ExprKind::Class(_)).then_some(run)
    }
}

/// Lowers a grammar with the productions that `write` gives. Every regular expression is numbered
/// before that, also in general rules and under `{0}`, so all such plans agree on the numbers.
pub(super) fn lower_alike<'a>(
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    write: impl FnOnce(&mut Lowerer<'a, '_>, &mut Vec<Routine>) -> Productions,
) -> Plan {
    lower::lower_by(grammar, shapes, false, None, |lowerer, routines| {
        for (_, rule) in grammar.callable() {
            rule.body.walk(&mut |expr| {
                if matches!(expr.kind, ExprKind::Regex(_)) {
                    lowerer.step(expr, lower::Place::default());
                }
            });
        }
        write(lowerer, routines)
    })
}

/// Whether it calls one of these rules outside `_`.
fn calls_any(expr: &Expr, rules: &[bool]) -> bool {
    let mut found = matches!(expr.kind, ExprKind::Call(id) if rules[id]);
    if !matches!(expr.kind, ExprKind::Spacing(_)) {
        expr.for_each_child(|child| found = found || calls_any(child, rules));
    }
    found
}

fn has_phrase(expr: &Expr, is_phrase: &[bool]) -> bool {
    let mut found = calls_any(expr, is_phrase);
    expr.walk(&mut |expr| found |= matches!(expr.kind, ExprKind::Spacing(_)));
    found
}
