//! Lists the forms that each rule takes, as its callers make it skip spacing and make pairs or not.
//!
//! Every rule has the form that it has as a start rule, with the rule's own index. It gets another
//! only where a caller makes a difference that can be seen.

use super::solve;
use super::syntax::{Grammar, Kind, Modifier, Node, Rule, RuleId};

/// A position in [`Forms::all`].
pub(super) type FormId = usize;

/// pest's atomicity.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// Spacing is skipped, and rules make pairs.
    Spaced,
    /// Rules make pairs.
    Compound,
    /// Only rules marked `$` or `!` make pairs.
    Atomic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Form {
    pub(super) rule: RuleId,
    pub(super) is_node: bool,
    /// The last of the modes that give its body the same meaning.
    pub(super) mode: Mode,
}

pub(super) struct Forms<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) all: Vec<Form>,
    /// For each rule, its forms.
    pub(super) of_rule: Vec<Vec<FormId>>,
    /// For each rule, whether `Spaced` differs from `Compound` in its body.
    skips: Vec<bool>,
    /// The same for `Compound` and `Atomic`.
    nests: Vec<bool>,
}

impl<'a> Forms<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let rules = &grammar.rules;
        let has_spacing = !grammar.spacing().is_empty();
        let inherits = |id: RuleId| own_mode(&rules[id]).is_none();
        let skips = solve(rules.len(), false, |id, skips| {
            rules[id].body.all().any(|node| match node.kind {
                Kind::Sequence(_) => has_spacing,
                Kind::Repeat(_, count) => has_spacing && count.max != Some(1),
                Kind::Call(callee) => inherits(callee) && skips[callee],
                _ => false,
            })
        });
        let nests = solve(rules.len(), false, |id, nests| {
            rules[id].body.matched().filter_map(Node::callee).any(|callee| {
                is_node(&rules[callee], Mode::Compound) != is_node(&rules[callee], Mode::Atomic)
                    || (inherits(callee) && nests[callee])
            })
        });
        let of_rule = (0..rules.len()).map(|id| vec![id]).collect();
        let mut forms = Self { grammar, all: Vec::new(), of_rule, skips, nests };
        forms.all = (0..rules.len()).map(|id| forms.form(id, Mode::Spaced, false)).collect();
        let mut next = 0;
        while let Some(&Form { rule, mode, .. }) = forms.all.get(next) {
            forms.add_callees(&rules[rule].body, mode, false);
            next += 1;
        }
        forms
    }

    pub(super) fn rule(&self, form: FormId) -> &'a Rule {
        &self.grammar.rules[self.all[form].rule]
    }

    /// The form that a call in the body of another stands for.
    pub(super) fn callee(&self, caller: FormId, rule: RuleId, in_predicate: bool) -> FormId {
        let form = self.form(rule, self.all[caller].mode, in_predicate);
        self.find(form).expect("every call has been seen")
    }

    fn find(&self, form: Form) -> Option<FormId> {
        self.of_rule[form.rule].iter().copied().find(|&id| self.all[id] == form)
    }

    fn add_callees(&mut self, node: &Node, mode: Mode, in_predicate: bool) {
        if let Some(form) = node.callee().map(|rule| self.form(rule, mode, in_predicate))
            && self.find(form).is_none()
        {
            self.of_rule[form.rule].push(self.all.len());
            self.all.push(form);
        }
        for child in node.children() {
            self.add_callees(child, mode, in_predicate || node.is_predicate());
        }
    }

    fn form(&self, id: RuleId, caller: Mode, in_predicate: bool) -> Form {
        let rule = &self.grammar.rules[id];
        // A predicate leaves no pairs, so only spacing calls for a second form there.
        let caller = match caller {
            _ if !in_predicate => caller,
            Mode::Compound | Mode::Atomic if own_mode(rule).is_none() && self.skips[id] => {
                Mode::Atomic
            }
            _ => Mode::Spaced,
        };
        let mode = match own_mode(rule).unwrap_or(caller) {
            Mode::Spaced if self.skips[id] => Mode::Spaced,
            Mode::Spaced | Mode::Compound if self.nests[id] => Mode::Compound,
            _ => Mode::Atomic,
        };
        Form { rule: id, is_node: is_node(rule, caller), mode }
    }
}

/// The mode of a rule's body, unless that is its caller's.
fn own_mode(rule: &Rule) -> Option<Mode> {
    match rule.modifier {
        Modifier::Compound => Some(Mode::Compound),
        _ if rule.is_spacing() => Some(Mode::Atomic),
        Modifier::Atomic => Some(Mode::Atomic),
        Modifier::NonAtomic => Some(Mode::Spaced),
        Modifier::None | Modifier::Silent => None,
    }
}

fn is_node(rule: &Rule, caller: Mode) -> bool {
    match rule.modifier {
        Modifier::Silent => false,
        Modifier::None | Modifier::Atomic => caller != Mode::Atomic,
        Modifier::Compound | Modifier::NonAtomic => true,
    }
}
