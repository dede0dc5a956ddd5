//! Times OOPEG's parsers beside their peers, in turn and in one process.
//!
//! `cargo run --release -- --help` lists the sections and options.

#[cfg(feature = "c")]
mod c;
mod general;
mod heap;
#[cfg(feature = "imported")]
mod imported;
mod inputs;
#[cfg(feature = "java")]
mod java;
mod json;
mod lsp;
mod memory;
mod options;
#[cfg(feature = "passes")]
mod passes;
mod race;
mod report;
mod small;
mod stream;
mod suite;

use std::process::ExitCode;

use options::{Options, USAGE};
use report::Report;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Section = (&'static str, fn(&Options, &mut Report) -> Result);

const SECTIONS: &[Section] = &[
    ("json", json::run),
    #[cfg(feature = "java")]
    ("java", java::run),
    #[cfg(feature = "c")]
    ("c", c::run),
    ("general", general::run),
    #[cfg(feature = "imported")]
    ("toml", imported::run_toml),
    #[cfg(feature = "imported")]
    ("graphql", imported::run_graphql),
    ("small", small::run),
    ("memory", memory::run),
    ("stream", stream::run),
    ("lsp", lsp::run),
    #[cfg(feature = "passes")]
    ("passes", passes::run),
];

fn main() -> ExitCode {
    let outcome =
        Options::parse(std::env::args().skip(1)).and_then(|options| match &options.case {
            _ if options.help => {
                println!("{USAGE}");
                Ok(())
            }
            Some(case) => repeat(case, &options),
            None => run(&options),
        });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Runs the chosen sections. One that lacks its inputs does not stop the others.
fn run(options: &Options) -> Result {
    let sections: Vec<&Section> = match &options.sections[..] {
        [] => SECTIONS.iter().filter(|(name, _)| *name != "passes").collect(),
        names => names.iter().map(|name| section(name)).collect::<Result<_>>()?,
    };
    if cfg!(debug_assertions) {
        eprintln!("warning: these are the times of a debug build; add `--release`");
    }
    let mut report = Report::default();
    let mut failed = Vec::new();
    for (name, run) in sections {
        if let Err(error) = run(options, &mut report) {
            eprintln!("\nerror: {error}");
            failed.push(*name);
        }
    }
    report.print_summary();
    match failed.is_empty() {
        true => Ok(()),
        false => Err(format!("these sections did not finish: {}", failed.join(", ")).into()),
    }
}

fn section(name: &str) -> Result<&'static Section> {
    let section = SECTIONS.iter().find(|section| section.0 == name);
    Ok(section.ok_or_else(|| format!("this build has no section `{name}`\n\n{USAGE}"))?)
}

fn repeat(case: &str, options: &Options) -> Result {
    let (section, name) = case.split_once('/').unwrap_or((case, ""));
    let suite = match section {
        "json" => json::suite(options)?,
        #[cfg(feature = "java")]
        "java" => java::suite(options)?,
        #[cfg(feature = "c")]
        "c" => c::suite(options)?,
        "general" => general::suite()?,
        #[cfg(feature = "imported")]
        "toml" => imported::toml(options)?,
        #[cfg(feature = "imported")]
        "queries" => imported::queries(options)?,
        #[cfg(feature = "imported")]
        "schemas" => imported::schemas(options)?,
        "small" => small::suite(options)?,
        _ => return Err(format!("this build has no cases in `{section}`\n\n{USAGE}").into()),
    };
    suite.repeat(name, options.times)
}
