//! The sampler, on each form of the language, on random grammars and on Java.

mod corpora;
mod forms;
mod java;

use oopeg_gen::{Config, Sampler};

fn sampler(grammar: &str) -> Sampler {
    Config::new().sampler_str(grammar).unwrap()
}

/// The sentences of the first seeds, each of which the engine has parsed anew.
#[track_caller]
fn sentences(sampler: &Sampler, count: u64) -> Vec<String> {
    let grammar = sampler.grammar();
    let mut parser = grammar.parser(grammar.start_rule().unwrap()).unwrap();
    let sentences: Vec<String> = (0..count).map(|seed| sampler.sample(seed).unwrap()).collect();
    sentences.iter().for_each(|sentence| drop(parser.parse_flat(sentence).unwrap()));
    sentences
}
