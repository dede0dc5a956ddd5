//! `oopeg sample`

use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use oopeg_gen::Sampler;
use oopeg_runtime::Source;

use crate::terminal::{self, Failure};
use crate::{Search, running};

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg sample lang.peg
  oopeg sample lang.peg --rule Expression --size 40 --seed 7
  oopeg sample lang.peg | oopeg parse lang.peg")]
pub(crate) struct Sample {
    /// The grammar file
    grammar: PathBuf,
    /// The same seed gives the same sentence [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The rule to start from [default: `Start` if exactly one has that name, else the first]
    #[arg(long, value_name = "RULE")]
    rule: Option<String>,
    /// The length to aim at [default: a random one, up to 1000 for a large grammar]
    #[arg(long, value_name = "BYTES", value_parser = clap::value_parser!(u32).range(..=1 << 24))]
    size: Option<u32>,
    #[command(flatten)]
    search: Search,
}

impl Sample {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let sampler = self.sampler()?;
        let seed = self.seed.unwrap_or_else(random_seed);
        let sentence = sampler.sample(seed).map_err(|error| Failure::Rejected.because(error))?;
        let text = if io::stdout().is_terminal() { as_lines(sentence) } else { as_file(sentence) };
        terminal::results(|out| out.write_all(text.as_bytes()))
    }

    fn sampler(&self) -> Result<Sampler, Failure> {
        let sampler = self.search.config().sampler(&self.grammar)?;
        let rule = running::parser(sampler.grammar(), self.rule.as_deref())?.rule().to_owned();
        let sampler = sampler.rule(&rule).map_err(|error| Failure::Unusable.because(error))?;
        Ok(self.size.into_iter().fold(sampler, |sampler, size| sampler.size(size as usize)))
    }
}

/// A seed that is short enough to type, and is told to whoever watches.
fn random_seed() -> u64 {
    let seed = RandomState::new().hash_one(()) >> 32;
    if io::stderr().is_terminal() {
        terminal::report(&format!("seed: {seed}\n"));
    }
    seed
}

fn as_lines(sentence: String) -> String {
    if sentence.ends_with('\n') { sentence } else { sentence + "\n" }
}

/// A sentence that would be read as UTF-16, or lose its first character, gets a byte-order mark.
fn as_file(sentence: String) -> String {
    match Source::decode("", sentence.clone().into()) {
        Ok(source) if source.text() == sentence => sentence,
        _ => format!("\u{FEFF}{sentence}"),
    }
}
