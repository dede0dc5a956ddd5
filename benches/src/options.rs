//! The command line.

use std::path::{Path, PathBuf};

use crate::Result;

pub const USAGE: &str = "\
usage: cargo run --release -- [SECTION…] [OPTION…]

Sections (all but `passes` by default):
  json, java, c   throughput, peak heap and ratios beside the peers
  general         rules with `|` beside earlgrey, and beside the same rules as a PEG
  toml, graphql   imported pest grammars beside pest; need `--features imported`
                  (for `--case`, graphql is `queries` and `schemas`)
  small           a fresh and a reused parser on 20 bytes
  memory          heap and memo on Java, and costs per byte as an input grows
  stream          1 GB of JSON lines from a reader, beside the same lines in memory
  lsp             from an edit of the Java grammar to its diagnostics; builds the command
  passes          what each optimiser pass is worth; needs `--features passes`

Options:
  --json DIR      the JSON files (default ../../shared/data/json-bench)
  --corpora DIR   the folder with jdk/, c/lua/ and pest/ (default ../corpora)
  --rounds N      the turns that each parser has on each input (default 7)
  --only TEXT     take only the files with this in their path
  --every N       take only every Nth file
  --case S/NAME   time nothing, and run one case of a section, such as json/typed;
                  for callgrind, add --toggle-collect='*suite::profiled*'
  --times N       how often `--case` runs (default 1)";

/// What to run, and on what.
pub struct Options {
    pub sections: Vec<String>,
    pub json: PathBuf,
    pub corpora: PathBuf,
    pub rounds: usize,
    pub only: String,
    pub every: usize,
    pub case: Option<String>,
    pub times: usize,
    pub help: bool,
}

impl Default for Options {
    fn default() -> Self {
        let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
        Self {
            sections: Vec::new(),
            json: benches.join("../../shared/data/json-bench"),
            corpora: benches.join("../corpora"),
            rounds: 7,
            only: String::new(),
            every: 1,
            case: None,
            times: 1,
            help: false,
        }
    }
}

impl Options {
    pub fn parse(mut words: impl Iterator<Item = String>) -> Result<Self> {
        let mut options = Self::default();
        while let Some(word) = words.next() {
            let mut value = || words.next().ok_or_else(|| format!("`{word}` needs a value"));
            match &*word {
                "--json" => options.json = value()?.into(),
                "--corpora" => options.corpora = value()?.into(),
                "--rounds" => options.rounds = count(&value()?)?,
                "--only" => options.only = value()?,
                "--every" => options.every = count(&value()?)?,
                "--case" => options.case = Some(value()?),
                "--times" => options.times = count(&value()?)?,
                "--help" | "-h" => options.help = true,
                _ if word.starts_with('-') => Err(format!("unknown option `{word}`\n\n{USAGE}"))?,
                _ => options.sections.push(word),
            }
        }
        Ok(options)
    }
}

fn count(word: &str) -> Result<usize> {
    let count = word.parse().ok().filter(|&count| count > 0);
    Ok(count.ok_or_else(|| format!("`{word}` is not a positive number"))?)
}
