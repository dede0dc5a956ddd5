//! What the language accepts, and with which trees.

use example_reflective::{Expr, Interpreter};
use oopeg_runtime::{ErrorKind, FlatNode};

const MINUS: &str = r#"<Expr> ::= <SimpleExpr> <Minus> <Expr> ; <Minus> ::= "-" ;"#;
const LAMBDA: &str =
    r#"<Expr> ::= "\" <Identifier> "." <Expr> ; <SimpleExpr> ::= "(" <Expr> ")" ;"#;

fn block(productions: &str, body: &str) -> String {
    format!("{{{{ gram <Expr> {productions} end_gram {body} }}}}")
}

/// The tree without what only holds it together: grammars, starts and lists of arguments.
fn outline<K>(node: FlatNode<'_, K>) -> String {
    let parts = node.children().filter(|child| child.name() != "Gram").map(outline);
    let parts = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
    let is_start = node.parent().is_some_and(|parent| {
        parent
            .children()
            .any(|it| it.name() == "Gram" && it.next_sibling().unwrap().id() == node.id())
    });
    match node.name() {
        _ if is_start => parts,
        "MoreArgs" => parts,
        _ if parts.is_empty() => node.text().into(),
        name => format!("{name}[{parts}]"),
    }
}

#[track_caller]
fn tree(text: &str) -> String {
    let tree = Expr::parser(&mut Interpreter).parse_flat(text);
    outline(tree.unwrap_or_else(|error| panic!("{}", error.render("input", text))).root())
}

/// The kind of the error, and the input from its place on.
#[track_caller]
fn rejection(text: &str) -> (ErrorKind, &str) {
    let error = Expr::parser(&mut Interpreter).parse(text).unwrap_err();
    (error.kind(), &text[error.span().start as usize..])
}

#[test]
fn calls_need_no_extension() {
    assert_eq!(tree("\n max ( 10 ,min(a_1,2) , 3 ) "), "Call[max 10 Call[min a_1 2] 3]");
    assert_eq!(tree("gram(end_gram, REFL)"), "Call[gram end_gram REFL]");
    for (text, rest) in [("f()", ")"), ("f(1,)", ")"), ("f(1)(2)", "(2)"), ("1 2", "2")] {
        assert_eq!(rejection(text), (ErrorKind::Syntax, rest));
    }
}

#[test]
fn an_operator_holds_only_inside_its_block() {
    let inside = block(MINUS, "9 - f(8 - 7, 6)");
    let outline = "Block[Expr[9 - Call[f Expr[8 - 7] 6]]]";
    assert_eq!(tree(&format!("g({inside}, 5)")), format!("Call[g {outline} 5]"));
    assert_eq!(rejection(&format!("g({inside}, 5 - 4)")), (ErrorKind::Syntax, "- 4)"));
    assert_eq!(rejection(&format!("{inside} - 4")), (ErrorKind::Syntax, "- 4"));
    assert!(rejection(&format!("g(5 - 4, {inside})")).1.starts_with("- 4,"));
    assert_eq!(rejection(&format!("g({inside}, {})", block("", "5 - 4"))).1, "- 4 }})");
}

#[test]
fn lambdas_and_operators_nest() {
    let inner = block(MINUS, r"(\b. a - b)(1)");
    assert_eq!(
        tree(&block(LAMBDA, &format!(r"\a. {inner}"))),
        "Block[Expr[a Block[Call[SimpleExpr[Expr[b Expr[a - b]]] 1]]]]"
    );
    assert_eq!(rejection(&block(LAMBDA, &format!(r"\a. {inner} - 2"))).1, "- 2 }}");
}

#[test]
fn an_extension_brings_its_own_way_to_extend() {
    let brackets = r#"<SimpleExpr> ::= "[" REFL "]" ;"#;
    let inner = format!("[ gram <Expr> {MINUS} end_gram 2 - 1 ]");
    assert_eq!(tree(&block(brackets, &inner)), "Block[SimpleExpr[Expr[2 - 1]]]");
    assert_eq!(rejection(&block(brackets, &format!("{inner} - 0"))).1, "- 0 }}");
    assert_eq!(rejection(&inner), (ErrorKind::Syntax, &*inner));

    let bare = format!("gram <Expr> {brackets} end_gram {inner}");
    assert_eq!(tree(&block("<Expr> ::= REFL ;", &bare)), "Block[Expr[SimpleExpr[Expr[2 - 1]]]]");
}

