//! Checks many files at once, for the command.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io, thread};

use oopeg_runtime::{ParseError, Source};

/// Parses one file.
pub type Check = fn(&Source) -> Result<(), ParseError>;

/// Checks the files among `paths`, and those in its folders that have one of the `extensions`.
/// Prints the errors and a count, and fails unless every file parses.
pub fn run(paths: &[PathBuf], extensions: &[&str], check: Check) -> ExitCode {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
        } else if let Err(error) = collect(path, extensions, &mut files) {
            eprintln!("error: cannot list {}: {error}", path.display());
            return ExitCode::FAILURE;
        }
    }
    let parsed = check_all(&files, check);
    println!("{parsed} of {} files parsed", files.len());
    if parsed == files.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Adds the files below `folder`, without following links to folders.
fn collect(folder: &Path, extensions: &[&str], files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_type()?.is_dir() {
            collect(&path, extensions, files)?;
        } else if extensions.iter().any(|wanted| path.extension() == Some(wanted.as_ref())) {
            files.push(path);
        }
    }
    Ok(())
}

/// Parses the files on all cores, shows the errors, and counts the files that have none.
fn check_all(files: &[PathBuf], check: Check) -> usize {
    let (next, parsed) = (AtomicUsize::new(0), AtomicUsize::new(0));
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(|| {
                while let Some(path) = files.get(next.fetch_add(1, Ordering::Relaxed)) {
                    match with_file(path, check) {
                        Ok(()) => _ = parsed.fetch_add(1, Ordering::Relaxed),
                        Err(error) => eprintln!("{}", error.trim_end()),
                    }
                }
            });
        }
    });
    parsed.into_inner()
}

/// Reads a file and parses it.
///
/// # Errors
/// A message to show, if either step fails.
pub fn with_file<T>(path: &Path, parse: fn(&Source) -> Result<T, ParseError>) -> Result<T, String> {
    let source = Source::read(path).map_err(|error| format!("error: {error}"))?;
    parse(&source).map_err(|error| error.render(source.name(), source.text()))
}
