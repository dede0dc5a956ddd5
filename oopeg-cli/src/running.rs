//! What the commands that run a grammar share: the rule to start from, and the inputs.

use std::path::{Path, PathBuf};

use clap::Args;
use oopeg_gen::internal::probe::Manner;
use oopeg_runtime::__private::DEFAULT_DEPTH;
use oopeg_runtime::engine::{Grammar, Parser};
use oopeg_runtime::{FlatTree, ParseError, Recovered, Source, SourceError};

use crate::Search;
use crate::terminal::{self, Failure};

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
        parser(grammar, self.rule.as_deref()).map(|parser| self.limited(parser))
    }

    /// How a grammar with probes is to run, so that it goes as far as the parse does.
    pub(crate) fn manner(&self, recovers: bool, max_chart: Option<usize>) -> Manner {
        Manner { recovers, max_depth: self.max_depth.unwrap_or(DEFAULT_DEPTH), max_chart }
    }

    pub(crate) fn limited<'g>(&self, parser: Parser<'g>) -> Parser<'g> {
        self.max_depth.into_iter().fold(parser, Parser::max_depth)
    }
}

/// The parser of the rule that `--rule` names, or of the default one.
pub(crate) fn parser<'g>(grammar: &'g Grammar, rule: Option<&str>) -> Result<Parser<'g>, Failure> {
    runnable(grammar, rule, "`--rule`").map_err(|(message, help)| {
        let help = help.map_or(String::new(), |help| format!("\n  = help: {help}"));
        Failure::Unusable.because(message + &help)
    })
}

/// The parser of a rule or of the default one; or why none can run, and a help that may name the
/// `option` with which the user picks a rule.
pub(crate) fn runnable<'g>(
    grammar: &'g Grammar,
    rule: Option<&str>,
    option: &str,
) -> Result<Parser<'g>, (String, Option<String>)> {
    let rule = rule.or(grammar.start_rule());
    let rule = rule.ok_or(("the grammar has no rule that a parse can start from".into(), None))?;
    let parser =
        grammar.parser(rule).map_err(|error| (error.to_string(), suggest_rules(grammar)))?;
    let hooks: Vec<&str> = parser.needed_hooks().collect();
    let Some((first, others)) = hooks.split_first() else { return Ok(parser) };
    let others = match others {
        [] => String::new(),
        [second] => format!(", as is `{second}`"),
        [second, third] => format!(", as are `{second}` and `{third}`"),
        [second, rest @ ..] => format!(", as are `{second}` and {} more", rest.len()),
    };
    Err((
        format!(
            "cannot run `{rule}`: it needs the hook `{first}`, which is written in Rust{others}"
        ),
        Some(format!(
            "supply the hooks from Rust, or start with {option} from a rule that reaches no hook"
        )),
    ))
}

pub(crate) fn parse<'a, 'g: 'a>(
    parser: &mut Parser<'g>,
    input: &'a str,
    recovers: bool,
) -> Recovered<FlatTree<'a>> {
    if recovers {
        return parser.parse_recovering(input);
    }
    parser
        .parse_flat(input)
        .map_or_else(rejection, |tree| Recovered { tree: Some(tree), errors: Vec::new() })
}

pub(crate) fn rejection<'a>(error: ParseError) -> Recovered<FlatTree<'a>> {
    Recovered { tree: None, errors: vec![error] }
}

/// Reads an input. The inner error is one of decoding, and has not been reported.
pub(crate) fn read(path: &Path) -> Result<Result<Source, SourceError>, Failure> {
    let source = if path == Path::new("-") {
        Source::decode("<stdin>", terminal::input()?)
    } else {
        Source::read(path)
    };
    match source {
        Err(error) if error.location().is_none() => Err(Failure::Unusable.because(error)),
        source => Ok(source),
    }
}

/// A help with the first rules that a parse can start from, if there are any.
fn suggest_rules(grammar: &Grammar) -> Option<String> {
    let rules: Vec<&str> = grammar.rules().take(MOST_RULES).collect();
    let more = if grammar.rules().count() > rules.len() { " and more" } else { "" };
    (!rules.is_empty()).then(|| format!("a parse can start from `{}`{more}", rules.join("`, `")))
}
