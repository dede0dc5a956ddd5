//! What all commands have in common: help, completions, closed pipes and control characters.

use std::io;

use crate::Project;

fn commands(project: &Project) -> Vec<String> {
    let help = project.run("--help", "").success();
    let list = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = list.lines().map(|line| line.split_whitespace().next().unwrap().to_owned());
    names.filter(|name| name != "help").collect()
}

#[test]
fn every_command_has_examples_and_is_completed() {
    let project = Project::new();
    let scripts = ["bash", "zsh", "fish", "powershell", "elvish"]
        .map(|shell| project.run(&format!("completions {shell}"), "").success());
    let commands = commands(&project);
    assert!(commands.len() > 5);
    for command in commands {
        let help = project.run(&format!("{command} --help"), "").success();
        let examples = help.split_once("Examples:\n").unwrap_or_else(|| panic!("{help}")).1;
        assert!(examples.contains(&format!("oopeg {command}")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(&command)));
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let project = Project::new();
    project.write("input", "a=y;");
    for arguments in [
        "--help",
        "completions bash",
        "expand list.peg",
        "generate list.peg",
        "parse list.peg input",
        "profile list.peg input",
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let output = project.command(arguments).stdout(writer).output().unwrap();
        let report = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), &*report), (Some(0), ""), "{arguments}");
    }
}

#[test]
fn no_report_holds_a_control_character() {
    const HOSTILE: &str = "\x1b[2J\x07\u{9b}\u{202e}";
    let project = Project::new();
    project.write("bad.peg", format!("Start <- '{HOSTILE}' Missing; // {HOSTILE}"));
    project.write("any.peg", format!("Start <- Piece* ';'; Piece <- '{HOSTILE}' / [^;];"));
    for (arguments, input) in [
        ("check bad.peg".into(), String::new()),
        (format!("check {HOSTILE}.peg"), String::new()),
        (format!("parse any.peg --rule {HOSTILE}"), String::new()),
        ("parse any.peg".into(), format!("{HOSTILE};")),
        ("parse any.peg --why".into(), format!("{HOSTILE};{HOSTILE}")),
        ("profile any.peg".into(), format!("{HOSTILE};")),
    ] {
        let run = project.run(&arguments, input);
        let shown = run.out + &run.err;
        assert!(
            !shown.is_empty() && !shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']),
            "{shown:?}"
        );
    }
}
