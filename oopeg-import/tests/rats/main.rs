//! Imports of Rats! grammars.

mod matches;
mod modules;

use std::path::Path;

use oopeg_gen::{Config, Diagnostic};
use oopeg_import::{Format, Imported};

/// Imports the first of some modules, each of which gets a file of its name.
fn import(modules: &[&str]) -> Result<Imported, Vec<Diagnostic>> {
    let folder = tempfile::tempdir().unwrap();
    let write = |text: &&str| {
        let name = text.split([' ', '(', ';']).nth(1).unwrap();
        let path = folder.path().join(format!("{name}.rats"));
        std::fs::write(&path, text).unwrap();
        path
    };
    let paths: Vec<_> = modules.iter().map(write).collect();
    oopeg_import::import(&paths[0], Format::Rats, &[])
}

fn translate(productions: &str) -> String {
    import(&[&format!("module M; {productions}")]).unwrap().text
}

/// Those of the inputs that a translation accepts.
fn accepted<'a>(text: &str, inputs: &[&'a str]) -> Vec<&'a str> {
    let grammar = Config::new().load_str(text).unwrap();
    let mut parser = grammar.parser("Start").unwrap();
    inputs.iter().copied().filter(|it| parser.parse_flat(it).is_ok()).collect()
}

/// Each diagnostic, after the rest of the line that it points at.
fn located(diagnostics: &[Diagnostic], source: &str) -> Vec<String> {
    let line = |it: &Diagnostic| {
        let rest = it.location().and_then(|at| source.get(at.column - 1..)).unwrap_or_default();
        format!("{rest:.12}: {}", it.message())
    };
    diagnostics.iter().map(line).collect()
}

#[test]
fn a_modular_grammar_reads_well_and_has_no_warnings() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/rats/fixtures");
    let (top, library) = (fixtures.join("calc/Calc.rats"), fixtures.join("library"));
    assert!(oopeg_import::import(&top, Format::Rats, &[]).is_err());
    let Imported { text, notes, .. } =
        oopeg_import::import(&top, Format::Rats, &[library]).unwrap();
    assert_eq!(oopeg_gen::internal::check_str(&text).unwrap(), []);
    let notes: Vec<_> = notes.iter().map(Diagnostic::message).collect();
    insta::assert_snapshot!("calc", format!("{text}\n{}", notes.join("\n")));
}

#[test]
fn trees_have_the_nodes_that_rats_makes() {
    let sums = "public generic E = E void:'-' N / N; generic N = Digits; String Digits = [0-9]+;";
    let signs = "public generic E = <Minus> \"-\" E / yyValue:N; generic N = [0-9];";
    let marks = "public generic E = E '!' @Bang / E '?' @Ask / N; generic N = [0-9];";
    let both = "public generic P = D Two; String Two = D D; String D = [0-9];";
    let quoted = "public generic P = Q; String Q = void:'|' In void:'|' G; String In = [a-z]*; void G = ' '*;";
    let built = "public Pair2 P = a:W ',' b:W { yyValue = f(a, b); }; String W = [a-z]+;";
    for (productions, input, expected) in [
        (sums, "1-22-3", "(E 0..6 #0 (E 0..4 #0 (N 0..1) (N 2..4)) (N 5..6))"),
        (signs, "-1", "(Start 0..2 (EMinus 0..2 (N 1..2)))"),
        (marks, "1!?", "(Start 0..3 (Ask 0..3 (Bang 0..2 (N 0..1))))"),
        (both, "123", "(P 0..3 (DToken 0..1) (Two 1..3))"),
        (quoted, "|ab|", "(P 0..4 (In 1..3))"),
        (built, "a,b", "(P 0..3 (W 0..1) (W 2..3))"),
    ] {
        let text = translate(productions);
        let grammar = Config::new().load_str(&text).unwrap();
        let tree = grammar.parser("Start").unwrap().parse_flat(input).unwrap();
        assert_eq!(tree.to_string(), expected, "{text}");
    }
}

