//! Refuses what Rats! refuses, above all where OOPEG would give it a meaning of its own.

use super::facts::{Facts, is_recursive};
use super::link::{Grammar, Rule, Value};
use super::syntax::{Alternative, Role, RuleId, Term, has, walk};
use crate::problems::Problems;

const ATTRIBUTES: &str = "public protected private transient inline noinline memoized stateful \
    resetting withLocation constant variant explicit verbose noWarnings ignoringCase";
const OPTIONS: &str = "withLocation constant rawTypes verbose noWarnings ignoringCase stateful \
    parser main printer visibility public protected private setOfString flag factory flatten \
    genericAsVoid withParseTree profile dump";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}

pub(super) fn check(grammar: &Grammar, facts: &Facts, problems: &mut Problems) {
    let mut error = |at, message: String| problems.error(at, message, None);
    if grammar.entries().next().is_none() {
        error(Some(grammar.top().name.at), "the top module has no `public` production".into());
    }
    for option in grammar.instances().flat_map(|it| &it.module.options) {
        if !is_among(OPTIONS, &option.text) {
            error(Some(option.at), format!("`{}` is no option of a module", option.text));
        }
    }
    let has_state = grammar.instances().any(|it| has(&it.module.options, "stateful"));
    for (id, rule) in grammar.rules.iter().enumerate() {
        let is_looping = rule.alternatives.iter().any(|it| is_recursive(it, id));
        if is_looping && (rule.is("stateful") || rule.is("resetting")) {
            let message =
                "left recursion in a `stateful` or `resetting` production has no translation";
            error(Some(rule.name.at), message.into());
        }
        for attribute in &rule.attributes {
            let problem = match &*attribute.text {
                name if !is_among(ATTRIBUTES, name) => "is no attribute of a production",
                "stateful" | "resetting" if !has_state => "needs `option stateful(…)` in a module",
                "memoized" if rule.is("transient") || rule.is("inline") => "contradicts another",
                _ => continue,
            };
            error(Some(attribute.at), format!("`{}` {problem}", attribute.text));
        }
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let is_earlier = |it: &&String| {
                rule.alternatives[..index].iter().any(|other| other.name.as_ref() == Some(it))
            };
            if let Some(name) = alternative.name.as_ref().filter(is_earlier) {
                error(alternative.at, format!("another alternative is called `<{name}>`"));
            }
            for term in walk(&alternative.terms, |_| true) {
                if let Some(message) = misuse(term, rule, grammar, facts) {
                    error(alternative.at, message.into());
                }
            }
        }
    }
    for id in left_recursive(grammar, facts) {
        let name = &grammar.rules[id].name;
        let message = format!("Rats! refuses the left recursion of `{}`", name.text);
        let help = "it must be direct, come before the other alternatives, and be in a \
                    `generic`, `void` or text-only production";
        problems.error(Some(name.at), message, Some(help.into()));
    }
}

fn misuse(term: &Term, rule: &Rule, grammar: &Grammar, facts: &Facts) -> Option<&'static str> {
    let has_no_value = |term: &Term| match term {
        Term::Rule(id) => grammar.rules[*id].value == Value::Void,
        _ => matches!(term, Term::Code(..) | Term::Marker(_)),
    };
    Some(match term {
        Term::Marker(_) if rule.value != Value::Generic => {
            "a node marker needs a `generic` production"
        }
        Term::Repeat(term, _, None) if facts.is_nullable(term) => {
            "this repeats something that can match nothing"
        }
        Term::Bind(_, term) | Term::Match(_, term) if has_no_value(term) => {
            "this binds or compares something that has no value"
        }
        Term::Code(Role::Predicate, code) if code.text.trim().is_empty() => {
            "this semantic predicate is empty"
        }
        _ => return None,
    })
}

/// The rules on cycles of calls at one position, apart from the cycles that Rats! makes loops of.
fn left_recursive(grammar: &Grammar, facts: &Facts) -> Vec<RuleId> {
    let calls_of = |id| {
        let rule: &Rule = &grammar.rules[id];
        let loops = rule.alternatives.iter().take_while(|it| is_recursive(it, id)).count();
        let can_loop = matches!(rule.value, Value::Generic | Value::Void) || facts.text_only[id];
        let skipped = if can_loop && loops < rule.alternatives.len() { loops } else { 0 };
        first_calls(&rule.alternatives[skipped..], facts)
    };
    let calls: Vec<Vec<RuleId>> = grammar.ids().map(calls_of).collect();
    let is_on_cycle = |&start: &RuleId| {
        let mut seen = vec![false; calls.len()];
        let mut pending = calls[start].clone();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                pending.extend(&calls[id]);
            }
        }
        seen[start]
    };
    grammar.ids().filter(is_on_cycle).collect()
}

fn first_calls(alternatives: &[Alternative], facts: &Facts) -> Vec<RuleId> {
    fn of_term(term: &Term, facts: &Facts) -> Vec<RuleId> {
        match term {
            Term::Rule(id) => vec![*id],
            Term::Group(alternatives) => first_calls(alternatives, facts),
            _ => term.parts().into_iter().flat_map(|it| of_term(it, facts)).collect(),
        }
    }
    let leading = alternatives.iter().flat_map(|Alternative { terms, .. }| {
        let empty = terms.iter().take_while(|it| facts.is_nullable(it)).count();
        terms.iter().take(empty + 1)
    });
    leading.flat_map(|it| of_term(it, facts)).collect()
}
