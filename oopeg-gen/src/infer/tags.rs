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
    pub(crate) kinds: Vec<RuleId>,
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
        let kinds: Vec<RuleId> =
            plain.map(|(id, _)| id).chain(members.iter().flatten().copied()).collect();
        let (mut rules, mut next) = (vec![0..0; nodes.len()], 0);
        for &id in &kinds {
            let end = usize::from(next) + 1 + grammar.rules[id].body.recorded_count();
            let Some(end) = u16::try_from(end).ok().filter(|&end| end <= MAX_TAGS) else {
                report
                    .error(grammar.rules[id].item.at, format!("the node rules and their recorded alternatives go over the limit of {MAX_TAGS}"))
                    .help("move long choices into pass-through rules, which record nothing");
                break;
            };
            (rules[id], next) = (next..end, end);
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
        let range = |members: &Vec<RuleId>| {
            members
                .first()
                .zip(members.last())
                .map_or(0..0, |(&first, &last)| rules[first].start..rules[last].end)
        };
        Self { kinds, trees: members.iter().map(range).collect(), rules }
    }

    /// The number that the tape has for a label.
    pub(crate) fn label(index: usize) -> u16 {
        FIRST_LABEL + index as u16
    }
}
