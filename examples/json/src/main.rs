//! `example-json FILE…` exits with 0 if every file is JSON, and otherwise shows why not.

use std::path::Path;
use std::process::ExitCode;

use example_json::Start;
use oopeg_runtime::{Source, Span};

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: example-json FILE…");
        return ExitCode::from(2);
    }
    let errors = paths.iter().filter_map(|path| check(Path::new(path)).err());
    match errors.inspect(|error| eprint!("{error}")).count() {
        0 => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

/// `Source::read` would also take UTF-16, which RFC 8259 does not allow.
fn check(path: &Path) -> Result<(), String> {
    let name = path.display().to_string();
    let bytes =
        std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}\n"))?;
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    let text = std::str::from_utf8(bytes).map_err(|error| {
        let offset = u32::try_from(error.valid_up_to()).unwrap_or(u32::MAX);
        let source = Source::new(&name, String::from_utf8_lossy(bytes));
        source.render(
            Span::new(offset, offset),
            "this byte is not valid UTF-8, the only encoding of JSON",
        )
    })?;
    Start::parse(text).map(drop).map_err(|error| error.render(&name, text))
}
