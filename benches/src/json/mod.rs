//! JSON: a typed tree, a flat tree and recognition, on three files.

mod tree;
mod with_chumsky;
mod with_lalrpop;
pub mod with_peg;
mod with_pest;
pub mod with_winnow;

use example_json::Start;
use serde::de::IgnoredAny;

use crate::inputs::{self, Input, Workload};
use crate::race::{Case, Output};
use crate::report::Report;
use crate::suite::{Ratio, Suite};
use crate::{Options, Result};

mod naive {
    oopeg_runtime::include_grammar!("naive");
}

type Peer = (&'static str, fn(&str) -> Option<Start>);

/// The peers that build the typed tree.
const PEERS: [Peer; 6] = [
    ("winnow", with_winnow::parse),
    ("rust-peg", with_peg::parse),
    ("lalrpop", with_lalrpop::parse),
    ("lalrpop-logos", with_lalrpop::parse_with_logos),
    ("chumsky", with_chumsky::parse),
    ("pest", with_pest::parse),
];

const RATIOS: &[Ratio] = &[
    Ratio::at_least("typed", "winnow", 1.2),
    Ratio::at_least("typed", "rust-peg", 1.8),
    Ratio::at_least("typed", "lalrpop", 1.8),
    Ratio::at_least("typed", "lalrpop-logos", 1.8),
    Ratio::at_least("typed", "chumsky", 1.8),
    Ratio::at_least("typed", "pest", 10.0),
    Ratio::at_least("flat", "pest-pairs", 25.0),
    Ratio::at_least("recognize", "serde_json", 1.1),
    Ratio::at_least("naive-typed", "winnow", 1.2),
    Ratio::at_least("naive-flat", "pest-pairs", 25.0),
    Ratio::at_least("naive-recognize", "serde_json", 1.1),
];

/// Checks that all parsers build the same tree, and then times them.
pub fn run(options: &Options, report: &mut Report) -> Result {
    let suite = suite(options)?;
    for input in suite.workloads.iter().flat_map(|workload| &workload.inputs) {
        check(input)?;
    }
    suite.run("JSON", RATIOS, options, report)
}

pub fn suite(options: &Options) -> Result<Suite> {
    let mut cases = vec![
        Case::new("typed", |text| Start::parse(text).accepted()),
        Case::new("flat", |text| Start::parse_flat(text).accepted()),
        Case::new("recognize", |text| Start::recognize(text).accepted()),
        Case::new("naive-typed", |text| naive::Start::parse(text).accepted()),
        Case::new("naive-flat", |text| naive::Start::parse_flat(text).accepted()),
        Case::new("naive-recognize", |text| naive::Start::recognize(text).accepted()),
    ];
    cases.extend(PEERS.map(|(name, parse)| Case::new(name, move |text| parse(text).accepted())));
    cases.push(Case::new("pest-pairs", |text| with_pest::pairs(text).accepted()));
    cases.push(Case::new("serde_json", |text| serde_json::from_str::<IgnoredAny>(text).accepted()));
    Ok(Suite { workloads: workloads(options)?, cases })
}

/// Each file is a workload of its own.
pub fn workloads(options: &Options) -> Result<Vec<Workload>> {
    let advice = "give `--json DIR`, a folder with canada.json, citm_catalog.json and twitter.json";
    let files = inputs::read(&options.json, "json", options, advice)?;
    Ok(files.into_iter().map(Workload::single).collect())
}

fn check(input: &Input) -> Result {
    let (path, text) = (input.path.display(), &*input.text);
    let ours = Start::parse(text).map_err(|error| format!("{path}:{error}"))?;
    if let Some((name, _)) = PEERS.iter().find(|(_, parse)| parse(text).as_ref() != Some(&ours)) {
        return Err(format!("{path}: the tree of {name} differs from ours").into());
    }
    if naive::Start::parse_flat(text)?.to_string() != Start::parse_flat(text)?.to_string() {
        return Err(format!("{path}: the tree of the naive grammar differs").into());
    }
    Ok(())
}
