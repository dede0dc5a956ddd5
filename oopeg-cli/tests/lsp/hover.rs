//! Doc comments and Rust types.

use serde_json::json;

use crate::MODULAR;
use crate::editor::{Editor, string};

pub fn hover(editor: &mut Editor, name: &str, excerpt: &str) -> String {
    string(&editor.ask("hover", name, excerpt)["contents"]["value"])
}

#[test]
fn a_rule_shows_its_doc_comment_and_its_struct() {
    let expected = "```oopeg
Sum ?: Expr <-
```

Adds.

```rust
// A variant of `Expr`, unless it is culled.
pub struct Sum {
    pub left: Expr,
    pub right: tokens::Number,
    pub span: Span,
    pub id: NodeId,
}
```";
    assert_eq!(hover(&mut Editor::new(&MODULAR), "main.peg", "'!' ‸Sum"), expected);
}

#[test]
fn each_kind_of_declaration_says_what_it_makes() {
    let mut editor = Editor::new(&MODULAR);
    for (excerpt, parts) in [
        ("?: ‸Expr", &["A value.", "pub enum Expr {", "Sum(Boxed<Sum>),"][..]),
        ("‸Statement*", &["pub choice: StatementChoice,", "pub enum StatementChoice {\n    Show,"]),
        ("(‸Id)", &["using Id = Tokens.Name\nName <-", "A name.", "`tokens`", "pub text: Text,"]),
        ("Names.‸Items", &["Vec<super::digits::Item>", "Vec<super::letters::Item>"]),
        ("‸Many<", &["Many<Item> ==", "only the nodes of its arguments"]),
        ("@‸check", &["extern check"]),
    ] {
        let text = hover(&mut editor, "main.peg", excerpt);
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
}

#[test]
fn a_rule_without_a_struct_shows_what_it_yields() {
    let grammar = "tree E; Same ?: E <- N; N : E <- 'n'; W <- 'w';\n\
                   Pair = first:N W*; Both == Maybe Maybe; Maybe == N?; Blank = ' ';";
    let mut editor = Editor::new(&[("a.peg", grammar)]);
    for (excerpt, end) in [
        ("‸Same", "culled, and yields:\nE"),
        ("‸Pair", "yields:\nfirst: N\nVec<W>"),
        ("‸Both", "yields:\nVec<E>"),
        ("‸Maybe", "yields:\nOption<E>"),
        ("‸Blank", "no nodes."),
    ] {
        let text = hover(&mut editor, "a.peg", excerpt);
        assert!(text.ends_with(&format!("{end}\n```")), "{text}");
    }
}

#[test]
fn a_doc_comment_cannot_disturb_what_follows() {
    let mut editor = Editor::new(&[("a.peg", "/// \x1b[31m\n/// ````\nA <- 'a';")]);
    assert!(hover(&mut editor, "a.peg", "‸A <-").contains("␛[31m\n````\n````\n\n```rust\n"));
}

#[test]
fn an_editor_without_markdown_gets_plain_text() {
    let mut editor = Editor::spawn(&[("a.peg", "tree T;")], &[]);
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": ["plaintext"] } } });
    editor.initialize(json!({ "capabilities": capabilities }));
    assert_eq!(hover(&mut editor, "a.peg", "‸T"), "tree T\n\npub enum T {}");
}
