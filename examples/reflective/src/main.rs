//! `example-reflective` prints the tree of the sentence on standard input, or shows why it has
//! none and exits with 1. A node of an added production has the name of that production's rule.

use std::io::{Read, Write, stdin, stdout};
use std::process::ExitCode;

use example_reflective::{Expr, Interpreter};
use oopeg_runtime::Source;

fn main() -> ExitCode {
    if std::env::args_os().len() > 1 {
        eprintln!("usage: example-reflective < SENTENCE");
        return ExitCode::from(2);
    }
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprint!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    let mut bytes = Vec::new();
    stdin()
        .read_to_end(&mut bytes)
        .map_err(|error| format!("error: cannot read the input: {error}\n"))?;
    let text = &Source::decode("<stdin>", bytes).map_err(|error| format!("error: {error}\n"))?;
    let tree = Expr::parser(&mut Interpreter).parse_flat(text);
    let tree = tree.map_err(|error| error.render("<stdin>", text))?;
    stdout()
        .write_all(format!("{tree}\n").as_bytes())
        .map_err(|error| format!("error: cannot write the tree: {error}\n"))
}
