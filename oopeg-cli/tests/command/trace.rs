//! `oopeg parse --trace`

use std::io::{BufRead, BufReader};

use super::Project;

/// The log, once it is sure that all else is as without it.
fn log(grammar: &str, options: &str, rules: &str, input: &str) -> String {
    let project = Project::new();
    project.write("g.peg", grammar);
    let plain = project.run(&format!("parse g.peg {options}"), input);
    let traced = project.run(&format!("parse g.peg {options} --trace {rules}"), input);
    assert_eq!((traced.code, &traced.out), (plain.code, &plain.out), "{traced:#?}");
    traced.err.strip_suffix(&plain.err).expect("the errors follow the log").into()
}

#[test]
fn rounds_and_memo_hits_are_logged() {
    let grammar = "Sum <- Sum PLUS N / N; N <- [0-9] _; PLUS == '+' _; _ = (' ' / C)*; C <- '#';";
    let expected = r##"Sum 1:1 tries "1 +2#\u{1b}"
  Sum 1:1 failed at "1 +2#\u{1b}" (left recursion)
  N 1:1 matched "1 " to 1:3
  Sum 1:1 round 2, with "1 " to 1:3
  Sum 1:1 matched "1 " to 1:3 (left recursion)
  PLUS 1:3 matched "+" to 1:4
  N 1:4 matched "2#" to 1:6
  Sum 1:1 round 3, with "1 +2#" to 1:6
  Sum 1:1 matched "1 +2#" to 1:6 (left recursion)
  PLUS 1:6 failed at "\u{1b}"
  N 1:1 matched "1 " to 1:3 (memo hit)
Sum 1:1 matched "1 +2#" to 1:6
input is left over at 1:6: "\u{1b}"
"##;
    assert_eq!(log(grammar, "", "", "1 +2#\x1b"), expected);
    let expected = "_ 1:2 tries \"#\"\n  C 1:2 matched \"#\" to 1:3\n  \
                    C 1:3 failed at end of input\n_ 1:2 matched \"#\" to 1:3\n";
    assert_eq!(log(grammar, "--rule N", "_ C", "1#"), expected);
}

#[test]
fn a_failure_names_the_commit_that_holds() {
    let grammar = "Start <- Peek / If 'x' / 'ify'; Peek <- &If '?'; If <- 'if' $;";
    let expected = r#"Start 1:1 tries "ify"
  Peek 1:1 tries "ify"
    If 1:1 tries "ify"
      $ 1:3 commits
    If 1:1 matched "if" to 1:3
  Peek 1:1 failed at "ify"
  If 1:1 matched "if" to 1:3 (memo hit)
Start 1:1 failed after the commit at 1:3
"#;
    assert_eq!(log(grammar, "", "", "ify"), expected);
}

#[test]
fn recovery_is_logged() {
    let grammar = "Start <- Item*; #[recover(End)] Item <- 'a' End; End = ';';";
    let expected = r#"Start 1:1 tries "a?;a;"
  End 1:2 failed at "?;a;"
Start 1:1 matched "" to 1:1
"#;
    assert!(log(grammar, "", "Start End", "a?;a;").starts_with(expected));
    let expected = r#"Start 1:1 tries "a?;a;"
  End 1:2 failed at "?;a;"
  #[recover] 1:1 gives up "a?;" to 1:4
  End 1:5 matched ";" to 1:6
Start 1:1 matched "a?;a;" to 1:6
"#;
    assert_eq!(log(grammar, "--recover", "Start End", "a?;a;"), expected);
}

#[test]
fn general_rules_are_logged_where_they_match() {
    let grammar = "S <- S '-' N | N; N <- [0-9];";
    assert!(log(grammar, "--max-chart 3", "", "1-2").ends_with("stops here, at a limit\n"));
    let log = log(grammar, "", "", "1-2");
    let expected = r#"N 1:1 matched "1" to 1:2
S 1:1 matched "1" to 1:2 (general)
N 1:3 matched "2" to 1:4
S 1:1 matched "1-2" to 1:4 (general)
"#;
    assert!(log.starts_with("note: general rules") && log.ends_with(expected), "{log}");
}

#[test]
fn files_and_rules_come_in_any_order() {
    let project = Project::new();
    project.write("in.txt", "a=y;");
    project.write("plain", "a=y;");
    let all = project.run("parse list.peg in.txt --trace", "");
    let some = project.run("parse list.peg in.txt --trace Item Name", "");
    assert!(all.err.starts_with("Start 1:1") && some.err.starts_with("Item 1:1"), "{some:#?}");
    let calls = [
        ("--trace list.peg in.txt", &all),
        ("list.peg --trace plain", &all),
        ("list.peg --trace -", &all),
        ("list.peg --trace", &all),
        ("--trace=Item,Name list.peg in.txt", &some),
        ("--trace Item,Name list.peg ./in.txt", &some),
        ("list.peg --trace Item in.txt --trace Name --format tree", &some),
    ];
    for (arguments, expected) in calls {
        let run = project.run(&format!("parse {arguments}"), "a=y;");
        assert_eq!(
            (run.code, run.out, &run.err),
            (0, all.out.clone(), &expected.err),
            "{arguments}"
        );
    }
    project.write("Name", "");
    assert_eq!(project.run("parse list.peg in.txt --trace Item Name", "").err, some.err);
    assert!(project.run("parse list.peg --trace in.txt plain", "").err.contains("==> plain <==\n"));
    project.run("parse list.peg in.txt --trace Nmae", "").reports(2, "did you mean `Name`?");
    project.run("parse list.peg --trace gone.txt", "").reports(2, "no file has that name");
    project.run("parse --trace gone.peg in.txt", "").reports(2, "gone.peg");
}

#[test]
fn deep_calls_give_short_lines() {
    let input = format!("{}x{}", "(".repeat(10_000), ")".repeat(10_000));
    let grammar = "A <- '(' A ')' / 'x';";
    let deep = log(grammar, "--format sexp", "", &input);
    assert!(deep.contains("[10000] A 1:10001 matched") && deep.lines().all(|it| it.len() < 160));
    let stopped = log(grammar, "--max-depth 5", "", &input);
    assert!(stopped.lines().count() < 10 && stopped.contains("the trace stops here"), "{stopped}");
}

/// The whole log would have more than 2⁴⁰ lines.
#[test]
fn a_closed_pipe_ends_the_log_and_not_the_parse() {
    let project = Project::new();
    project.write("g.peg", "#[no_memo] A <- 'a' A 'b' / 'a' A 'c' / 'x';");
    project.write("in.txt", format!("{}x{}", "a".repeat(40), "c".repeat(40)));
    let mut child = project.command("parse g.peg in.txt --trace").spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.starts_with("A 1:1 tries"), "{first}");
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(b"A 0..81"));
}
