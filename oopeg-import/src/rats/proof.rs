//! Finds when an expression matches exactly a given text.
//!
//! The expression is run on that text followed by unknown input. What it would go on to ask of
//! that input is left over as a guard: for `[a-z]+` and `for` the guard is `![a-z]`, and for
//! `'>>' / '>='/ '>'` and `>` it is `![>=]`. Every answer is exact; the rest is `None`.

use super::facts::{Facts, is_recursive};
use super::link::Grammar;
use super::syntax::{Alternative, Term, walk};

/// The steps and copied terms that one proof may take.
const FUEL: usize = 20_000;
const MAX_NESTING: usize = 16;

/// Predicates on what follows the text, in alternatives. With none, the text never matches.
pub(super) type Guard = Vec<Vec<Term>>;

pub(super) fn guard(
    term: &Term,
    text: &str,
    ignore_case: bool,
    (grammar, facts): (&Grammar, &Facts),
) -> Option<Guard> {
    if ignore_case && !text.is_ascii() {
        return None;
    }
    let mut run = Run { grammar, facts, text: text.chars().collect(), ignore_case, fuel: FUEL };
    let mut guard = Vec::new();
    for Case { end, rest } in run.term(term, 0)? {
        if end == run.text.len() {
            guard.extend(run.all_empty(&rest)?.into_iter().map(tidy));
        }
    }
    guard.iter().flatten().all(|it| nesting(it) <= MAX_NESTING).then_some(guard)
}

/// One way to succeed, which excludes the others: to match the text up to `end`, provided that
/// `rest` matches after the whole text. Only if `end` is the text's can `rest` consume anything.
#[derive(Clone)]
struct Case {
    end: usize,
    rest: Vec<Term>,
}

struct Run<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    text: Vec<char>,
    ignore_case: bool,
    fuel: usize,
}

impl Run<'_> {
    fn spend(&mut self, terms: &[Term]) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1 + walk(terms, |_| true).len())?;
        Some(())
    }

    fn term(&mut self, term: &Term, at: usize) -> Option<Vec<Case>> {
        self.spend(&[])?;
        if at == self.text.len() {
            let has_code = walk([term], |_| true)
                .iter()
                .any(|it| matches!(it, Term::Code(..) | Term::Match(..)));
            return (!has_code).then(|| vec![Case { end: at, rest: vec![term.clone()] }]);
        }
        let step = |is_match: bool| {
            Vec::from_iter(is_match.then_some(Case { end: at + 1, rest: Vec::new() }))
        };
        match term {
            Term::Character(c) => self.literal(&c.to_string(), at),
            Term::Text(text) => self.literal(text, at),
            Term::Class(ranges) => self
                .test(at, |c| Some(ranges.iter().any(|it| (it.0..=it.1).contains(&c))))
                .map(step),
            Term::Category(category) => self.test(at, |c| category.contains(c)).map(step),
            Term::Any => self.test(at, |_| Some(true)).map(step),
            Term::Null => self.sequence(&[], at),
            Term::Rule(id) => {
                let rule = &self.grammar.rules[*id];
                let loops = |it| is_recursive(it, *id);
                let is_plain = !rule.is("stateful") && !rule.is("resetting");
                (is_plain && !rule.alternatives.iter().any(loops)).then_some(())?;
                self.choice(&rule.alternatives, at)
            }
            Term::Group(alternatives) => self.choice(alternatives, at),
            Term::Repeat(body, min, max) => {
                let first = self.term(body, at)?;
                let none = failure(&first).filter(|_| *min == 0).map(|rest| Case { end: at, rest });
                let more = [Term::Repeat(body.clone(), 0, None)];
                let some = self.then(first, if max.is_none() { &more } else { &[] })?;
                Some(some.into_iter().chain(none).collect())
            }
            Term::And(body) => {
                let peek = |rest: Vec<Term>| {
                    Vec::from_iter((!rest.is_empty()).then(|| Term::And(group(rest).into())))
                };
                let cases = self.term(body, at)?.into_iter();
                Some(cases.map(|it| Case { end: at, rest: peek(it.rest) }).collect())
            }
            Term::Not(body) => {
                let rest = failure(&self.term(body, at)?);
                Some(rest.map(|rest| Case { end: at, rest }).into_iter().collect())
            }
            Term::Void(body) | Term::Bind(_, body) => self.term(body, at),
            Term::Name(_) | Term::Marker(_) | Term::Code(..) | Term::Match(..) => None,
        }
    }

    /// The answer of a test, if it is the same for every character that can stand at a place.
    /// Java takes a few letters beyond ASCII for cases of `i`, `k` and `s`; those must fail.
    fn test(&self, at: usize, accepts: impl Fn(char) -> Option<bool>) -> Option<bool> {
        let c = self.text[at];
        if !self.ignore_case {
            return accepts(c);
        }
        let exotic = match c.to_ascii_lowercase() {
            'i' => "\u{130}\u{131}",
            'k' => "\u{212A}",
            's' => "\u{17F}",
            _ => "",
        };
        let answer = accepts(c.to_ascii_lowercase())?;
        let is_alike = accepts(c.to_ascii_uppercase())? == answer;
        (is_alike && exotic.chars().all(|it| accepts(it) == Some(false))).then_some(answer)
    }

    fn literal(&self, literal: &str, at: usize) -> Option<Vec<Case>> {
        let mut characters = literal.chars();
        let mut end = at;
        while end < self.text.len()
            && let Some(wanted) = characters.next()
        {
            if !self.test(end, |c| Some(c == wanted))? {
                return Some(Vec::new());
            }
            end += 1;
        }
        let beyond = Some(characters.as_str()).filter(|it| !it.is_empty());
        Some(vec![Case { end, rest: beyond.map(|it| Term::Text(it.into())).into_iter().collect() }])
    }

    fn sequence(&mut self, terms: &[Term], at: usize) -> Option<Vec<Case>> {
        self.then(vec![Case { end: at, rest: Vec::new() }], terms)
    }

    fn then(&mut self, mut cases: Vec<Case>, terms: &[Term]) -> Option<Vec<Case>> {
        for term in terms {
            for case in std::mem::take(&mut cases) {
                let next = self.term(term, case.end)?;
                cases.extend(self.after(&case.rest, next)?);
            }
        }
        Some(cases)
    }

    fn after(&mut self, before: &[Term], mut cases: Vec<Case>) -> Option<Vec<Case>> {
        for case in &mut cases {
            case.rest.splice(..0, before.iter().cloned());
            self.spend(&case.rest)?;
        }
        Some(cases)
    }

    fn choice(&mut self, alternatives: &[Alternative], at: usize) -> Option<Vec<Case>> {
        let (mut cases, mut earlier_fail) = (Vec::new(), Vec::new());
        for alternative in alternatives {
            let own = self.sequence(&alternative.terms, at)?;
            let fails = failure(&own);
            cases.extend(self.after(&earlier_fail, own)?);
            let Some(fails) = fails else { break };
            earlier_fail.extend(fails);
        }
        Some(cases)
    }

    /// When the terms succeed and consume nothing.
    fn all_empty(&mut self, terms: &[Term]) -> Option<Guard> {
        if !terms.iter().all(|it| self.facts.is_nullable(it)) {
            return Some(Vec::new());
        }
        let mut guard = vec![Vec::new()];
        for term in terms {
            let next = self.empty(term)?;
            for before in std::mem::take(&mut guard) {
                for after in &next {
                    guard.push([&before[..], after].concat());
                    self.spend(guard.last()?)?;
                }
            }
        }
        Some(guard)
    }

    fn empty(&mut self, term: &Term) -> Option<Guard> {
        self.spend(&[])?;
        let alternatives = match term {
            Term::And(_) | Term::Not(_) => return Some(vec![vec![term.clone()]]),
            Term::Null => return Some(vec![Vec::new()]),
            Term::Void(body) | Term::Bind(_, body) => return self.empty(body),
            Term::Repeat(body, 0, _) => {
                let mut guard = self.all_empty(std::slice::from_ref(body))?;
                guard.extend(not(vec![(**body).clone()]).map(|it| vec![it]));
                return Some(guard);
            }
            Term::Rule(id) => &self.grammar.rules[*id].alternatives,
            Term::Group(alternatives) => alternatives,
            _ => return None,
        };
        let (mut guard, mut earlier_fail) = (Vec::new(), Vec::new());
        for Alternative { terms, .. } in alternatives {
            let is_plain = |it: &&Term| !matches!(it, Term::Code(..) | Term::Match(..));
            walk(terms, |_| true).iter().all(is_plain).then_some(())?;
            guard.extend(self.all_empty(terms)?.iter().map(|it| [&earlier_fail[..], it].concat()));
            let Some(fails) = not(terms.clone()) else { break };
            earlier_fail.push(fails);
        }
        Some(guard)
    }
}

