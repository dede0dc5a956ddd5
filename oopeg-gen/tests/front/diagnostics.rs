//! Every error and warning, from a fixture beside its snapshot.
//!
//! The verdict is asserted apart from the snapshot, so accepting one cannot hide a lost error.

use std::path::Path;

use oopeg_gen::{Config, Diagnostic};

use crate::support::{Folder, fixtures};

fn assert_rendered(path: &Path, diagnostics: &[Diagnostic]) {
    let rendered: Vec<String> = diagnostics.iter().map(ToString::to_string).collect();
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(path.parent().unwrap().strip_prefix("tests/front").unwrap());
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let text = rendered.join("\n\n").replace("tests/front/fixtures/", "");
    settings.bind(|| insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), text));
}

#[test]
fn rejected_grammars() {
    for path in fixtures("rejected") {
        let error = Config::new().check(&path).expect_err(&path.display().to_string());
        for diagnostic in error.diagnostics() {
            assert!(diagnostic.is_error() && diagnostic.location().is_some(), "{diagnostic}");
            assert!(diagnostic.to_string().contains("= help: "), "{diagnostic}");
        }
        assert_rendered(&path, error.diagnostics());
    }
}

#[test]
fn grammars_with_warnings() {
    for path in fixtures("warned") {
        let warnings = Config::new().check(&path).unwrap();
        let stem = path.file_stem().unwrap().to_str().unwrap();
        assert!(!warnings.is_empty(), "no warning for {stem}");
        for warning in &warnings {
            assert!(!warning.is_error() && stem.starts_with(warning.lint().unwrap()), "{warning}");
        }
        assert_rendered(&path, &warnings);

        let denied = Config::new().deny_warnings(true).check(&path).unwrap_err();
        assert_eq!(denied.diagnostics().iter().filter(|it| it.is_error()).count(), warnings.len());
    }
}

#[test]
fn near_misses_and_allowed_lints_are_silent() {
    for path in fixtures("clean") {
        assert_eq!(Config::new().check(&path).unwrap(), []);
    }
}

#[test]
fn one_run_reports_every_stage_and_nothing_that_follows_from_another_error() {
    let path = "tests/front/fixtures/rejected/errors_of_every_stage.peg";
    let error = Config::new().check(path).unwrap_err();
    let lines: Vec<usize> =
        error.diagnostics().iter().map(|it| it.location().unwrap().line).collect();
    assert_eq!(lines, [2, 2, 3, 4, 5, 6, 8, 9]);
}

#[test]
fn an_instance_or_edit_shows_both_places() {
    for (name, other) in [("inside_instance", "in the instance `Bad`"), ("malformed_edits", ":::")]
    {
        let error = Config::new().check(format!("tests/front/fixtures/rejected/{name}.peg"));
        assert!(error.unwrap_err().diagnostics()[0].to_string().contains(other), "{name}");
    }
}

#[test]
fn an_unreadable_grammar_is_named() {
    let folder = Folder::new();
    for path in [folder.path("absent.peg"), folder.path("")] {
        let error = Config::new().check(&path).unwrap_err();
        let [only] = error.diagnostics() else { panic!("{error}") };
        assert!(only.message().starts_with(&format!("cannot read {}", path.display())), "{only}");
    }
}

#[test]
fn an_error_in_an_imported_file_points_into_it() {
    let folder = Folder::new();
    folder.write("words.peg", "Word <- [a-z]+;\nBroken <- );");
    let main = folder.write("main.peg", "import 'words.peg'; Start <- Word Broken;");
    let error = Config::new().check(main).unwrap_err();
    let [only] = error.diagnostics() else { panic!("{error}") };
    assert!(only.file().unwrap().ends_with("words.peg"));
    assert_eq!(only.location().unwrap().to_string(), "2:11");
}

#[test]
fn a_very_long_line_is_quoted_in_part() {
    let grammar = format!("Start <- {0}Nope {0};", "'é' ".repeat(2_000));
    insta::assert_snapshot!(Config::new().load_str(&grammar).unwrap_err());
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let error = Config::new().load_str("Start <- '\x1b[2J' Nope \x07;").unwrap_err();
    assert!(!error.to_string().contains(['\x1b', '\x07']), "{error}");
}

#[test]
fn options_that_are_not_rust_are_refused() {
    let generate =
        |config| oopeg_gen::internal::generate_str(&config, "Start <- 'a';").unwrap_err();
    assert!(generate(Config::new().derive("Hash, Ord")).to_string().contains("`Hash, Ord`"));
    assert!(generate(Config::new().attribute("must_use")).to_string().contains("`must_use`"));
}

#[test]
fn a_predicate_over_spacing_has_a_name() {
    let grammar = Config::new().load_str("Start <- 'a' !_ .; _ = ' '+;").unwrap();
    let message = crate::support::outcome(&grammar, "Start", "a ");
    assert_eq!(message, "1:2: expected anything but spacing, found ` `");
}
