//! An absurd grammar is refused by one error that names the limit.

use oopeg_gen::Config;

fn assert_refused(grammar: &str, limit: &str) {
    let error = Config::new().load_str(grammar).unwrap_err();
    let [only] = error.diagnostics() else { panic!("{error}") };
    assert!(only.message().contains(limit), "{only}");
    assert!(only.to_string().contains("= help: ") && only.to_string().len() < 2_000, "{only}");
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn nesting() {
    for depth in [150, 10_000] {
        for (open, close) in [("('a' ", ")"), ("!", ""), ("(", ")?"), ("@push(", ")")] {
            let grammar = format!("Start <- {}'a'{};", open.repeat(depth), close.repeat(depth));
            assert_refused(&grammar, "limit of 100 levels");
        }
        let blocks = "namespace N {\n".repeat(depth) + &"}\n".repeat(depth);
        assert_refused(&blocks, "limit of 100 levels");
        assert_refused(&format!("namespace {}N {{}}", "N.".repeat(depth)), "limit of 100 names");
    }
}

#[test]
fn nesting_within_the_limit_works() {
    let grammar = format!("Start <- {}'a'{};", "('b' ".repeat(95), ")".repeat(95));
    let grammar = Config::new().load_str(&grammar).unwrap();
    assert!(grammar.parser("Start").unwrap().recognize(&("b".repeat(95) + "a")).is_ok());
}

#[test]
fn macros_that_double() {
    let doubling = lines(60, |i| format!("M{i} == M{0} M{0};", i + 1));
    assert_refused(&format!("Start <- M0; M60 == 'a';{doubling}"), "100000 expressions in a rule");
}

#[test]
fn macros_in_a_long_chain() {
    let chain = lines(1_000, |i| format!("M{i} == 'a' M{};", i + 1));
    assert_refused(&format!("Start <- M0; M1000 == 'a';\n{chain}"), "400 levels of nesting");
}

#[test]
fn a_large_macro_in_many_rules() {
    let literal = "a".repeat(16 * 900);
    let users = lines(30, |i| format!("R{i} = D<D<L>>;"));
    let grammar = format!("L == '{literal}';\nD<X> == X X X X X X X X X X;\n{users}");
    assert_refused(&grammar, "2000000 expressions in a grammar");
}

#[test]
fn regular_expressions_and_counts() {
    assert_refused("Start <- ~((a{1000}){1000}){1000}~;", "limit of 1024 KiB");
    assert_refused(&format!("Start <- ~{}a{}~;", "(".repeat(900), ")".repeat(900)), "250");
    assert_refused("Start <- 'a'{4294967296};", "limit of 4294967295");
    assert_refused("Start <- ''{4000000000};", "limit of 1000");
    assert!(Config::new().load_str("Start <- 'a'{4000000000};").is_ok());
}

#[test]
fn instances_that_multiply() {
    let level = |i| format!("namespace N{} {{ namespace A = N{i}; namespace B = N{i}; }}", i + 1);
    assert_refused(&format!("namespace N0 {{}}\n{}", lines(25, level)), "5000 namespaces");
}

#[test]
fn too_many_rules() {
    let rules = lines(200, |i| format!("R{i} = 'a';"));
    let copies = lines(200, |i| format!("namespace C{i} = Base;"));
    assert_refused(&format!("namespace Base {{\n{rules}}}\n{copies}"), "limit of 30000 rules");
}

#[test]
fn too_many_recorded_alternatives() {
    let list = lines(1_000, |i| format!("'{i}',"));
    let rules = lines(70, |i| format!("R{i} <- L;"));
    assert_refused(&format!("L == {{ {list} }};\n{rules}"), "alternatives go over the limit of");
}
