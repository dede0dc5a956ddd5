//! `oopeg import`

use crate::{LIST, Project};

const MOUSE: &str = "Words = Word+ !_;\nWord = [a-z]+ \" \"?;\n";
const IMPORTED: &str = "Words <- Word+ !.;\nWord  <- [a-z]+ ' '?;\n";

fn project() -> Project {
    let project = Project::new();
    project.write("words.peg", MOUSE);
    project
}

#[test]
fn a_file_gets_what_standard_output_does_and_can_be_run() {
    let project = project();
    assert_eq!(project.run("import words.peg", "").success(), IMPORTED);
    assert_eq!(project.run("import words.peg -o new/out.peg", "").success(), "");
    let tree = project.run("parse new/out.peg --format sexp", "a b").success();
    assert_eq!(tree, "(Words 0..3 (Word 0..2) (Word 2..3))\n");
}

#[test]
fn a_file_is_replaced_only_by_force_and_the_original_never() {
    let project = project();
    project.run("import words.peg -o list.peg", "").reports(2, "list.peg exists; pass --force");
    assert_eq!(project.read("list.peg").unwrap(), LIST);
    project.run("import words.peg -o list.peg --force", "").success();
    assert_eq!(project.read("list.peg").unwrap(), IMPORTED);
    project.run("import words.peg -o ./words.peg --force", "").reports(2, "is the original");
    assert_eq!(project.read("words.peg").unwrap(), MOUSE);
}

#[test]
fn the_tool_is_named_by_the_extension_or_by_from() {
    let project = project();
    for name in ["words", "words.txt", "words.pest", "WORDS.MOUSE"] {
        project.write(name, MOUSE);
        assert_eq!(project.run(&format!("import {name} --from mouse"), "").success(), IMPORTED);
    }
    assert_eq!(project.run("import WORDS.MOUSE", "").success(), IMPORTED);
    project.run("import words.txt", "").reports(2, "pass --from");
    project.run("import words.peg --from yacc", "").reports(2, "pest, mouse, rats");
}

#[test]
fn a_module_of_the_original_is_never_replaced() {
    let (project, module) = (project(), "module Words;\nString Word = \"a\";\n");
    project.write("Top.rats", "module Top;\nimport Words;\npublic String Start = Word;\n");
    project.write("Words.rats", module);
    project.run("import Top.rats -o Words.rats --force", "").reports(2, "is the original");
    assert_eq!(project.read("Words.rats").unwrap(), module);
}

#[test]
fn a_bad_file_or_target_writes_nothing() {
    let project = project();
    project.write("bad.peg", "A = \"a\";\nB = Nope;");
    project.write("latin.peg", b"A = \"gr\xFCn\";");
    for (name, message) in [
        ("bad.peg", "bad.peg:2:5"),
        ("latin.peg", "UTF-8"),
        ("missing.peg", "missing.peg"),
        ("list.peg", "for OOPEG, not for Mouse"),
    ] {
        project.run(&format!("import {name} -o words.peg --force"), "").reports(2, message);
        assert_eq!(project.read("words.peg").unwrap(), MOUSE);
    }
    project.run("import words.peg -o .", "").reports(2, "cannot write .");
}

#[test]
fn notes_do_not_fail_an_import() {
    let project = project();
    project.write("hook.peg", "A = _* !_ {&check};");
    project.run("import hook.peg -o out.peg", "").reports(0, "hooks to supply: `check`");
    assert!(project.read("out.peg").unwrap().ends_with("extern check;\n"));
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let project = project();
    let text = format!("\u{FEFF}// Words\n\n{MOUSE}").replace('\n', "\r\n");
    for bytes in [text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into_bytes()] {
        project.write("words.peg", bytes);
        assert_eq!(
            project.run("import words.peg", "").success(),
            format!("// Words\n\n{IMPORTED}")
        );
    }
}
