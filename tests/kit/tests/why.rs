//! What is said of a rejected input, against a recognizer that knows neither order nor greed.

use std::collections::{BTreeMap, BTreeSet};

use oopeg_gen::Config;
use oopeg_gen::internal::why::{Cause, Question, why_str};
use oopeg_runtime::{ErrorKind, Source};
use oopeg_testkit::differential::offset;
use oopeg_testkit::model::{Expr, Grammar};
use oopeg_testkit::{general, random, sentences};

const SEEDS: u64 = 120;
const GENERAL_SEEDS: u64 = 30;
const LONGEST_INPUT: usize = 16;

type Ends = BTreeSet<usize>;

/// Finds every end of every rule at every position.
struct Unordered<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    known: BTreeMap<(usize, usize), Ends>,
    /// Whether it has let something pass that it cannot judge, and so may accept too much.
    is_generous: bool,
}

impl Unordered<'_> {
    fn accepts(&mut self) -> bool {
        let grammar = self.grammar;
        self.known.insert((0, 0), Ends::new());
        loop {
            let before = self.known.clone();
            for &(rule, pos) in before.keys().rev() {
                let ends = self.ends(&grammar.rules[rule].body, pos);
                self.known.insert((rule, pos), ends);
            }
            if self.known == before {
                return self.known[&(0, 0)].contains(&self.input.len());
            }
        }
    }

    fn after(&mut self, expr: &Expr, starts: &Ends) -> Ends {
        starts.iter().flat_map(|&pos| self.ends(expr, pos)).collect()
    }

    fn ends(&mut self, expr: &Expr, pos: usize) -> Ends {
        let (input, here) = (self.input, Ends::from([pos]));
        let rest = &input[pos..];
        let text = |text: &str| rest.starts_with(text).then_some(pos + text.len());
        let one = |fits: &dyn Fn(char) -> bool| {
            rest.chars().take(1).filter(|&c| fits(c)).map(|c| pos + c.len_utf8()).collect()
        };
        let run = |c: char| pos + rest.len() - rest.trim_start_matches(c).len();
        match expr {
            Expr::Literal(it) => text(it).into_iter().collect(),
            Expr::Folded(it) => {
                let found = rest.get(..it.len()).filter(|s| s.to_lowercase() == it.to_lowercase());
                found.and_then(text).into_iter().collect()
            }
            Expr::List(texts) => texts.iter().filter_map(|it| text(it)).max().into_iter().collect(),
            Expr::Class(members, negated) => one(&|c| members.contains(c) != *negated),
            Expr::Any => one(&|_| true),
            Expr::Regex if run('a') == pos => one(&|c| c == 'c'),
            Expr::Regex => [run('a') + usize::from(input[run('a')..].starts_with('b'))].into(),
            Expr::Call(rule) => self.known.entry((*rule, pos)).or_default().clone(),
            Expr::Spacing if self.grammar.spacing.is_none() => (pos..=run(' ')).collect(),
            Expr::Commit => here,
            Expr::Sequence(items) => items.iter().fold(here, |ends, item| self.after(item, &ends)),
            Expr::Choice(options) | Expr::Union(options) => {
                options.iter().flat_map(|it| self.ends(it, pos)).collect()
            }
            Expr::Optional(body) => &self.ends(body, pos) | &here,
            Expr::Repeat(body, min, max) => {
                let mut all = (0..*min).fold(here, |ends, _| self.after(body, &ends));
                let mut fresh = all.clone();
                for _ in *min..max.unwrap_or(min + rest.len() as u32) {
                    fresh = &self.after(body, &fresh) - &all;
                    all.extend(&fresh);
                }
                all
            }
            Expr::Label(_, body) => self.ends(body, pos),
            _ => {
                self.is_generous = true;
                match expr {
                    Expr::And(_) | Expr::Not(_) => here,
                    Expr::Push(body) => self.ends(body, pos),
                    _ => (pos..=input.len()).filter(|&end| input.is_char_boundary(end)).collect(),
                }
            }
        }
    }
}

fn check(grammar: &Grammar, input: &str, offset: u32) -> Cause {
    let (text, source) = (grammar.to_string(), Source::new("input", input));
    let question =
        Question { rule: "R0", input: &source, offset, limits: &|it| it.max_chart(100_000) };
    let answer = why_str(&text, &question).unwrap();
    let mut unordered = Unordered { grammar, input, known: BTreeMap::new(), is_generous: false };
    let (accepts, context) = (unordered.accepts(), format!("{answer:?} on {input:?}\n{text}"));
    match answer.cause {
        Cause::Elsewhere => assert!(!accepts || unordered.is_generous, "{context}"),
        Cause::Untraced => assert!(accepts && unordered.is_generous, "{context}"),
        // A cycle that pushes and consumes nothing has no end of contexts.
        Cause::Limit => assert!(text.contains("@push"), "{context}"),
        _ => assert!(accepts && answer.notes[0].location().is_some(), "{context}"),
    }
    answer.cause
}

#[test]
fn a_culprit_is_named_just_if_the_unordered_grammar_accepts() {
    let mut causes: BTreeMap<Cause, usize> = BTreeMap::new();
    let plain = (0..SEEDS).map(|seed| (seed, random::grammar(seed)));
    let mixed = (0..GENERAL_SEEDS).map(|seed| (seed, general::mixed(seed)));
    for (seed, grammar) in plain.chain(mixed) {
        let loaded = Config::new().load_str(&grammar.to_string()).unwrap();
        let mut parser = loaded.parser("R0").unwrap();
        if parser.needed_hooks().next().is_some() {
            continue;
        }
        for input in sentences::inputs(&grammar, seed, 10) {
            if input.len() <= LONGEST_INPUT
                && let Err(error) = parser.recognize(&input)
                && error.kind() == ErrorKind::Syntax
            {
                *causes.entry(check(&grammar, &input, offset(&error) as u32)).or_default() += 1;
            }
        }
    }
    for cause in [Cause::Order, Cause::Greed, Cause::LeftRecursion, Cause::Commit, Cause::Elsewhere]
    {
        assert!(causes.contains_key(&cause), "no {cause:?} in {causes:?}");
    }
}
