//! `oopeg new`. The manual's test builds and runs the crate that it makes.

use crate::Project;

fn manifest(project: &Project, folder: &str, options: &str) -> String {
    project.run(&format!("new {folder} {options}"), "").reports(0, "Made the crate");
    project.read(&format!("{folder}/Cargo.toml")).unwrap()
}

#[test]
fn the_starter_is_tidy_and_its_corpus_passes() {
    let project = Project::new();
    manifest(&project, "lang", "");
    project.run("check --deny-warnings lang/grammar.peg", "").success();
    project.run("fmt --check lang", "").success();
    let report = project.run("test lang/grammar.peg", "").success();
    assert!(report.contains("3 passed"), "{report}");
}

#[test]
fn oopeg_comes_from_where_the_options_say() {
    let project = Project::new();
    let from_git = manifest(&project, "a", "--git file:///some/where");
    assert!(from_git.contains("oopeg-gen = { git = \"file:///some/where\" }"), "{from_git}");

    project.write("copy/oopeg-runtime/Cargo.toml", "");
    let from_path = manifest(&project, "b", "--path copy");
    let copy = project.0.path().canonicalize().unwrap().join("copy/oopeg-gen");
    assert!(from_path.contains(&format!("oopeg-gen = {{ path = {copy:?} }}")), "{from_path}");

    project.run("new c --path nowhere", "").reports(2, "no checkout of OOPEG");
    project.run("new c --git=", "").reports(2, "`--git` needs the URL");
    assert!(!project.0.path().join("c").exists());
}

#[test]
fn any_folder_gives_a_name_that_cargo_takes() {
    let project = Project::new();
    for (folder, name) in [("a.b", "a-b"), ("9ü", "parser9"), ("build", "build-parser")] {
        assert!(manifest(&project, folder, "").contains(&format!("name = \"{name}\"")));
    }
}

#[test]
fn no_file_is_replaced() {
    let project = Project::new();
    project.write("old/src/main.rs", "mine");
    project.run("new old", "").reports(2, "main.rs exists");
    assert_eq!(project.read("old/src/main.rs").unwrap(), "mine");
    assert_eq!(project.read("old/Cargo.toml"), None);

    project.write("blocked/tests", "a file where a folder must go");
    project.run("new blocked", "").reports(2, "cannot write");
    assert_eq!(project.read("blocked/Cargo.toml"), None);

    project.write("repository/.gitignore", "mine");
    manifest(&project, "repository", "");
    assert_eq!(project.read("repository/.gitignore").unwrap(), "mine");
}

#[test]
fn a_crate_joins_a_workspace_only_if_that_lists_it() {
    let project = Project::new();
    project.write("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['crates/*']\n");
    assert!(!manifest(&project, "crates/inside", "").contains("[workspace]"));
    assert!(manifest(&project, "outside", "").contains("[workspace]"));
}
