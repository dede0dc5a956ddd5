//! What all commands have in common: help, completions, closed pipes, control characters and files.

use std::{fs, io};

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
        "doc list.peg",
        "expand list.peg",
        "sample list.peg --seed 1",
        "parse list.peg input --format html",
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
        (format!("parse any.peg --format {HOSTILE}"), String::new()),
        ("parse any.peg".into(), format!("{HOSTILE};")),
        ("parse any.peg --trace".into(), format!("{HOSTILE};")),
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

#[test]
fn no_read_only_file_is_replaced() {
    let project = Project::new();
    for (name, text, arguments) in [
        ("untidy.peg", "A<-'a';", "fmt untidy.peg"),
        ("cases.txt", "===\na\n===\na=y;\n---\n", "test list.peg cases.txt --update"),
        ("list.rs", "", "generate list.peg -o list.rs"),
        ("list.html", "", "doc list.peg -o list.html"),
    ] {
        project.write(name, text);
        let path = project.0.path().join(name);
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(path, permissions).unwrap();
        let run = project.run(arguments, "");
        assert!(run.code == 2 && run.err.contains("read-only"), "{run:#?}");
        assert_eq!(project.read(name).unwrap(), text);
    }
}

#[test]
fn a_message_in_json_has_no_place() {
    let run = Project::new().run("parse list.peg --format json", b"ab \xFF");
    assert!(run.out.contains("\"column\":4,\"message\":\"byte 0xFF"), "{run:#?}");
}
