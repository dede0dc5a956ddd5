//! Reports the errors of a file that the reader leaves to later stages, but that need no name.

use crate::ast::{Bar, Declaration, DeclarationKind, Edit, Expr, ExprKind, Rule};
use crate::general::mixed_bars;
use crate::report::Report;
use crate::resolve::terminals::unquote;
use crate::resolve::{backward_bounds, check_terminals};

pub(super) fn check(declarations: &[Declaration], report: &mut Report) {
    for Declaration { meta, kind, .. } in declarations {
        let mut exprs: Vec<&Expr> = meta.attributes.iter().flat_map(|it| &it.arguments).collect();
        match kind {
            DeclarationKind::Rule(Rule { body, .. })
            | DeclarationKind::Edit { edit: Edit::Add(body) | Edit::Replace(body), .. } => {
                exprs.push(body);
            }
            DeclarationKind::Edit { edit: Edit::Remove(targets), .. } => {
                let literals = targets.iter().filter(|it| it.text.starts_with(['\'', '"']));
                literals.for_each(|literal| drop(unquote(literal, report)));
            }
            DeclarationKind::Import(path) => drop(unquote(path, report)),
            DeclarationKind::Namespace { body, .. } | DeclarationKind::Modify { body, .. } => {
                check(body, report);
            }
            _ => {}
        }
        for expr in exprs {
            check_terminals(expr, report);
            check_operators(expr, report);
        }
    }
}

fn check_operators(expr: &Expr, report: &mut Report) {
    match &expr.kind {
        &ExprKind::Repeat { min, max: Some(max), .. } if min > max => {
            backward_bounds(expr.at, min, max, report);
        }
        ExprKind::Choice(alternatives) => {
            let has = |bar| alternatives.iter().any(|it| it.bar == bar);
            if has(Bar::Ordered) && has(Bar::Unordered) {
                mixed_bars(expr.at, report);
            }
        }
        _ => {}
    }
    expr.for_each_child(|child| check_operators(child, report));
}
