//! `oopeg test`: corpus files, their failures and `--update`.

use std::fs;
use std::path::Path;

use super::{Project, Run};

const FROZEN: &str = include_str!("frozen.txt");
const GOOD: &str = "===\ngood\n===\na=y;\n---\n(Start (Item #0 (Name \"a\")))\n";

/// Each makes the bytes that an editor or git may save for a text.
const SAVINGS: [fn(&str) -> Vec<u8>; 6] = [
    |text| text.into(),
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| format!("\u{FEFF}{text}").replace('\n', "\r\n").into(),
    |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
];

fn test(corpus: &str, options: &str) -> (Run, String) {
    let project = Project::new();
    project.write("corpus/a.txt", corpus);
    (project.run(&format!("test list.peg {options}"), ""), project.read("corpus/a.txt").unwrap())
}

#[test]
fn the_frozen_corpus_passes_however_it_is_saved() {
    let project = Project::new();
    project.write("frozen.peg", include_str!("frozen.peg"));
    for save in SAVINGS {
        project.write("frozen.txt", save(&FROZEN.replace("\r\n", "\n")));
        let out = project.run("test frozen.peg frozen.txt", "").success();
        assert!(out.ends_with("\n12 passed, 0 failed, 1 skipped\n"), "{out}");
    }
}

#[test]
fn the_examples_pass_and_reach_everything() {
    for (example, rules, alternatives) in [("calculator", 15, 15), ("json", 14, 14)] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(example);
        let grammar = folder.join(example).with_extension("peg");
        let output = Project::new().command("test").arg(grammar).output().unwrap();
        let out = String::from_utf8(output.stdout).unwrap();
        let all = format!("reached {rules} of {rules} rules and {alternatives} of {alternatives} ");
        assert!(output.status.success() && out.starts_with(&all), "{out}");
    }
}

#[test]
fn a_failure_has_its_place_and_a_diff() {
    let corpus = format!("{GOOD}\n{}", GOOD.replace("good", "bad \x1b").replace("=y", "=n"));
    let (run, _) = test(&corpus, "");
    let expected = "FAILED corpus/a.txt:9: bad ␛\n--- expected\n+++ actual\n@@ -1,3 +1,3 @@\n \
                    (Start\n-  (Item #0\n+  (Item #1\n     (Name \"a\")))\n\n\
                    reached 3 of 3 rules and 2 of 2 alternatives\n1 passed, 1 failed\n";
    assert_eq!((run.code, &*run.out, &*run.err), (1, expected, ""));

    let (run, _) = test(&GOOD.replace("a=y;", "a=y;\nb=?"), "");
    assert!(run.out.contains("The input is rejected at corpus/a.txt:5:3.\n"), "{run:#?}");
}

#[test]
fn an_update_changes_only_what_differs() {
    let old = "; é\n===\nright\n===\na=y;\n---\n(Start(Item   #0(Name \"\\x61\")))  ; mine\n\
               ===\nempty\n===\nb=n;\n---  \n; next\n\
               ===\nflips\n===\n?\n---\n\n; above\n (Start ; within\n \"\") ; behind\n; below\n\
               ===\nback\n===\n---\nerror: 1:1: no\n\
               ===\nlast\n===\n---";
    let new = "; é\n===\nright\n===\na=y;\n---\n(Start(Item   #0(Name \"\\x61\")))  ; mine\n\
               ===\nempty\n===\nb=n;\n---  \n\n(Start\n  (Item #1\n    (Name \"b\")))\n; next\n\
               ===\nflips\n===\n?\n---\n\n; above\n; within\n; behind\n\
               error: 1:1: expected end of input or name, found `?`\n; below\n\
               ===\nback\n===\n---\n(Start \"\")\n\
               ===\nlast\n===\n---\n\n(Start \"\")";
    let project = Project::new();
    for save in SAVINGS {
        project.write("a.txt", save(old));
        assert_eq!(project.run("test list.peg a.txt", "").code, 1);
        let out = project.run("test list.peg a.txt --update", "").success();
        assert!(out.contains("a.txt:15: flips (was accepted, is now REJECTED)\n"), "{out}");
        assert!(out.contains(": back (was rejected, is now ACCEPTED)\n"), "{out}");
        assert_eq!(fs::read(project.0.path().join("a.txt")).unwrap(), save(new));
        assert!(project.run("test list.peg a.txt --update", "").success().ends_with(" 0 failed\n"));
    }
}

