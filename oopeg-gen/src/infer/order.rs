//! Puts a node's fields in source order.
//!
//! The result is a list of groups. Every child of one group comes before every
//! child of the next; within a group, children of different fields may alternate.

use std::collections::HashMap;

use super::Key;
use super::children::Counter;
use crate::grammar::{Expr, ExprKind, RuleKind};
use crate::graph::Graph;

pub(super) type Groups = Vec<Vec<Key>>;

/// The groups of every rule's body. `passes` leads from a rule to the pass-through rules that it calls.
pub(super) fn groups(counter: Counter<'_>, passes: &Graph) -> Vec<Groups> {
    let components = passes.components();
    let mut found = vec![Groups::new(); passes.0.len()];
    for &id in components.members.iter().flatten() {
        let mut timeline = Timeline { counter, rules: &found, events: Vec::new(), now: 0 };
        timeline.add(&counter.grammar.rules[id].body, components.cyclic[id]);
        if components.cyclic[id] {
            timeline.events.extend(counter.rules[id].bag().fields.keys().map(|&key| (key, 0)));
        }
        found[id] = timeline.groups();
    }
    found
}

struct Timeline<'a> {
    counter: Counter<'a>,
    rules: &'a [Groups],
    /// Each place where a field may get a child. Time stands still inside a loop.
    events: Vec<(Key, usize)>,
    now: usize,
}

impl Timeline<'_> {
    fn add(&mut self, expr: &Expr, looping: bool) {
        let tick = usize::from(!looping);
        match &expr.kind {
            ExprKind::Call(id) if self.counter.grammar.rules[*id].kind == RuleKind::PassThrough => {
                for group in &self.rules[*id] {
                    self.now += tick;
                    self.events.extend(group.iter().map(|&key| (key, self.now)));
                }
            }
            ExprKind::Call(_) | ExprKind::Label(..) => {
                self.now += tick;
                self.events.extend(
                    self.counter.count(expr).bag().fields.keys().map(|&key| (key, self.now)),
                );
            }
            ExprKind::Repeat { body, .. } => {
                self.now += tick;
                self.add(body, true);
            }
            ExprKind::Spacing(_) | ExprKind::And(_) | ExprKind::Not(_) => {}
            _ => expr.for_each_child(|child| self.add(child, looping)),
        }
    }

    fn groups(self) -> Groups {
        let mut last: HashMap<Key, usize> = self.events.iter().copied().collect();
        let (mut groups, mut open_until) = (Groups::new(), None);
        for (key, first) in self.events {
            let Some(last) = last.remove(&key) else { continue };
            match groups.last_mut() {
                Some(group) if Some(first) <= open_until => group.push(key),
                _ => groups.push(vec![key]),
            }
            open_until = open_until.max(Some(last));
        }
        groups
    }
}
