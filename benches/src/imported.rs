//! TOML and GraphQL: published pest grammars as `oopeg import` translates them, beside pest's pairs.

use pest::Parser;

use crate::inputs::{self, Input, Workload};
use crate::race::{Case, Output};
use crate::report::Report;
use crate::suite::{Ratio, Suite};
use crate::{Options, Result};

mod toml {
    oopeg_runtime::include_grammar!("toml");
}

mod graphql {
    oopeg_runtime::include_grammar!("graphql");
}

mod pest_toml {
    #[derive(pest_derive::Parser)]
    #[grammar = "../../corpora/pest/toml.pest"]
    pub struct Peer;
}

mod pest_graphql {
    #[derive(pest_derive::Parser)]
    #[grammar = "../../corpora/pest/graphql.pest"]
    pub struct Peer;
}

const RATIOS: &[Ratio] = &[Ratio::at_least("typed", "pest-pairs", 5.0)];
/// The least size of the document that is made of the samples.
const JOINED: usize = 200_000;

pub fn run_toml(options: &Options, report: &mut Report) -> Result {
    toml(options)?.run("Imported TOML", RATIOS, options, report)
}

pub fn run_graphql(options: &Options, report: &mut Report) -> Result {
    queries(options)?.run("Imported GraphQL queries", RATIOS, options, report)?;
    schemas(options)?.run("Imported GraphQL schemas", RATIOS, options, report)
}

pub fn toml(options: &Options) -> Result<Suite> {
    let pairs = |text: &str| pest_toml::Peer::parse(pest_toml::Rule::toml, text).accepted();
    suite("toml", |text| toml::Toml::parse(text).accepted(), pairs, options)
}

pub fn queries(options: &Options) -> Result<Suite> {
    let rule = pest_graphql::Rule::executable_document;
    let pairs = move |text: &str| pest_graphql::Peer::parse(rule, text).accepted();
    suite("graphql", |text| graphql::ExecutableDocument::parse(text).accepted(), pairs, options)
}

pub fn schemas(options: &Options) -> Result<Suite> {
    let rule = pest_graphql::Rule::service_document;
    let pairs = move |text: &str| pest_graphql::Peer::parse(rule, text).accepted();
    suite("graphql", |text| graphql::ServiceDocument::parse(text).accepted(), pairs, options)
}

/// The samples that pest accepts: one by one, and joined into one long document.
fn suite(
    language: &str,
    typed: fn(&str) -> bool,
    pairs: impl Fn(&str) -> bool + 'static,
    options: &Options,
) -> Result<Suite> {
    let folder = options.corpora.join("pest").join(language);
    let mut inputs = inputs::read(&folder, language, options, "run scripts/pest_corpus.py")?;
    inputs.retain(|input| pairs(&input.text));
    let all: String = inputs.iter().flat_map(|input| [&input.text, "\n"]).collect();
    if all.is_empty() {
        return Err(format!("pest accepts nothing in {}", folder.display()).into());
    }
    let joined =
        Input { path: folder.join("joined"), text: all.repeat(JOINED.div_ceil(all.len())) };
    let workloads = vec![Workload { name: "samples".into(), inputs }, Workload::single(joined)];
    Ok(Suite { workloads, cases: vec![Case::new("typed", typed), Case::new("pest-pairs", pairs)] })
}
