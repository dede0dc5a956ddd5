//! The run-time engine, with loaded and composed grammars.

use std::error::Error;

use oopeg_gen::Config;
use oopeg_gen::compose::{Builder, Expr};
use oopeg_runtime::engine::{Grammar, Hooks, Parser, UnknownRule};
use oopeg_runtime::general::{Count, LoadedForest, Reflection};
use oopeg_runtime::{FlatNode, FlatTree, Recovered, Scan};

use crate::{is_error, is_shared};

struct Lenient;

impl Hooks for Lenient {
    type Checkpoint = ();

    fn checkpoint(&self) {}

    fn rollback(&mut self, (): ()) {}

    fn test(&mut self, hook: &str, text: &str) -> bool {
        hook == "define" && !text.is_empty()
    }

    fn scan(&mut self, _hook: &str, rest: &str) -> Scan {
        Scan::Match(rest.len())
    }

    fn reflect(&self, tree: FlatNode<'_>) -> Result<Reflection, String> {
        Ok(Reflection::starting_at("Number").at(tree.span()))
    }
}

#[test]
fn a_loaded_grammar() -> Result<(), Box<dyn Error>> {
    let grammar: Grammar = Config::new().load("grammars/context.peg")?;
    assert_eq!(
        (grammar.start_rule(), grammar.rules().collect()),
        (Some("Start"), vec!["Start", "Name"])
    );
    let _: UnknownRule = grammar.parser("Missing").unwrap_err();
    let parser: Parser<'_> = grammar.parser("Start")?;
    assert!(parser.needed_hooks().eq(["define", "known"]));

    let mut hooks = Lenient;
    let mut parser =
        parser.with_hooks(&mut hooks).max_depth(9).max_steps(99).memo_window(2).trivia(true);
    parser.recognize("let a b")?;
    let tree: FlatTree<'_> = parser.parse_flat("let a b")?;
    assert_eq!(tree.to_string(), "(Start 0..7 (Name 4..5))");
    assert_eq!(parser.parse_prefix("let a b")?.1, 7);
    assert!(parser.take_trivia().nodes().is_empty());
    assert!(matches!(parser.parse_recovering("?"), Recovered { tree: None, .. }));
    let _: (u64, usize) = (parser.steps(), parser.memo_bytes());
    is_shared::<Grammar>();
    is_error::<UnknownRule>();
    Ok(())
}

#[test]
fn a_loaded_general_grammar() -> Result<(), Box<dyn Error>> {
    let (grammar, mut hooks) =
        (Config::new().load_str(include_str!("../../grammars/general.peg"))?, Lenient);
    let parser = grammar.parser("Sum")?.with_hooks(&mut hooks).max_chart(9999).max_grammars(9);
    assert_eq!(parser.chart_entries(), 0);
    let mut forest: LoadedForest<'_, _> = parser.parse_forest("1+2+{*3}")?;
    assert_eq!((forest.count(), forest.flat_trees().count()), (Count::Exactly(2), 2));
    Ok(())
}

#[test]
fn a_composed_grammar() -> Result<(), Box<dyn Error>> {
    let digit = Expr::class(['0'..='9']);
    let sum = Expr::rule("Sum").then(Expr::literals(["+", "-"])).then(Expr::rule("Number"));
    let fence = Expr::literal("#").one_or_more().given_to("push").then(Expr::commit());
    let opening = Expr::literal_ignoring_case("x").then(Expr::spacing()).then(Expr::any().ahead());
    let start = opening.then(fence).then(Expr::rule("Value")).then(Expr::form("pop"));
    let builder = Builder::new()
        .tree("Expr")
        .hook("unused")
        .node("Start", start.then(Expr::regex("[a-z]").not_ahead()))
        .pass_through("Value", Expr::rule("Sum").optional().then(Expr::literal(";").zero_or_more()))
        .cullable("Sum", "Expr", sum.or(Expr::rule("Number")))
        .member("Number", "Expr", digit.repeat(1, Some(2)));
    for grammar in [builder.build()?, Config::new().load_str(&builder.to_string())?] {
        let tree = grammar.parser("Start")?.parse_flat("X ##12-3;##")?;
        assert_eq!(tree.to_string(), "(Start 0..11 (Sum 4..8 #0 (Number 4..6) (Number 7..8)))");
    }
    Ok(())
}
