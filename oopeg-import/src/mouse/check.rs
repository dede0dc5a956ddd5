//! Refuses a grammar that is not well-formed in Ford's sense, as Mouse does: one with left
//! recursion, or with a repetition of what can be empty.

use super::Report;
use super::syntax::{Expr, Grammar, Kind, RuleId};

/// How an expression might end. `false` is a guarantee.
#[derive(Clone, Copy, Default, PartialEq)]
struct Outcomes {
    empty: bool,
    consumes: bool,
    fails: bool,
}

impl Outcomes {
    const EMPTY: Self = Self { empty: true, consumes: false, fails: false };
    const FAILS: Self = Self { empty: false, consumes: false, fails: true };

    fn of(expr: &Expr, rules: &[Self]) -> Self {
        let parts = expr.parts().iter().map(|part| Self::of(part, rules));
        if let Kind::Choice(_) = expr.kind {
            return parts.fold(Self::FAILS, Self::or);
        }
        let inner = parts.fold(Self::EMPTY, Self::then);
        match expr.kind {
            Kind::Call(id) => rules[id],
            Kind::Text(_) | Kind::Set(_) => Self { consumes: true, ..Self::FAILS },
            Kind::Optional(_) => inner.or(Self::EMPTY),
            Kind::Repeat(_, 0) => Self { empty: inner.fails, fails: false, ..inner },
            Kind::And(_) => inner.negated().negated(),
            Kind::Not(_) => inner.negated(),
            Kind::Hook(..) => Self { fails: true, ..inner },
            Kind::Sequence(_) | Kind::Choice(_) | Kind::Repeat(..) => inner,
        }
    }

    fn succeeds(self) -> bool {
        self.empty || self.consumes
    }

    fn negated(self) -> Self {
        Self { empty: self.fails, consumes: false, fails: self.succeeds() }
    }

    fn then(self, next: Self) -> Self {
        Self {
            empty: self.empty && next.empty,
            consumes: (self.consumes && next.succeeds()) || (self.empty && next.consumes),
            fails: self.fails || (self.succeeds() && next.fails),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            empty: self.empty || (self.fails && other.empty),
            consumes: self.consumes || (self.fails && other.consumes),
            fails: self.fails && other.fails,
        }
    }
}

pub(super) fn check(grammar: &Grammar, report: &mut Report) {
    let outcomes = grammar.solve(|id, rules| Outcomes::of(&grammar.rules[id].body, rules));
    for expr in grammar.rules.iter().flat_map(|rule| rule.body.all(true)) {
        if let Kind::Repeat(body, _) = &expr.kind
            && Outcomes::of(body, &outcomes).empty
        {
            let help = "Mouse refuses it too; make the repeated part consume a character";
            report.error(&expr.at, "this repeats what can be empty", help);
        }
    }
    let firsts: Vec<_> = grammar.rules.iter().map(|it| first_calls(&it.body, &outcomes)).collect();
    let mut search = Search { grammar, firsts: &firsts, marks: vec![Mark::New; firsts.len()] };
    (0..firsts.len()).for_each(|id| search.visit(id, report));
}

/// The calls that may come before anything is consumed.
fn first_calls<'a>(expr: &'a Expr, rules: &[Outcomes]) -> Vec<&'a Expr> {
    let stops = |item: &Expr| !Outcomes::of(item, rules).empty;
    let parts = match &expr.kind {
        Kind::Call(_) => return vec![expr],
        Kind::Sequence(items) => items.split_inclusive(stops).next().unwrap_or_default(),
        _ => expr.parts(),
    };
    parts.iter().flat_map(|part| first_calls(part, rules)).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    Open,
    Done,
}

/// A depth-first search for the calls that close a left recursion.
struct Search<'a> {
    grammar: &'a Grammar,
    firsts: &'a [Vec<&'a Expr>],
    marks: Vec<Mark>,
}

impl Search<'_> {
    fn visit(&mut self, root: RuleId, report: &mut Report) {
        let mut path = Vec::new();
        if self.marks[root] == Mark::New {
            path.push((root, self.firsts[root].iter()));
        }
        while let Some((id, calls)) = path.last_mut() {
            self.marks[*id] = Mark::Open;
            let Some((callee, call)) = calls.find_map(|it| Some((it.call()?, it))) else {
                self.marks[*id] = Mark::Done;
                path.pop();
                continue;
            };
            match self.marks[callee] {
                Mark::New => path.push((callee, self.firsts[callee].iter())),
                Mark::Open => {
                    let message =
                        format!("`{}` is left-recursive", self.grammar.rules[callee].name);
                    let help = "Mouse 1.9 refuses that; OOPEG does not, so add it after the import";
                    report.error(&call.at, message, help);
                }
                Mark::Done => {}
            }
        }
    }
}
