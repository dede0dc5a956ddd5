//! `oopeg parse --format html`, and what holds for every page. `scripts/browser.py` uses them.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::Project;

pub(crate) const HOSTILE: &str = "</script></svg><!--<img src=x onerror=\"f()\">&lt;";

/// The texts that stand between `open` and the next `close`.
pub(crate) fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open).skip(1).map(|rest| rest.split_once(close).unwrap().0).collect()
}

/// Asserts that this is one whole page which loads nothing, and in which no link dangles.
#[track_caller]
pub(crate) fn assert_sound(page: &str) {
    assert!(page.starts_with("<!DOCTYPE html>\n") && page.ends_with("</html>\n"));
    for once in ["<html", "</html>", "<!--", "<script type=\"module\">", "default-src 'none'"] {
        assert_eq!(page.matches(once).count(), 1, "{once}");
    }
    for never in ["<img", "<link", "<iframe", "url(", "@import", "unsafe-inline", "\u{202e}"] {
        assert!(!page.contains(never), "{never}");
    }
    for tag in ["script", "svg", "section", "a"] {
        let [open, close] = [format!("<{tag} "), format!("</{tag}>")];
        assert_eq!(page.matches(&open).count(), page.matches(&close).count(), "{tag}");
    }
    assert_eq!(page.chars().find(|&c| c.is_control() && c != '\n'), None);
    let mut ids = HashSet::new();
    between(page, " id=\"", "\"").into_iter().for_each(|id| assert!(ids.insert(id), "{id}"));
    for link in between(page, "href=\"", "\"") {
        let is_inside = link.strip_prefix('#').is_some_and(|id| ids.contains(id));
        assert!(is_inside || link.starts_with("https://"), "{link}");
    }
}

/// The records of a sound page that have this name.
#[track_caller]
fn records(page: &str, name: &str) -> Vec<Value> {
    assert_sound(page);
    let records = between(page, &format!("data-record=\"{name}\">"), "</script>");
    records.into_iter().map(|json| serde_json::from_str(json).unwrap()).collect()
}

#[test]
fn an_input_reaches_its_page_as_it_is_and_as_text() {
    let project = Project::new();
    project.write("any.peg", "Start <- .* End; End <- 'x' / '';");
    let text = format!("\n{HOSTILE}\r\n\0\x1b\u{7f}\u{9b}\u{202e}é😀");
    let page = project.run("parse any.peg --format html", &text).success();
    assert_eq!(records(&page, "input"), [json!({ "name": "<stdin>", "text": text })]);
    assert!(page.contains("<title>&lt;stdin&gt;</title>"));
    let end = text.len();
    let nodes = json!([0, 0, 0, end, -1, 1, 1, end, end, 1]);
    assert_eq!(records(&page, "tree"), [json!({ "kinds": ["Start", "End"], "nodes": nodes })]);
}

#[test]
fn a_rejected_input_has_a_page_with_its_errors() {
    let project = Project::new();
    for (flag, trees, errors) in [("", 0, 1), ("--recover", 1, 2)] {
        let run = project.run(&format!("parse list.peg --format html {flag}"), "é=<;b=y;c=;");
        assert!(run.code == 1 && run.err.contains("found `<`"), "{}", run.err);
        assert_eq!(records(&run.out, "tree").len(), trees);
        let found = &records(&run.out, "errors")[0];
        assert_eq!(found.as_array().unwrap().len(), errors);
        let message = "1:3: expected `n` or `y`, found `<`";
        assert_eq!(found[0], json!({ "message": message, "span": [3, 4] }));
    }
}

#[test]
fn several_inputs_and_their_readings_share_one_page() {
    let project = Project::new();
    project.write("pairs.peg", "S <- S S | 'a';");
    project.write("good", "aaaa");
    project.write("bad", "b");
    project.write("latin", b"a\xe9a");
    let call = "parse pairs.peg missing good bad latin --all --max-readings 3 --format html";
    let run = project.run(call, "");
    assert_eq!(run.code, 2);
    let names: Vec<Value> =
        records(&run.out, "input").iter().map(|it| it["name"].clone()).collect();
    assert_eq!(names, ["good", "bad", "latin"]);
    assert_eq!(records(&run.out, "count"), ["5 readings, 3 shown (`--max-readings`)"]);
    assert_eq!(records(&run.out, "tree").len(), 3);
    assert!(records(&run.out, "errors")[2][0]["message"].as_str().unwrap().contains("UTF-8"));
}

#[test]
fn no_input_gives_no_page() {
    let project = Project::new();
    project.run("parse list.peg missing --format html", "").reports(2, "cannot read missing");
    project.run("parse list.peg --rule Nope --format html", "").reports(2, "Nope");
}

#[cfg(unix)]
#[test]
fn the_name_of_a_file_stays_text() {
    let (project, name) = (Project::new(), "<img>\"'<!--\x1b");
    project.write(name, "Start <- .*;");
    for call in [format!("parse {name} {name} --format html"), format!("doc {name}")] {
        let page = project.run(&call, "").success();
        assert_sound(&page);
        assert_eq!(between(&page, "<title>", "</title>")[0], "&lt;img&gt;&quot;&#39;&lt;!--␛");
    }
}
