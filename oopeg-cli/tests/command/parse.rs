//! `oopeg parse`

use serde_json::{Value, json};

use crate::Project;

pub(crate) fn lines(json: &str) -> Vec<Value> {
    json.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_format_prints_the_tree() {
    let project = Project::new();
    let print = |format| project.run(&format!("parse list.peg {format}"), "é\"=n; ").success();
    assert_eq!(print(""), "Start 0..6\n  Item 0..6 #1\n    Name 0..3 \"é\\\"\"\n");
    assert_eq!(print("- --format sexp"), "(Start 0..6 (Item 0..6 #1 (Name 0..3)))\n");
    let name = json!({"kind": "Name", "start": 0, "end": 3, "text": "é\"", "children": []});
    let item = json!({"kind": "Item", "start": 0, "end": 6, "choice": 1, "children": [name]});
    let start = json!({"kind": "Start", "start": 0, "end": 6, "children": [item]});
    assert_eq!(lines(&print("--format json")), [json!({"nodes": [start]})]);
}

#[test]
fn a_rejection_gives_one_and_shows_the_place() {
    let project = Project::new();
    let message = "expected `n` or `y`, found `x`";
    let shown = format!("error: {message}\n --> <stdin>:2:3\n  |\n2 | é=x;\n  |   ^\n");
    project.run("parse list.peg", "a=y;\né=x;").reports(1, &shown);

    let run = project.run("parse list.peg --format json", "a=y;\né=x;");
    let error = json!({"offset": 8, "line": 2, "column": 3, "message": message, "expected": ["`n`", "`y`"]});
    assert_eq!((run.code, lines(&run.out)), (1, vec![json!({"errors": [error]})]));
}

#[test]
fn recovery_prints_what_was_sound_and_every_error() {
    let project = Project::new();
    let run = project.run("parse list.peg --recover --format sexp", "a=x;b=y;?;");
    assert!(run.code == 1 && run.out.contains("(Item 4..8 #0 (Name 4..5))"), "{run:#?}");
    assert_eq!(run.err.matches("error: ").count(), 2);

    let both = &lines(&project.run("parse list.peg --recover --format json", "a=x;b=y;?;").out)[0];
    assert_eq!(
        [&both["nodes"][0]["kind"], &both["errors"][1]["offset"]],
        [&json!("Start"), &json!(8)]
    );
    project.run("parse list.peg --recover", "a=y;").success();
}

#[test]
fn the_rule_is_start_or_the_first_or_the_one_asked_for() {
    let project = Project::new();
    let root = |arguments, input| project.run(arguments, input).success().replace(" 0..1", "");
    project.write("one.peg", "First <- 'f'; namespace A { Start <- 'a'; }");
    project.write("two.peg", "import 'one.peg'; Main <- 'm'; namespace B { Start <- 'b'; }");
    assert_eq!(root("parse one.peg", "a"), "Start \"a\"\n");
    assert_eq!(root("parse two.peg", "m"), "Main \"m\"\n");
    assert_eq!(root("parse two.peg --rule B.Start", "b"), "Start \"b\"\n");
    project.run("parse two.peg --rule Start", "").reports(2, "`Start` is ambiguous");
    project.run("parse one.peg --rule Frist", "").reports(2, "can start from `First`, `A.Start`");
    project.write("macros.peg", "COMMA == ',';");
    project.run("parse macros.peg", "").reports(2, "no rule that a parse can start from");
}

#[test]
fn a_hook_that_cannot_run_is_named() {
    let project = Project::new();
    project.write("hooked.peg", "extern is_type; Start <- @is_type(Name); Name <- [a-z]+;");
    project.run("parse hooked.peg", "a").reports(2, "the hook `is_type`");
    project.run("parse hooked.peg --rule Name", "a").success();
    project.write("many.peg", "extern a; extern b; extern c; extern d; Start <- @a @b @c @d;");
    let message = "the hook `a`, which is written in Rust, as are `b` and 2 more\n";
    project.run("parse many.peg", "").reports(2, message);
}

#[test]
fn several_inputs_are_told_apart_and_all_are_tried() {
    let project = Project::new();
    project.write("good", "");
    project.write("bad", "?");
    project.write("latin", b"\xE9=y;");
    let run = project.run("parse list.peg bad good", "");
    assert_eq!((run.code, &*run.out), (1, "==> good <==\nStart 0..0 \"\"\n"));

    let run = project.run("parse list.peg bad absent latin good --format json", "");
    let names: Vec<Value> = lines(&run.out).iter().map(|line| line["input"].clone()).collect();
    assert_eq!(names, ["bad", "latin", "good"]);
    assert!(run.code == 2 && run.err.contains("cannot read absent"), "{run:#?}");
}

#[test]
fn inputs_are_decoded_as_grammars_are() {
    let project = Project::new();
    let clean = project.run("parse list.peg", "é=y;").success();
    let utf16: Vec<u8> = "\u{FEFF}é=y;".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(project.run("parse list.peg", utf16).success(), clean);
    assert_eq!(project.run("parse list.peg", "\u{FEFF}é=y;\r\n").success(), clean);
    project.run("parse list.peg", b"a\xE9=y;").reports(1, "<stdin>:1:2: byte 0xE9");
}

#[test]
fn a_deep_tree_prints_and_the_depth_has_a_limit() {
    let project = Project::new();
    project.write("deep.peg", "Chain <- Chain 'a' / 'a'; Nest <- '(' Nest? ')';");
    for format in ["tree", "sexp", "json"] {
        let out = project.run(&format!("parse deep.peg --format {format}"), "a".repeat(30_000));
        assert_eq!(out.success().matches("Chain").count(), 30_000);
    }
    let nested = "(".repeat(50) + &")".repeat(50);
    project.run("parse deep.peg --rule Nest", &nested).success();
    project.run("parse deep.peg --rule Nest --max-depth 10", &nested).reports(1, "deep");
}

#[test]
fn no_span_ends_with_the_spacing_that_recovery_has_skipped() {
    let project = Project::new();
    project.write("g.peg", "Start <- Item*; #[recover(';' _)] Item <- 'a;' _;");
    let run = project.run("parse g.peg --recover --format sexp", "a; x;   ");
    assert_eq!(run.out, "(Start 0..5 (Item 0..2))\n");
}
