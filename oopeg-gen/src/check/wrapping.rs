//! Suggests the inline rule that would keep some tokens as a node.

use crate::files::Files;
use crate::grammar::{Expr, ExprKind, Grammar};
use crate::names::words;
use crate::print;

/// How many bytes of an expression are quoted.
const MOST_QUOTED: usize = 40;

/// The text to write in place of an expression. The name of the rule in it hides no other.
pub(super) fn as_node(grammar: &Grammar, files: &Files, expr: &Expr) -> String {
    match &expr.kind {
        // These stay outside, so that a match with nothing to keep is still culled.
        ExprKind::Optional(body) => as_node(grammar, files, body) + "?",
        ExprKind::Repeat { body, min: 0, max } => {
            as_node(grammar, files, body) + &print::suffix(0, *max)
        }
        _ => {
            let mut name = name(grammar, expr).unwrap_or_else(|| "Operator".into());
            while grammar.rules.iter().any(|rule| rule.item.name == name) {
                name += "Token";
            }
            let text = files.text(expr.at);
            let is_short = text.len() <= MOST_QUOTED && !text.contains('\n');
            format!("({name} <- {})", if is_short { text } else { "…" })
        }
    }
}

/// The name of the literal or rule that an expression starts with.
fn name(grammar: &Grammar, expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::Literal(literal) => words::of_literal(&literal.text),
        ExprKind::Expansion(id, body) if !grammar.rules[*id].parameters.is_empty() => {
            name(grammar, body)
        }
        ExprKind::Call(id) | ExprKind::Expansion(id, _) => {
            Some(words::camel(&grammar.rules[*id].item.name))
        }
        ExprKind::Sequence(items) => name(grammar, items.first()?),
        ExprKind::Repeat { body, .. } => name(grammar, body),
        _ => None,
    }
}
