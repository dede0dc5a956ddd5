//! Answers about grammars with syntax errors.

use serde_json::json;

use crate::MODULAR;
use crate::editor::Editor;
use crate::hover::hover;
use crate::outline::outline;
use crate::rename::rename;

#[test]
fn a_broken_rule_keeps_its_name_and_the_names_in_it() {
    let mut editor = Editor::new(&[]);
    for (rest, end) in [("(", "}"), ("/ ;", "}"), ("'open", "}"), ("(", ""), (")", "/* no end")] {
        let text = format!(
            "namespace N {{\nStart <- Half;\n/// Half done.\n#[recover(Word)]\n\
             Half <- Word:Word N.Word {rest}\nWord <- 'Word';\n{end}"
        );
        editor.open("a.peg", &text);
        assert_eq!(outline(&mut editor, "a.peg"), "N(Start Half Word)", "{text}");
        assert_eq!(editor.places("definition", "a.peg", "‸Half;"), ["a.peg:5 Half"]);
        assert!(hover(&mut editor, "a.peg", "‸Half;").ends_with("Half done."));
        assert!(hover(&mut editor, "a.peg", "N.‸Word").contains("pub struct Word {"));
        rename(&mut editor, "a.peg", "‸Word <-", "W").unwrap();
        assert!(editor.text("a.peg").contains("(W)]\nHalf <- Word:W N.W "), "{text}");
    }
}

#[test]
fn an_error_does_not_take_its_neighbours_or_its_block_with_it() {
    let mut editor = Editor::new(&[]);
    for (text, symbols) in [
        ("namespace N {\nA <- \n}\nB <- 'b';", "N(A) B"),
        ("namespace N. {\nA <- 'a';\n}\n}\nB <- 'b';", "A B"),
        ("A <- (\nI <- 'i');\n#[memo\nB <- (\nC :\nT <- 'c';\n#[memo]", "A(I) B C"),
        ("modify N { A += (I <- ; }\ntree T é;\nusing U = V,;", "N(A(I)) T U"),
    ] {
        editor.open("a.peg", text);
        assert_eq!(outline(&mut editor, "a.peg"), symbols, "{text}");
    }
}

#[test]
fn a_type_that_an_error_may_affect_says_so() {
    let mut editor = Editor::new(&[("a.peg", "Start <- Word Wrod; Word <- 'w';")]);
    assert!(hover(&mut editor, "a.peg", "‸Start").ends_with("may be incomplete."));
}

/// Cuts a stretch out of the grammar, or all the rest, at places all over it.
#[test]
fn every_request_is_answered_while_a_grammar_is_typed() {
    let mut editor = Editor::new(&MODULAR);
    let (name, whole) = MODULAR[0];
    for (count, cut) in (0..whole.len()).step_by(7).enumerate() {
        let (before, after) = whole.split_at(cut);
        let after = after.get([1, 9, whole.len()][count % 3]..).unwrap_or_default();
        editor.open(name, &[before, after].concat());
        outline(&mut editor, name);
        let mut params = editor.at(name, &format!("{before}‸"));
        params["newName"] = json!("Fresh");
        for method in ["hover", "completion", "references", "rename"] {
            let answer = editor.request(&format!("textDocument/{method}"), params.clone());
            assert!(matches!(answer, Ok(_) | Err((-32803, _))), "{answer:?} after {before}");
        }
    }
}

#[test]
fn deep_nesting_is_an_error_like_any_other() {
    let mut editor = Editor::new(&[]);
    let nests = [("A <- ", "("), ("A <- ", "(I <- "), ("", "namespace N {"), ("namespace ", "A.")];
    for (head, opener) in nests {
        editor.open("a.peg", &format!("{head}{}", opener.repeat(1_000)));
        assert!(!editor.problems().is_empty());
        editor.request("textDocument/documentSymbol", editor.document("a.peg")).unwrap();
        editor.ask("completion", "a.peg", &format!("{}‸", opener.repeat(1_000)));
    }
}
