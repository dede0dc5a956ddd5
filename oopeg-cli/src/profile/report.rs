//! A profile, in the order in which both formats print it.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use oopeg_gen::internal::probe::{Memo, Probe, Probed, Role, Rule};

use super::advice::Advice;
use super::tally::{ProbeCounts, RuleCounts, Tally};

pub(super) struct Report<'a> {
    /// The rule that parses start from.
    pub(super) start: &'a str,
    /// What the options ask of every rule.
    pub(super) memo: Memo,
    pub(super) inputs: Inputs,
    /// The most evaluated first.
    pub(super) rules: Vec<(&'a Rule, &'a RuleCounts)>,
    /// The most tried first.
    pub(super) choices: Vec<Choice<'a>>,
    pub(super) advice: Advice,
}

/// The inputs that have been counted.
#[derive(Default)]
pub(super) struct Inputs {
    pub(super) accepted: u64,
    pub(super) rejected: u64,
    /// Those that met the step limit.
    pub(super) stopped: u64,
    pub(super) bytes: u64,
}

impl Inputs {
    pub(super) fn count(&self) -> u64 {
        self.accepted + self.rejected + self.stopped
    }
}

pub(super) struct Choice<'a> {
    pub(super) rule: &'a Rule,
    pub(super) probe: &'a Probe,
    pub(super) counts: &'a ProbeCounts,
    /// In the order in which they are written.
    pub(super) alternatives: Vec<(&'a Probe, &'a ProbeCounts)>,
}

impl<'a> Report<'a> {
    pub(super) fn new(
        start: &'a str,
        memo: Memo,
        inputs: Inputs,
        probed: &'a Probed,
        tally: &'a Tally<'_>,
        advice: Advice,
    ) -> Self {
        let (mut rules, mut choices) = (Vec::new(), BTreeMap::new());
        for (number, (probe, counts)) in (0..).zip(probed.probes.iter().zip(&tally.probes)) {
            let rule = &probed.rules[probe.rule];
            match probe.role {
                Role::Evaluation(id) => rules.push((rule, &tally.rules[id])),
                Role::Choice => {
                    choices
                        .insert(number, Choice { rule, probe, counts, alternatives: Vec::new() });
                }
                Role::Alternative(choice) => {
                    choices.entry(choice).and_modify(|it| it.alternatives.push((probe, counts)));
                }
                _ => {}
            }
        }
        let mut choices: Vec<Choice<'_>> = choices.into_values().collect();
        rules.sort_by_key(|(_, counts)| Reverse((counts.evaluations, counts.calls)));
        choices.sort_by_key(|choice| Reverse(choice.counts.tries));
        Self { start, memo, inputs, rules, choices, advice }
    }
}
