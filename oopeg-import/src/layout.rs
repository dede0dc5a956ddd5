//! Writes a model out as text. A rule that is too long for a line gets one for each alternative.

#[cfg(test)]
mod tests;

use oopeg_gen::internal::{escaped, suffix};
use oopeg_runtime::__private::printable;

use crate::model::{Expr, Item, Rule};
use crate::problems::Origin;

const WIDTH: usize = 100;
const INDENT: usize = 4;

#[derive(Default)]
pub(crate) struct LaidOut {
    pub(crate) text: String,
    /// For each line, the origin of the latest rule.
    origins: Vec<Option<Origin>>,
}

pub(crate) fn lay_out(items: &[Item]) -> LaidOut {
    let mut laid_out = LaidOut::default();
    laid_out.items(items, 0);
    laid_out
}

impl LaidOut {
    /// Where the rule on a line, counted from 1, comes from.
    pub(crate) fn origin(&self, line: usize) -> Option<Origin> {
        *self.origins.get(line - 1)?
    }

    fn items(&mut self, items: &[Item], indent: usize) {
        let runs = items.split(|item| *item == Item::Blank).filter(|run| !run.is_empty());
        for (index, run) in runs.enumerate() {
            if index > 0 {
                self.lines("", 0, None);
            }
            run.iter().for_each(|item| self.item(item, indent));
        }
    }

    fn item(&mut self, item: &Item, indent: usize) {
        match item {
            Item::Blank => {}
            Item::Comment(text) => self.lines(&behind("//", text), indent, None),
            Item::Doc(text) => self.lines(&behind("///", text), indent, None),
            Item::Line(text) => self.lines(text, indent, None),
            Item::Rule(it) => {
                let attributes =
                    self.text.lines().rev().take_while(|it| it.trim().starts_with("#["));
                let first = self.origins.len() - attributes.count();
                self.origins[first..].fill(it.origin);
                self.lines(&rule(it, WIDTH.saturating_sub(indent)), indent, it.origin);
            }
            Item::Block { head, items } => {
                self.lines(&format!("{head} {{"), indent, None);
                self.items(items, indent + INDENT);
                self.lines("}", indent, None);
            }
        }
    }

    fn lines(&mut self, text: &str, indent: usize, origin: Option<Origin>) {
        for line in text.split('\n') {
            self.text += format!("{:indent$}{line}", "").trim_end();
            self.text += "\n";
            self.origins.push(origin.or(self.origins.last().copied().flatten()));
        }
    }
}

