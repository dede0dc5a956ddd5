//! Wherever another test knows of a sentence, the sampler should find one.

use std::path::Path;

use oopeg_gen::{Config, Sampler};
use oopeg_testkit::hooks::Texts;
use oopeg_testkit::model::Grammar;
use oopeg_testkit::{conformance, general, random, sentences};

fn parse(sampler: &Sampler, text: &str) -> Result<(), oopeg_runtime::ParseError> {
    let (grammar, mut hooks) = (sampler.grammar(), Texts::default());
    let parser = grammar.parser(grammar.start_rule().unwrap()).unwrap();
    parser.with_hooks(&mut hooks).max_chart(100_000).parse_flat(text).map(drop)
}

fn finds_nearly_all(make: fn(u64) -> Grammar) {
    let (mut known, mut missed) = (0, Vec::new());
    let seeds = random::seeds().step_by(4);
    for seed in seeds.clone() {
        let grammar = make(seed);
        let sampler = crate::sampler(&grammar.to_string());
        let inputs = sentences::inputs(&grammar, seed, 24);
        let Some(input) = inputs.iter().find(|it| parse(&sampler, it).is_ok()) else { continue };
        known += 1;
        if sampler.sample_with(seed, |text| parse(&sampler, text)).is_err() {
            missed.push(format!("seed {seed} accepts {input:?}\n{grammar}"));
        }
    }
    println!("found {} of {known}\n{}", known - missed.len(), missed.join("\n"));
    // The search is bounded, so it may miss the few sentences of a tangled grammar.
    assert!(known * 4 > seeds.count() && missed.len() * 20 <= known);
}

#[test]
fn random_pegs() {
    finds_nearly_all(random::grammar);
}

#[test]
fn random_context_free_grammars() {
    finds_nearly_all(general::context_free);
}

#[test]
fn random_mixed_grammars() {
    finds_nearly_all(general::mixed);
}

#[test]
fn conformance_cases() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("sample");
    let mut cases = conformance::cases();
    cases.retain(|case| case.runs.iter().any(|(_, tree)| tree.is_ok()));
    assert!(!cases.is_empty());
    for (index, case) in cases.iter().enumerate() {
        let sampler = Config::new().sampler(case.write(&folder.join(index.to_string()))).unwrap();
        for seed in 0..2 {
            let sentence = sampler.sample(seed).unwrap_or_else(|it| panic!("{}: {it}", case.name));
            assert_eq!(parse(&sampler, &sentence), Ok(()), "{}", case.name);
        }
    }
}
