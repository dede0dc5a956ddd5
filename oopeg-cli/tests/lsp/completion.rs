//! What is offered where.

use crate::editor::{Editor, list, string};

const DECLARATIONS: &str = "tree Expr; extern check; using Id = Lex.Name; Top <- 't';
namespace Lex { Name <- 'n'; #[private] Hidden <- 'h'; namespace Deep { Leaf <- 'l'; } }
";

/// The sorted labels at the `‸` in a text that follows the declarations.
fn offered(editor: &mut Editor, text: &str) -> String {
    editor.open("a.peg", &format!("{DECLARATIONS}\n{}", text.replace('‸', "")));
    let answer = editor.ask("completion", "a.peg", &format!("\n\n{text}"));
    let mut labels: Vec<String> = list(&answer).iter().map(|it| string(&it["label"])).collect();
    labels.sort();
    labels.join(" ")
}

#[test]
fn only_what_fits_is_offered() {
    let mut editor = Editor::new(&[]);
    for (text, labels) in [
        ("A <- ‸", "A Id Lex Top"),
        ("A <- x:T‸ 'a';", "A Id Lex Top"),
        ("A <- (B <- 'b') (‸\nC <- 'c';", "A B C Id Lex Top"),
        ("M<Item> == ‸;", "Id Item Lex M Top"),
        ("A <- Lex.‸", "Deep Name"),
        ("A <- Lex.Deep.L‸;", "Leaf"),
        ("A <- Nowhere.‸", ""),
        ("namespace Lex {\nA <- ‸", "A Deep Hidden Id Lex Name Top"),
        ("namespace N { using Lex.Deep; A <- ‸ }", "A Id Leaf Lex N Top"),
        ("namespace T<P> { A <- ‸; }", "A Id Lex P T Top"),
        ("A : ‸", "Expr Lex"),
        ("A ?: E‸ <- 'a';", "Expr Lex"),
        ("using ‸", "Lex"),
        ("namespace Copy = Lex.‸", "Deep"),
        ("modify Lex {\n‸\n}", "Hidden Name extern tree"),
        ("modify Lex { Name += ... / ‸ }", "Deep Hidden Id Lex Name Top"),
        ("‸", "extern import modify namespace tree using"),
        ("#[‸", "allow expected memo no_memo private recover"),
        ("#[recover(‸)] A <- 'a';", "A Id Lex Top"),
        ("tree ‸", ""),
        ("A <- Top .‸", ""),
        ("A <- 'te‸xt';", ""),
        ("A <- [‸];", ""),
        ("A <- // ‸", ""),
        ("/* A <- ‸ */", ""),
    ] {
        assert_eq!(offered(&mut editor, text), labels, "{text}");
    }
    let forms = offered(&mut editor, "A <- @‸");
    assert!(forms.contains("check") && forms.contains("peek_all") && !forms.contains("Top"));
    assert!(offered(&mut editor, "#[allow(lossy_cull, ‸").contains("unused_rule"));
}

#[test]
fn an_item_has_its_head_and_doc_comment() {
    let mut editor = Editor::new(&[("a.peg", "/// Twice.\nTwo<X> == X X;\nStart <- ")]);
    let answer = editor.ask("completion", "a.peg", "Start <- ‸");
    let item = list(&answer).iter().find(|item| item["label"] == "Two").unwrap();
    assert_eq!([&item["detail"], &item["documentation"]], ["Two<X> ==", "Twice."]);
}
