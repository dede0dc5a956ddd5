//! Writes a model out as text, with a line for each rule unless comments break it. The formatter
//! does the rest.

#[cfg(test)]
mod tests;

use oopeg_gen::internal::{escaped, suffix};
use oopeg_runtime::__private::printable;

use crate::model::{Expr, Item, Rule};
use crate::problems::Origin;

#[derive(Default)]
pub(crate) struct LaidOut {
    pub(crate) text: String,
    /// For each line, the origin of the latest rule.
    origins: Vec<Option<Origin>>,
}

pub(crate) fn lay_out(items: &[Item]) -> LaidOut {
    let mut laid_out = LaidOut::default();
    items.iter().for_each(|item| laid_out.item(item));
    laid_out
}

impl LaidOut {
    /// Where the rule on a line, counted from 1, comes from.
    pub(crate) fn origin(&self, line: usize) -> Option<Origin> {
        *self.origins.get(line - 1)?
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Blank => self.lines("", None),
            Item::Comment(text) => self.lines(&behind("//", text), None),
            Item::Doc(text) => self.lines(&behind("///", text), None),
            Item::Line(text) => self.lines(text, None),
            Item::Rule(it) => {
                let attributes = self.text.lines().rev().take_while(|it| it.starts_with("#["));
                let first = self.origins.len() - attributes.count();
                self.origins[first..].fill(it.origin);
                self.lines(&rule(it), it.origin);
            }
            Item::Block { head, items } => {
                self.lines(&format!("{head} {{"), None);
                items.iter().for_each(|item| self.item(item));
                self.lines("}", None);
            }
        }
    }

    fn lines(&mut self, text: &str, origin: Option<Origin>) {
        for line in text.split('\n') {
            self.text.extend([line, "\n"]);
            self.origins.push(origin.or(self.origins.last().copied().flatten()));
        }
    }
}

fn behind(sign: &str, text: &str) -> String {
    let line = |line: &str| format!("{sign} {}", printable(line.trim_end()));
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

fn rule(Rule { head, body, comment, .. }: &Rule) -> String {
    let comment = comment.as_ref().map_or(String::new(), |text| format!(" {}", behind("//", text)));
    format!("{head} {};{comment}", written(body, Binding::Choice))
}

/// How loosely an expression binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Primary,
    Suffix,
    Prefix,
    Sequence,
    Alternative,
    Choice,
}

fn binding(expr: &Expr) -> Binding {
    match expr {
        Expr::Repeat(..) => Binding::Suffix,
        Expr::And(_) | Expr::Not(_) | Expr::Label(..) => Binding::Prefix,
        Expr::Sequence(items) if !items.is_empty() => Binding::Sequence,
        Expr::Named(..) => Binding::Alternative,
        Expr::Choice(_) => Binding::Choice,
        Expr::Comment(_, body) => binding(body),
        _ => Binding::Primary,
    }
}

/// The text of an expression, in parentheses if it binds more loosely than `at_most`.
fn written(expr: &Expr, at_most: Binding) -> String {
    if binding(expr) > at_most && !matches!(expr, Expr::Comment(..)) {
        return format!("({})", written(expr, Binding::Choice));
    }
    let joined = |items: &[Expr], at_most, separator| {
        items.iter().map(|item| written(item, at_most)).collect::<Vec<_>>().join(separator)
    };
    match expr {
        Expr::Literal(text) if text.contains('\'') && !text.contains('"') => {
            format!("\"{}\"", escaped(text, ""))
        }
        Expr::Literal(text) => format!("'{}'", escaped(text, "'")),
        Expr::Atom(text) => text.clone(),
        Expr::Macro(name, arguments) => {
            format!("{name}<{}>", joined(arguments, Binding::Sequence, ", "))
        }
        Expr::Form(name, operand) => format!("@{name}({})", written(operand, Binding::Choice)),
        Expr::Inline(head, body) => format!("({head} {})", written(body, Binding::Choice)),
        Expr::Repeat(body, 0, Some(1)) => written(body, Binding::Primary) + "?",
        Expr::Repeat(body, min, max) => written(body, Binding::Primary) + &suffix(*min, *max),
        Expr::And(body) => format!("&{}", written(body, Binding::Prefix)),
        Expr::Not(body) => format!("!{}", written(body, Binding::Prefix)),
        Expr::Label(label, body) => format!("{label}:{}", written(body, Binding::Prefix)),
        Expr::Named(name, body) => format!("<{name}> {}", written(body, Binding::Sequence)),
        Expr::Comment(text, body) => above(text, &written(body, at_most)),
        Expr::Sequence(items) if items.is_empty() => "''".into(),
        Expr::Sequence(items) => joined(items, Binding::Prefix, " "),
        Expr::Choice(alternatives) => alternatives.iter().enumerate().map(alternative).collect(),
    }
}

/// A comment stands above the bar.
fn alternative((index, expr): (usize, &Expr)) -> String {
    match expr {
        Expr::Comment(text, body) => above(text, &alternative((index, body))),
        _ if index == 0 => written(expr, Binding::Alternative),
        _ => format!(" / {}", written(expr, Binding::Alternative)),
    }
}

fn above(comment: &str, text: &str) -> String {
    format!("\n{}\n{text}", behind("//", comment))
}