#[test]
fn any_input_survives_an_update() {
    let project = Project::new();
    project.write("any.peg", "Start <- .*; Short <- .;");
    let codes = (0..0xA1).chain([0x2028, 0x202E, 0xFEFF, 0xFFFD, 0x10FFFF]);
    let case = |code: u32| {
        let rest = format!(":escaped\n===\n\\u{{{code:x}}}\\u{{{code:x}}}\n---\n");
        format!("===\ntree\n{rest}===\nerror\n:rule(Short)\n{rest}")
    };
    project.write("a.txt", codes.map(case).collect::<String>());
    project.run("test any.peg a.txt --update", "").success();
    assert!(project.run("test any.peg a.txt", "").success().ends_with("332 passed, 0 failed\n"));
    assert!(!project.read("a.txt").unwrap().contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn a_malformed_file_is_reported_and_left_alone() {
    let mistakes = [
        ("===\nn\n:sparkle\n===\n---\n", "unknown option", "8:1"),
        ("===\nn\n:skip\n:skip\n===\n---\n", "given twice", "9:1"),
        ("===\nn\n:rule(Nome)\n===\n---\n", "no rule `Nome`", "8:1"),
        ("===\n===\n---\n", "no name", "6:1"),
        ("=== n ===\n---\n", "a line of its own", "6:1"),
        ("===\nn\nm\n===\n---\n", "a name already", "8:1"),
        ("===\nn\na=y;\n---\n", "no line `===` after its name", "6:1"),
        ("===\nn\n===\na=y;\n===\nm\n===\n---\n", "no line `---` after its input", "6:1"),
        ("===|\nn\n===|\n---\n", "no line `---|`", "6:1"),
        ("===\nn\n===\na\n---\nb\n---\n", "second divider", "12:1"),
        ("===\nn\n:escaped\n===\né\\u{D800}\n---\n", "unknown escape", "10:2"),
        ("===\nn\n===\n---\n(A (B)\n", "not closed", "10:1"),
        ("===\nn\n===\n---\n(A \"b\n", "no end", "10:4"),
        ("===\nn\n===\n---\n(A))\n", "does not belong", "10:4"),
        ("===\nn\n===\n---\n(A ())\n", "does not belong", "10:5"),
        ("===\nn\n===\n---\n(A 0..1)\n", "does not belong", "10:4"),
        ("===\nn\n===\n---\n(A #é)\n", "does not belong", "10:4"),
    ];
    for (mistake, message, place) in mistakes {
        let corpus = format!("===\nto update\n===\na=y;\n---\n{mistake}");
        let (run, after) = test(&corpus, "--update");
        run.reports(2, message);
        run.reports(2, &format!("a.txt:{place}\n"));
        assert_eq!(after, corpus);
    }
    test(&format!("# note\n{GOOD}"), "").0.reports(2, "before the first case");
}

#[test]
fn cases_are_found_and_filtered() {
    let project = Project::new();
    project.run("test list.peg", "").reports(2, "there is no corpus");
    project.write("corpus/a.txt", "; nothing\n");
    project.run("test list.peg", "").reports(2, "the corpus has no cases");
    project.write("tests/corpus/deep/b.txt", GOOD);
    project.write("tests/corpus/c.txt", GOOD.replace("good", "other"));
    project.write("tests/corpus/notes.md", "no corpus");
    project.write("tests/corpus/.#c.txt", "no corpus");
    for corpora in ["", "tests tests/corpus/c.txt"] {
        let out = project.run(&format!("test list.peg {corpora}"), "").success();
        assert!(out.ends_with("\n2 passed, 0 failed\n"), "{out}");
    }
    assert_eq!(project.run("test list.peg --filter oth", "").success(), "1 passed, 0 failed\n");
    project.run("test list.peg --filter none", "").reports(2, "no case has `none`");
    project.run("test list.peg missing.txt", "").reports(2, "cannot read missing.txt");
    let run = project.run("test list.peg tests tests/corpus/notes.md", "");
    assert_eq!((run.code, &*run.out), (2, "2 passed, 0 failed\n"));
}

#[test]
fn a_deep_tree_takes_linear_room() {
    let project = Project::new();
    project.write("deep.peg", "A <- '(' A ')' / 'x';");
    let input = format!("{}x{}", "(".repeat(10_000), ")".repeat(10_000));
    project.write("a.txt", format!("===\ndeep\n===\n{input}\n---\n"));
    project.run("test deep.peg a.txt --update", "").success();
    assert!(project.read("a.txt").unwrap().len() < 800_000);
    project.run("test deep.peg a.txt", "").success();
}
