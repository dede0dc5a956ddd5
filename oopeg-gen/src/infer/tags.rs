//! Numbers the kinds of node for the tape.
//!
//! A rule has one tag for a node that records no choice, then one for each
//! alternative. The tags of a tree-type's members are consecutive.

use std::ops::Range;

use oopeg_runtime::__private::{ANY, FIRST_LABEL, MAX_TAGS};

use super::Shape;
use crate::ast::Word;
use crate::grammar::{Grammar, RuleId};
use crate::report::Report;

pub(crate) struct Tags {
    /// The rules that have a struct, in order of their tags.
    /// `Extension` comes again for each tree-type that it is in, with one tag each time.
    pub(crate) kinds: Vec<(RuleId, u16)>,
    pub(crate) rules: Vec<Range<u16>>,
    pub(crate) trees: Vec<Range<u16>>,
}

impl Tags {
    pub(super) fn assign(
        grammar: &Grammar,
        nodes: &[Option<Shape>],
        members: &[Vec<RuleId>],
        labels: &[Word],
        report: &mut Report,
    ) -> Self {
        let plain =
            grammar.callable().filter(|&(id, rule)| nodes[id].is_some() && rule.tree().is_none());
        let plain: Vec<RuleId> = plain.map(|(id, _)| id).collect();
        let mut tags =
            Self { kinds: Vec::new(), rules: vec![0..0; nodes.len()], trees: Vec::new() };
        let mut next = tags.number(grammar, &plain, 0, report);
        for members in members {
            let start = next.unwrap_or(0);
            next = next.and_then(|next| tags.number(grammar, members, next, report));
            tags.trees.push(if members.is_empty() { 0..0 } else { start..next.unwrap_or(0) });
        }
        let most_labels = usize::from(ANY - FIRST_LABEL);
        if let Some(label) = labels.get(most_labels) {
            report
                .error(
                    label.at,
                    format!("the grammar has more than the limit of {most_labels} labels"),
                )
                .help("use the same labels in several rules");
        }
        tags
    }

    /// Gives rules the tags from `next` on, and returns the one after those.
    fn number(
        &mut self,
        grammar: &Grammar,
        ids: &[RuleId],
        mut next: u16,
        report: &mut Report,
    ) -> Option<u16> {
        for &id in ids {
            let end = usize::from(next) + 1 + grammar.rules[id].body.recorded_count();
            let Some(end) = u16::try_from(end).ok().filter(|&end| end <= MAX_TAGS) else {
                report
                    .error(grammar.rules[id].item.at, format!("the node rules and their recorded alternatives go over the limit of {MAX_TAGS}"))
                    .help("move long choices into pass-through rules, which record nothing");
                return None;
            };
            if self.rules[id].is_empty() {
                self.rules[id] = next..end;
            }
            self.kinds.push((id, core::mem::replace(&mut next, end)));
        }
        Some(next)
    }

    /// The number that the tape has for a label.
    pub(crate) fn label(index: usize) -> u16 {
        FIRST_LABEL + index as u16
    }
}
