//! What cargo makes of a generated crate.

use std::process::Command;

use crate::Project;

/// The errors of `cargo build` in the folder `out`, and its warnings.
fn errors(project: &Project) -> Vec<String> {
    let output = Command::new(env!("CARGO"))
        .args(["build", "--offline", "--quiet", "--message-format=short", "--target-dir"])
        // The manual's crates are built here too, and need the same dependencies.
        .arg(concat!(env!("CARGO_TARGET_TMPDIR"), "/manual"))
        .current_dir(project.0.path().join("out"))
        .output()
        .unwrap();
    let report = String::from_utf8(output.stderr).unwrap();
    let is_news = |line: &&str| !line.contains("could not compile") && !line.contains("Blocking");
    report.lines().filter(is_news).map(String::from).collect()
}

#[test]
fn a_generated_crate_builds_and_another_runtime_gives_one_error() {
    let project = Project::new();
    project.run("generate list.peg --crate out", "").success();
    let library = project.read("out/src/lib.rs").unwrap() + "\nconst _: Option<Start> = None;\n";
    project.write("out/src/lib.rs", &library);
    assert_eq!(errors(&project), [""; 0]);

    project.write("out/src/lib.rs", library.replace("interface 1;", "interface 0;"));
    let mismatch = errors(&project);
    assert!(matches!(&mismatch[..], [only] if only.contains("does not match")), "{mismatch:#?}");
}
