//! `oopeg parse`

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use oopeg_runtime::engine::{Grammar, Parser};
use oopeg_runtime::{Recovered, Source};

use crate::Search;
use crate::formats::Format;
use crate::terminal::{self, Failure};

/// How many rules a message suggests.
const MOST_RULES: usize = 10;

#[derive(Args)]
pub(crate) struct Parse {
    /// The grammar file
    grammar: PathBuf,
    /// The files to parse; `-` or none is standard input
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The rule to start from [default: `Start` if exactly one has that name, else the first]
    #[arg(long, value_name = "RULE")]
    rule: Option<String>,
    /// How to print the tree
    #[arg(long, value_enum, default_value = "tree")]
    format: Format,
    /// Go on after errors as `#[recover]` allows, and print the tree of what was sound
    #[arg(long)]
    recover: bool,
    /// How many recursive calls of rules may be open at once [default: 20000]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    #[command(flatten)]
    search: Search,
}

impl Parse {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let grammar = self.search.config().load(&self.grammar)?;
        let mut parser = self.parser(&grammar)?;
        let standard_input = [PathBuf::from("-")];
        let inputs = if self.inputs.is_empty() { &standard_input } else { &self.inputs[..] };
        terminal::worst(inputs.iter().map(|path| self.parse(&mut parser, path)))
    }

    fn parser<'g>(&self, grammar: &'g Grammar) -> Result<Parser<'g>, Failure> {
        let rule = self.rule.as_deref().or(grammar.start_rule());
        let rule = rule.ok_or_else(|| {
            Failure::Unusable.because("the grammar has no rule that a parse can start from")
        })?;
        let mut parser = grammar.parser(rule).map_err(|error| {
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
        if let Some(depth) = self.max_depth {
            parser = parser.max_depth(depth);
        }
        Ok(parser)
    }

    /// An input is named in the output only if there are others to tell it from.
    fn label<'a>(&self, name: &'a str) -> Option<&'a str> {
        (self.inputs.len() > 1).then_some(name)
    }

    fn read(&self, path: &Path) -> Result<Source, Failure> {
        let source = if path == Path::new("-") {
            let mut bytes = Vec::new();
            std::io::stdin().read_to_end(&mut bytes).map_err(|error| {
                Failure::Unusable.because(format!("cannot read standard input: {error}"))
            })?;
            Source::decode("<stdin>", bytes)
        } else {
            Source::read(path)
        };
        source.or_else(|error| {
            if error.location().is_none() {
                return Err(Failure::Unusable.because(error));
            }
            terminal::results(|out| {
                self.format.write_undecodable(out, self.label(&path.to_string_lossy()), &error)
            })?;
            Err(Failure::Rejected.because(error))
        })
    }

    fn parse(&self, parser: &mut Parser<'_>, path: &Path) -> Result<(), Failure> {
        let source = &self.read(path)?;
        let parsed = if self.recover {
            parser.parse_recovering(source)
        } else {
            match parser.parse_flat(source) {
                Ok(tree) => Recovered { tree: Some(tree), errors: Vec::new() },
                Err(error) => Recovered { tree: None, errors: vec![error] },
            }
        };
        terminal::results(|out| {
            self.format.write(out, self.label(&path.to_string_lossy()), &parsed)
        })?;
        for error in &parsed.errors {
            terminal::error(&error.render(source.name(), source));
        }
        if parsed.errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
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
