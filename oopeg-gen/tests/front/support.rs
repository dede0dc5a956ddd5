//! Folders of grammars to test with.

use std::fs;
use std::path::{Path, PathBuf};

use oopeg_runtime::engine::Grammar;
use tempfile::TempDir;

/// A temporary folder, with a space and a non-ASCII letter in its name.
pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::Builder::new().prefix("oopeg grün ").tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }
}

/// The grammars in a folder of fixtures, relative to the package, where tests run.
pub(crate) fn fixtures(kind: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new("tests/front/fixtures").join(kind)).unwrap();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "peg"));
    paths.sort();
    assert!(!paths.is_empty(), "no fixtures in {kind}");
    paths
}

/// The tree of an input as an s-expression, or its error.
pub(crate) fn outcome(grammar: &Grammar, rule: &str, input: &str) -> String {
    match grammar.parser(rule).unwrap().parse_flat(input) {
        Ok(tree) => tree.to_string(),
        Err(error) => error.to_string(),
    }
}
