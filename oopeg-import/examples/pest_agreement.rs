//! Imports a pest grammar, and compares the result with `pest_vm`. `scripts/pest_corpus.py` runs it.
//!
//! `pest_agreement GRAMMAR OUTPUT.rs START[,START…] [SAMPLE…]` writes the generated parser, and
//! tries the samples, made-up sentences of every rule, and mutations of both.

#[path = "../tests/pest/oracle.rs"]
mod oracle;

use std::error::Error;
use std::fs;
use std::path::Path;

use fastrand::Rng;
use oopeg_import::Format;
use oracle::{Oracle, Verdict, mutated};

const CALLS: usize = 3_000_000;
/// How many mutations must have a verdict, for the start rules together.
const MUTATIONS: usize = 1_000;
/// Longer samples are not mutated.
const SHORT: usize = 3_000;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [grammar, output, starts, samples @ ..] = &arguments[..] else {
        return Err("usage: pest_agreement GRAMMAR OUTPUT.rs START[,START…] [SAMPLE…]".into());
    };
    let imported = oopeg_import::import(Path::new(grammar), Format::Pest, &[]);
    let text = imported.map_err(|errors| format!("{errors:?}"))?.text;
    fs::write(Path::new(output).with_extension("peg"), &text)?;
    let generated = oopeg_gen::Config::new().generate(Path::new(output).with_extension("peg"))?;
    oopeg_gen::internal::write_if_changed(Path::new(output), &generated.code)?;

    let oracle = Oracle::new(&fs::read_to_string(grammar)?, &text, CALLS);
    let samples = samples.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    let starts: Vec<_> = starts.split(',').collect();
    let rng = &mut Rng::with_seed(0);

    let mut seeds = Vec::new();
    let mut verdicts = Vec::new();
    for &start in &starts {
        for sample in &samples {
            verdicts.push(oracle.compare(start, sample)?);
            if verdicts.ends_with(&[Verdict::Accepted]) && sample.len() < SHORT {
                seeds.push((start, sample.clone()));
            }
        }
    }
    tell("samples", &verdicts);

    verdicts.clear();
    for rule in &oracle.rules {
        let is_start = starts.contains(&&**rule);
        for _ in 0..if is_start { 100 } else { 10 } {
            let sentence = oracle.sentence(rule, rng);
            verdicts.push(oracle.compare(rule, &mutated(&sentence, rng))?);
            verdicts.push(oracle.compare(rule, &sentence)?);
            if is_start
                && verdicts.ends_with(&[Verdict::Accepted])
                && seeds.len() < 30 + samples.len()
            {
                seeds.push((rule, sentence));
            }
        }
    }
    tell("sentences", &verdicts);

    verdicts.clear();
    for (start, seed) in seeds.iter().cycle().take(MUTATIONS + MUTATIONS / 10) {
        verdicts.push(oracle.compare(start, &mutated(seed, rng))?);
    }
    match tell("mutations", &verdicts) >= MUTATIONS {
        true => Ok(()),
        false => Err("too few mutations have a verdict".into()),
    }
}

/// Prints the counts, and returns that of the verdicts that are known.
fn tell(what: &str, verdicts: &[Verdict]) -> usize {
    let [accepted, rejected, unknown] = [Verdict::Accepted, Verdict::Rejected, Verdict::Unknown]
        .map(|wanted| verdicts.iter().filter(|&&it| it == wanted).count());
    println!(
        "  {what}: both accept {accepted}, both reject {rejected}, pest gives up on {unknown}"
    );
    accepted + rejected
}
