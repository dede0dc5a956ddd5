//! What an extension changes, and how far.

use oopeg_runtime::general::{Count, Reflection};
use oopeg_runtime::{ErrorKind, FlatNode, engine};
use oopeg_tests::reflective::{AnyNode, Expr, NodeKind, Start, Sum};

use super::{Names, infix, parse};

/// The input from the place of its syntax error on.
#[track_caller]
fn unparsed(text: &str) -> &str {
    let error = parse(text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax, "{error}");
    &text[error.span().start as usize..]
}

#[test]
fn an_added_node_has_its_name_span_and_children() {
    let text = "{ Sum: Pair: Atom = '[' Name Sum Tail; End: Tail = ']'; . [ab 1 + 2 ] }";
    let Expr::Block(block) = parse(text).unwrap().expr else { panic!() };
    assert_eq!((&*block.extension.name, block.gram.changes.len()), ("Sum", 2));
    let [AnyNode::Expr(Expr::Extension(pair))] = &block.extension.children[..] else { panic!() };
    assert_eq!((&*pair.name, &text[pair.span]), ("Pair", "[ab 1 + 2 ]"));
    let [AnyNode::Name(name), AnyNode::Expr(Expr::Sum(_)), AnyNode::Extension(end)] =
        &pair.children[..]
    else {
        panic!("{pair:?}")
    };
    assert_eq!((&*name.text, &*end.name), ("ab", "End"));

    let flat = Start::parser(&mut Names::default()).parse_flat(text).unwrap();
    let node = flat.get(pair.id).unwrap();
    assert_eq!((node.kind(), node.name()), (NodeKind::Extension, "Pair"));
}

#[test]
fn any_rule_can_be_the_start_or_a_part() {
    for text in ["{ Name: . ab }", "{ Start: . 1 }", "{ Gram: . Sum: . }", "{ Metric.Unit: . m }"] {
        let Expr::Block(block) = parse(text).unwrap().expr else { panic!("{text}") };
        assert_eq!(block.extension.children.len(), 1, "{text}");
    }
}

#[test]
fn a_removal_holds_in_its_scope() {
    assert!(parse("(1) + { Sum: - Atom Group; . 2 } + (3)").is_ok());
    assert_eq!(unparsed("{ Sum: - Atom Group; . 2 + (3) }"), "(3) }");
    assert_eq!(unparsed("{ Sum: - Number Number; Two: Number = 'II'; . II + 3 }"), "3 }");
    assert!(parse("< * { Sum: - Sum Binary; . 1 } * 2 >").is_ok());
    assert_eq!(unparsed("< * { Sum: - Sum Binary; . 1 * 2 } >"), "* 2 } >");
}

#[test]
fn two_rules_are_reflected_each_by_its_hook() {
    assert!(
        parse("< * 1 * { Sum: With: Atom = 'with' @Operator ';'; . with ^ 2 ^ 3 * 4; } >").is_ok()
    );
    assert_eq!(unparsed("< * < ^ 1 ^ 2 > ^ 3 >"), "^ 3 >");
    assert!(parse("< * 1 ? 2 >").unwrap_err().expected().iter().any(|it| *it == "`*`"));
}

#[test]
fn the_stack_and_other_hooks_reach_through_an_extension() {
    assert!(parse("%% Sum: . 1 + % Sum: . 2 % %%").is_ok());
    assert_eq!(unparsed("%% Sum: . 1 %"), "%");

    let mut names = Names::default();
    assert!(Start::parser(&mut names).parse("$a < * a * $b b > + b + c").is_err());
    assert!(!names.0.contains("a"));
    assert!(Start::parser(&mut names).parse("$a < * a * $b b > + b").is_ok());
    assert!(names.0.contains("a") && names.0.contains("b"));
}

#[test]
fn a_hook_sees_the_state_of_its_place() {
    assert!(parse("< * 1 > + $plain 2").is_ok());
    assert_eq!(parse("$plain 2 + < * 1 >").unwrap_err().kind(), ErrorKind::BadExtension);

    // Two readings reach the operator, and only one of them has declared `plain`.
    let text = "{ Sum: Skip: Atom = '$' Name Atom; . $plain 2 + < * 1 > }";
    let tree = Start::parser(&mut Names::default()).parse_flat(text).unwrap();
    assert!(tree.nodes().any(|node| node.name() == "Skip"), "{tree}");
}

#[test]
fn the_trees_of_a_forest_have_their_own_names() {
    let (mut names, text) = (Names::default(), "{ Sum: A: Atom = '!'; B: Atom = '!'; . ! }");
    let mut forest = Sum::parser(&mut names).parse_forest(text).unwrap();
    assert_eq!(forest.count(), Count::Exactly(2));
    let trees: Vec<String> = forest.trees().map(|tree| format!("{:?}", tree.unwrap())).collect();
    for name in ["name: \"A\"", "name: \"B\""] {
        assert_eq!(trees.iter().filter(|tree| tree.contains(name)).count(), 1, "{trees:?}");
    }
}

#[test]
fn a_stream_reflects_in_each_item() {
    let (mut names, text) = (Names::default(), "< * 1 * 2 > < ^ 3 ^ 4 > < ^ 5 * 6 >");
    let items: Vec<_> = Start::parser(&mut names).stream(text.as_bytes()).collect();
    for (item, alone) in items.iter().zip(["<*1*2>", "<^3^4>"]) {
        assert_eq!(item.as_ref().unwrap().expr, parse(alone).unwrap().expr);
    }
    assert_eq!(items[2].as_ref().unwrap_err().offset(), 30);
}

struct Operators;

impl engine::Hooks for Operators {
    type Checkpoint = ();

    fn checkpoint(&self) {}

    fn rollback(&mut self, (): ()) {}

    fn test(&mut self, _: &str, _: &str) -> bool {
        false
    }

    fn reflect(&self, tree: FlatNode<'_>) -> Result<Reflection, String> {
        if tree.name() == "Operator" { Ok(infix(tree.text())) } else { Err(tree.name().into()) }
    }
}

#[test]
fn the_engine_reflects_as_compiled_code_does() {
    let grammar = oopeg_gen::Config::new().load("grammars/reflective.peg").unwrap();
    let (mut names, mut operators) = (Names::default(), Operators);
    let mut loaded = grammar.parser("Start").unwrap().with_hooks(&mut operators);
    for text in ["< * 1 * (2 + < ^ 3 ^ 4 * 5 >) >", "< * 1 > * 2"] {
        let compiled = Start::parser(&mut names).parse_flat(text).map(|tree| tree.to_string());
        assert_eq!(loaded.parse_flat(text).map(|tree| tree.to_string()), compiled);
    }
    let error = loaded.recognize("{ Sum: . 1 }").unwrap_err();
    assert_eq!(error.to_string(), "1:3: this extension is refused: Gram");
    let error = grammar.parser("Start").unwrap().recognize("< * 1 >").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Hook);
}
