//! Grammars that are composed from operators.

use oopeg_gen::compose::{Builder, Expr};

use crate::support::outcome;

fn accepts(body: Expr, input: &str) -> bool {
    Builder::new()
        .node("Start", body)
        .build()
        .unwrap()
        .parser("Start")
        .unwrap()
        .recognize(input)
        .is_ok()
}

#[test]
fn operators_nest_as_they_are_applied() {
    let [a, b, c] = ["a", "b", "c"].map(|text| move || Expr::literal(text));
    assert_eq!(a().or(b()).then(c()).to_string(), "('a' / 'b') 'c'");
    assert_eq!(a().then(b()).or(c().or(a())).to_string(), "'a' 'b' / ('c' / 'a')");
    assert_eq!(a().not_ahead().optional().ahead().to_string(), "&(!'a')?");
    assert_eq!(a().one_or_more().repeat(2, Some(3)).to_string(), "('a'+){2,3}");
    assert!(accepts(
        a().or(b()).given_to("push").then(Expr::commit()).then(Expr::form("pop")),
        "bb"
    ));
    assert!(accepts(Expr::literals(["a", "ab"]).then(Expr::literal_ignoring_case("c")), "abC"));
}

#[test]
fn any_character_stays_itself() {
    let odd = ['\u{85}', '\u{A0}', '\u{2028}', '\u{202E}', '\u{FEFF}', '\u{FFFD}', '␀', '𝄞'];
    let characters: Vec<char> = ('\0'..='\x7F').chain(odd).collect();
    let each = |&c: &char| Expr::class([c..=c]).then(Expr::literal(&c.to_string()));
    let body = characters.iter().map(each).reduce(Expr::then).unwrap();
    assert!(accepts(body, &characters.iter().flat_map(|&c| [c, c]).collect::<String>()));
}

#[test]
fn a_pattern_means_what_it_does_to_the_regex_crate() {
    for (pattern, input) in [
        ("a~b", "a~b"),
        (r"\~\\~", r"~\~"),
        ("a\r\nb", "a\r\nb"),
        ("(?x) a\n b", "ab"),
        ("(?ix) a # c\n b", "AB"),
        ("", ""),
    ] {
        assert!(accepts(Expr::regex(pattern), input), "{pattern:?}");
    }
    assert!(Builder::new().node("Start", Expr::regex("a\\")).build().is_err());
}

#[test]
fn a_name_cannot_carry_grammar_text() {
    for name in ["", "A B", "A; B <- 'b'", "'a'", "A*", "_A", "1"] {
        let builder = Builder::new().node("A", Expr::any()).node("Start", Expr::rule(name));
        assert!(builder.build().is_err(), "{name:?}");
    }
}

#[test]
fn every_kind_of_declaration_works() {
    let operand = || Expr::rule("Operand");
    let sum = Expr::rule("Sum").then(Expr::literal("+")).then(Expr::spacing()).then(operand());
    let grammar = Builder::new()
        .tree("Expr")
        .hook("known")
        .cullable("Sum", "Expr", sum.or(operand()))
        .pass_through("Operand", Expr::rule("Digit"))
        .member("Digit", "Expr", Expr::class(['0'..='9']).then(Expr::spacing()))
        .pass_through("_", Expr::literal("~").zero_or_more())
        .node("Known", Expr::any().given_to("known"))
        .build()
        .unwrap();
    assert_eq!(outcome(&grammar, "Sum", "1~+2~"), "(Sum 0..4 #0 (Digit 0..1) (Digit 3..4))");
    assert_eq!(Vec::from_iter(grammar.parser("Known").unwrap().needed_hooks()), ["known"]);
}
