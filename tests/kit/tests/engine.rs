//! The run-time engine against the naive interpreter.

use std::collections::BTreeSet;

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
        check_engine(&grammar, &inputs, &pass_sets(), &mut tally);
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
