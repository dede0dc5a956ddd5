//! Visitors and evaluators.

use std::ops::ControlFlow;

use oopeg_runtime::{Node, NodeId, NodeMap};
use oopeg_tests::shapes::*;

#[derive(Default)]
struct Texts<'ast>(Vec<&'ast str>);

impl<'ast> Visitor<'ast> for Texts<'ast> {
    fn visit_name(&mut self, node: &'ast Name) {
        self.0.push(&node.text);
    }

    fn visit_number(&mut self, node: &'ast Number) {
        self.0.push(&node.text);
    }

    fn visit_op(&mut self, node: &'ast sum::Op) {
        self.0.push(&node.text);
    }
}

#[test]
fn the_whole_grammar_is_visited_in_source_order() {
    let (start, mixed) =
        (Start::parse("let a = 1 + f(2) - 3;").unwrap(), more::Mixed::parse("a 1 2 b 3").unwrap());
    let mut texts = Texts::default();
    texts.visit_start(&start);
    texts.visit_mixed(&mixed);
    assert_eq!(texts.0.join(" "), "a 1 + f 2 - 3 a 1 2 b 3");
}

/// Stops at a zero, and does not look into calls.
struct NoZero(Vec<String>);

impl ExprVisitor<'_, Result<(), NodeId>> for NoZero {
    fn visit_number(&mut self, node: &Number) -> Result<(), NodeId> {
        self.0.push(node.text.to_string());
        if node.text == "0" { Err(node.id) } else { Ok(()) }
    }

    fn visit_call(&mut self, _: &Call) -> Result<(), NodeId> {
        Ok(())
    }
}

#[test]
fn a_tree_visitor_goes_through_plain_nodes_and_stops_at_the_first_error() {
    let mut visitor = NoZero(Vec::new());
    assert!(Sum::parse("1 * f(0) * 2 * 0 * 3 + 4").unwrap().accept(&mut visitor).is_err());
    assert_eq!(visitor.0, ["1", "2", "0"]);
}

struct FirstCall;

impl<'ast> ExprVisitor<'ast, ControlFlow<&'ast str>> for FirstCall {
    fn visit_call(&mut self, node: &'ast Call) -> ControlFlow<&'ast str> {
        self.walk_call(node)?;
        ControlFlow::Break(&node.callee.text)
    }
}

#[test]
fn an_override_can_walk_on_and_break_with_a_borrow() {
    let tree = Sum::parse("1 + f(g(2), h())").unwrap();
    let visitor: &mut dyn ExprVisitor<'_, _> = &mut FirstCall;
    assert_eq!(tree.accept(visitor), ControlFlow::Break("g"));
}

struct Wrap;

impl ExprVisitorMut for Wrap {
    fn visit_expr_mut(&mut self, node: &mut Expr) {
        self.walk_expr_mut(node);
        if let Expr::Number(_) = node {
            *node = Call::new(Name::new("n".into()), vec![node.clone()]).into();
        }
    }
}

#[test]
fn new_nodes_enter_a_map_once_the_tree_is_renumbered() {
    let mut tree = Sum::parse("1").unwrap();
    tree.accept_mut(&mut Wrap);
    assert_eq!(tree, Sum::parse("n(1)").unwrap());
    let mut map = NodeMap::new();
    map.insert(tree.id(), "lost");
    assert!(map.is_empty());
    tree.renumber();
    map.insert(tree.id(), "kept");
    assert_eq!((map[tree.id()], tree.id().index()), ("kept", Some(2)));
}

struct Depth;

impl ExprEvaluatorWith<'_, usize> for Depth {
    type Output = usize;

    fn eval_sum_with(&mut self, node: &Sum, depth: usize) -> usize {
        node.exprs[0].evaluate_with(self, depth + 1)
    }

    fn eval_product_with(&mut self, node: &Product, depth: usize) -> usize {
        node.expr.evaluate_with(self, depth + 1)
    }

    fn eval_pow_with(&mut self, node: &Pow, depth: usize) -> usize {
        node.base.evaluate_with(self, depth + 1)
    }

    fn eval_call_with(&mut self, _: &Call, depth: usize) -> usize {
        depth
    }

    fn eval_number_with(&mut self, _: &Number, depth: usize) -> usize {
        depth
    }
}

#[test]
fn an_evaluator_passes_its_argument_down() {
    assert_eq!(Sum::parse("1 ^ 2 * 3 + 4 + 5").unwrap().evaluate_with(&mut Depth, 10), 14);
}
