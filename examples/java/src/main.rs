//! `example-java [--complexity] PATH…` parses files, and the `.java` files under folders.
//!
//! It exits with 0 if all of them parse, 1 if any does not, and 2 for a bad call.

use std::fmt::Write as _;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, thread};

use example_java::{Start, complexities, unescape_ascii};
use oopeg_runtime::{Recovered, Source};

const USAGE: &str = "\
usage: example-java [--complexity] PATH…

Parses each file, and each .java file under each folder.

  --complexity  print the cyclomatic complexity of every method
";

/// What to print for a file: its results, or its errors.
type Report = Result<String, String>;

fn main() -> ExitCode {
    let (mut paths, mut complexity) = (Vec::new(), false);
    for argument in env::args_os().skip(1) {
        match argument.to_str() {
            Some("--complexity") => complexity = true,
            Some("-h" | "--help") => {
                print!("{USAGE}");
                return ExitCode::SUCCESS;
            }
            Some(option) if option.starts_with('-') => {
                return bad_call(&format!("unknown option `{option}`"));
            }
            _ => paths.push(PathBuf::from(argument)),
        }
    }
    if paths.is_empty() {
        return bad_call("no file or folder is given");
    }
    let mut files = Vec::new();
    paths.into_iter().for_each(|path| collect(path, &mut files));
    print(&in_parallel(&files, |file| check(file.as_ref()?, complexity)))
}

fn bad_call(problem: &str) -> ExitCode {
    eprint!("error: {problem}\n{USAGE}");
    ExitCode::from(2)
}

/// Adds a file, or the Java files under a folder. A folder that cannot be read is an error.
fn collect(path: PathBuf, files: &mut Vec<Result<PathBuf, String>>) {
    if !path.is_dir() {
        return files.push(Ok(path));
    }
    match wanted_entries(&path) {
        Ok(entries) => entries.into_iter().for_each(|entry| collect(entry, files)),
        Err(error) => files.push(Err(format!("error: cannot read {}: {error}\n", path.display()))),
    }
}

/// Links to folders are left out, as they may form a cycle.
fn wanted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        let is_java = path.extension().is_some_and(|extension| extension == "java");
        if entry.file_type()?.is_dir() || (is_java && !path.is_dir()) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

/// Runs `work` on every core, and gives the reports in the order of the items.
fn in_parallel<T: Sync>(items: &[T], work: impl Fn(&T) -> Report + Sync) -> Vec<Report> {
    let reports: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for index in indices.take_while(|&index| index < items.len()) {
            reports[index].get_or_init(|| work(&items[index]));
        }
    };
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(worker);
        }
    });
    reports.into_iter().filter_map(OnceLock::into_inner).collect()
}

fn check(path: &Path, complexity: bool) -> Report {
    let source = Source::read(path).map_err(|error| format!("error: {error}\n"))?;
    let report = |file: &Start, source: &Source| {
        if complexity { complexity_table(file, source) } else { String::new() }
    };
    let Recovered { tree, errors } = Start::parser().parse_recovering(&source);
    if let Some(file) = tree.filter(|_| errors.is_empty()) {
        return Ok(report(&file, &source));
    }
    // The file may spell a keyword or an operator with Unicode escapes.
    let plain = Source::new(source.name(), unescape_ascii(&source));
    match Start::parse(&plain) {
        Ok(file) => Ok(report(&file, &plain)),
        Err(_) => Err(errors.iter().map(|error| error.render(source.name(), &source)).collect()),
    }
}

fn complexity_table(file: &Start, source: &Source) -> String {
    complexities(file).iter().fold(String::new(), |mut table, method| {
        let (name, place) = (&method.name.text, source.location(method.name.span.start));
        let _ = writeln!(table, "{:>4} {name} {}:{place}", method.score, source.name());
        table
    })
}

/// A reader that stops early, such as `head`, does not change the exit status.
fn print(reports: &[Report]) -> ExitCode {
    let (mut out, mut err) = (io::stdout().lock(), io::stderr().lock());
    for report in reports {
        let _ = match report {
            Ok(results) => out.write_all(results.as_bytes()),
            Err(errors) => err.write_all(errors.as_bytes()),
        };
    }
    let parsed = reports.iter().filter(|report| report.is_ok()).count();
    let _ = writeln!(out, "{parsed} of {} files parsed", reports.len());
    if parsed == reports.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
