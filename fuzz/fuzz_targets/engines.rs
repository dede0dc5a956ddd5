//! The compiled parser, the optimised and the plain program, and the naive interpreter agree.
//!
//! A fuzzer cannot call rustc, so the compiled parsers are a fixed set of random grammars.
//! The others also run a grammar that the data chooses.

#![no_main]

use oopeg_gen::Config;
use oopeg_testkit::differential::{self, Tally, check_engine, pass_sets};
use oopeg_testkit::hooks::Texts;
use oopeg_testkit::{hooks, naive, random, sentences};

type Compiled = fn(&str) -> Result<String, oopeg_runtime::ParseError>;

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

thread_local! {
    static GRAMMARS: Vec<(oopeg_testkit::model::Grammar, oopeg_runtime::engine::Grammar)> = (0..COMPILED.len() as u64)
        .map(random::grammar)
        .map(|grammar| (grammar.clone(), Config::new().optimize(false).load_str(&grammar.to_string()).unwrap()))
        .collect();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&seed, rest)) = data.split_first_chunk::<4>() else { return };
    let input: String = rest
        .iter()
        .take(200)
        .map(|&byte| sentences::ALPHABET[usize::from(byte) % sentences::ALPHABET.len()])
        .collect();
    let (seed, index) =
        (u64::from(u32::from_le_bytes(seed)), usize::from(seed[0]) % COMPILED.len());
    GRAMMARS.with(|grammars| {
        let (grammar, engine) = &grammars[index];
        for input in sentences::inputs(grammar, seed, 4).iter().chain([&input]) {
            let Some(verdict) = naive::parse(grammar, input) else { continue };
            let compiled = COMPILED[index](input);
            let interpreted =
                engine.parser("R0").unwrap().with_hooks(&mut Texts::default()).parse_flat(input);
            assert_eq!(compiled, interpreted.map(|tree| tree.to_string()), "{input:?}\n{grammar}");
            assert_eq!(
                compiled.map_err(|error| differential::offset(&error)),
                differential::expected(&verdict, input),
                "{input:?}\n{grammar}"
            );
        }
    });
    let grammar = random::candidate(&mut fastrand::Rng::with_seed(seed));
    if Config::new().passes(&[]).load_str(&grammar.to_string()).is_ok() {
        let inputs = [sentences::inputs(&grammar, seed, 12), vec![input]].concat();
        check_engine(&grammar, &inputs, &pass_sets()[..2], &mut Tally::default());
    }
});
