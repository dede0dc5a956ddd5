//! The `oopeg` command.

mod completions;
mod corpus;
mod diff;
mod doc;
mod encoding;
mod fmt;
mod folders;
mod formats;
mod generate;
mod import;
mod lsp;
mod manifest;
mod new;
mod output;
mod pages;
mod parse;
mod paths;
mod profile;
mod readings;
mod running;
mod sample;
mod terminal;
mod trace;
mod walk;
mod words;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use oopeg_gen::Config;
use terminal::Failure;

/// Checks, runs and generates parsers from OOPEG grammars.
///
/// Exits with 0 on success, 1 when an input is rejected or a check fails, and 2 for a bad
/// grammar or call.
#[derive(Parser)]
#[command(name = "oopeg", version)]
#[command(after_help = "Examples:
  oopeg new mylang
  oopeg check mylang/grammar.peg
  echo '1 + 2' | oopeg parse mylang/grammar.peg
  oopeg help parse")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Makes a crate with a small grammar, a pass and a test
    New(new::New),
    /// Reports the errors and warnings of grammars
    Check(Check),
    /// Gives grammars the one tidy layout
    Fmt(fmt::Fmt),
    /// Runs a grammar on inputs, with no compilation
    Parse(parse::Parse),
    /// Runs a corpus of inputs with their expected trees or errors
    Test(corpus::Test),
    /// Counts what a grammar does on inputs, and advises on memo, `$` and storage
    Profile(profile::Profile),
    /// Prints a random sentence that a grammar accepts
    Sample(sample::Sample),
    /// Writes the Rust module of a grammar, or a whole crate
    Generate(generate::Generate),
    /// Prints a modular grammar as one plain grammar that parses identically
    Expand(Expand),
    /// Writes a reference page with a railroad diagram for each rule
    Doc(doc::Doc),
    /// Translates a grammar for pest, Mouse or Rats!
    Import(import::Import),
    /// Runs the language server for an editor, on standard input and output
    Lsp(lsp::Lsp),
    /// Prints a script that completes this command in a shell
    Completions(completions::Completions),
}

/// How a grammar's files are found.
#[derive(Args)]
struct Search {
    /// A folder in which `import` looks, after that of the importing file; may be repeated
    #[arg(short = 'I', long, value_name = "DIR")]
    search_path: Vec<PathBuf>,
}

impl Search {
    fn config(&self) -> Config {
        self.search_path.iter().fold(Config::new(), Config::search_path)
    }
}

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg check lang.peg
  oopeg check --deny-warnings -I grammars lang.peg other.peg")]
struct Check {
    /// The grammars, each checked on its own
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    search: Search,
}

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg expand lang.peg
  oopeg expand -I grammars lang.peg > whole.peg")]
struct Expand {
    /// The grammar file
    grammar: PathBuf,
    #[command(flatten)]
    search: Search,
}

/// Reads the arguments, or ends the process with help or an error.
fn command() -> Command {
    let arguments = trace::arguments::arranged(std::env::args_os());
    let error = match Cli::try_parse_from(arguments) {
        Ok(cli) => return cli.command,
        Err(error) => error,
    };
    // In its coloured form, an error quotes arguments as they are.
    if error.use_stderr() {
        terminal::error(&error.render().to_string());
        std::process::exit(error.exit_code());
    }
    error.exit()
}

fn main() -> ExitCode {
    let outcome = match command() {
        Command::New(new) => new.run(),
        Command::Check(check) => check.run(),
        Command::Fmt(fmt) => fmt.run(),
        Command::Parse(parse) => parse.run(),
        Command::Test(test) => test.run(),
        Command::Profile(profile) => profile.run(),
        Command::Sample(sample) => sample.run(),
        Command::Generate(generate) => generate.run(),
        Command::Expand(expand) => expand.run(),
        Command::Doc(doc) => doc.run(),
        Command::Import(import) => import.run(),
        Command::Lsp(lsp) => lsp.run(),
        Command::Completions(completions) => completions.run(),
    };
    outcome.map_or_else(Failure::exit_code, |()| ExitCode::SUCCESS)
}

impl Check {
    fn run(&self) -> Result<(), Failure> {
        terminal::worst(self.grammars.iter().map(|grammar| {
            let warnings = self.search.config().check(grammar)?;
            terminal::diagnostics(&warnings);
            if self.deny_warnings && !warnings.is_empty() { Err(Failure::Rejected) } else { Ok(()) }
        }))
    }
}

impl Expand {
    fn run(&self) -> Result<(), Failure> {
        let text = self.search.config().expand(&self.grammar)?;
        // Edits can nest an expression more deeply than a file may.
        let text = oopeg_gen::internal::format("", &text).unwrap_or(text);
        terminal::results(|out| out.write_all(text.as_bytes()))
    }
}
