//! The paths of a call in, the corpus files out: each once, those of a folder in order of name.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::paths::{cannot, canonical, shown};
use crate::terminal::Failure;

/// Where a corpus is looked for, beside the grammar.
const DEFAULTS: [&str; 2] = ["tests/corpus", "corpus"];

pub(super) fn files(grammar: &Path, given: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut pending = if given.is_empty() { vec![default(grammar)?] } else { given.to_vec() };
    pending.reverse();
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    while let Some(path) = pending.pop() {
        // Links can lead to one place twice, or in a circle.
        if !seen.insert(canonical(&path)) {
            continue;
        }
        if path.is_dir() {
            let entries = entries(&path).map_err(|error| cannot("read", &path, error))?;
            pending.extend(entries.into_iter().rev());
        } else {
            files.push(path);
        }
    }
    Ok(files)
}

fn default(grammar: &Path) -> Result<PathBuf, Failure> {
    let [first, second] = DEFAULTS.map(|folder| grammar.with_file_name(folder));
    [&first, &second].into_iter().find(|folder| folder.is_dir()).cloned().ok_or_else(|| {
        Failure::Unusable.because(format!(
            "there is no corpus in {} or {}\n  \
             = help: put cases in a `.txt` file there, or name a file or folder after the grammar",
            shown(&first),
            shown(&second),
        ))
    })
}

/// The folders and `*.txt` files in a folder. Hidden ones, such as an editor's, are left out.
fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, is_hidden) =
            (entry.path(), entry.file_name().to_string_lossy().starts_with('.'));
        if !is_hidden && (path.is_dir() || path.extension().is_some_and(|it| it == "txt")) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