fn behind(sign: &str, text: &str) -> String {
    let line = |line: &str| format!("{sign} {}", printable(line.trim_end()));
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

fn rule(Rule { head, body, comment, .. }: &Rule, width: usize) -> String {
    let line = format!("{head} {};", flat(body, Binding::Choice));
    let text = if fits(&line, width) {
        line
    } else {
        let body = block(body, width.saturating_sub(INDENT + 1));
        format!("{head}\n    {};", indented(&body, INDENT))
    };
    match comment {
        Some(comment) => format!("{text} {}", behind("//", comment)),
        None => text,
    }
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

fn fits(text: &str, width: usize) -> bool {
    !text.contains('\n') && text.chars().count() <= width
}

fn indented(text: &str, by: usize) -> String {
    text.replace('\n', &format!("\n{:by$}", ""))
}

/// On one line, unless it has a comment.
fn flat(expr: &Expr, at_most: Binding) -> String {
    written(expr, at_most, None)
}

fn broken(expr: &Expr, at_most: Binding, width: usize) -> String {
    written(expr, at_most, Some(width))
}

/// An expression on lines of its own. The alternatives of a broken choice line up.
fn block(expr: &Expr, width: usize) -> String {
    let text = broken(expr, Binding::Choice, width);
    match expr {
        Expr::Comment(comment, body) => {
            format!("{}\n{}", behind("//", comment), block(body, width))
        }
        Expr::Choice(_) if text.contains('\n') => format!("  {text}"),
        _ => text,
    }
}

/// The text of an expression, in parentheses if it binds more loosely than `at_most`.
fn written(expr: &Expr, at_most: Binding, width: Option<usize>) -> String {
    if let Some(width) = width
        && let text = flat(expr, at_most)
        && fits(&text, width)
    {
        return text;
    }
    let inner = |expr: &Expr, at_most| written(expr, at_most, width);
    let enclosed = |open: &str, body: &Expr| match width {
        None => format!("{open}{})", flat(body, Binding::Choice)),
        Some(width) => {
            format!(
                "{open}\n    {}\n)",
                indented(&block(body, width.saturating_sub(INDENT)), INDENT)
            )
        }
    };
    if binding(expr) > at_most && !matches!(expr, Expr::Comment(..)) {
        return enclosed("(", expr);
    }
    match expr {
        Expr::Literal(text) if text.contains('\'') && !text.contains('"') => {
            format!("\"{}\"", escaped(text, ""))
        }
        Expr::Literal(text) => format!("'{}'", escaped(text, "'")),
        Expr::Atom(text) => text.clone(),
        Expr::Macro(name, arguments) => {
            let arguments: Vec<_> =
                arguments.iter().map(|it| inner(it, Binding::Sequence)).collect();
            format!("{name}<{}>", arguments.join(", "))
        }
        Expr::Form(name, operand) => enclosed(&format!("@{name}("), operand),
        Expr::Inline(head, body) => enclosed(&format!("({head} "), body),
        Expr::Repeat(body, 0, Some(1)) => inner(body, Binding::Primary) + "?",
        Expr::Repeat(body, min, max) => inner(body, Binding::Primary) + &suffix(*min, *max),
        Expr::And(body) => format!("&{}", inner(body, Binding::Prefix)),
        Expr::Not(body) => format!("!{}", inner(body, Binding::Prefix)),
        Expr::Label(label, body) => format!("{label}:{}", inner(body, Binding::Prefix)),
        Expr::Named(name, body) => format!("<{name}> {}", inner(body, Binding::Sequence)),
        Expr::Comment(text, body) => format!("{}\n{}", behind("//", text), inner(body, at_most)),
        Expr::Sequence(items) if items.is_empty() => "''".into(),
        Expr::Sequence(items) => filled(items.iter().map(|it| inner(it, Binding::Prefix)), width),
        Expr::Choice(alternatives) => choice(alternatives, width),
    }
}

/// Joins items, as many to a line as fit.
fn filled(items: impl Iterator<Item = String>, width: Option<usize>) -> String {
    let join = |mut text: String, item: String| {
        let has_room = |width| {
            let last = text.chars().rev().take_while(|&c| c != '\n');
            last.chain(item.chars().take_while(|&c| c != '\n')).count() < width
        };
        let stays = width.is_none_or(has_room) && !item.starts_with("//");
        text.push(if stays { ' ' } else { '\n' });
        text + &item
    };
    items.reduce(join).unwrap_or_default()
}

/// When it is broken, the caller indents the first alternative as far as `/ ` does the others.
fn choice(alternatives: &[Expr], width: Option<usize>) -> String {
    let Some(width) = width else {
        let texts: Vec<_> = alternatives.iter().map(|it| flat(it, Binding::Alternative)).collect();
        return texts.join(" / ");
    };
    let text = |it: &Expr| indented(&broken(it, Binding::Alternative, width.saturating_sub(2)), 2);
    let line = |(index, alternative): (usize, &Expr)| match alternative {
        _ if index == 0 => text(alternative),
        Expr::Comment(comment, body) => {
            format!("  {}\n/ {}", indented(&behind("//", comment), 2), text(body))
        }
        _ => format!("/ {}", text(alternative)),
    };
    let lines = alternatives.iter().enumerate().map(line);
    let is_word = |it: &Expr| matches!(it, Expr::Literal(_) | Expr::Atom(_));
    if alternatives.len() > 12 && alternatives.iter().all(is_word) {
        return filled(lines, Some(width.saturating_sub(2)));
    }
    lines.collect::<Vec<_>>().join("\n")
}
