//! Finds the grammar files that may import one that is open.

use std::collections::{BTreeMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};

use oopeg_gen::internal::ide::identity;

/// How many entries of folders one search looks at. A workspace may be a home folder.
const MOST_ENTRIES: usize = 50_000;
/// How many folders above that of an open file are searched.
const ABOVE: usize = 3;
/// Folders of which only tools keep track, besides those that are hidden.
const SKIPPED: [&str; 2] = ["target", "node_modules"];

/// The path of each `.peg` file around the open ones and in the workspace, by its identity.
pub(super) fn grammar_files<'a>(
    open: impl Iterator<Item = &'a Path>,
    workspace: &[PathBuf],
) -> BTreeMap<PathBuf, PathBuf> {
    // Each with how many levels below it are searched too. The nearest come first.
    let mut folders: VecDeque<(PathBuf, usize)> = VecDeque::new();
    for path in open {
        let above = path.ancestors().skip(1).take(1 + ABOVE).enumerate();
        folders.extend(above.map(|(height, folder)| (folder.into(), usize::from(height < 2))));
    }
    folders.extend(workspace.iter().map(|folder| (folder.clone(), usize::MAX)));

    let (mut found, mut seen, mut budget) = (BTreeMap::new(), HashSet::new(), MOST_ENTRIES);
    while let Some((folder, depth)) = folders.pop_front().filter(|_| budget > 0) {
        if !seen.insert((folder.clone(), depth)) {
            continue;
        }
        for entry in folder.read_dir().into_iter().flatten().flatten().take(budget) {
            budget -= 1;
            let path = entry.path();
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                folders.extend((depth > 0 && !is_skipped(&path)).then(|| (path, depth - 1)));
            } else if path.extension().is_some_and(|extension| extension == "peg") {
                found.entry(identity(&path)).or_insert(path);
            }
        }
    }
    found
}

fn is_skipped(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || SKIPPED.contains(&&*name)
}
