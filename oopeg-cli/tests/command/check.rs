//! `oopeg check`, `oopeg expand`, and what all commands share.

use crate::Project;

#[test]
fn warnings_pass_unless_they_are_denied() {
    let project = Project::new();
    project.write("warned.peg", "Start <- '+' / '++';");
    assert_eq!(project.run("check list.peg --deny-warnings", "").success(), "");
    project.run("check warned.peg", "").reports(0, "warning[prefix_capture]");
    project.run("check warned.peg --deny-warnings", "").reports(1, "warning[prefix_capture]");
}

#[test]
fn every_grammar_is_checked_and_the_worst_decides() {
    let project = Project::new();
    project.write("bad.peg", "Start <- Nope;");
    let run = project.run("check bad.peg absent.peg list.peg", "");
    run.reports(2, " --> bad.peg:1:10");
    run.reports(2, "cannot read absent.peg");
}

#[test]
fn a_bad_grammar_or_call_gives_two() {
    let project = Project::new();
    project.write("bad.peg", "Start <- Nope;");
    for command in ["check", "parse", "generate", "expand"] {
        project.run(&format!("{command} bad.peg"), "").reports(2, "there is no rule `Nope`");
        project.run(command, "").reports(2, "Usage:");
    }
    project.run("", "").reports(2, "Usage:");
    project.run("parse list.peg --format yaml", "").reports(2, "invalid value");
    assert!(project.run("--version", "").success().starts_with("oopeg "));
}

#[test]
fn an_expanded_grammar_needs_no_search_path() {
    let project = Project::new();
    project.write("lib/base.peg", "namespace Base { Start <- 'a'; }");
    project.write("main.peg", "import 'base.peg'; modify Base { Start += ... / 'b'; }");
    project.run("expand main.peg", "").reports(2, "cannot find the file `base.peg`");
    project.write("plain.peg", project.run("expand main.peg -I lib", "").success());
    assert_eq!(project.run("parse plain.peg --format sexp", "b").success(), "(Start 0..1 #1)\n");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let project = Project::new();
    project.write("long.txt", "a=y;".repeat(10_000));
    for arguments in ["parse list.peg long.txt", "generate list.peg", "expand list.peg"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = project.command(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]), "{arguments}");
    }
}
