//! `example-c PATH…` parses files of preprocessed C, and the `.c` and `.i` files in folders.

use std::path::PathBuf;
use std::process::ExitCode;

use example_c::{batch, parse};

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() || paths.iter().any(|path| path.to_string_lossy().starts_with('-')) {
        eprintln!("usage: example-c FILE-OR-FOLDER…");
        return ExitCode::from(2);
    }
    batch::run(&paths, &["c", "i"], |source| parse(source.text()).map(drop))
}
