//! Definitions and references.

use serde_json::json;

use crate::MODULAR;
use crate::editor::{Editor, list};

#[test]
fn every_kind_of_name_leads_to_its_declaration() {
    let mut editor = Editor::new(&MODULAR);
    for (excerpt, places) in [
        ("right:‸Number", &["parts/tokens.peg:4 Number"][..]),
        ("right:Number‸", &["parts/tokens.peg:4 Number"]),
        ("?: ‸Expr", &["main.peg:3 Expr"]),
        ("@‸check", &["main.peg:4 check"]),
        ("using ‸Tokens", &["parts/tokens.peg:1 Tokens"]),
        ("(‸Id)", &["main.peg:6 Id"]),
        ("Tokens.‸Name", &["parts/tokens.peg:3 Name"]),
        ("‸Many<Statement>", &["main.peg:13 Many"]),
        ("Many<‸Statement>", &["main.peg:8 Statement"]),
        ("== ‸Item", &["main.peg:13 Item"]),
        ("‸Label?", &["main.peg:9 Label"]),
        ("‸Numbers.Items", &["main.peg:17 Numbers"]),
        ("Numbers.‸Items", &["main.peg:14 Items"]),
        ("‸Element.Item", &["main.peg:14 Element"]),
        ("Element.‸Item", &["main.peg:15 Item", "main.peg:16 Item"]),
        ("= ‸List<", &["main.peg:14 List"]),
        ("<‸Digits>", &["main.peg:15 Digits"]),
        ("modify ‸Tokens", &["parts/tokens.peg:1 Tokens"]),
        ("‸Value -=", &["parts/tokens.peg:5 Value"]),
        ("<‸Text>", &["parts/tokens.peg:5 Text"]),
        ("<‸Name>", &["parts/tokens.peg:3 Name"]),
        ("<‸Flag> ...", &["parts/tokens.peg:5 Flag"]),
        ("<‸Flag> 'off'", &["parts/tokens.peg:5 Flag"]),
        ("parts/‸tokens", &["parts/tokens.peg:1 "]),
        ("‸Start", &["main.peg:7 Start"]),
        ("le‸ft:", &[]),
        ("A ‸value", &[]),
    ] {
        assert_eq!(editor.places("definition", "main.peg", excerpt), places, "{excerpt}");
    }
    let spacing = editor.places("definition", "parts/tokens.peg", "]+ ‸_");
    assert_eq!(spacing, ["parts/tokens.peg:7 _"]);
}

#[test]
fn names_mean_what_the_generator_takes_them_to_mean() {
    let grammar = "tree Item;\nItem = A.Item;\nnamespace A {\nItem : Item <- Wrap<'a'>;\n\
                   Wrap<Item> == Item;\n}\nnamespace A {\nOther <- Item;\n}";
    let mut editor = Editor::new(&[("a.peg", grammar)]);
    let mut uses = |excerpt| editor.places("references", "a.peg", excerpt);
    assert_eq!(uses("tree ‸Item"), ["a.peg:1 Item", "a.peg:4 Item"]);
    assert_eq!(uses("‸Item = "), ["a.peg:2 Item"]);
    assert_eq!(uses("A.‸Item"), ["a.peg:2 Item", "a.peg:4 Item", "a.peg:8 Item"]);
    assert_eq!(uses("<‸Item>"), ["a.peg:5 Item"; 2]);
    assert_eq!(editor.places("definition", "a.peg", "‸A.Item"), ["a.peg:3 A", "a.peg:7 A"]);
}

#[test]
fn references_cover_every_grammar_that_has_the_declaration() {
    let root = "import 'lib.peg'; Start <- A;";
    let files =
        [("x.peg", root), ("lib.peg", "A <- 'a';"), ("y.peg", root), ("z.peg", "A <- 'z';")];
    let mut editor = Editor::new(&files);
    assert_eq!(
        editor.places("references", "x.peg", "‸A;"),
        ["lib.peg:1 A", "x.peg:1 A", "y.peg:1 A"]
    );
    let mut params = editor.at("x.peg", "‸A;");
    params["context"] = json!({ "includeDeclaration": false });
    assert_eq!(list(&editor.request("textDocument/references", params).unwrap()).len(), 2);
}

#[test]
fn a_namespace_without_an_instance_is_resolved_too() {
    let grammar =
        "Comma <- ',';\nnamespace List<Element> {\nItems <- Element.Item Comma Items?;\n}";
    let mut editor = Editor::new(&[("a.peg", grammar)]);
    assert_eq!(editor.problems(), [""; 0]);
    assert_eq!(editor.places("references", "a.peg", "‸Comma"), ["a.peg:1 Comma", "a.peg:3 Comma"]);
    assert_eq!(editor.places("definition", "a.peg", "‸Element."), ["a.peg:2 Element"]);
}
