//! The formatter: its layouts, what it refuses, and what it never changes.

mod reading;
mod respacing;

use std::fs;
use std::path::{Path, PathBuf};

use reading::Reading;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
/// The folders whose grammars are kept formatted.
const TIDY: [&str; 5] = [
    "benches/grammars",
    "examples",
    "oopeg-gen/src",
    "oopeg-import/src",
    "tests/compiled/grammars",
];

fn format(text: &str) -> String {
    oopeg_gen::internal::format("g.peg", text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Formats a text, and asserts that the result is stable and has the same tree and comments.
fn checked(text: &str) -> String {
    let formatted = format(text);
    assert_eq!(format(&formatted), formatted, "unstable, from\n{text}");
    let [old, new] = [text, &formatted].map(Reading::new);
    assert_eq!((old.tokens, old.comments), (new.tokens, new.comments), "{formatted}");
    assert!(old.nodes == new.nodes, "another tree in\n{formatted}\nthan in\n{text}");
    formatted
}

fn grammars_in(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else {
        return Vec::from_iter(path.extension().filter(|it| *it == "peg").map(|_| path.into()));
    };
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().filter(|it| !it.ends_with("target")).flat_map(|it| grammars_in(it)).collect()
}

/// The text of each grammar in these folders of the repository.
fn grammars(folders: &[&str]) -> Vec<(PathBuf, String)> {
    let paths = folders.iter().flat_map(|folder| grammars_in(&Path::new(ROOT).join(folder)));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn layouts() {
    insta::glob!("fixtures/*.peg", |path| {
        insta::assert_snapshot!(checked(&fs::read_to_string(path).unwrap()));
    });
}

#[test]
fn the_repository_is_formatted() {
    let mut grammars = grammars(&TIDY);
    assert!(grammars.len() > 30);
    grammars.retain(|(_, text)| format(text) != *text);
    let paths: Vec<_> = grammars.iter().map(|(path, _)| path).collect();
    assert!(paths.is_empty(), "run `oopeg fmt` on {paths:#?}");
}

#[test]
fn an_error_in_the_file_itself_is_refused() {
    for (text, message) in [
        ("A <- 'a'\nB <- 'b';", "expected `;`"),
        ("A ::= 'a';", "not defined with `::=`"),
        ("A <- ('a';\nB <- 'b';", "`)`"),
        ("A : T = 'a';", "only a rule that makes a node"),
        ("A <- 'a'; /* open", "never ends"),
        (r"A <- '\q';", "unknown escape"),
        (r"namespace N<P> { A <- M<{ 'a', '\q' }>; }", "unknown escape"),
        (r"#[expected('\q')] A <- 'a';", "unknown escape"),
        (r"import '\q';", "unknown escape"),
        (r"modify N { A -= <B>, '\q'; }", "unknown escape"),
        ("modify N { A += ... / [z-a]; }", "runs backward"),
        ("A <- (B <- []);", "class is empty"),
        ("A <- ~(~;", "invalid regular expression"),
        ("A <- 'a'{3,2};", "run backward"),
        ("A <- 'a'{99999999999};", "over the limit"),
        ("A <- 'a' / 'b' | 'c';", "do not mix"),
        (&format!("A <- {}'a';", "!".repeat(10_000)), "nested more deeply"),
    ] {
        let error = oopeg_gen::internal::format("g.peg", text).unwrap_err().to_string();
        assert!(error.contains(message) && error.contains("g.peg:"), "{error}");
    }
}

#[test]
fn names_are_not_looked_up() {
    let text = "import \"missing.peg\";\nmodify Unknown {\n    A += ... / @hook(B);\n}\n";
    assert_eq!(format(text), text);
}

#[test]
fn the_ends_of_files_and_lines() {
    assert_eq!(["", " \n\n", "\n// a  "].map(format), ["", "", "// a\n"]);
    assert_eq!(format("\u{FEFF}A<-~(?x)\r\n a~;B=A;"), "\u{FEFF}A <- ~(?x)\r\n a~;\r\nB = A;\r\n");
    assert_eq!(format("// a\r// b\r// c\n"), "// a\r// b\r// c\r");
}

#[test]
fn the_deepest_grammars_are_formatted() {
    let long = "'a literal of some length'";
    for (open, close) in [
        ("(", ")"),
        (&*format!("({long} "), ")"),
        (&format!("({long} / "), " // why\n)"),
        ("(Inline : Tree <- ", ")"),
        ("Macro<", ", 'b'>"),
        ("@push(", ")?"),
        ("!", ""),
    ] {
        let nested = |depth| format!("A <- {}'a'{};", open.repeat(depth), close.repeat(depth));
        let is_read = |&depth: &usize| {
            let error = oopeg_gen::internal::check_str(&nested(depth)).err();
            error.is_none_or(|error| !error.to_string().contains("nested more deeply"))
        };
        let deepest = Vec::from_iter(0..2_000).partition_point(is_read) - 1;
        let formatted = checked(&nested(deepest));
        assert!(deepest >= 45 && formatted.len() < 400 * deepest, "{deepest}: {formatted}");
    }
    checked(&("namespace N {".repeat(98) + "A <- 'a' / 'b';" + &"}".repeat(98)));
}