#[test]
fn each_rule_of_expressions_can_be_extended() {
    for (production, body, outline) in [
        (r##"<SimpleExpr> ::= "#" <Identifier> ;"##, "#f(1)", "Call[SimpleExpr[f] 1]"),
        (r#"<MoreArgs> ::= ";" <Expr> <MoreArgs> ;"#, "f(1; 2, 3)", "Call[f 1 2 3]"),
        (r#"<Identifier> ::= <Identifier> "'" ;"#, "f''", "Identifier[Identifier[f]]"),
        (r#"<NaturalNumber> ::= "∞" ;"#, "f(∞)", "Call[f ∞]"),
        (r#"<Expr> ::= "say" <QuotedString> ;"#, r#"say "\""#, r#"Expr["\"]"#),
        (
            r#"<Expr> ::= <Call> "!" ; <Call> ::= <Start> ; <Start> ::= "?" ;"#,
            "?!",
            "Expr[Call[?]]",
        ),
    ] {
        assert_eq!(tree(&block(production, body)), format!("Block[{outline}]"));
    }
}

#[test]
fn productions_and_strings_may_be_empty() {
    let nested = |body| format!(r#"{{{{gram< S ><S>::=;<S>::="a"""<S>"b";end_gram {body}}}}}"#);
    assert_eq!(tree(&nested("aa b b")), "Block[S[a b]]");
    assert_eq!(tree(&nested("")), nested(""));
    assert_eq!(rejection(&nested("aab")), (ErrorKind::Syntax, "}}"));
}

#[test]
fn a_production_that_is_declared_again_is_not_ambiguous() {
    assert_eq!(tree(&block(MINUS, &block(MINUS, "2 - 1"))), "Block[Block[Expr[2 - 1]]]");
}

#[test]
fn the_notation_of_extensions_is_fixed() {
    for rule in ["Gram", "Prods", "Prod", "RhsItems", "Nonterm", "QuotedString"] {
        let text = block(&format!("<{rule}> ::= ;"), "1");
        let rest = format!("{rule}> ::= ; end_gram 1 }}}}");
        assert_eq!(rejection(&text), (ErrorKind::BadExtension, &*rest));
    }
}

#[test]
fn an_unknown_rule_is_an_error_even_if_unused() {
    let text = block("<Expr> ::= <Nope> ;", "1");
    assert_eq!(rejection(&text), (ErrorKind::BadExtension, "Nope> ; end_gram 1 }}"));
}

#[test]
fn a_sentence_with_several_readings_is_rejected() {
    for productions in
        [r#"<Expr> ::= <Expr> "-" <Expr> ;"#, &format!("{MINUS} <Expr> ::= <Expr> ;")]
    {
        assert_eq!(rejection(&block(productions, "3 - 2 - 1")).0, ErrorKind::Ambiguous);
    }
}

#[test]
fn depth_is_limited_and_length_is_not() {
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + "1" + &close.repeat(depth);
    let accepts = |text: String| Expr::parser(&mut Interpreter).parse(&text).map(drop);
    assert_eq!(accepts(nested("f(", ")", 10_000)), Ok(()));
    assert_eq!(accepts(nested(&format!("{{{{gram<Expr>{MINUS}end_gram 1-"), "}}", 2_000)), Ok(()));
    assert_eq!(accepts(format!("f(1{})", ",1".repeat(30_000))), Ok(()));
    assert_eq!(accepts(block(MINUS, &nested("1-", "", 30_000))), Ok(()));
    assert_eq!(rejection(&nested("f(", ")", 30_000)).0, ErrorKind::TooDeep);
}

/// Each level can be read in two ways, so the grammars double.
#[test]
fn a_flood_of_grammars_is_refused() {
    let doubling = r#"<Expr> ::= REFL ; <Expr> ::= <Twin> ; <Twin> ::= "" <Late> ;
        <Late> ::= "gram" "<" <Nonterm> ">" "end_gram" <Expr> ;"#;
    let text = block(doubling, &("gram <Expr> end_gram ".repeat(100) + "1"));
    let error = Expr::parser(&mut Interpreter).parse(&text).unwrap_err();
    assert_eq!(error.message(), "too many grammars are alive here (`max_grammars` is 256)");
}
