//! What can be known for certain about an expression from the first characters of the input.
//!
//! Both analyses give up, by saying less, when they run out of fuel or meet recursion.

use crate::charset::CharSet;
use crate::grammar::{Expr, ExprKind, Grammar, Literal, RuleId};

const LONGEST: usize = 32;
const MOST_PREFIXES: usize = 24;
const FUEL: usize = 400;
/// How many calls deep prefixes are sought. That of a recursive rule counts as several.
const DEEPEST: usize = 16;
const RECURSIVE_DEPTH: usize = 6;

/// The possible characters at the start of an input. Anything may follow.
#[derive(Clone, Default)]
pub(super) struct Prefix {
    pub(super) sets: Vec<CharSet>,
    /// Whether the match is known to end here, so that what follows it extends the prefix.
    exact: bool,
}

/// The outcome of an expression on every input with some prefix.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    /// It matches, up to this position if that is known.
    Matches(Option<usize>),
    Fails,
    Unknown,
}

pub(super) struct Prober<'a> {
    grammar: &'a Grammar,
    /// The rules that call themselves, about which nothing is claimed.
    recursive: &'a [bool],
    fuel: usize,
    depth: usize,
    /// How many predicates are open in the run.
    predicates: usize,
}

impl<'a> Prober<'a> {
    pub(super) fn new(grammar: &'a Grammar, recursive: &'a [bool]) -> Self {
        Self { grammar, recursive, fuel: 0, depth: 0, predicates: 0 }
    }

    /// Prefixes such that every input on which the items match in turn has one of them.
    pub(super) fn required(&mut self, items: &[&Expr]) -> Vec<Prefix> {
        self.fuel = FUEL;
        self.sequence(items.iter().copied())
    }

