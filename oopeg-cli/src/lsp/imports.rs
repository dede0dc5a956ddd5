//! Which files import which, and so which are the roots of grammars.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use oopeg_gen::internal::ide::{Sources, Summary, identity};

#[derive(Default)]
pub(super) struct Imports {
    files: HashMap<PathBuf, File>,
    importers: HashMap<PathBuf, Vec<PathBuf>>,
}

struct File {
    path: PathBuf,
    has_start: bool,
}

/// A file from which a grammar may be read.
pub(super) struct Root<'a> {
    pub(super) file: &'a Path,
    pub(super) path: &'a Path,
    /// Whether it is imported itself, and counts because it has a `Start`.
    pub(super) is_inner: bool,
}

impl Imports {
    /// Follows the imports of some files, each given with its path. Later paths are preferred.
    pub(super) fn new(
        mut pending: Vec<(PathBuf, PathBuf)>,
        sources: Sources<'_>,
        summary: impl Fn(&Path) -> Rc<Summary>,
    ) -> Self {
        let (mut imports, mut imported) = (Self::default(), Vec::new());
        while let Some((file, path)) = pending.pop().or_else(|| imported.pop()) {
            if imports.files.contains_key(&file) {
                continue;
            }
            let summary = summary(&file);
            for found in summary.imports.iter().flat_map(|name| sources.find(name, path.parent())) {
                let found = (identity(&found), found);
                imports.importers.entry(found.0.clone()).or_default().push(file.clone());
                imported.push(found);
            }
            imports.files.insert(file, File { path, has_start: summary.has_start });
        }
        imports
    }

    /// The roots that are or import a file, the nearest first: those that nothing imports, one
    /// for each cycle that nothing else imports, and those that have a `Start`.
    pub(super) fn roots(&self, file: &Path) -> Vec<Root<'_>> {
        let above: HashMap<&Path, BTreeSet<&Path>> =
            self.above(file).into_iter().map(|file| (file, self.above(file))).collect();
        let mut roots = Vec::new();
        for (&file, importers) in &above {
            let File { path, has_start } = &self.files[file];
            let is_inner = !importers.iter().all(|importer| above[importer].contains(file));
            let leader = || importers.iter().min_by_key(|&&file| !self.files[file].has_start);
            if if is_inner { *has_start } else { leader() == Some(&file) } {
                roots.push(Root { file, path, is_inner });
            }
        }
        roots.sort_by_key(|root| (std::cmp::Reverse(above[root.file].len()), root.file));
        roots
    }

    /// A file and all that import it, directly or not.
    fn above(&self, file: &Path) -> BTreeSet<&Path> {
        let mut found = BTreeSet::new();
        let mut pending: Vec<&PathBuf> =
            self.files.get_key_value(file).map(|(file, _)| file).into_iter().collect();
        while let Some(file) = pending.pop() {
            if found.insert(&**file) {
                pending.extend(self.importers.get(file).into_iter().flatten());
            }
        }
        found
    }
}
