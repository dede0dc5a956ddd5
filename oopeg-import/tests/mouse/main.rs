//! Imports of Mouse grammars.

mod random;

use oopeg_gen::{Config, Diagnostic};
use oopeg_import::{Format, Imported};

fn import(grammar: &str) -> Result<Imported, Vec<Diagnostic>> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, grammar).unwrap();
    oopeg_import::import(file.path(), Format::Mouse, &[])
}

/// A line for each, with its place.
fn summary(diagnostics: &[Diagnostic]) -> String {
    let line = |it: &Diagnostic| match it.location() {
        Some(at) => format!("{}:{} {}\n", at.line, at.column, it.message()),
        None => format!("{}\n", it.message()),
    };
    diagnostics.iter().map(line).collect()
}

#[test]
fn grammars_read_well() {
    for (name, grammar) in [
        ("script", include_str!("fixtures/script.peg")),
        ("names", include_str!("fixtures/names.peg")),
    ] {
        let Imported { text, notes, .. } = import(grammar).unwrap();
        insta::assert_snapshot!(name, format!("{text}\n{}", summary(&notes)));
    }
}

#[test]
fn tokens_are_leaves_and_no_sign_is_forgotten() {
    let script = include_str!("fixtures/script.peg").replace("{&isVariable}", "");
    let grammar = Config::new().load_str(&import(&script).unwrap().text).unwrap();
    let tree = grammar.parser("Script").unwrap().parse_flat("let mut a = 1.5 #c# - b ; ").unwrap();
    let expected = "(Script 0..25 (Let 0..25 (Mut 4..7) (Name 8..9) \
        (Sum 12..23 (Number 12..15) (Part 20..23 #1 (AsName 22..23 (Name 22..23))))))";
    assert_eq!(tree.to_string(), expected);
}

#[test]
fn terminals_match_what_they_do_in_mouse() {
    for (body, accepted, rejected) in [
        (r#""\t\b\"\\\u00E9""#, "\tb\"\\é", "\t\u{8}\"\\é"),
        ("[a-cx]", "-", "b"),
        ("^[a-c]", "b", "-"),
        ("[]-a]", "_", "b"),
        (r"[\]^]", "]", "\\"),
        (r#"_*+ "ab""#, "aab", "abab"),
        (r#"_++ "a""#, "ba", "aa"),
        (r#""\uD83D\uDE00" "😀""#, "😀😀", "😀"),
        (r#""\uD83D" [\uDE00-\uDE01]"#, "😁", "😂"),
        (r"[\u0080-\uFFFF]+", "é😀", "e"),
        (r"(![\uD800-\uDFFF] _)+", "é\u{FFFF}", "😀"),
        (r#""'" ^['] "'""#, "'é'", "'😀'"),
    ] {
        let text = import(&format!("A = {body};")).unwrap().text;
        let grammar = Config::new().load_str(&text).unwrap();
        let accepts = |input| grammar.parser("A").unwrap().parse_flat(input).is_ok();
        assert_eq!([accepted, rejected].map(accepts), [true, false], "{text}");
    }
}

#[test]
fn what_mouse_refuses_or_cannot_be_translated_is_reported_at_its_place() {
    let deep = format!("A = {}", "(".repeat(100_000));
    let doubling = format!("A = {}_{};", "_*+(".repeat(50), ")".repeat(50));
    for (grammar, expected) in [
        ("// Nothing", "1:11 expected a rule, found the end of the file"),
        (
            "A = _\nB = _;\nC = ;",
            "2:3 expected `;`, found `=`\n3:5 expected an expression, found `;`",
        ),
        ("A = (_ {a});", "1:8 expected `)`, found `{`"),
        ("A = !!_;", "1:6 expected an expression, found `!`"),
        ("A = \"\";", "1:5 Mouse does not allow `\"\"`"),
        ("A = [a;\n", "1:5 this is not closed on its line"),
        ("A = \"\\u+123\";", "1:6 `\\u` needs four hexadecimal digits"),
        ("A = B;\nA = _;", "1:5 `B` is not defined\n2:1 `A` is defined twice"),
        ("A = B _;\nB = _? !A;", "2:9 `A` is left-recursive"),
        ("A = B* (&_)++ _;\nB = _?;", "1:5 this repeats what can be empty"),
        ("A = B*+ \"a\";\nB = _?;", "1:5 this repeats what can be empty"),
        ("A = [😀a];", "1:5 this can match half a character"),
        ("A = \"a\\uD800\";", "1:5 this has half a character"),
        ("A = B;\nB = _ B;", "2:1 OOPEG cannot take the translation: `B` can never finish"),
        ("A <- 'a';", "1:3 this grammar is for OOPEG, not for Mouse"),
        ("tree T;\nA <- Nope;", "1:6 expected `=`, found `T`\n2:3 expected `=`, found `<`"),
        (&deep, "1:105 parentheses nest deeper than the limit of 100"),
    ] {
        let mut diagnostics = import(grammar).unwrap_err();
        diagnostics.retain(Diagnostic::is_error);
        assert!(summary(&diagnostics).starts_with(expected), "{}", summary(&diagnostics));
    }
    assert!(summary(&import(&doubling).unwrap_err()).contains("too large to end a repetition"));
}

#[test]
fn a_file_that_is_cut_short_gives_a_result() {
    let grammar = include_str!("fixtures/names.peg").replace("\"e\"", "\"é\\é\" <é>");
    for (end, _) in grammar.char_indices() {
        let diagnostics = import(&grammar[..end]).unwrap_err();
        assert!(diagnostics.iter().any(|it| it.is_error() && it.location().is_some()));
    }
}
