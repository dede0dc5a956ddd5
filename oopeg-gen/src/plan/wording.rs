//! What errors call the parts of a grammar. Several names are joined by line feeds.

use heck::ToSnakeCase;
use oopeg_runtime::__private::printable;

use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::infer::Shapes;
use crate::print;

/// How many expressions are looked at to describe the operand of a predicate.
const FUEL: usize = 200;

/// `StringLiteral` as "string literal".
pub(super) fn in_words(name: &str) -> String {
    name.to_snake_case().replace('_', " ")
}

pub(super) fn literal(text: &str) -> String {
    format!("`{}`", print::escaped(text, ""))
}

/// A class or regular expression, as written.
pub(super) fn pattern(written: &str) -> String {
    if written == "." { "any character".into() } else { printable(written) }
}

/// The name that stands for a rule or macro which fails at its own start.
pub(super) fn rule(grammar: &Grammar, shapes: &Shapes, id: RuleId) -> Option<String> {
    let rule = &grammar.rules[id];
    let is_leaf =
        rule.kind != crate::grammar::RuleKind::Macro && shapes.is_leaf(id) && rule.item.name != "_";
    rule.attributes
        .expected
        .as_deref()
        .map(printable)
        .or_else(|| is_leaf.then(|| in_words(&rule.item.name)))
}

/// What a `_` that fails is called.
pub(super) fn spacing(grammar: &Grammar, body: &Expr) -> String {
    let declared = if let ExprKind::Call(id) | ExprKind::Expansion(id, _) = body.kind {
        Some(id)
    } else {
        None
    };
    declared
        .and_then(|id| grammar.rules[id].attributes.expected.as_deref())
        .map_or("spacing".into(), printable)
}

/// What the operand of a predicate starts with.
pub(super) fn operand(grammar: &Grammar, shapes: &Shapes, expr: &Expr) -> String {
    let (mut pending, mut names) = (vec![expr], Vec::new());
    for _ in 0..FUEL {
        let Some(expr) = pending.pop() else { break };
        match &expr.kind {
            ExprKind::Literal(it) if it.text.is_empty() => {}
            ExprKind::Literal(it) => names.push(literal(&it.text)),
            ExprKind::List(literals) => names.extend(literals.iter().map(|it| literal(&it.text))),
            ExprKind::Class(class) => names.push(pattern(&class.1)),
            ExprKind::Regex(regex) => names.push(pattern(&regex.written)),
            ExprKind::Call(id) => names.push(
                rule(grammar, shapes, *id)
                    .unwrap_or_else(|| in_words(&grammar.rules[*id].item.name)),
            ),
            ExprKind::Scan(hook) | ExprKind::Test(hook, _) => {
                names.push(in_words(&grammar.hooks[*hook].item.name))
            }
            ExprKind::Stack(_) => names.push("the text on the stack".into()),
            ExprKind::Not(body) if matches!(&body.bare().kind, ExprKind::Class(class) if class.1 == ".") => {
                names.push("end of input".into())
            }
            ExprKind::Not(_) => {}
            ExprKind::Spacing(body) => names.push(spacing(grammar, body)),
            ExprKind::Expansion(id, body) => match rule(grammar, shapes, *id) {
                Some(name) => names.push(name),
                None => pending.push(body),
            },
            ExprKind::Sequence(items) => {
                let consumes = |item: &&Expr| {
                    !matches!(
                        item.bare().kind,
                        ExprKind::Not(_) | ExprKind::Spacing(_) | ExprKind::Commit
                    )
                };
                let is_optional = |item: &Expr| {
                    matches!(
                        item.bare().kind,
                        ExprKind::Optional(_) | ExprKind::Repeat { min: 0, .. }
                    )
                };
                let required = items.iter().position(|item| consumes(&item) && !is_optional(item));
                pending.extend(
                    items[..required.map_or(items.len(), |at| at + 1)].iter().filter(consumes),
                );
            }
            _ => expr.for_each_child(|child| pending.push(child)),
        }
    }
    if names.is_empty() { "what the predicate names".into() } else { names.join("\n") }
}
