//! `Config::compile`: what it writes, and what it tells cargo.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

use oopeg_gen::Config;

use crate::support::Folder;

/// Set for the copy of this test binary that plays a build script.
const GRAMMAR: &str = "OOPEG_TEST_GRAMMAR";

fn modified(path: &Path) -> SystemTime {
    fs::metadata(path).unwrap().modified().unwrap()
}

#[test]
fn output_is_written_only_when_it_differs() {
    let folder = Folder::new();
    let (config, output) = (Config::new().out_dir(folder.path("out")), folder.path("out/lang.rs"));
    let grammar = folder.write("lang.peg", "Start <- 'a';");
    config.compile(&grammar).unwrap();
    assert_eq!(fs::read_to_string(&output).unwrap(), config.generate(&grammar).unwrap().code);

    let file = File::options().write(true).open(&output).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    config.compile(folder.write("lang.peg", "// Only a comment is new.\nStart <- 'a';")).unwrap();
    assert_eq!(modified(&output), SystemTime::UNIX_EPOCH);
    config.compile(folder.write("lang.peg", "Start <- 'b';")).unwrap();
    assert_ne!(modified(&output), SystemTime::UNIX_EPOCH);
    assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 1, "a temporary file is left");
}

#[test]
fn a_reader_of_the_old_output_keeps_all_of_it() {
    let folder = Folder::new();
    let config = Config::new().out_dir(folder.path("out")).name("named");
    config.compile(folder.write("lang.peg", "Start <- 'a';")).unwrap();
    let old = fs::read_to_string(folder.path("out/named.rs")).unwrap();
    let reader = File::open(folder.path("out/named.rs")).unwrap();
    config.compile(folder.write("lang.peg", "Other <- 'b';")).unwrap();
    assert!(std::io::read_to_string(reader).unwrap() == old);
}

#[test]
fn a_failed_run_leaves_output_that_does_not_compile() {
    let folder = Folder::new();
    let config = Config::new().out_dir(folder.path("out")).deny_warnings(true);
    for broken in [Some("Start <- Nope;"), Some("Start <- 'a' / 'ab';"), None] {
        let grammar = folder.write("lang.peg", "Start <- 'a';");
        config.compile(&grammar).unwrap();
        broken.map_or_else(|| fs::remove_file(&grammar), |text| fs::write(&grammar, text)).unwrap();
        assert!(config.compile(&grammar).is_err());
        let output = fs::read_to_string(folder.path("out/lang.rs")).unwrap();
        assert!(output.starts_with("::core::compile_error!") && output.lines().count() == 1);
    }
}

#[test]
fn an_output_that_cannot_be_written_is_an_error() {
    let folder = Folder::new();
    let grammar = folder.write("lang.peg", "Start <- 'a';");
    let error = Config::new().out_dir(&grammar).compile(&grammar).unwrap_err();
    assert!(error.diagnostics()[0].message().starts_with("cannot write "), "{error}");
}

/// The instructions that a build script prints in a folder, and its error.
fn run_script(folder: &Folder, out_dir: Option<&str>) -> String {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", "build_script::cargo_is_told_of_files_and_warnings", "--nocapture"]);
    command.current_dir(folder.path("")).env(GRAMMAR, "lang.peg").env_remove("OUT_DIR");
    let output = command.envs(out_dir.map(|path| ("OUT_DIR", path))).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let told =
        printed.lines().filter(|line| line.starts_with("cargo::") || line.starts_with("error"));
    told.collect::<Vec<_>>().join("\n")
}

#[test]
fn cargo_is_told_of_files_and_warnings() {
    if let Some(grammar) = std::env::var_os(GRAMMAR) {
        println!();
        let compiled = Config::new().search_path("lib").file("more.peg").compile(grammar);
        return compiled.unwrap_or_else(|error| println!("{error}"));
    }
    let folder = Folder::new();
    folder.write("lang.peg", "import 'my words.peg';\nStart <- Word More ('+' / '++');");
    folder.write("lib/my words.peg", "import 'letters.peg'; Word <- LETTER+;");
    folder.write("more.peg", "More <- '!';");
    insta::assert_snapshot!(run_script(&folder, Some("out")));

    folder.write("lib/letters.peg", "LETTER == [a-z];");
    insta::assert_snapshot!(run_script(&folder, Some("out")));
    assert!(fs::read_to_string(folder.path("out/lang.rs")).unwrap().contains("pub struct More"));
    assert_eq!(run_script(&folder, None), "error: `OUT_DIR` is not set");
}
