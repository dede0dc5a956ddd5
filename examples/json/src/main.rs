//! `example-json FILE…` exits with 0 if every file is JSON, and otherwise shows why not.
//! `example-json --stream` prints how many values there are on standard input.

use std::io::{Read, stdin};
use std::path::Path;
use std::process::ExitCode;

use example_json::Start;
use oopeg_runtime::{Source, Span};

mod stream {
    oopeg_runtime::include_grammar!("stream");
}

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths == ["--stream"] {
        return count();
    }
    if paths.is_empty() || paths.iter().any(|path| path == "--stream") {
        eprintln!("usage: example-json FILE…\n       example-json --stream");
        return ExitCode::from(2);
    }
    let errors = paths.iter().filter_map(|path| check(Path::new(path)).err());
    match errors.inspect(|error| eprint!("{error}")).count() {
        0 => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

/// Holds one value at a time, so the input may be of any length.
fn count() -> ExitCode {
    let mut start = Vec::new();
    if let Err(error) = stdin().take(BYTE_ORDER_MARK.len() as u64).read_to_end(&mut start) {
        eprintln!("error: cannot read the input: {error}");
        return ExitCode::FAILURE;
    }
    let start = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&start);
    let mut values = stream::Item::parser().stream(start.chain(stdin().lock()));
    match values.try_fold(0_u64, |count, value| value.map(|_| count + 1)) {
        Ok(count) => {
            println!("{count}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprint!("{}", error.render("<stdin>", values.text()));
            ExitCode::FAILURE
        }
    }
}

/// `Source::read` would also take UTF-16, which RFC 8259 does not allow.
fn check(path: &Path) -> Result<(), String> {
    let name = path.display().to_string();
    let bytes =
        std::fs::read(path).map_err(|error| format!("error: cannot read {name}: {error}\n"))?;
    let bytes = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes);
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
