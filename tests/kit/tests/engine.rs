//! The run-time engine against the naive interpreter.

use std::collections::BTreeSet;

use oopeg_gen::Config;
use oopeg_gen::internal::{Pass, fired_passes};
use oopeg_testkit::differential::{Tally, check_engine, pass_sets};
use oopeg_testkit::random::seeds;
use oopeg_testkit::{random, sentences};

#[test]
fn the_engine_agrees_with_the_naive_interpreter() {
    let (mut tally, mut fired) = (Tally::default(), BTreeSet::new());
    for seed in seeds() {
        let grammar = random::grammar(seed);
        let inputs = sentences::inputs(&grammar, seed, 24);
        // Each grammar has all passes and none, and takes its turn with a quarter of them alone.
        let mut sets = pass_sets();
        let alone = sets.split_off(2);
        sets.extend(alone.into_iter().skip(seed as usize % 4).step_by(4));
        check_engine(&grammar, &inputs, &sets, &mut tally);
        let waiting: Vec<Pass> =
            Pass::ALL.into_iter().filter(|pass| !fired.contains(pass)).collect();
        // A later pass may need the earlier ones, or be left nothing to do by them.
        for passes in [&Pass::ALL[..], &waiting].into_iter().filter(|_| !waiting.is_empty()) {
            fired.extend(fired_passes(&grammar.to_string(), passes).unwrap());
        }
    }
    assert_eq!(Vec::from_iter(fired), Pass::ALL, "every pass must find its shape");
    assert!(tally.valid * 8 > tally.compared && tally.compared > 8 * seeds().count(), "{tally:?}");
}

fn random_regex(rng: &mut fastrand::Rng, depth: usize) -> String {
    let atoms = ["a", "b", "[ab]", "[a-c]", "[^a]", "é", " ", "$", "(?-u:\\b)"];
    let mut inner = || random_regex(rng, depth - 1);
    let parts = (depth > 0).then(|| (inner(), inner()));
    let suffix = ["", "", "*", "+", "+", "?", "+?", "{2}"][rng.usize(..8)];
    match parts.filter(|_| rng.u8(..4) > 0) {
        Some((left, right)) if rng.bool() => format!("{left}{right}"),
        Some((left, right)) => format!("({left}|{right}){suffix}"),
        None => format!("(?:{}){suffix}", atoms[rng.usize(..atoms.len())]),
    }
}

#[test]
fn the_short_cut_of_a_regex_matches_what_its_automaton_does() {
    let mut fired = 0;
    for seed in seeds() {
        let mut rng = fastrand::Rng::with_seed(seed);
        let grammar = format!("Start <- Match .*; Match <- ~{}~;", random_regex(&mut rng, 2));
        fired += fired_passes(&grammar, &[Pass::Regexes]).unwrap().len();
        let engines = [&[Pass::Regexes][..], &[]]
            .map(|passes| Config::new().passes(passes).load_str(&grammar).unwrap());
        for _ in 0..60 {
            let length = rng.usize(..7);
            let input: String = (0..length)
                .filter_map(|_| rng.choice("aabbc é".chars().collect::<Vec<_>>()))
                .collect();
            let [quick, plain] = engines.each_ref().map(|engine| {
                engine.parser("Start").unwrap().parse_flat(&input).map(|tree| tree.to_string())
            });
            assert_eq!(quick, plain, "{grammar} on {input:?}");
        }
    }
    assert!(fired * 10 > seeds().count(), "{fired}");
}
