//! `example-c PATH…` parses files of preprocessed C, and the `.c` and `.i` files in folders.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, io, thread};

use oopeg_runtime::Source;

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: example-c FILE-OR-FOLDER…");
        return ExitCode::from(2);
    }
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path);
        } else if let Err(error) = collect(&path, &mut files) {
            eprintln!("error: cannot list {}: {error}", path.display());
            return ExitCode::FAILURE;
        }
    }
    let parsed = check_all(&files);
    println!("{parsed} of {} files parsed", files.len());
    if parsed == files.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Adds the C files below `folder`, without following links to folders.
fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            collect(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "c" || extension == "i") {
            files.push(path);
        }
    }
    Ok(())
}

/// Parses the files on all cores, shows the errors, and counts the files that have none.
fn check_all(files: &[PathBuf]) -> usize {
    let (next, parsed) = (AtomicUsize::new(0), AtomicUsize::new(0));
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(|| {
                while let Some(path) = files.get(next.fetch_add(1, Ordering::Relaxed)) {
                    match check(path) {
                        Ok(()) => _ = parsed.fetch_add(1, Ordering::Relaxed),
                        Err(error) => eprintln!("{}", error.trim_end()),
                    }
                }
            });
        }
    });
    parsed.into_inner()
}

fn check(path: &Path) -> Result<(), String> {
    let source = Source::read(path).map_err(|error| format!("error: {error}"))?;
    let result = example_c::parse(source.text());
    result.map(drop).map_err(|error| error.render(source.name(), source.text()))
}
