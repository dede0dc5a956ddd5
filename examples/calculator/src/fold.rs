//! Constant folding: a `VisitorMut` that replaces nodes.

use crate::syntax::{Expr, Number, Start, VisitorMut};

/// Replaces each operation on numbers with its result.
///
/// One that overflows or divides by zero stays, for evaluation to report in its turn.
/// `Name` nodes keep their ids, so bindings stay valid.
pub fn fold(program: &mut Start) {
    Folder.visit_start_mut(program);
}

struct Folder;

impl VisitorMut for Folder {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.walk_expr_mut(expr);
        if let Some(value) = result(expr) {
            *expr = Number { span: expr.span(), ..Number::new(value.to_string().into()) }.into();
        }
    }
}

/// The result of an operation whose operands are numbers.
fn result(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Sum(node) => node.apply(number(&node.exprs[0])?, number(&node.exprs[1])?).ok(),
        Expr::Product(node) => node.apply(number(&node.exprs[0])?, number(&node.exprs[1])?).ok(),
        Expr::Negation(node) => node.apply(number(&node.expr)?).ok(),
        Expr::Variable(_) | Expr::Number(_) => None,
    }
}

fn number(expr: &Expr) -> Option<i64> {
    match expr {
        Expr::Number(number) => number.value().ok(),
        _ => None,
    }
}
