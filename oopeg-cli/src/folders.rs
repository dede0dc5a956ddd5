//! Paths of files and folders in; the files out, each once, those of a folder in order of name.

use std::collections::HashSet;
use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use crate::paths::{cannot, canonical};
use crate::terminal::Failure;

/// Opens each folder as it comes to it, and goes on with the entries that `is_wanted` accepts.
/// One that cannot be read is reported, and hides no other. `-` is never a folder.
pub(crate) fn files(
    given: &[PathBuf],
    is_wanted: impl Fn(&DirEntry) -> bool,
) -> impl Iterator<Item = Result<PathBuf, Failure>> {
    let (mut pending, mut seen) = (Vec::from_iter(given.iter().rev().cloned()), HashSet::new());
    std::iter::from_fn(move || {
        loop {
            let path = pending.pop()?;
            // Links can lead to one place twice, or in a circle.
            if !seen.insert(canonical(&path)) {
                continue;
            }
            if path == Path::new("-") || !path.is_dir() {
                return Some(Ok(path));
            }
            let mut entries = match entries(&path) {
                Ok(entries) => entries,
                Err(error) => return Some(Err(cannot("read", &path, error))),
            };
            entries.retain(&is_wanted);
            entries.sort_by_key(DirEntry::file_name);
            pending.extend(entries.iter().rev().map(DirEntry::path));
        }
    })
}

fn entries(folder: &Path) -> io::Result<Vec<DirEntry>> {
    fs::read_dir(folder)?.collect()
}

pub(crate) fn is_hidden(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}
