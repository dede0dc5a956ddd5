//! Groups the productions whose values can stand in the same place, for tree-types.
//!
//! A `variant` production heads a family of its own, as in Rats!. An alternative that would join
//! two such families gets a node that wraps its value instead.

use super::link::Grammar;
use super::syntax::RuleId;

/// For each rule, its alternatives that pass nodes on: an index in its history, and the rules
/// that make those nodes.
pub(super) type Passes = Vec<Vec<(usize, Vec<RuleId>)>>;

pub(super) struct Families {
    /// Links towards the rule that stands for a family.
    parents: Vec<RuleId>,
    /// The rule that heads a rule's family, if one does.
    pub(super) heads: Vec<Option<RuleId>>,
    /// The alternatives that cannot pass their nodes on.
    pub(super) wrapped: Vec<(RuleId, usize)>,
}

impl Families {
    pub(super) fn apart(grammar: &Grammar) -> Self {
        let heads = grammar.ids().map(|id| grammar.rules[id].is("variant").then_some(id));
        Self { parents: grammar.ids().collect(), heads: heads.collect(), wrapped: Vec::new() }
    }

    pub(super) fn gather(&mut self, passes: &Passes) {
        let variants: Vec<_> = self.heads.iter().flatten().copied().collect();
        variants.into_iter().for_each(|id| self.claim(id, id, passes));
        let mut seen = vec![false; passes.len()];
        (0..passes.len()).for_each(|id| self.settle(id, passes, &mut seen));
        for (id, alternatives) in passes.iter().enumerate() {
            for (index, children) in alternatives {
                if !self.wrapped.contains(&(id, *index)) {
                    self.join(&[&children[..], &[id]].concat());
                }
            }
        }
        // A parent precedes its children, so one pass makes every path short.
        for id in 0..passes.len() {
            self.parents[id] = self.parents[self.parents[id]];
        }
    }

    /// Gives a rule to a head, with all that it passes on and that no other head has.
    fn claim(&mut self, id: RuleId, head: RuleId, passes: &Passes) {
        self.heads[id] = Some(head);
        for (index, children) in &passes[id] {
            if children.iter().any(|&it| self.heads[it].is_some_and(|it| it != head)) {
                self.wrapped.push((id, *index));
                continue;
            }
            for &child in children {
                if self.heads[child].is_none() {
                    self.claim(child, head, passes);
                }
            }
        }
    }

    /// Gives a rule the head of what it passes on. With several, it becomes a head itself.
    fn settle(&mut self, id: RuleId, passes: &Passes, seen: &mut [bool]) {
        if std::mem::replace(&mut seen[id], true) {
            return;
        }
        let children: Vec<_> = passes[id].iter().flat_map(|it| it.1.clone()).collect();
        children.iter().for_each(|&it| self.settle(it, passes, seen));
        match self.heads_of(&children)[..] {
            _ if self.heads[id].is_some() => {}
            [] => {}
            [head] => self.claim(id, head, passes),
            _ => self.claim(id, id, passes),
        }
    }

    fn heads_of(&self, rules: &[RuleId]) -> Vec<RuleId> {
        let mut heads: Vec<_> = rules.iter().filter_map(|&it| self.heads[it]).collect();
        heads.sort_unstable();
        heads.dedup();
        heads
    }

    /// Makes one family of the rules, unless they have different heads.
    pub(super) fn join(&mut self, rules: &[RuleId]) {
        if self.heads_of(rules).len() < 2 {
            for pair in rules.windows(2) {
                let (one, other) = (self.of(pair[0]), self.of(pair[1]));
                self.parents[one.max(other)] = one.min(other);
            }
        }
    }

    /// The first rule of a rule's family.
    pub(super) fn of(&self, mut id: RuleId) -> RuleId {
        while self.parents[id] != id {
            id = self.parents[id];
        }
        id
    }
}
