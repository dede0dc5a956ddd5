//! Visitors and evaluators.

use std::ops::ControlFlow;

use oopeg_runtime::Outcome;

use crate::lang::words::Name;
use crate::lang::*;

const PROGRAM: &str = "let a = f(1 + 2 * 3);";

fn expr() -> Expr {
    Sum::parse("f(1 + 2 * 3)").unwrap()
}

#[derive(Default)]
struct Leaves<'ast>(Vec<&'ast str>);

impl<'ast> Visitor<'ast> for Leaves<'ast> {
    fn visit_name(&mut self, node: &'ast Name) {
        self.0.push(&node.text);
        self.walk_name(node);
    }

    fn visit_tail(&mut self, node: &'ast product::Tail) {
        self.0.push("tail");
        self.walk_tail(node);
    }
}

struct First;

impl<'ast> ExprVisitor<'ast, ControlFlow<&'ast Number>> for First {
    fn visit_number(&mut self, node: &'ast Number) -> ControlFlow<&'ast Number> {
        ControlFlow::Break(node)
    }
}

struct NoProducts;

impl ExprVisitorMut for NoProducts {
    fn visit_expr_mut(&mut self, node: &mut Expr) {
        if let Expr::Product(product) = node {
            *node = product.expr.clone();
        }
        self.walk_expr_mut(node);
    }
}

struct Refuse;

impl VisitorMut<Result<(), String>> for Refuse {
    fn visit_call_mut(&mut self, node: &mut Call) -> Result<(), String> {
        self.walk_call_mut(node)?;
        Err(node.callee.text.to_string())
    }
}

#[test]
fn visitors() {
    let (mut program, mut leaves) = (Start::parse(PROGRAM).unwrap(), Leaves::default());
    leaves.visit_start(&program);
    assert_eq!(leaves.0, ["a", "f", "tail"]);
    let refusal = Refuse.visit_start_mut(&mut program);
    assert!(refusal.stops() && !<Result<(), String>>::proceed().stops());

    let mut expr = expr();
    assert_eq!(expr.accept(&mut First).break_value().unwrap().text, "1");
    expr.accept_mut(&mut NoProducts);
    assert_eq!(expr, Sum::parse("f(1 + 2)").unwrap());
}

struct Count;

impl ExprEvaluator<'_> for Count {
    type Output = usize;

    fn eval_sum(&mut self, node: &Sum) -> usize {
        node.exprs.iter().map(|it| it.evaluate(self)).sum()
    }

    fn eval_product(&mut self, node: &Product) -> usize {
        1 + node.tails.len()
    }

    fn eval_call(&mut self, node: &Call) -> usize {
        node.arguments[0].evaluate(self)
    }

    fn eval_number(&mut self, _: &Number) -> usize {
        1
    }
}

impl ExprEvaluatorWith<'_, u8> for Count {
    type Output = u8;

    fn eval_sum_with(&mut self, node: &Sum, depth: u8) -> u8 {
        node.exprs[1].evaluate_with(self, depth + 1)
    }

    fn eval_product_with(&mut self, node: &Product, depth: u8) -> u8 {
        node.expr.evaluate_with(self, depth + 1)
    }

    fn eval_call_with(&mut self, node: &Call, depth: u8) -> u8 {
        node.arguments[0].evaluate_with(self, depth + 1)
    }

    fn eval_number_with(&mut self, _: &Number, depth: u8) -> u8 {
        depth
    }
}

#[test]
fn evaluators() {
    assert_eq!((expr().evaluate(&mut Count), expr().evaluate_with(&mut Count, 1)), (3, 4));
}
