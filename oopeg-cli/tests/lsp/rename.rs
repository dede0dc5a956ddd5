//! Renames, and those that are refused.

use serde_json::Value;

use crate::MODULAR;
use crate::editor::{Editor, edited};

/// Applies a rename to the buffers, or gives the reason why not.
pub fn rename(editor: &mut Editor, name: &str, excerpt: &str, new: &str) -> Result<(), String> {
    let mut params = editor.at(name, excerpt);
    params["newName"] = new.into();
    let answer = editor.request("textDocument/rename", params).map_err(|error| error.1)?;
    for (uri, edits) in answer["changes"].as_object().unwrap() {
        let name = editor.name(uri);
        editor.open(&name, &edited(&editor.text(&name), edits));
    }
    Ok(())
}

#[test]
fn a_rename_changes_all_that_must_be_spelled_alike() {
    let mut editor = Editor::new(&MODULAR);
    for (excerpt, count) in [
        ("right:‸Number", 3),
        ("tree ‸Expr", 3),
        ("@‸check", 2),
        ("using ‸Tokens", 4),
        ("(‸Id)", 3),
        ("Tokens.‸Name", 4),
        ("== ‸Item", 3),
        ("‸Label?", 2),
        ("‸Element.", 2),
        ("Digits { ‸Item", 3),
        ("‸Numbers.", 2),
        ("‸Value -=", 4),
        ("<‸Flag> 'off'", 3),
    ] {
        MODULAR.iter().for_each(|(name, text)| editor.open(name, text));
        rename(&mut editor, "main.peg", excerpt, "Fresh_1").unwrap();
        let all = MODULAR.map(|(name, _)| editor.text(name)).concat();
        assert_eq!(all.matches("Fresh_1").count(), count, "{excerpt}\n{all}");
        assert_eq!(editor.problems(), [""; 0], "{excerpt}");
    }
}

#[test]
fn a_rename_that_would_change_the_grammar_is_refused() {
    let mut editor = Editor::new(&MODULAR);
    for (excerpt, new, reason) in [
        ("‸Loop <-", "", "a name is"),
        ("‸Loop <-", "two words", "a name is"),
        ("‸Loop <-", "_x", "a name is"),
        ("‸Loop <-", "Größe", "a name is"),
        ("‸Loop <-", "Block", "defined twice"),
        ("‸Loop <-", "BLOCK", "would both be"),
        ("‸Loop <-", "Number", "cannot rename"),
        ("‸Label?", "Statement", "line 9 of main.peg"),
        ("@‸check", "push", "built in"),
        ("namespace ‸Digits", "Letters", "cannot rename"),
        ("<‸Show>", "Skip", "taken"),
    ] {
        let refusal = rename(&mut editor, "main.peg", excerpt, new).unwrap_err();
        assert!(refusal.contains(reason), "{new}: {refusal}");
    }
    assert!(
        rename(&mut editor, "parts/tokens.peg", "‸_ =", "Blank").unwrap_err().contains("spacing")
    );
}

#[test]
fn a_rename_minds_the_other_grammars_of_a_file() {
    let other = "import 'lib.peg'; Start <- A B; B <- 'b';";
    let files =
        [("x.peg", "import 'lib.peg'; Start <- A;"), ("lib.peg", "A <- 'a';"), ("y.peg", other)];
    let mut editor = Editor::new(&files);
    assert!(rename(&mut editor, "x.peg", "‸A;", "B").is_err());
    rename(&mut editor, "x.peg", "‸A;", "tree").unwrap();
    assert_eq!(editor.text("y.peg"), other.replace('A', "tree"));
}

#[test]
fn only_a_name_can_be_renamed() {
    let mut editor = Editor::new(&MODULAR);
    let answer = editor.ask("prepareRename", "main.peg", "Tokens.Na‸me");
    assert_eq!(answer["placeholder"], "Name");
    assert_eq!(editor.place(&editor.uri("main.peg").into(), &answer["range"]), "main.peg:6 Name");
    for excerpt in ["'‸!'", "ext‸ern", "parts/‸tokens"] {
        assert_eq!(editor.ask("prepareRename", "main.peg", excerpt), Value::Null);
    }
}
