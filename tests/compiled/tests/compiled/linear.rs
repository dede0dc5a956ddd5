//! Work is counted in steps, never in seconds.

use oopeg_runtime::engine;
use oopeg_tests::linear::linear::*;

fn engines() -> [engine::Grammar; 2] {
    [true, false].map(|optimize| {
        oopeg_gen::Config::new().optimize(optimize).load("grammars/linear.peg").unwrap()
    })
}

fn assert_linear(name: &str, mut steps: impl FnMut(usize) -> u64) {
    let [small, medium, large] = [40, 400, 4000].map(&mut steps);
    assert!(
        small >= 40 && medium <= 13 * small && large <= 11 * medium,
        "{name}: {small}, {medium}, {large} steps"
    );
}

macro_rules! linear {
    ($test:ident, $rule:ident, $input:expr) => {
        #[test]
        fn $test() {
            let engines = engines();
            for is_valid in [true, false] {
                // An error at the deepest place makes every level fail.
                let input = |size: usize| {
                    let valid: String = $input(size);
                    if is_valid { valid } else { valid.replacen(['x', '9'], "?", 1) }
                };
                assert_linear("compiled", |size| {
                    let mut parser = $rule::parser();
                    assert_eq!(parser.parse(&input(size)).is_ok(), is_valid);
                    parser.steps()
                });
                for engine in &engines {
                    assert_linear("engine", |size| {
                        let mut parser = engine.parser(stringify!($rule)).unwrap();
                        assert_eq!(parser.parse_flat(&input(size)).is_ok(), is_valid);
                        parser.steps()
                    });
                }
            }
        }
    };
}

fn nest(size: usize, close: &str) -> String {
    format!("{}x{}", "(".repeat(size), close.repeat(size))
}

linear!(right_recursion_with_a_shared_prefix, Right, |size| "1+".repeat(size) + "9");
linear!(prefixes_that_cannot_be_shared, Hidden, |size| nest(size, ")"));
linear!(lookahead_of_the_same_rule, Looking, |size| nest(size, ")"));
linear!(general_left_recursion, Grown, |size| nest(size, "+x)"));
linear!(left_recursion_with_commits, Cut, |size| nest(size, "+x)"));

#[test]
fn forty_levels_that_each_try_twice_stay_cheap() {
    let levels: String =
        (0..40).map(|n| format!("L{n} <- L{0} [+] L{n} / &. L{0};", n + 1)).collect();
    for last in ["'x' / '(' L0 ')'", "'x'", "L0 '!' / 'x'"] {
        for optimize in [true, false] {
            let grammar = oopeg_gen::Config::new()
                .optimize(optimize)
                .load_str(&format!("{levels} L40 <- {last};"))
                .unwrap();
            let mut parser = grammar.parser("L0").unwrap();
            assert!(
                parser.recognize("x+x+x").is_ok() && parser.steps() < 20_000,
                "{} steps",
                parser.steps()
            );
            assert!(
                parser.recognize("x+x+").is_err() && parser.steps() < 100_000,
                "{} steps",
                parser.steps()
            );
        }
    }
}

#[test]
fn forty_levels_of_operators_hold_a_thousand_brackets() {
    let levels: String =
        (0..40).map(|n| format!("L{n} ?: E <- L{} ('{n}' L{n})?;", n + 1)).collect();
    for optimize in [true, false] {
        let grammar = oopeg_gen::Config::new()
            .optimize(optimize)
            .load_str(&format!("tree E; {levels} L40 : E <- 'x' / '(' L0 ')';"))
            .unwrap();
        assert!(grammar.parser("L0").unwrap().recognize(&nest(1000, ")")).is_ok());
    }
}

#[test]
fn a_commit_releases_the_memo_and_so_does_going_on() {
    let input = (nest(30, ")") + ";").repeat(2000);
    let (mut committed, mut free) = (Committed::parser(), Free::parser());
    assert!(committed.recognize(&input).is_ok() && free.recognize(&input).is_ok());
    assert!((1..10_000).contains(&committed.memo_bytes()), "{}", committed.memo_bytes());
    assert!((100_000..1_000_000).contains(&free.memo_bytes()), "{}", free.memo_bytes());
}

#[test]
fn input_that_is_read_once_needs_no_memo() {
    let mut parser = oopeg_tests::shapes::Start::parser();
    assert!(parser.parse(&"let a = (1 + f(2, 3)) * 4;".repeat(100)).is_ok());
    assert_eq!(parser.memo_bytes(), 0);
}
