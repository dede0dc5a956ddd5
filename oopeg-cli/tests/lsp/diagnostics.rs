//! Which diagnostics go to which files, and which grammars a file is checked in.

use serde_json::json;

use crate::MODULAR;
use crate::editor::{Editor, string};

const NONE: [&str; 0] = [];

#[test]
fn a_diagnostic_has_its_lint_its_help_and_its_other_places() {
    let mut editor = Editor::new(&[("a.peg", "Start <- '+'\n/ '++';\nIdle <- 'i';")]);
    let published = editor.published();
    let [capture, unused] = &published[&editor.uri("a.peg")][..] else { panic!("{published:?}") };
    assert_eq!((&capture["code"], &capture["severity"]), (&json!("prefix_capture"), &json!(2)));
    assert!(string(&capture["message"]).contains("\nhelp: "));
    let related = &capture["relatedInformation"][0]["location"];
    assert_eq!(editor.place(&related["uri"], &related["range"]), "a.peg:1 '+'");
    assert_eq!((&unused["code"], &unused["tags"]), (&json!("unused_rule"), &json!([1])));

    editor.open("a.peg", "Start <- Nmae;");
    assert_eq!(editor.problems(), ["a.peg:1 Nmae: there is no rule `Nmae`"]);
    editor.close("a.peg");
    assert_eq!(editor.problems(), NONE);
}

#[test]
fn buffers_stand_in_for_imported_files() {
    let files = [("main.peg", "import 'lib.peg'; Start <- A;"), ("lib.peg", "A <- B;")];
    let mut editor = Editor::new(&files);
    let saved = ["lib.peg:1 B: there is no rule `B`"];
    assert_eq!(editor.problems(), saved);
    editor.open("lib.peg", "C <- 'c';");
    assert_eq!(editor.problems(), ["main.peg:1 A: there is no rule `A`"]);
    editor.close("lib.peg");
    assert_eq!(editor.problems(), saved);

    editor.open("main.peg", "import 'new.peg'; Start <- A;");
    assert_eq!(editor.problems(), ["main.peg:1 'new.peg': cannot find the file `new.peg`"]);
    editor.open("new.peg", "A <- 'a';");
    assert_eq!(editor.problems(), NONE);
}

#[test]
fn changes_on_the_disk_count() {
    let mut editor = Editor::new(&[("part.peg", "Part <- Word;")]);
    assert_eq!(editor.problems(), ["part.peg:1 Word: there is no rule `Word`"]);
    editor.write("main.peg", "import 'part.peg'; Start <- Part; Word <- 'w';");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.problems(), NONE);
    editor.write("main.peg", "import 'part.peg';\nStart <- Part;\nWord <- 'w';\n");
    assert_eq!(editor.places("definition", "part.peg", "‸Word"), ["main.peg:3 Word"]);
}

#[test]
fn a_part_is_checked_in_the_grammar_that_imports_it() {
    let (name, text) = MODULAR[1];
    for has_workspace in [true, false] {
        let mut editor = Editor::spawn(&MODULAR, &[]);
        let root = has_workspace.then(|| editor.uri(""));
        editor.initialize(json!({ "capabilities": {}, "rootUri": root }));
        editor.open(name, text);
        assert_eq!(editor.problems(), NONE);
        editor.open(name, &text.replace("Number :", "Numeral :"));
        assert_eq!(editor.problems(), ["main.peg:12 Number: there is no rule `Number`"; 2]);
    }
}

#[test]
fn the_workspace_is_searched_at_any_depth() {
    let root = "import '../../../part.peg'; Start <- Part; Word <- 'w';";
    let mut editor = Editor::new(&[("part.peg", "Part <- Word;"), ("x/y/z/main.peg", root)]);
    assert_eq!(editor.problems(), NONE);
}

#[test]
fn a_grammar_that_is_extended_keeps_the_warnings_that_hold_in_both() {
    let base = "Start <- 'a';\nIdle <- 'i';\nSpare <- 's';";
    let extension = "import 'base.peg'; namespace More { Start <- Spare; }";
    let mut editor = Editor::new(&[("base.peg", base), ("more.peg", extension)]);
    assert_eq!(editor.problems(), ["base.peg:2 Idle: `Idle` cannot be reached from `Start`"]);
}

#[test]
fn a_part_may_have_the_start_and_imports_may_form_cycles() {
    let files = [("start.peg", "Start <- Word;"), ("all.peg", "import 'start.peg'; Word <- 'w';")];
    assert_eq!(Editor::new(&files).problems(), NONE);
    let files = [("a.peg", "import 'b.peg'; A <- B?;"), ("b.peg", "import 'a.peg'; Start <- A;")];
    assert_eq!(Editor::new(&files).problems(), ["a.peg:1 B: there is no rule `B`"]);
}

#[test]
fn an_error_in_a_shared_file_stands_once() {
    let root = "import 'lib.peg'; Start <- A;";
    let mut editor = Editor::new(&[("lib.peg", "A <- B;"), ("x.peg", root), ("y.peg", root)]);
    assert_eq!(editor.problems(), ["lib.peg:1 B: there is no rule `B`"]);
}

#[test]
fn a_buffer_that_is_no_file_imports_from_the_workspace() {
    let mut editor = Editor::new(&[("lib.peg", "A <- 'a';")]);
    editor.open("untitled:Untitled-1", "import 'lib.peg'; Start <- A B;");
    assert_eq!(editor.problems(), ["untitled:Untitled-1:1 B: there is no rule `B`"]);
    let places = editor.places("references", "lib.peg", "‸A");
    assert_eq!(places, ["lib.peg:1 A", "untitled:Untitled-1:1 A"]);
}

#[cfg(unix)]
#[test]
fn files_keep_the_links_that_the_editor_came_through() {
    let files = [("real/main.peg", "import 'lib.peg'; Start <- A;"), ("real/lib.peg", "A <- B;")];
    let mut editor = Editor::spawn(&files, &[]);
    std::os::unix::fs::symlink(editor.path("real"), editor.path("link")).unwrap();
    editor.initialize(json!({ "capabilities": {}, "rootUri": editor.uri("link") }));
    editor.open("link/main.peg", files[0].1);
    assert_eq!(editor.problems(), ["link/lib.peg:1 B: there is no rule `B`"]);
}
