//! Builds the code of each level in a crate of its own, as features would be unified in this one.

use std::fs;
use std::path::Path;
use std::process::Command;

use oopeg_gen::{Config, Level};

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

/// What cargo says to the command, for a crate with this source and the parser as a module.
fn cargo(grammar: &str, level: Level, source: &str, command: &str) -> Result<String, String> {
    let (folder, package) = (tempfile::tempdir().unwrap(), Path::new(PACKAGE));
    let grammar = package.join("tests/levels").join(grammar);
    let code = Config::new().level(level).deny_warnings(true).generate(grammar).unwrap().code;
    let runtime = package.join("../oopeg-runtime");
    let manifest = format!(
        "package = {{ name = 'user', edition = '2024' }}
         lib = {{ path = 'lib.rs', doctest = false }}
         features.alloc = ['oopeg-runtime/alloc']
         features.general = ['oopeg-runtime/general']
         dependencies.oopeg-runtime = {{ path = {runtime:?}, default-features = false }}
         workspace = {{}}"
    );
    for (name, text) in [("Cargo.toml", &*manifest), ("lib.rs", source), ("parser.rs", &code)] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    fs::copy(package.join("../Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(command.split(' '))
        .args(["--offline", "--color=never"])
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("levels"))
        .current_dir(&folder)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    if output.status.success() { Ok(text) } else { Err(text) }
}

/// One test, as the crates share a folder of build products.
#[test]
fn each_level_needs_its_feature_and_no_more() {
    let (plain, general) = ("everything.peg", "general.peg");
    for (grammar, source, level, command, tests) in [
        (plain, include_str!("user.rs"), Level::NoAlloc, "test", 1),
        (plain, include_str!("user.rs"), Level::Alloc, "test --features=alloc", 2),
        (general, include_str!("general_user.rs"), Level::Alloc, "test --features=general", 2),
    ] {
        let output = cargo(grammar, level, source, command);
        let output = output.unwrap_or_else(|output| panic!("{output}"));
        assert!(output.contains(&format!("ok. {tests} passed")), "{output}");
    }
    for (grammar, level, command, feature) in [
        (plain, Level::Alloc, "build", "alloc"),
        (plain, Level::Std, "build", "std"),
        (plain, Level::Std, "build --features=alloc", "std"),
        (general, Level::Alloc, "build --features=alloc", "general"),
    ] {
        let output = cargo(grammar, level, "#![no_std] pub mod parser;", command).unwrap_err();
        assert!(output.contains(&format!("turn on the `{feature}` feature")), "{output}");
        assert!(output.contains("due to 1 previous error"), "{output}");
    }
}
