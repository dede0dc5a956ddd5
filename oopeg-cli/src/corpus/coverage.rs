//! Listens to the probes of a grammar, and gives the rules and alternatives that have matched.
//!
//! A match counts wherever it happens: in a predicate, in a branch that is given up later, or
//! before an error.

use std::collections::HashMap;
use std::ops::{ControlFlow, Range};

use oopeg_gen::internal::probe::{Manner, Observer, Probe, Probed, Role, Rule};

pub(super) struct Coverage<'a> {
    pub(super) probed: &'a Probed,
    /// Whether each probe has matched.
    matched: Vec<bool>,
}

impl<'a> Coverage<'a> {
    pub(super) fn new(probed: &'a Probed) -> Self {
        Self { probed, matched: vec![false; probed.probes.len()] }
    }

    pub(super) fn add(&mut self, rule: &str, input: &str, recovers: bool) {
        let probed = self.probed;
        let entry = probed.entry(rule).expect("both grammars have the same entries");
        let _ = probed.run(entry, Manner { recovers, ..Manner::default() }, input, self);
    }

    /// The rules and macros that a case can reach, each with whether one has.
    pub(super) fn rules(&self) -> Vec<(&'a Rule, bool)> {
        let mut reached = vec![false; self.probed.rules.len()];
        for (probe, _) in self.probes().filter(|&(_, has_matched)| has_matched) {
            if let Role::Call(rule) | Role::Macro(rule) = probe.role {
                reached[rule] = true;
            }
        }
        self.probed.rules.iter().zip(reached).filter(|(rule, _)| !rule.needs_hooks).collect()
    }

    /// The same for their alternatives and the literals of their lists. One in a macro counts
    /// once, however often that is used.
    pub(super) fn alternatives(&self) -> Vec<(&'a Probe, bool)> {
        let (mut alternatives, mut indices) = (Vec::new(), HashMap::new());
        for (probe, has_matched) in self.probes() {
            let literal = match probe.role {
                Role::Literal => Some(&probe.text),
                Role::Alternative(_) => None,
                _ => continue,
            };
            let index = *indices.entry((probe.rule, &probe.spot, literal)).or_insert_with(|| {
                alternatives.push((probe, false));
                alternatives.len() - 1
            });
            alternatives[index].1 |= has_matched;
        }
        alternatives.retain(|(probe, _)| !self.probed.rules[probe.rule].needs_hooks);
        alternatives
    }

    fn probes(&self) -> impl Iterator<Item = (&'a Probe, bool)> {
        self.probed.probes.iter().zip(self.matched.iter().copied())
    }
}

impl Observer for Coverage<'_> {
    fn enter(&mut self, _: u32, _: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn leave(&mut self, probe: u32, end: Option<usize>) {
        self.matched[probe as usize] |= end.is_some();
    }

    fn derive(&mut self, symbol: u32, _: Range<usize>) -> ControlFlow<()> {
        self.probed.derived(symbol).for_each(|probe| self.matched[probe as usize] = true);
        ControlFlow::Continue(())
    }
}