    /// Whether the expression matches every input that has this prefix.
    pub(super) fn surely_matches(&mut self, expr: &Expr, prefix: &Prefix) -> bool {
        self.fuel = FUEL;
        matches!(self.run(expr, &prefix.sets, Some(0)), Verdict::Matches(_))
    }

    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    fn body(&self, id: RuleId) -> Option<&'a Expr> {
        (!self.recursive[id]).then(|| &self.grammar.rules[id].body)
    }

    fn prefixes(&mut self, expr: &Expr) -> Vec<Prefix> {
        let exact = |sets| Prefix { sets, exact: true };
        let literal = |literal: &Literal| Prefix {
            sets: literal.sets().take(LONGEST).collect(),
            exact: literal.text.len() <= LONGEST,
        };
        let found = match &expr.kind {
            _ if !self.spend() => vec![],
            ExprKind::Literal(it) => vec![literal(it)],
            ExprKind::List(literals) => {
                literals.iter().take(MOST_PREFIXES + 1).map(literal).collect()
            }
            ExprKind::Class(class) => vec![exact(vec![class.0.clone()])],
            ExprKind::And(_) | ExprKind::Not(_) | ExprKind::Commit => vec![exact(Vec::new())],
            // Even a recursive rule matches only what its body does.
            ExprKind::Call(id) if self.depth < DEEPEST => {
                let step = if self.recursive[*id] { RECURSIVE_DEPTH } else { 1 };
                self.depth += step;
                let found = self.prefixes(&self.grammar.rules[*id].body);
                self.depth -= step;
                found
            }
            ExprKind::Label(_, body)
            | ExprKind::Expansion(_, body)
            | ExprKind::Push(body)
            | ExprKind::Test(_, body) => self.prefixes(body),
            ExprKind::Optional(body) => [self.prefixes(body), vec![exact(Vec::new())]].concat(),
            ExprKind::Repeat { body, min: 1.., .. } => {
                self.prefixes(body).into_iter().map(|it| Prefix { exact: false, ..it }).collect()
            }
            ExprKind::Sequence(items) => self.sequence(items.iter()),
            ExprKind::Choice(alternatives) => alternatives
                .iter()
                .take(MOST_PREFIXES + 1)
                .flat_map(|it| self.prefixes(&it.expr))
                .collect(),
            _ => vec![],
        };
        if found.is_empty() || found.len() > MOST_PREFIXES {
            vec![Prefix::default()]
        } else {
            found
        }
    }

    fn sequence<'e>(&mut self, items: impl Iterator<Item = &'e Expr>) -> Vec<Prefix> {
        let mut found = vec![Prefix { sets: Vec::new(), exact: true }];
        for item in items {
            let (open, mut longer): (Vec<Prefix>, Vec<Prefix>) =
                found.iter().cloned().partition(|it| it.exact);
            if open.is_empty() {
                break;
            }
            for next in self.prefixes(item) {
                longer.extend(open.iter().map(|it| Prefix {
                    sets: [&it.sets[..], &next.sets].concat(),
                    exact: next.exact,
                }));
            }
            if longer.len() > MOST_PREFIXES || longer.iter().any(|it| it.sets.len() > LONGEST) {
                found.iter_mut().for_each(|it| it.exact = false);
                break;
            }
            found = longer;
        }
        found
    }

    /// Runs an expression at a position, which is `None` if it is not known.
    fn run(&mut self, expr: &Expr, input: &[CharSet], at: Option<usize>) -> Verdict {
        match &expr.kind {
            _ if !self.spend() => Verdict::Unknown,
            ExprKind::Literal(literal) => characters(literal.sets(), input, at),
            ExprKind::Class(class) => characters([class.0.clone()].into_iter(), input, at),
            ExprKind::List(literals) => {
                let verdicts =
                    literals.iter().take(FUEL).map(|literal| characters(literal.sets(), input, at));
                match verdicts.filter(|&verdict| verdict != Verdict::Fails).collect::<Vec<_>>()[..]
                {
                    [] if literals.len() <= FUEL => Verdict::Fails,
                    [only] if literals.len() <= FUEL => only,
                    ref several if several.iter().any(|it| matches!(it, Verdict::Matches(_))) => {
                        Verdict::Matches(None)
                    }
                    _ => Verdict::Unknown,
                }
            }
            ExprKind::Call(id) => {
                self.body(*id).map_or(Verdict::Unknown, |body| self.run(body, input, at))
            }
            ExprKind::Label(_, body)
            | ExprKind::Expansion(_, body)
            | ExprKind::Spacing(body)
            | ExprKind::Push(body) => self.run(body, input, at),
            ExprKind::And(body) | ExprKind::Not(body) => match self.look_ahead(body, input, at) {
                Verdict::Unknown => Verdict::Unknown,
                verdict if (verdict == Verdict::Fails) == matches!(expr.kind, ExprKind::Not(_)) => {
                    Verdict::Matches(at)
                }
                _ => Verdict::Fails,
            },
            ExprKind::Optional(body) => self.repeat(body, (0, 1), input, at),
            ExprKind::Repeat { body, min, max } => {
                self.repeat(body, (*min, max.unwrap_or(u32::MAX)), input, at)
            }
            ExprKind::Sequence(items) => {
                items.iter().fold(Verdict::Matches(at), |verdict, item| match verdict {
                    Verdict::Matches(at) => self.run(item, input, at),
                    other => other,
                })
            }
            ExprKind::Choice(alternatives) => {
                let mut doubt = false;
                for alternative in alternatives.iter().take(FUEL) {
                    match self.run(&alternative.expr, input, at) {
                        Verdict::Matches(_) if doubt => return self.despite_doubt(),
                        verdict @ Verdict::Matches(_) => return verdict,
                        verdict => doubt |= verdict == Verdict::Unknown,
                    }
                }
                if doubt { Verdict::Unknown } else { Verdict::Fails }
            }
            // A failure after `$` ends the parse, so here too nothing later can win.
            // In a predicate it ends only that, which a run does not follow.
            ExprKind::Commit if self.predicates == 0 => Verdict::Matches(at),
            _ => Verdict::Unknown,
        }
    }

    /// The outcome when a branch is unknown and there is another to fall back on. In a predicate
    /// the branch may pass a `$` and fail, and then the parse goes on without the fallback.
    fn despite_doubt(&self) -> Verdict {
        if self.predicates == 0 { Verdict::Matches(None) } else { Verdict::Unknown }
    }

    fn look_ahead(&mut self, body: &Expr, input: &[CharSet], at: Option<usize>) -> Verdict {
        self.predicates += 1;
        let verdict = self.run(body, input, at);
        self.predicates -= 1;
        verdict
    }

    fn repeat(
        &mut self,
        body: &Expr,
        (min, max): (u32, u32),
        input: &[CharSet],
        mut at: Option<usize>,
    ) -> Verdict {
        for count in 0..max {
            match self.run(body, input, at) {
                Verdict::Matches(end) => at = end,
                verdict if count < min => return verdict,
                Verdict::Fails => return Verdict::Matches(at),
                Verdict::Unknown => return self.despite_doubt(),
            }
        }
        Verdict::Matches(at)
    }
}

fn characters(
    wanted: impl Iterator<Item = CharSet>,
    input: &[CharSet],
    mut at: Option<usize>,
) -> Verdict {
    let mut sure = true;
    for set in wanted {
        match at.and_then(|at| input.get(at)) {
            Some(here) if here.without(&set).is_empty() => {}
            Some(here) if here.intersection(&set).is_empty() => return Verdict::Fails,
            Some(_) => sure = false,
            None => return Verdict::Unknown,
        }
        at = at.map(|at| at + 1);
    }
    if sure { Verdict::Matches(at) } else { Verdict::Unknown }
}
