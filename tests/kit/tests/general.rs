//! Earley's algorithm against brute force, and the size of its chart.

use oopeg_gen::Config;
use oopeg_runtime::general::Count;
use oopeg_runtime::{ErrorKind, engine};
use oopeg_testkit::hooks::Texts;
use oopeg_testkit::model::{Expr, Grammar};
use oopeg_testkit::{general, naive, random, sentences};

fn load(grammar: &str) -> engine::Grammar {
    Config::new().load_str(grammar).unwrap()
}

fn count(grammar: &engine::Grammar, input: &str) -> Option<Count> {
    let forest = grammar.parser(grammar.start_rule().unwrap()).unwrap().parse_forest(input);
    forest.map_err(|error| assert_eq!(error.kind(), ErrorKind::Syntax)).ok().map(|it| it.count())
}

/// For each rule, start and end, the number of derivations so far.
type Table = Vec<Vec<Vec<u128>>>;

fn ways(items: &[Expr], table: &Table, input: &str, from: usize, to: usize) -> u128 {
    let Some((first, rest)) = items.split_first() else { return u128::from(from == to) };
    let one = |middle: usize| match first {
        Expr::Literal(text) => u128::from(input[from..middle] == **text),
        Expr::Call(rule) => table[*rule][from][middle],
        Expr::Sequence(items) => ways(items, table, input, from, middle),
        Expr::Union(all) => {
            let each = all.chunks(1).map(|it| ways(it, table, input, from, middle));
            each.fold(0, u128::saturating_add)
        }
        _ => unreachable!(),
    };
    let split = |middle| match ways(rest, table, input, middle, to) {
        0 => 0,
        after => after.saturating_mul(one(middle)),
    };
    (from..=to).map(split).fold(0, u128::saturating_add)
}

/// Counts short stretches first. With `n` rules, a count that still grows after `n` rounds has no end.
fn brute_force(grammar: &Grammar, input: &str) -> Table {
    let (rules, places) = (grammar.rules.len(), input.len() + 1);
    let mut table = vec![vec![vec![0; places]; places]; rules];
    for (from, to) in (0..places).flat_map(|size| (0..places).zip(size..places)) {
        for (round, rule) in (0..=3 * rules).flat_map(|round| (0..rules).map(move |it| (round, it)))
        {
            let body = std::slice::from_ref(&grammar.rules[rule].body);
            let count = ways(body, &table, input, from, to);
            let old = &mut table[rule][from][to];
            *old = if round > rules && count > *old { u128::MAX } else { count.max(*old) };
        }
    }
    table
}

#[test]
fn verdicts_and_counts_equal_those_of_brute_force() {
    let mut tally = [0; 4];
    for seed in random::seeds() {
        let (grammar, mut rng) = (general::context_free(seed), fastrand::Rng::with_seed(seed));
        let engine = load(&grammar.to_string());
        for _ in 0..3 {
            let text: String = (0..6).map(|_| if rng.u8(..4) == 0 { 'b' } else { 'a' }).collect();
            let table = brute_force(&grammar, &text);
            for (end, &ways) in table[0][0].iter().enumerate() {
                let (input, context) = (&text[..end], format!("{:?}\n{grammar}", &text[..end]));
                let wanted = if ways == u128::MAX { Count::Infinite } else { Count::Exactly(ways) };
                assert_eq!(count(&engine, input), Some(wanted).filter(|_| ways > 0), "{context}");
                check_listing(&engine, input, ways, &context);
                tally[if ways == u128::MAX { 3 } else { ways.min(2) as usize }] += 1;
            }
        }
    }
    assert!(tally.iter().all(|&cases| cases * 4 > random::seeds().count()), "{tally:?}");
}

