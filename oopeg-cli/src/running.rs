//! What the commands that run a grammar share: the rule to start from, and the inputs.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use oopeg_runtime::engine::{Grammar, Parser};
use oopeg_runtime::{Source, SourceError};

use crate::Search;
use crate::terminal::Failure;

/// How many rules a message suggests.
const MOST_RULES: usize = 10;

#[derive(Args)]
pub(crate) struct Job {
    /// The grammar file
    pub(crate) grammar: PathBuf,
    /// The files to parse; `-` or none is standard input
    #[arg(value_name = "INPUT")]
    pub(crate) inputs: Vec<PathBuf>,
    /// The rule to start from [default: `Start` if exactly one has that name, else the first]
    #[arg(long, value_name = "RULE")]
    rule: Option<String>,
    /// How many recursive calls of rules may be open at once [default: 20000]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    #[command(flatten)]
    pub(crate) search: Search,
}

impl Job {
    /// The paths of the inputs: at least one.
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        match &self.inputs[..] {
            [] => vec![Path::new("-")],
            paths => paths.iter().map(PathBuf::as_path).collect(),
        }
    }

    pub(crate) fn parser<'g>(&self, grammar: &'g Grammar) -> Result<Parser<'g>, Failure> {
        let rule = self.rule.as_deref().or(grammar.start_rule());
        let rule = rule.ok_or_else(|| {
            Failure::Unusable.because("the grammar has no rule that a parse can start from")
        })?;
        let parser = grammar.parser(rule).map_err(|error| {
            Failure::Unusable.because(format!("{error}{}", suggest_rules(grammar)))
        })?;
        let hooks: Vec<&str> = parser.needed_hooks().collect();
        if !hooks.is_empty() {
            return Err(Failure::Unusable.because(format!(
                "cannot run `{rule}`: it needs the hook `{}`, which is written in Rust\n  \
                 = help: use the generated parser, or start with `--rule` from a rule that reaches no hook",
                hooks.join("` and the hook `"),
            )));
        }
        Ok(self.limited(parser))
    }

    pub(crate) fn limited<'g>(&self, parser: Parser<'g>) -> Parser<'g> {
        self.max_depth.into_iter().fold(parser, Parser::max_depth)
    }
}

/// Reads an input. The inner error is one of decoding, and has not been reported.
pub(crate) fn read(path: &Path) -> Result<Result<Source, SourceError>, Failure> {
    let source = if path == Path::new("-") {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).map_err(|error| {
            Failure::Unusable.because(format!("cannot read standard input: {error}"))
        })?;
        Source::decode("<stdin>", bytes)
    } else {
        Source::read(path)
    };
    match source {
        Err(error) if error.location().is_none() => Err(Failure::Unusable.because(error)),
        source => Ok(source),
    }
}

/// A help line with the first rules that a parse can start from, if there are any.
fn suggest_rules(grammar: &Grammar) -> String {
    let rules: Vec<&str> = grammar.rules().take(MOST_RULES).collect();
    let more = if grammar.rules().count() > rules.len() { " and more" } else { "" };
    match rules[..] {
        [] => String::new(),
        _ => format!("\n  = help: a parse can start from `{}`{more}", rules.join("`, `")),
    }
}
