//! `oopeg fmt`: files and folders in; the files replaced, or their diffs shown.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use oopeg_gen::internal::{format, write_if_changed};
use oopeg_runtime::Source;

use crate::encoding::encode_like;
use crate::paths::cannot;
use crate::terminal::{self, Failure};
use crate::{diff, folders};

const STDIN: &str = "-";

#[derive(Args)]
#[command(after_help = "Examples:
  oopeg fmt lang.peg
  oopeg fmt --check .
  oopeg fmt < lang.peg")]
pub(crate) struct Fmt {
    /// Grammars, and folders to search for `.peg` files; `-` or none is standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing; show what would change, and exit with 1 if anything would
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub(crate) fn run(&self) -> Result<(), Failure> {
        if self.paths.is_empty() {
            return self.file(Path::new(STDIN));
        }
        terminal::worst(folders::files(&self.paths, is_searched).map(|path| self.file(&path?)))
    }

    fn file(&self, path: &Path) -> Result<(), Failure> {
        let is_stdin = path == Path::new(STDIN);
        let origin = if is_stdin { Path::new("<stdin>") } else { path };
        let name = origin.to_string_lossy();
        let bytes = match is_stdin {
            true => terminal::input()?,
            false => fs::read(path).map_err(|error| cannot("read", path, error))?,
        };
        let old = Source::decode(&*name, bytes.clone())
            .map_err(|error| Failure::Unusable.because(error))?;
        let new = format(&name, &old)?;
        let encoded =
            || encode_like(&new, &old, &bytes).map_err(|why| cannot("write", origin, why));
        // A pipe, such as the shell's `<(…)`, cannot take the result back.
        let is_stream = is_stdin || !path.is_file();
        if is_stream && !self.check {
            let shown = if io::stdout().is_terminal() { new.clone().into() } else { encoded()? };
            terminal::results(|out| out.write_all(&shown))
        } else if new == old.text() {
            Ok(())
        } else if self.check {
            show_changes(&name, &old, &new)
        } else {
            write_if_changed(path, &encoded()?).map_err(|error| cannot("write", origin, error))
        }
    }
}

/// Grammars, and the folders that a person keeps. A link to a folder is not followed.
fn is_searched(entry: &fs::DirEntry) -> bool {
    if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
        return entry.file_name() != "target" && !folders::is_hidden(entry);
    }
    let path = entry.path();
    path.extension().is_some_and(|extension| extension == "peg") && path.is_file()
}

/// Line ends are left out of the diff, unless nothing else changes.
fn show_changes(name: &str, old: &str, new: &str) -> Result<(), Failure> {
    let plain = [old, new].map(|text| text.replace("\r\n", "\n").replace('\r', "\n"));
    let texts = if plain[0] == plain[1] { [old, new] } else { [&*plain[0], &*plain[1]] };
    terminal::styled(|out, is_colored| {
        out.write_all(diff::unified([name, name], texts, is_colored).as_bytes())
    })?;
    Err(Failure::Rejected)
}
