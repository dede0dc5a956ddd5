//! The outline and the formatting of a document.

use serde_json::{Value, json};

use crate::MODULAR;
use crate::editor::{Editor, bytes, edited, list, string};

/// The names, with those inside each in parentheses.
pub fn outline(editor: &mut Editor, name: &str) -> String {
    let symbols = editor.request("textDocument/documentSymbol", editor.document(name)).unwrap();
    let text = editor.text(name);
    nested(&symbols, &text, 0..text.len())
}

fn nested(symbols: &Value, text: &str, around: std::ops::Range<usize>) -> String {
    let shown = list(symbols).iter().map(|symbol| {
        let (whole, name) = (bytes(text, &symbol["range"]), bytes(text, &symbol["selectionRange"]));
        assert!(
            [around.start, whole.start, name.start, name.end, whole.end, around.end].is_sorted()
        );
        match nested(&symbol["children"], text, whole) {
            inner if inner.is_empty() => string(&symbol["name"]),
            inner => format!("{}({inner})", string(&symbol["name"])),
        }
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn symbols_nest_as_they_are_written() {
    let mut editor = Editor::new(&MODULAR);
    assert_eq!(
        outline(&mut editor, "main.peg"),
        "Expr check Id Start Statement(Show Skip) Block(Label) Loop Sum Many List(Items) \
         Digits(Item) Letters(Item) Numbers Names Tokens(Value Value Value(Flag))"
    );
    editor.open("b.peg", "namespace A.B { #[memo] R <- <X> (I <- 'i') / 'y'; }");
    assert_eq!(outline(&mut editor, "b.peg"), "A(B(R(X(I))))");
}

#[test]
fn formatting_keeps_line_ends_and_leaves_a_broken_text_alone() {
    let mut editor = Editor::new(&[]);
    let mut format = |text: &str| {
        editor.open("a.peg", text);
        editor.request("textDocument/formatting", editor.document("a.peg")).unwrap()
    };
    let (messy, tidy) =
        ("\u{FEFF}// é😀\r\nStart<-'😀'  Other ;", "\u{FEFF}// é😀\r\nStart <- '😀' Other;\r\n");
    assert_eq!(edited(messy, &format(messy)), tidy);
    assert_eq!(format(tidy), json!([]));
    assert_eq!(format("Start   <- (;"), Value::Null);
}
