//! `example-extensions PATH…` parses `.c` and `.i` files as C without pointers, and others as
//! extended Java. `example-extensions --lower FILE` prints a Java file with `unless` lowered.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use example_c::batch;
use example_extensions::{lower, parse, pointer_free};
use oopeg_runtime::{ParseError, Source};

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    match &arguments[..] {
        [flag, path] if flag.as_os_str() == "--lower" => match print_lowered(path) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("{}", error.trim_end());
                ExitCode::FAILURE
            }
        },
        [first, ..] if !first.to_string_lossy().starts_with('-') => {
            batch::run(&arguments, &["java", "c", "i"], check)
        }
        _ => {
            eprintln!("usage: example-extensions FILE-OR-FOLDER… | --lower FILE");
            ExitCode::from(2)
        }
    }
}

fn check(source: &Source) -> Result<(), ParseError> {
    if source.name().ends_with(".c") || source.name().ends_with(".i") {
        pointer_free::parse(source.text()).map(drop)
    } else {
        parse(source.text()).map(drop)
    }
}

fn print_lowered(path: &Path) -> Result<(), String> {
    let text = batch::with_file(path, |source| lower(source.text()))?;
    io::stdout().write_all(text.as_bytes()).map_err(|error| format!("error: {error}"))
}
