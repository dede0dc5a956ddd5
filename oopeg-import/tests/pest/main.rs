//! The importer of pest grammars: what it writes, what it refuses, and whether it keeps the language.
//!
//! `OOPEG_PEST_SEEDS=400..50000` tries further random grammars.

mod oracle;
mod random;

use std::fs;

use fastrand::Rng;
use oopeg_gen::{Config, Diagnostic};
use oopeg_import::{Format, Imported};
use oracle::{Oracle, Verdict, with_calls};

const CALLS: usize = 20_000;

fn import(text: &str) -> Result<Imported, Vec<Diagnostic>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grammar.pest");
    fs::write(&path, text).unwrap();
    with_calls(0, || oopeg_import::import(&path, Format::Pest, &[]))
}

fn listed(diagnostics: &[Diagnostic]) -> String {
    let line = |it: &Diagnostic| {
        let at = it.location().expect("every diagnostic has a place");
        format!("{}:{}: {}\n", at.line, at.column, it.message())
    };
    diagnostics.iter().map(line).collect()
}

/// Compares every rule on made-up inputs, and returns how many are accepted.
fn agreements(original: &str, imported: &str, rng: &mut Rng, inputs: usize) -> usize {
    let oracle = Oracle::new(original, imported, CALLS);
    let mut accepted = 0;
    for rule in oracle.rules.iter().flat_map(|rule| std::iter::repeat_n(rule, inputs)) {
        let sentence = oracle.sentence(rule, rng);
        for input in [oracle::mutated(&sentence, rng), sentence] {
            let verdict = oracle.compare(rule, &input);
            let verdict = verdict.unwrap_or_else(|why| panic!("{original}\n{imported}\n{why}"));
            accepted += usize::from(verdict == Verdict::Accepted);
        }
    }
    accepted
}

fn accepts(original: &str, input: &str) -> bool {
    let grammar = Config::new().load_str(&import(original).unwrap().text).unwrap();
    grammar.parser("a").unwrap().recognize(input).is_ok()
}

#[test]
fn accepted_grammars() {
    insta::glob!("accepted/*.pest", |path| {
        let original = fs::read_to_string(path).unwrap();
        let Imported { text, notes, .. } = import(&original).unwrap();
        assert!(agreements(&original, &text, &mut Rng::with_seed(0), 30) > 50);
        insta::assert_snapshot!(format!("{text}\n{}", listed(&notes)));
    });
}

#[test]
fn refused_grammars() {
    let deep = format!("a = {{ {}\"x\"{} }}", "(".repeat(5_000), ")".repeat(5_000));
    let doubling = |count: &str, times| {
        let (open, close) = ("(".repeat(times), format!(" | \"yz\"){count}").repeat(times));
        format!("a = {{ {open}ANY{close} ~ EOI }} COMMENT = {{ ANY }}")
    };
    let grammars = [
        "",
        r#"a = { "x" "y" }"#,
        r#"a = { b } a = { "x" } ANY = { "y" }"#,
        r#"a = { "x"? | "y" } b = { ("x"?)* }"#,
        r#"a = { b ~ "x" } b = { a | "y" }"#,
        r#"a = { DROP ~ a | "y" }"#,
        r#"a = { "\u{D800}" } b = { "x"{0} } c = { "x"{4294967296} } d = { PEEK[40000..] }"#,
        r#"a = { (| "x") } b = { ^ "x" }"#,
        &deep,
        &doubling("{2}", 40),
        &doubling("+", 12),
    ];
    let refusal =
        |text: &str| format!("{text:.90}\n{}", listed(&import(text).map(drop).expect_err(text)));
    insta::assert_snapshot!(grammars.map(refusal).join("\n"));
}

#[test]
fn random_grammars_keep_their_language() {
    let seeds = std::env::var("OOPEG_PEST_SEEDS").unwrap_or("0..400".into());
    let (first, end) = seeds.split_once("..").expect("a range of seeds");
    let seeds = first.parse::<u64>().unwrap()..end.parse().unwrap();
    let (mut compared, mut accepted) = (0, 0);
    for seed in seeds.clone() {
        let rng = &mut Rng::with_seed(seed);
        let original = random::grammar(rng);
        let is_valid = with_calls(0, || pest_meta::parse_and_optimize(&original).is_ok());
        match import(&original) {
            Ok(_) if !is_valid => panic!("seed {seed}: pest refuses\n{original}"),
            Ok(imported) if listed(&imported.notes).contains("may lose entries") => {}
            Ok(imported) => {
                accepted += agreements(&original, &imported.text, rng, 8);
                compared += 1;
            }
            Err(errors) => {
                let is_due = !is_valid || listed(&errors).contains("left-recursive");
                assert!(is_due, "seed {seed}\n{original}\n{errors:?}");
            }
        }
    }
    println!("{compared} grammars compared, {accepted} inputs accepted");
    assert!(compared > seeds.count() / 4 && accepted > compared * 10);
}