#[test]
fn variants_stay_apart_as_tree_types() {
    let text = translate(
        "public generic P = Item*; Node Item = <Say> Say / <Count> Count;
         variant Node Say = Hi / Bye; variant Node Count = One / Two;
         generic Hi = 'h'; generic Bye = 'b'; generic One = '1'; generic Two = '2';",
    );
    for expected in ["Hi : Say <-", "Two : Count <-", "(SayCase : Item <- Say)"] {
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn terminals_match_what_they_do_in_rats() {
    for (body, good, bad) in [
        (r#""\t\b\"\\\u00E9\101""#, "\t\u{8}\"\\éA", "\tb\"\\éA"),
        (r"[^a\-c]", "^", "b"),
        (r"[\]-a]", "_", "b"),
        (r#""\uD83D\uDE00""#, "😀", "😁"),
        (r"[\u0080-\uFFFF]+", "é😀", "e"),
        ("![ab] _ !'c' _", "cd", "cc"),
        ("'a' null / /* nothing */", "", "b"),
        ("c:_ &{ Character.isJavaIdentifierStart(c) }", "€", "1"),
    ] {
        let text = translate(&format!("public String A = {body};"));
        assert_eq!(accepted(&text, &[good, bad]), [good], "{text}");
    }
}

#[test]
fn java_that_can_change_a_verdict_becomes_a_hook() {
    for (body, expected) in [
        ("a:W &{ ok(a) }", "@check_a(W)"),
        ("a:W '-' b:W &{ a.equals(b) }", "@check_a(W '-' W)"),
        ("a:W ('-' &{ ok(a) })?", "@keep_a(W) ('-' @check_a(''))?"),
        ("n:W ^{ yyResult = take(n); }", "@keep_n(n:W) @scan_a"),
        ("W { depth++; yyValue = null; }", "W @after_a('')"),
        ("a:W { yyValue = f(a); } &{ yyValue.ok() }", "@after_a(a:W) @check_a('')"),
        ("W { yyState.push(); } &{ yyState.atStart() }", "W @on_push('') @on_at_start('')"),
        ("a:W { yyValue = f(a, \"depth\"); }", "A <- a:W;"),
    ] {
        let text = translate(&format!(
            "body {{ int depth = 0; }} public Object A = {body}; String W = [a-z]+;"
        ));
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn a_string_match_that_always_fails_may_be_repeated() {
    let text = translate(r#"public void A = ("b":W)* W; String W = 'a'+;"#);
    assert_eq!(accepted(&text, &["a", "ba"]), ["a"], "{text}");
}

#[test]
fn colliding_names_do_not_stop_an_import() {
    let text = translate(
        "public generic Start = name:Item item_list ItemList Name;
         generic Item = 'a'; generic item_list = 'b'; generic ItemList = 'c'; generic Name = 'd';",
    );
    assert_eq!(accepted(&text, &["abcd", "acbd"]), ["abcd"], "{text}");
}

#[test]
fn what_rats_refuses_or_cannot_be_translated_is_reported_at_its_place() {
    let deep = format!("public void A = {}'a'{};", "('a' ".repeat(300), ")".repeat(300));
    let endless = format!("public void A = {}", "(".repeat(100_000));
    for (productions, expected) in [
        ("public void A = 'a' | 'b';", "| 'b';: expected"),
        ("void A = 'a';", "M; void A = : the top module has no `public` production"),
        ("public void A = B;", "B;: no production `B` is visible here"),
        ("public void A = 'a'; void A = 'b';", "A = 'b';: `A` is defined twice"),
        ("public void A = 'a'; void A := 'b';", "A := 'b';: `A` is changed in a module that"),
        ("public void A = B 'a' / 'b'; void B = A;", "A = B 'a' / : Rats! refuses the left"),
        ("public void A = 'b' / A 'a';", "A = 'b' / A : Rats! refuses the left"),
        ("public Node A = A 'a' / 'b';", "A = A 'a' / : Rats! refuses the left"),
        ("public void A = ('a'?)*;", "('a'?)*;: this repeats something that can match nothing"),
        ("public void A = 'a' @B;", "'a' @B;: a node marker needs"),
        ("public void A = \"a\":B; void B = 'a';", "\"a\":B; void : this binds or compares"),
        ("public void A = <X> 'a' / <X> 'b';", "<X> 'b';: another alternative is called"),
        ("public quick void A = 'a';", "quick void A: `quick` is no attribute"),
        ("option quick; public void A = 'a';", "quick; publi: `quick` is no option"),
        ("public stateful void A = 'a';", "stateful voi: `stateful` needs `option"),
        ("public void A = \"\";", "\"\";: Rats! allows no empty literal"),
        (r"public void A = '\uD800';", r"'\uD800';: half of a surrogate pair"),
        (r"public void A = [\uD800-\uDBFF];", r"\uD800-\uDBF: a range with only some"),
        ("public void A = 'a' / ...;", "= 'a' / ...;: this production has a misplaced"),
        (&deep, "'a' ('a' ('a: this expression is nested too deeply"),
        (&endless, "((((((((((((: "),
    ] {
        let source = format!("module M; {productions}");
        let found = located(&import(&[&source]).unwrap_err(), &source);
        assert!(found[0].starts_with(expected), "{found:?} for {productions:.60}");
    }
}
