//! Files that a user has stored: a grammar, and a serialised tree.

use oopeg_gen::Config;

use crate::lang::Start;

#[test]
fn a_grammar_keeps_its_meaning() {
    let grammar = Config::new().load("stored/every_form.peg").unwrap();
    let input = include_str!("../../stored/every_form.txt");
    let tree = grammar.parser("Start").unwrap().parse_flat(input).unwrap();
    assert_eq!(tree.to_string(), include_str!("../../stored/every_form.tree").trim_end());
}

#[test]
fn a_serialised_tree_opens_whole() {
    let stored = include_str!("../../stored/tree.json").trim_end();
    let (opened, parsed): (Start, _) = (
        serde_json::from_str(stored).unwrap(),
        Start::parse("let a = 1 - f(2) * 3!; let b;").unwrap(),
    );
    assert_eq!(format!("{opened:?}"), format!("{parsed:?}"));
    assert_eq!(serde_json::to_string(&opened).unwrap(), stored);
}
