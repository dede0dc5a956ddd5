//! Hooks, forests and reflection in generated parsers.

use oopeg_runtime::general::{Count, Forest, Production, Reflection};
use oopeg_runtime::{Checkpoint, Parser, Scan, SymbolTable, Text};

mod context {
    oopeg_runtime::include_grammar!("context");
}
mod general {
    oopeg_runtime::include_grammar!("general");
}

use general::{AnyNode, Expr, Extension, Operator, Sum, Visitor};

#[derive(Default)]
struct Names(SymbolTable);

impl context::Hooks for Names {
    type Checkpoint = Checkpoint;

    fn checkpoint(&self) -> Checkpoint {
        self.0.checkpoint()
    }

    fn rollback(&mut self, checkpoint: Checkpoint) {
        self.0.rollback(checkpoint);
    }

    fn define(&mut self, text: &str) -> bool {
        self.0.define(text, ());
        true
    }

    fn known(&mut self, rest: &str) -> Scan {
        match rest {
            "" => Scan::NeedMore,
            _ if self.0.contains(rest) => Scan::Match(rest.len()),
            _ => Scan::Fail,
        }
    }
}

#[test]
fn hooks() {
    let mut names = Names::default();
    let mut parser: Parser<context::Start, &mut Names> = context::Start::parser(&mut names);
    assert!(parser.parse("let a b").is_err() && parser.parse("let c c").is_ok());
    assert!(!parser.hooks().0.contains("a") && parser.hooks().0.contains("c"));
    assert_eq!(Scan::from(Some(1_usize)), Scan::Match(1));
}

struct Prefix;

impl general::Hooks for Prefix {
    type Checkpoint = ();

    fn checkpoint(&self) {}

    fn rollback(&mut self, (): ()) {}

    fn reflect_operator(&self, tree: &Operator) -> Result<Reflection, String> {
        let unary = Production::of("Atom").named("Unary").literal(&tree.text).at(tree.span);
        Ok(Reflection::starting_at("Sum")
            .with(unary.spacing().rule("Atom"))
            .with(Production::of("Atom").literal("@").reflect("Operator"))
            .without("Atom", "Using")
            .at(tree.span))
    }
}

impl Visitor<'_, Result<(), Text>> for Prefix {
    fn visit_extension(&mut self, node: &Extension) -> Result<(), Text> {
        let Extension { name, children, span: _, id: _ } = node;
        match &children[..] {
            [AnyNode::Expr(Expr::Number(_))] => Err(name.clone()),
            _ => self.walk_extension(node),
        }
    }
}

#[test]
fn reflection_and_forests() {
    let mut hooks = Prefix;
    let mut parser = Sum::parser(&mut hooks).max_chart(9999_usize).max_grammars(9_usize);
    let tree = parser.parse("{**1}").unwrap();
    assert_eq!(Prefix.visit_expr(&tree).unwrap_err(), "Unary");
    assert!(parser.chart_entries() > 0_usize);

    let mut forest: Forest<'_, Sum, &mut Prefix> = parser.parse_forest("1+2+3").unwrap();
    match forest.count() {
        Count::Exactly(count) => assert_eq!(count, 2_u128),
        Count::Vast | Count::Infinite => panic!("{}", forest.count()),
    }
    assert!(forest.trees().all(|tree| matches!(tree, Ok(Expr::Sum(_)))));
    assert_eq!(forest.flat_trees().flatten().count(), 2);
}
