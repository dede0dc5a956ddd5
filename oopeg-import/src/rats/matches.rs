//! Translates string matches to plain PEG.
//!
//! `"for":Word` compares the value of `Word`. Where that value comes from one piece of text, as
//! in `String Word = Letters Spacing;`, the match is `Word` with that piece pinned down:
//! `WORD<Text> == Text ![a-z] _;`. The guard is in the macro if all texts need the same one.

use std::collections::BTreeMap;

use super::facts::{Facts, references};
use super::link::{Grammar, Rule, Value};
use super::proof::{self, Guard};
use super::syntax::{Role, RuleId, Term, walk};

/// How many productions a value may be passed through.
const MAX_PASSES: usize = 32;

#[derive(Default)]
pub(super) struct Matches {
    /// The rules that get a macro.
    pub(super) macros: BTreeMap<RuleId, Macro>,
    /// The rules that guards name, which cannot be private.
    pub(super) exposed: Vec<RuleId>,
    /// Whether the translation of the first entry reaches each rule.
    pub(super) used: Vec<bool>,
}

pub(super) struct Macro {
    /// The index of the term that gives the rule its value.
    pub(super) value: usize,
    /// The rule whose macro stands for that term, if the term is not itself the text.
    pub(super) inner: Option<RuleId>,
    /// The guard that all texts share, in the innermost macro.
    pub(super) guard: Option<Guard>,
}

/// A match that is plain PEG.
pub(super) struct Proven {
    /// The rules through which the value passes, outermost first, with the index of its term.
    pub(super) path: Vec<(RuleId, usize)>,
    pub(super) guard: Guard,
    pub(super) ignore_case: bool,
}

impl Matches {
    pub(super) fn of(grammar: &Grammar, facts: &Facts) -> Self {
        let mut matches = Self { used: used(grammar, facts), ..Self::default() };
        for rule in &grammar.rules {
            for term in walk(rule.written_terms(), |_| true) {
                if let Term::Match(text, operand) = term
                    && let Some(proven) = prove(&text.text, operand, rule, grammar, facts)
                {
                    matches.add(&proven);
                }
            }
        }
        matches
    }

    fn add(&mut self, Proven { path, guard, .. }: &Proven) {
        self.exposed.extend(references(walk(guard.iter().flatten(), |_| true)));
        if guard.is_empty() {
            return;
        }
        for (index, &(rule, value)) in path.iter().enumerate() {
            let inner = path.get(index + 1).map(|it| it.0);
            let shared = inner.is_none().then(|| guard.clone());
            let entry = self.macros.entry(rule);
            let known = entry.or_insert_with(|| Macro { value, inner, guard: shared.clone() });
            known.guard.take_if(|it| Some(&*it) != shared.as_ref());
        }
    }
}

fn used(grammar: &Grammar, facts: &Facts) -> Vec<bool> {
    let mut used = vec![false; grammar.rules.len()];
    let mut pending: Vec<_> = grammar.entries().take(1).map(|id| (id, Term::Rule(id))).collect();
    while let Some((within, term)) = pending.pop() {
        let proven = match &term {
            Term::Match(text, it) => prove(&text.text, it, &grammar.rules[within], grammar, facts),
            _ => None,
        };
        let next: Vec<&Term> = match (&term, &proven) {
            (&Term::Rule(id), _) => {
                let is_new = !std::mem::replace(&mut used[id], true);
                pending.extend(
                    grammar.rules[id].terms().filter(|_| is_new).map(|it| (id, it.clone())),
                );
                continue;
            }
            (_, Some(Proven { path, guard, .. })) => {
                let around = path.iter().filter(|_| !guard.is_empty()).flat_map(|&(id, value)| {
                    let terms = &grammar.rules[id].alternatives[0].terms;
                    terms[..value].iter().chain(&terms[value + 1..])
                });
                around.chain(guard.iter().flatten()).collect()
            }
            _ => term.parts(),
        };
        pending.extend(next.into_iter().map(|it| (within, it.clone())));
    }
    used
}

/// The plain form of a match that stands in the rule `within`.
pub(super) fn prove<'a>(
    text: &str,
    mut operand: &'a Term,
    within: &Rule,
    grammar: &'a Grammar,
    facts: &Facts,
) -> Option<Proven> {
    let ignore_case = grammar.ignores_case(within);
    let mut path = Vec::new();
    while !is_text(operand, facts) {
        let &Term::Rule(id) = operand else { return None };
        let rule = &grammar.rules[id];
        let index = value_index(rule, grammar).filter(|_| path.len() < MAX_PASSES)?;
        path.push((id, index));
        operand = rule.alternatives[0].terms[index].unbound();
    }
    let guard = proof::guard(operand, text, ignore_case, (grammar, facts))?;
    Some(Proven { path, guard, ignore_case })
}

/// Whether a term's value is the text that it matches.
fn is_text(term: &Term, facts: &Facts) -> bool {
    match term {
        Term::Text(_) => true,
        Term::Rule(id) => facts.text_only[*id],
        Term::Group(alternatives) => alternatives.iter().all(|it| {
            let mut consuming = it.terms.iter().filter(|it| !it.is_lookahead());
            consuming.next().is_some_and(|it| is_text(it, facts)) && consuming.next().is_none()
        }),
        _ => false,
    }
}

/// The term whose value a production of one alternative passes on.
fn value_index(rule: &Rule, grammar: &Grammar) -> Option<usize> {
    let [alternative] = &rule.alternatives[..] else { return None };
    let terms = &alternative.terms;
    let is_opaque = |it: &&Term| it.computes_value() || matches!(it, Term::Match(..));
    let all = walk(terms, |_| true);
    if rule.value != Value::Text || all.iter().any(is_opaque) {
        return None;
    }
    if all.iter().any(|it| it.binds_value()) {
        let is_only = all.iter().filter(|it| it.binds_value()).count() == 1;
        return terms.iter().position(Term::binds_value).filter(|_| is_only);
    }
    let has_value = |&index: &usize| match &terms[index] {
        Term::Rule(id) => grammar.rules[*id].value != Value::Void,
        Term::Void(_) | Term::Code(Role::Action | Role::Predicate, _) => false,
        term => !term.is_lookahead(),
    };
    let mut values = (0..terms.len()).filter(has_value);
    values.next().filter(|_| values.next().is_none())
}
