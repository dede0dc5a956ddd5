//! `example-calculator [FILE | -]` runs a program: a file, standard input, or else a sample.

use std::error::Error;
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use oopeg_runtime::Source;

const SAMPLE: &str = include_str!("../sample.calc");

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    read(&arguments).and_then(|source| run(&source)).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::from(2)
    })
}

fn read(arguments: &[OsString]) -> Result<Source, Box<dyn Error>> {
    match arguments {
        [] => {
            eprintln!("Running this sample. Name a file, or `-`, to run your own.\n\n{SAMPLE}");
            Ok(Source::new("sample.calc", SAMPLE))
        }
        [dash] if dash == "-" => {
            let mut bytes = Vec::new();
            io::stdin().read_to_end(&mut bytes)?;
            Ok(Source::decode("<stdin>", bytes)?)
        }
        [path] if !path.as_encoded_bytes().starts_with(b"-") => Ok(Source::read(path)?),
        _ => Err("usage: example-calculator [FILE | -]".into()),
    }
}

fn run(source: &Source) -> Result<ExitCode, Box<dyn Error>> {
    let run = example_calculator::run(source);
    let mut output = io::stdout().lock();
    for value in run.printed {
        writeln!(output, "{value}")?;
    }
    for error in &run.errors {
        write!(io::stderr(), "{}", source.render(error.span, &error.message))?;
    }
    Ok(if run.errors.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
