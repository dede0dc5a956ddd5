//! Warns of another tool's notation that happens to be valid here, with another meaning.

use std::collections::HashSet;

use crate::files::{Files, Place};
use crate::grammar::{Expr, ExprKind, Grammar};
use crate::report::{Lint, Report};

pub(super) struct Lookalikes<'a> {
    files: &'a Files,
    rules: HashSet<&'a str>,
}

impl<'a> Lookalikes<'a> {
    pub(super) fn new(grammar: &'a Grammar, files: &'a Files) -> Self {
        Self { files, rules: grammar.rules.iter().map(|rule| &*rule.item.name).collect() }
    }

    /// Looks at one expression, and not inside it.
    pub(super) fn check(&self, expr: &Expr, report: &mut Report) {
        let mut warn = |at, message, help| {
            report.warning(Lint::ForeignSyntax, at, message).help(help);
        };
        match &expr.kind {
            ExprKind::Class(class) if self.holds_expression(&class.1) => warn(
                expr.at,
                "this is a class of characters, not an option",
                "write `e?` where EBNF writes `[ e ]`",
            ),
            ExprKind::Sequence(items) => {
                for tildes in items.windows(3).filter_map(|items| self.tildes(&items[1])) {
                    warn(
                        tildes,
                        "the text between these tildes is a regular expression",
                        "write `a b c` where pest writes `a ~ b ~ c`",
                    );
                }
                for range in items.windows(4).filter_map(|items| self.range(items)) {
                    warn(
                        range,
                        "this is no range: each dot matches any character",
                        "write `[a-z]` where pest and ANTLR write `'a'..'z'`",
                    );
                }
            }
            _ => {}
        }
    }

    /// Whether a literal or a rule's name stands between the delimiters, with a space on each side.
    fn holds_expression(&self, terminal: &str) -> bool {
        let inner = terminal.get(1..terminal.len() - 1).unwrap_or_default();
        let Some(inner) = inner.strip_prefix(' ').and_then(|it| it.strip_suffix(' ')) else {
            return false;
        };
        let inner = inner.trim().trim_end_matches(['*', '+', '?']);
        let is_quoted =
            |quote| inner.len() > 2 && inner.starts_with(quote) && inner.ends_with(quote);
        is_quoted('\'') || is_quoted('"') || self.rules.contains(inner)
    }

    fn tildes(&self, item: &Expr) -> Option<Place> {
        matches!(&item.kind, ExprKind::Regex(regex) if self.holds_expression(&regex.written))
            .then_some(item.at)
    }

    /// `'a'..'z'`, with nothing between the four.
    fn range(&self, items: &[Expr]) -> Option<Place> {
        let [low, first, second, high] = items else { return None };
        let is_bound = |expr: &Expr| self.files.text(expr.at).starts_with('\'');
        let touch = |pair: &[Expr]| {
            pair[0].at.file == pair[1].at.file && pair[0].at.span.end == pair[1].at.span.start
        };
        let is_range = items.windows(2).all(touch)
            && [first, second].iter().all(|dot| self.files.text(dot.at) == ".")
            && is_bound(low)
            && is_bound(high);
        is_range.then_some(Place { span: low.at.span.join(high.at.span), ..low.at })
    }
}
