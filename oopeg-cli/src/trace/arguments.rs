//! The arguments as typed in; the same out, with the files that follow `--trace` put before it.
//!
//! `--trace` takes any number of rules, so clap alone would take those files for rules too.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::CommandFactory;

use crate::Cli;

pub(crate) fn arranged(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.peekable();
    let mut arranged: Vec<OsString> = arguments.by_ref().take(2).collect();
    let mut is_active = arranged.get(1).is_some_and(|command| command == "parse");
    while let Some(argument) = arguments.next() {
        is_active &= argument != "--";
        let mut rules = Vec::new();
        if is_active && argument == "--trace" {
            let has_input = has_input(&arranged);
            while let Some(word) = arguments.next_if(|word| !is_option(word)) {
                if is_file(&word, has_input) { &mut arranged } else { &mut rules }.push(word);
            }
        }
        arranged.push(argument);
        arranged.append(&mut rules);
    }
    arranged
}

fn is_option(word: &OsStr) -> bool {
    word != "-" && word.as_encoded_bytes().starts_with(b"-")
}

/// Whether these arguments name an input already.
fn has_input(arguments: &[OsString]) -> bool {
    let matches = Cli::command().ignore_errors(true).try_get_matches_from(arguments);
    matches.is_ok_and(|it| it.subcommand().is_some_and(|(_, parse)| parse.contains_id("inputs")))
}

/// A word that could be both is a file, unless it has no dot and an input has been named.
fn is_file(word: &OsStr, has_input: bool) -> bool {
    let (path, bytes) = (Path::new(word), word.as_encoded_bytes());
    let could_be_rules = bytes.iter().all(|it| it.is_ascii_alphanumeric() || b"_., ".contains(it));
    let could_be_file = path.exists() && !path.is_dir() && (!has_input || bytes.contains(&b'.'));
    !could_be_rules || could_be_file || bytes.ends_with(b".peg")
}
