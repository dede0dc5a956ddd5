//! Hooks.

use oopeg_runtime::{Checkpoint, ErrorKind, Scan, SymbolTable};
use oopeg_tests::context::*;

#[derive(Default)]
struct Types(SymbolTable);

impl Hooks for Types {
    type Checkpoint = Checkpoint;

    fn checkpoint(&self) -> Checkpoint {
        self.0.checkpoint()
    }

    fn rollback(&mut self, checkpoint: Checkpoint) {
        self.0.rollback(checkpoint);
    }

    fn is_type(&mut self, text: &str) -> bool {
        self.0.contains(text)
    }

    fn declare(&mut self, text: &str) -> bool {
        self.0.define(text, ());
        true
    }

    fn enter(&mut self, _: &str) -> bool {
        self.0.enter_scope();
        true
    }

    fn leave(&mut self, _: &str) -> bool {
        self.0.leave_scope();
        true
    }

    fn payload(&mut self, rest: &str) -> Scan {
        rest.split_once(':')
            .and_then(|(length, _)| Some(length.len() + 1 + length.parse::<usize>().ok()?))
            .into()
    }
}

fn kinds(input: &str) -> Vec<NodeKind> {
    let tree = Start::parser(&mut Types::default()).parse_flat(input).unwrap();
    tree.nodes()
        .map(|node| node.kind())
        .filter(|kind| matches!(kind, NodeKind::Declaration | NodeKind::Product))
        .collect()
}

#[test]
fn state_follows_scopes_through_backtracking_and_the_memo() {
    use NodeKind::{Declaration, Product};
    assert_eq!(kinds("t * a; type t ; t * a;"), [Product, Declaration]);
    assert_eq!(
        kinds("{ t*a; type t; t*a; { t*a; } } t*a;"),
        [Product, Declaration, Declaration, Product]
    );
}

#[test]
fn state_changes_do_not_defeat_the_memo() {
    let [small, large] = [20, 200].map(|depth| {
        let mut types = Types::default();
        let mut parser = Start::parser(&mut types);
        assert!(parser.parse(&("{ type t; t*a; ".repeat(depth) + &"}".repeat(depth))).is_ok());
        parser.steps()
    });
    assert!(large <= 12 * small, "{small}, then {large} steps");
}

#[test]
fn success_keeps_the_state_and_failure_restores_it() {
    let mut types = Types::default();
    let mut parser = Start::parser(&mut types);
    assert!(parser.recognize("type t;").is_ok() && parser.parse("type u; ?").is_err());
    assert!(parser.hooks().0.contains("t") && !parser.hooks().0.contains("u"));
}

#[test]
fn a_hook_can_be_a_terminal() {
    let tree = Start::parser(&mut Types::default()).parse("=3:;;; a*b;").unwrap();
    assert!(matches!(&tree.statements[0], Statement::Data(data) if data.text == "=3:;;;"));
    assert_eq!(
        Start::parser(&mut Types::default()).parse("=x").unwrap_err().expected(),
        ["payload"]
    );
}

#[test]
fn an_impossible_length_is_an_error_of_the_hook() {
    for (input, message) in [
        ("=9:ab", "claimed 11 bytes, but only 4 remain"),
        ("=1:é", "claimed 3 bytes, which splits a character"),
    ] {
        let error = Start::parser(&mut Types::default()).parse(input).unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string()),
            (ErrorKind::Hook, format!("1:2: the hook `payload` {message}"))
        );
    }
}

#[test]
fn a_literal_list_that_matches_has_not_failed() {
    let grammar = oopeg_gen::Config::new()
        .load_str("extern known; Start <- @known('-' { 'a', 'abc' });")
        .unwrap();
    let mut hooks = oopeg_testkit::hooks::Texts::default();
    let error =
        grammar.parser("Start").unwrap().with_hooks(&mut hooks).recognize("-a").unwrap_err();
    assert_eq!(error.to_string(), "1:1: expected start, found `-`");
}

#[test]
fn a_rule_that_reaches_no_hook_needs_none() {
    assert_eq!(Product::parse("a * b;").unwrap().names[1].text, "b");
}

#[test]
fn the_engine_names_a_missing_hook() {
    let grammar = oopeg_gen::Config::new().load("grammars/context.peg").unwrap();
    let mut parser = grammar.parser("Typedef").unwrap();
    assert_eq!(parser.needed_hooks().collect::<Vec<_>>(), ["declare"]);
    assert_eq!(
        parser.recognize("type t;").unwrap_err().to_string(),
        "1:6: the hook `declare` was not supplied"
    );
}
