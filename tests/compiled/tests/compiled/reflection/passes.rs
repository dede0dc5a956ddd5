//! Passes reach added nodes, and the typed nodes inside them.

use std::collections::HashSet;

use oopeg_runtime::{Node, NodeId};
use oopeg_tests::reflective::*;

use super::parse;

/// `3` is in a node of a new rule, and `4` in a `Start`, neither of which is an `Expr`.
const TEXT: &str =
    "1 + { Sum: Pair: Atom = '[' Sum Tail; End: Tail = ',' Sum ',' Start ']'; . [2, 3, 4] }";

#[derive(Default)]
struct Seen(Vec<String>);

impl ExprVisitor<'_> for Seen {
    fn visit_number(&mut self, node: &Number) {
        self.0.push(node.text.to_string());
    }

    fn visit_extension(&mut self, node: &Extension) {
        self.0.push(node.name.to_string());
        ExprVisitor::walk_extension(self, node);
    }
}

#[derive(Default)]
struct Ids(Vec<NodeId>);

impl Visitor<'_> for Ids {
    fn visit_number(&mut self, node: &Number) {
        self.0.push(node.id);
    }

    fn visit_extension(&mut self, node: &Extension) {
        self.0.push(node.id);
        self.walk_extension(node);
    }
}

fn ids(start: &Start) -> Vec<NodeId> {
    let mut ids = Ids::default();
    ids.visit_start(start);
    ids.0
}

fn seen(expr: &Expr) -> Vec<String> {
    let mut seen = Seen::default();
    expr.accept(&mut seen);
    seen.0
}

#[test]
fn visitors_go_through_added_nodes_in_source_order() {
    let start = parse(TEXT).unwrap();
    assert_eq!(seen(&start.expr), ["1", "Sum", "Pair", "2", "End", "3", "4"]);
    assert_eq!(HashSet::<NodeId>::from_iter(ids(&start)).len(), 7);
}

struct Zero;

impl VisitorMut for Zero {
    fn visit_number_mut(&mut self, node: &mut Number) {
        node.text = "0".into();
    }
}

/// Gives `a * b` the meaning `a + b`.
struct Desugar;

impl ExprVisitorMut for Desugar {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.walk_expr_mut(expr);
        if let Expr::Extension(node) = expr
            && let [AnyNode::Expr(left), AnyNode::Expr(right)] = &node.children[..]
        {
            *expr = Sum::new([left.clone(), right.clone()]).into();
        }
    }
}

#[test]
fn mutable_visitors_change_and_replace_added_nodes() {
    let mut start = parse(TEXT).unwrap();
    Zero.visit_start_mut(&mut start);
    assert_eq!(start, parse(&TEXT.replace(['1', '2', '3', '4'], "0")).unwrap());

    let mut start = parse("< * 1 * (2 * 3) >").unwrap();
    start.expr.accept_mut(&mut Desugar);
    assert_eq!(start, parse("< * 1 + (2 + 3) >").unwrap());
}

#[test]
fn renumbering_reaches_every_node() {
    let parsed = parse(TEXT).unwrap();
    let added = Extension::new("Made".into(), vec![AnyNode::Start(parsed.clone().into())]);
    let mut start = Start::new(added.into());
    start.renumber();
    let ids = ids(&start);
    assert_eq!(ids[1..], self::ids(&parsed));
    assert_eq!(ids[0].index(), parsed.id.index().map(|last| last + 1));
}

#[test]
fn serde_and_hashing_take_names_into_account() {
    let (start, renamed) = (parse(TEXT).unwrap(), |json: String| json.replace("Pair", "Both"));
    let json = serde_json::to_string(&start).unwrap();
    let back: Start = serde_json::from_str(&json).unwrap();
    assert_eq!(format!("{back:?}"), format!("{start:?}"));

    let spaced = parse(&TEXT.replace(", ", " ,  ")).unwrap();
    let other = serde_json::from_str(&renamed(json)).unwrap();
    assert_eq!(HashSet::from([start, back, spaced, other]).len(), 2);
    let named = |name: &str| Extension::new(name.into(), Vec::new());
    assert!(named("A") < named("B") && named("A") != named("B"));
}

/// Gives an added node the product of its children.
struct Value;

macro_rules! zero {
    ($($method:ident $node:ty,)*) => {$(
        fn $method(&mut self, _: &$node) -> u32 {
            0
        }
    )*};
}

impl ExprEvaluator<'_> for Value {
    type Output = u32;

    fn eval_sum(&mut self, node: &Sum) -> u32 {
        node.exprs.iter().map(|expr| expr.evaluate(self)).sum()
    }

    fn eval_number(&mut self, node: &Number) -> u32 {
        node.text.parse().unwrap()
    }

    fn eval_infix(&mut self, node: &Infix) -> u32 {
        self.eval_extension(&node.extension)
    }

    fn eval_extension(&mut self, node: &Extension) -> u32 {
        let value = |child: &AnyNode| match child {
            AnyNode::Expr(expr) => expr.evaluate(self),
            other => panic!("{other:?}"),
        };
        node.children.iter().map(value).product()
    }

    zero! {
        eval_variable Variable, eval_group Group, eval_let Let, eval_fenced Fenced,
        eval_block Block, eval_measure Measure, eval_scaled Scaled, eval_digit Digit,
        eval_metric_unit metric::Unit, eval_imperial_unit imperial::Unit,
    }
}

#[test]
fn an_evaluator_gives_added_nodes_a_meaning() {
    assert_eq!(parse("1 + < * 2 + 3 * 4 >").unwrap().expr.evaluate(&mut Value), 21);
}

#[test]
fn no_depth_of_extension_overflows_the_stack() {
    crate::depth::on_small_stack(|| {
        let nested = "<*".repeat(30_000) + "2*3" + &">".repeat(30_000);
        let chained = format!("<*6{}>", "*1".repeat(30_000));
        for (text, nodes) in [(nested, 30_003), (chained, 60_002)] {
            let mut names = super::Names::default();
            let mut start = Start::parser(&mut names).max_depth(usize::MAX).parse(&text).unwrap();
            assert_eq!((start.expr.evaluate(&mut Value), seen(&start.expr).len()), (6, nodes));
            Zero.visit_start_mut(&mut start);
            start.renumber();
            assert!(ids(&start).len() == nodes && format!("{start:?}").len() > nodes);
            assert_eq!(HashSet::from([start.clone(), start]).len(), 1);
        }
    });
}

/// These nodes hold each other with no `Expr` between them.
#[test]
fn nor_does_a_chain_of_a_new_rule() {
    crate::depth::on_small_stack(|| {
        let text = format!("{{ L: A: L = ; B: L = '!' L; . {} }}", "!".repeat(100_000));
        let mut start = parse(&text).unwrap();
        start.expr.accept_mut(&mut Desugar);
        start.renumber();
        assert_eq!((seen(&start.expr).len(), ids(&start).len()), (100_002, 100_002));
        assert!(start.clone() == start);
    });
}