/// `pest_vm` differs from `pest_derive` in this.
#[test]
fn a_rule_shadows_a_builtin() {
    let grammar = r#"a = { NEWLINE ~ LETTER } NEWLINE = { ";" } LETTER = { "1" }"#;
    assert!(accepts(grammar, ";1") && !accepts(grammar, "\n1") && !accepts(grammar, ";a"));
}

#[test]
fn extras_bring_their_own_plus() {
    let spacing = r#"WHITESPACE = _{ " " }"#;
    assert!(accepts(&format!(r#"a = {{ "x"+ }} {spacing}"#), "x "));
    let grammar = format!(r#"a = {{ PUSH_LITERAL("x") ~ PEEK+ }} {spacing}"#);
    assert!(accepts(&grammar, "x x") && !accepts(&grammar, "x ") && !accepts(&grammar, "y"));
}

#[test]
fn a_grammar_that_pest_takes_ages_to_check_is_imported() {
    let rule = |level| format!("r{level} = {{ r{0} ~ \"a\" | r{0} ~ \"b\" }}\n", level + 1);
    let rules: String = (0..60).map(rule).collect();
    let grammar = format!("a = {{ r0 }} {rules} r60 = {{ \"x\" }}");
    assert!(accepts(&grammar, &format!("x{}", "a".repeat(60))));
}

#[test]
fn unicode_rules_are_the_properties_of_the_same_name() {
    for (name, yes, no) in [("XID_START", "é", "1"), ("HAN", "字", "a"), ("FORMAT", "\u{AD}", " ")]
    {
        let grammar = format!("a = {{ {name} | SURROGATE }}");
        assert!(accepts(&grammar, yes) && !accepts(&grammar, no), "{name}");
    }
}

#[test]
fn a_rule_is_renamed_only_if_it_must_be() {
    let grammar = r#"a = { _b ~ Word ~ word ~ WORD ~ EOI } _b = { "b" }
        Word = { "c" } word = { "d" } WORD = _{ "e" }"#;
    let imported = import(grammar).unwrap();
    assert_eq!(imported.text.lines().next(), Some("a     <- b Word word2 WORD !.;"));
    assert_eq!(imported.notes.len(), 2);
}

#[test]
fn a_long_string_is_not_too_deep() {
    let grammar = r#"a = @{ rest } rest = @{ "x"* ~ ("\\" ~ ANY ~ rest)? }"#;
    assert!(accepts(grammar, &r"x\n".repeat(50_000)));
}

#[test]
fn a_block_comment_ends_where_pest_ends_it() {
    for (original, expected) in [
        ("/* src/*/ a = { EOI } // €", "// src/\na <- !.; // €\n"),
        ("/* a /* b */ c/*/ a = { EOI } /* d */", "// a /* b */ c/\na <- !.; // d\n"),
    ] {
        assert_eq!(import(original).unwrap().text, expected);
    }
}

#[test]
fn many_openings_that_are_never_closed_take_no_time() {
    assert!(import(&format!("a = {{ EOI }} {}", "/* ".repeat(60))).is_err());
    assert!(import(&format!("a = {{ EOI }} {} */", "/* ".repeat(60))).is_err());
    let globs = import(&format!("{}a = {{ \"/*\" }}", "/* src/*/\n".repeat(60))).unwrap();
    assert_eq!(globs.text, format!("{}a <- '/*';\n", "// src/\n".repeat(60)));
}

#[test]
fn a_tag_inside_another_is_dropped() {
    let imported = import(r#"a = { #x = (#_ = b ~ b) ~ EOI } b = { "b" }"#).unwrap();
    assert_eq!(imported.text.lines().next(), Some("a <- x:(b b) !.;"));
    assert!(listed(&imported.notes).starts_with("1:18: `#_` is dropped"));
}
