//! The paths of a call in, the corpus files out.

use std::fs::DirEntry;
use std::path::{Path, PathBuf};

use crate::folders;
use crate::paths::shown;
use crate::terminal::Failure;

/// Where a corpus is looked for, beside the grammar.
const DEFAULTS: [&str; 2] = ["tests/corpus", "corpus"];

/// A folder that cannot be read has been reported, and stands as a failure among the files.
pub(super) fn files(
    grammar: &Path,
    given: &[PathBuf],
) -> Result<Vec<Result<PathBuf, Failure>>, Failure> {
    let paths = if given.is_empty() { &[default(grammar)?] } else { given };
    Ok(folders::files(paths, is_searched).collect())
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

/// Folders and `*.txt` files. Hidden ones, such as an editor's, are left out.
fn is_searched(entry: &DirEntry) -> bool {
    let path = entry.path();
    !folders::is_hidden(entry) && (path.is_dir() || path.extension().is_some_and(|it| it == "txt"))
}
