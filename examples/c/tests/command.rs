//! The binary.

use std::fs;
use std::path::Path;
use std::process::Command;

fn run(path: &Path) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_example-c")).arg(path).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn it_counts_the_files_that_parse() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    fs::create_dir(root.join("inner")).unwrap();
    fs::write(root.join("inner/good.c"), "typedef int T; T a;").unwrap();
    fs::write(root.join("notes.txt"), "not C").unwrap();
    assert_eq!(run(root), (Some(0), "1 of 1 files parsed\n".into()));
    fs::write(root.join("bad.c"), "T a;").unwrap();
    assert_eq!(run(root), (Some(1), "1 of 2 files parsed\n".into()));
    assert_eq!(run(&root.join("missing.c")), (Some(1), "0 of 1 files parsed\n".into()));
}

#[test]
fn an_option_is_a_bad_call() {
    assert_eq!(run(Path::new("--help")), (Some(2), String::new()));
}