/// In these grammars each derivation has a tree of its own.
fn check_listing(engine: &engine::Grammar, input: &str, ways: u128, context: &str) {
    let plain = engine.parser("R0").unwrap().parse_flat(input).map_err(|error| error.kind());
    let wanted = [Some(ErrorKind::Syntax), None, Some(ErrorKind::Ambiguous)][ways.min(2) as usize];
    assert_eq!(plain.err(), wanted, "{context}");
    if let Ok(mut forest) = engine.parser("R0").unwrap().parse_forest(input) {
        let trees = forest.flat_trees().take(20).map(|tree| tree.unwrap().to_string());
        let distinct = std::collections::BTreeSet::from_iter(trees);
        assert_eq!(distinct.len() as u128, ways.min(20), "{context}");
    }
}

#[test]
fn trees_equal_those_of_the_naive_lister_also_with_tokens_and_context() {
    let mut tally = [0; 3];
    for seed in random::seeds() {
        let grammar = general::mixed(seed);
        let engine = load(&grammar.to_string());
        for input in sentences::inputs(&grammar, seed, 16).iter().filter(|input| input.len() < 14) {
            let Some(wanted) = naive::readings(&grammar, input) else { continue };
            let mut wanted: Vec<String> = wanted.iter().map(ToString::to_string).collect();
            let (mut hooks, context) =
                (Texts::default(), format!("seed {seed} on {input:?}\n{grammar}"));
            let forest = engine
                .parser("R0")
                .unwrap()
                .with_hooks(&mut hooks)
                .max_chart(50_000)
                .parse_forest(input);
            let mut seen: Vec<String> = match forest {
                Ok(mut forest) => {
                    assert_eq!(forest.count(), Count::Exactly(wanted.len() as u128), "{context}");
                    forest.flat_trees().map(|tree| tree.unwrap().to_string()).collect()
                }
                // A cycle that toggles a hook for ever has no end of contexts, though few values.
                Err(error) if error.kind() == ErrorKind::TooLarge => continue,
                Err(error) => {
                    assert!(!error.expected().is_empty(), "{error:?}, {context}");
                    Vec::new()
                }
            };
            seen.sort();
            wanted.sort();
            assert_eq!((&seen, &hooks), (&wanted, &Texts::default()), "{context}");
            let only = engine.parser("R0").unwrap().with_hooks(&mut hooks).parse_flat(input);
            assert_eq!(
                only.ok().map(|it| it.to_string()).as_ref(),
                seen.first().filter(|_| seen.len() == 1)
            );
            tally[seen.len().min(2)] += 1;
        }
    }
    assert!(tally.iter().all(|&cases| cases * 2 > random::seeds().count()), "{tally:?}");
}

#[test]
fn pairs_give_the_catalan_numbers() {
    let (grammar, mut catalan) = (load("S <- S S | 'a';"), 1);
    for n in 1..=40 {
        assert_eq!(count(&grammar, &"a".repeat(n as usize)), Some(Count::Exactly(catalan)));
        catalan = catalan * (4 * n - 2) / (n + 1);
    }
    assert_eq!(count(&grammar, &"a".repeat(80)), Some(Count::Vast));
    let input = "a".repeat(80);
    let mut forest = grammar.parser("S").unwrap().parse_forest(&input).unwrap();
    assert_eq!(forest.flat_trees().nth(2).unwrap().unwrap().nodes().len(), 159);
}

fn entries(grammar: &engine::Grammar, input: &str) -> usize {
    let mut parser = grammar.parser("S").unwrap();
    parser.recognize(input).unwrap();
    parser.chart_entries()
}

#[test]
fn the_chart_is_linear_for_lists_and_at_most_cubic_for_pairs() {
    for (rules, item) in [
        ("S <- S 'a' | 'a';", "a"),
        ("S <- 'a' S | 'a';", "a"),
        ("S <- 'a' S | '';", "a"),
        ("S <- I rest:S?; I <- 'a' | 'b';", "ab"),
        ("S <- I T; T = S | ''; I <- 'a' | 'b';", "ab"),
        ("S <- I*; I <- 'a' | 'b';", "ab"),
    ] {
        let grammar = load(rules);
        let [small, large] = [1_000, 100_000].map(|count| item.repeat(count / item.len()));
        assert!(entries(&grammar, &large) <= 101 * entries(&grammar, &small), "{rules}");
        assert!(grammar.parser("S").unwrap().parse_flat(&large).unwrap().nodes().len() >= 100_000);
    }
    let pairs = load("S <- S S | 'a';");
    assert!(entries(&pairs, &"a".repeat(120)) <= 8 * entries(&pairs, &"a".repeat(60)));
}