/// When none of the cases holds, unless one always does.
fn failure(cases: &[Case]) -> Option<Vec<Term>> {
    cases.iter().map(|it| not(it.rest.clone())).collect()
}

/// When a sequence fails, unless it plainly cannot.
fn not(mut terms: Vec<Term>) -> Option<Term> {
    loop {
        match terms.pop()? {
            Term::Repeat(_, 0, _) | Term::Null => {}
            Term::Repeat(last, ..) | Term::Bind(_, last) | Term::Void(last) => terms.push(*last),
            Term::Group(mut only) if only.len() == 1 => terms.append(&mut only[0].terms),
            Term::Not(last) if terms.is_empty() => return Some(Term::And(last)),
            last => {
                terms.push(last);
                return Some(Term::Not(group(terms).into()));
            }
        }
    }
}

fn group(mut terms: Vec<Term>) -> Term {
    if terms.len() == 1 {
        return terms.swap_remove(0);
    }
    Term::Group(vec![Alternative { terms, ..Alternative::default() }])
}

fn nesting(term: &Term) -> usize {
    1 + term.parts().into_iter().map(nesting).max().unwrap_or(0)
}

/// Drops predicates that others imply, and joins those on one character: `!'>=' !'>' !'='` is
/// `![>=]`. All of them look at the same place, so their order does not matter.
fn tidy(predicates: Vec<Term>) -> Vec<Term> {
    let (mut ranges, mut kept) = (Vec::new(), Vec::new());
    for predicate in predicates {
        match refused(&predicate) {
            Some(Term::Class(members)) => ranges.extend(members),
            Some(&Term::Character(c)) => ranges.push((c, c)),
            Some(Term::Text(text)) if text.chars().count() == 1 => {
                ranges.extend(text.chars().map(|c| (c, c)));
            }
            _ if kept.contains(&predicate) => {}
            _ => kept.push(predicate),
        }
    }
    ranges.sort_unstable();
    ranges.dedup();
    let is_in_ranges = |c| ranges.iter().any(|it| (it.0..=it.1).contains(&c));
    kept.retain(|it| !matches!(refused(it), Some(Term::Text(it)) if it.starts_with(is_in_ranges)));
    let joined = (!ranges.is_empty()).then(|| Term::Not(Term::Class(ranges).into()));
    joined.into_iter().chain(kept).collect()
}

fn refused(predicate: &Term) -> Option<&Term> {
    if let Term::Not(term) = predicate { Some(term) } else { None }
}
