//! `oopeg parse --all`

use serde_json::{Value, json};

use crate::Project;
use crate::parse::lines;

fn project() -> Project {
    let project = Project::new();
    project.write("g.peg", "S <- S S | 'a'; Loop <- Loop | 'a';");
    project
}

#[test]
fn each_format_lists_the_readings_with_their_count() {
    let project = project();
    let print = |format| project.run(&format!("parse g.peg --all {format}"), "aaa").success();
    assert_eq!(
        print("--format sexp"),
        "; 2 readings\n\
         (S 0..3 #0 (S 0..2 #0 (S 0..1 #1) (S 1..2 #1)) (S 2..3 #1))\n\
         (S 0..3 #0 (S 0..1 #1) (S 1..3 #0 (S 1..2 #1) (S 2..3 #1)))\n"
    );
    let outline = print("");
    assert!(outline.starts_with("2 readings\n--- reading 1\nS 0..3 #0\n  S 0..2"), "{outline}");
    assert!(outline.contains("--- reading 2\nS 0..3 #0\n  S 0..1"), "{outline}");
    let all = &lines(&print("--format json"))[0];
    let split = |at: usize| &all["readings"][at]["nodes"][0]["children"][0]["end"];
    assert_eq!(
        json!([all["count"], all["truncated"], split(0), split(1)]),
        json!([2, false, 2, 1])
    );
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let project = project();
    let cases = [
        ("S", 6, "42", json!(42)),
        ("S", 80, "more than 10^38", Value::Null),
        ("Loop", 1, "infinitely many", Value::Null),
    ];
    for (rule, length, in_words, count) in cases {
        let print = |flags| {
            project
                .run(&format!("parse g.peg --all --rule {rule} {flags}"), "a".repeat(length))
                .success()
        };
        let out = print("--format sexp");
        assert!(out.starts_with(&format!("; {in_words} readings, 10 shown (`--max-readings`)\n")));
        assert_eq!(out.lines().count(), 11);
        let wanted =
            json!({"count": count, "infinite": rule == "Loop", "readings": [], "truncated": true});
        assert_eq!(lines(&print("--format json --max-readings 0")), [wanted]);
    }
    let whole =
        project.run("parse g.peg --all --format sexp --max-readings 42", "aaaaaa").success();
    assert_eq!((whole.lines().next(), whole.lines().count()), (Some("; 42 readings"), 43));
}

#[test]
fn a_peg_has_one_reading_and_a_rejected_input_none() {
    let project = project();
    project.write("good", "");
    project.write("bad", "?");
    let run = project.run("parse list.peg --all bad good", "");
    assert_eq!(
        (run.code, &*run.out),
        (1, "==> good <==\n1 reading\n--- reading 1\nStart 0..0 \"\"\n")
    );
    let both = lines(&project.run("parse list.peg --all bad good --format json", "").out);
    assert_eq!(
        json!([both[0]["errors"][0]["offset"], both[1]["input"], both[1]["count"]]),
        json!([0, "good", 1])
    );
}

#[test]
fn errors_name_the_flag_that_helps() {
    let project = project();
    project.run("parse g.peg", "aaa").reports(1, "help: `--all` lists the readings");
    project.run("parse g.peg --all --max-chart 20", "aaaaaa").reports(1, "help: `--max-chart`");
    project.run("parse g.peg --max-readings 3", "a").reports(2, "--all");
    project.run("parse g.peg --all --recover", "a").reports(2, "cannot be used with");
}