#[test]
fn limits_end_a_parse_with_their_names() {
    let kind = |mut parser: engine::Parser<'_>, input: &str| {
        parser.recognize(input).map_err(|it| it.to_string())
    };
    let (pairs, brackets) = (load("S <- S S | 'a';"), load("S <- '(' S ')' | 'a';"));
    let error = kind(pairs.parser("S").unwrap().max_chart(1_000), &"a".repeat(9_999)).unwrap_err();
    assert!(error.ends_with("the input needs too large a chart (`max_chart` is 1000)"), "{error}");
    let nested = format!("{}a{}", "(".repeat(30), ")".repeat(30));
    assert_eq!(kind(brackets.parser("S").unwrap().max_depth(30), &nested), Ok(()));
    let error = kind(brackets.parser("S").unwrap().max_depth(29), &nested).unwrap_err();
    assert_eq!(error, "1:31: the input is nested too deeply (`max_depth` is 29)");
    let endless = load("S <- @push('') S | 'a';");
    assert!(
        kind(endless.parser("S").unwrap().max_chart(10_000), "a")
            .unwrap_err()
            .contains("max_chart")
    );
}

#[test]
fn a_cycle_that_only_changes_the_context_is_refused_early() {
    for cycle in [
        "S <- S @push_text('') @peek_all | 'a';",
        "S <- @push('') @peek_all S | 'a';",
        "S <- S @push_text('x') | S @push_text('y') | 'a';",
        "S <- S Two @drop | 'a'; Two <- @push('') (@push('') | 'b');",
    ] {
        let grammar = load(cycle);
        let mut parser = grammar.parser("S").unwrap();
        let error = parser.recognize("a").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{cycle}");
        assert!(error.message().contains("without consuming input"), "{cycle}: {error}");
        assert!(parser.chart_entries() < 200_000, "{cycle}");
    }
}

#[test]
fn changes_of_the_context_that_end_are_no_cycle() {
    for grammar in [
        "S <- 'a' S @push('') | 'b';",
        "S <- Pushes Drops; Pushes <- @push('a')* 'b'; Drops <- Drops @drop | '';",
    ] {
        let input = "a".repeat(5_000) + "b";
        assert_eq!(load(grammar).parser("S").unwrap().recognize(&input), Ok(()), "{grammar}");
    }
}

#[test]
fn an_ambiguity_is_shown_where_it_is_smallest() {
    let message = |grammar: &str, input: &str| {
        let error = load(grammar).parser("S").unwrap().parse_flat(input).map(drop).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Ambiguous);
        format!("{} {}", error.span(), error.message())
    };
    assert_eq!(
        message("S <- (E ';' _)*; E <- E '+' _ E | [0-9] _;", "1; 2 + 3+4+5 ;"),
        "7..12 `3+4+5` is ambiguous: `E` reads it as `E(3+4) + E(5)` and as `E(3) + E(4+5)`"
    );
    assert_eq!(
        message("S <- W*; W <- 'a' | 'b' | 'ab' | 'c';", "cccabccc"),
        "3..5 `ab` is ambiguous: `S` reads it as `W(ab)` and as `W(a) W(b)`"
    );
    assert_eq!(
        message("S <- 'x' S | 'x' 'y' | 'y';", "xxxxy"),
        "3..5 `xy` is ambiguous: `S` reads it as `xy` and as `x S(y)`"
    );
    assert_eq!(
        message("S <- S | 'a';", "a"),
        "0..1 `a` is ambiguous: `S` reads it as `a` and as `S(a)`"
    );
    assert_eq!(
        message("S <- 'a' | [a];", "a"),
        "0..1 `a` is ambiguous: `S` reads it as `a` in two ways"
    );
}
