//! What is true of each production of a linked grammar.

use super::link::{Grammar, Rule, Value};
use super::syntax::{Alternative, Role, RuleId, Term, matched};

pub(super) struct Facts {
    /// `false` is a guarantee that it consumes input; `true` is only a possibility.
    nullable: Vec<bool>,
    /// Its value is all the text that it matches.
    pub(super) text_only: Vec<bool>,

    /// For each space, the production that is to be its `_`.
    pub(super) spacing: Vec<Option<RuleId>>,
}

/// Starts with `initial` for every rule, and asks again about those that have it until none change.
pub(super) fn fixed_point(
    grammar: &Grammar,
    initial: bool,
    ask: impl Fn(RuleId, &[bool]) -> bool,
) -> Vec<bool> {
    let mut table = vec![initial; grammar.rules.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for id in grammar.ids().rev().chain(grammar.ids()) {
            if table[id] == initial && ask(id, &table) != initial {
                table[id] = !initial;
                changed = true;
            }
        }
    }
    table
}

/// The rules to which some of these very terms refer.
pub(super) fn references(terms: Vec<&Term>) -> impl Iterator<Item = RuleId> {
    terms.into_iter().filter_map(|term| if let Term::Rule(id) = term { Some(*id) } else { None })
}

/// Whether an alternative of a rule begins with that rule.
pub(super) fn is_recursive(alternative: &Alternative, rule: RuleId) -> bool {
    let first = alternative.terms.first().map(|term| match term {
        Term::Void(term) => term,
        term => term.unbound(),
    });
    first == Some(&Term::Rule(rule))
}

impl Facts {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let rules = &grammar.rules;
        let nullable = fixed_point(grammar, false, |id, table| {
            rules[id].alternatives.iter().any(|it| it.terms.iter().all(|it| is_nullable(it, table)))
        });
        let text_only = fixed_point(grammar, true, |id, table| {
            let is_text = |term: &&Term| match term {
                Term::Rule(id) => table[*id],
                _ => !term.binds_value() && !term.computes_value(),
            };
            rules[id].value == Value::Text && matched(rules[id].terms()).iter().all(is_text)
        });
        let spacing = spacing(grammar, &nullable);
        Self { nullable, text_only, spacing }
    }

    pub(super) fn is_nullable(&self, term: &Term) -> bool {
        is_nullable(term, &self.nullable)
    }

    /// Whether a reference in a rule is written as `_`.
    pub(super) fn is_spacing(&self, term: &Term, within: &Rule) -> bool {
        matches!(term, Term::Rule(id) if self.spacing[within.space] == Some(*id))
    }
}

fn is_nullable(term: &Term, rules: &[bool]) -> bool {
    match term {
        Term::Character(_) | Term::Text(_) | Term::Class(_) | Term::Category(_) => false,
        Term::Any | Term::Name(_) => false,
        Term::Code(role, _) => *role != Role::Scan,
        Term::Null | Term::Marker(_) | Term::And(_) | Term::Not(_) => true,
        Term::Rule(id) => rules[*id],
        Term::Group(it) => it.iter().any(|it| it.terms.iter().all(|it| is_nullable(it, rules))),
        Term::Repeat(term, min, _) => *min == 0 || is_nullable(term, rules),
        Term::Void(term) | Term::Bind(_, term) => is_nullable(term, rules),
        Term::Match(text, term) => text.text.is_empty() && is_nullable(term, rules),
    }
}

/// For each space, its most used `void` production that may be empty and can skip a blank.
/// The choice moves only spans and the places of errors, and never a verdict.
fn spacing(grammar: &Grammar, nullable: &[bool]) -> Vec<Option<RuleId>> {
    let skips_blank = fixed_point(grammar, false, |id, table| {
        matched(grammar.rules[id].terms()).iter().any(|term| match term {
            Term::Character(c) => *c == ' ',
            Term::Text(text) => text == " ",
            Term::Class(ranges) => ranges.iter().any(|it| (it.0..=it.1).contains(&' ')),
            Term::Rule(id) => table[*id],
            _ => false,
        })
    });
    let is_candidate =
        |&id: &RuleId| grammar.rules[id].value == Value::Void && nullable[id] && skips_blank[id];
    let choose = |space| {
        let users = grammar.rules.iter().filter(|it| it.space == space && it.value != Value::Void);
        let mut uses: Vec<_> =
            references(matched(users.flat_map(Rule::terms))).filter(is_candidate).collect();
        uses.sort_unstable();
        uses.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map(|run| run[0])
    };
    (0..grammar.spaces.len()).map(choose).collect()
}
