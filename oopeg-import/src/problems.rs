//! The files of the original grammar, and what there is to say about them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use oopeg_gen::Diagnostic;
use oopeg_gen::internal::{Remark, remark};
use oopeg_runtime::Source;

/// A file's index in [`Problems`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(usize);

/// A stretch of an original file, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Origin {
    pub(crate) file: FileId,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl FileId {
    pub(crate) fn at(self, Range { start, end }: Range<usize>) -> Origin {
        Origin { file: self, start, end }
    }
}

#[derive(Default)]
pub(crate) struct Problems {
    files: Vec<Source>,
    /// Where those were read from.
    pub(crate) paths: Vec<PathBuf>,
    found: Vec<(Option<Origin>, Diagnostic)>,
}

impl Problems {
    /// Reads a file, or reports at `wanted_at` why it cannot.
    pub(crate) fn read(&mut self, path: &Path, wanted_at: Option<Origin>) -> Option<FileId> {
        let read =
            Source::read(path).map_err(|error| self.error(wanted_at, error.to_string(), None));
        self.files.push(read.ok()?);
        self.paths.push(path.into());
        Some(FileId(self.files.len() - 1))
    }

    pub(crate) fn source(&self, file: FileId) -> &Source {
        &self.files[file.0]
    }

    /// Reports what stops the import.
    pub(crate) fn error(&mut self, at: Option<Origin>, message: String, help: Option<String>) {
        self.add(true, at, message, help);
    }

    /// Reports what the user should know of.
    pub(crate) fn note(&mut self, at: Option<Origin>, message: String, help: Option<String>) {
        self.add(false, at, message, help);
    }

    fn add(&mut self, is_error: bool, at: Option<Origin>, message: String, help: Option<String>) {
        let place = at.map(|at| (self.source(at.file), at.start..at.end));
        let diagnostic = remark(Remark { is_error, place, message, help });
        if !self.found.contains(&(at, diagnostic.clone())) {
            self.found.push((at, diagnostic));
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.found.iter().any(|(_, diagnostic)| diagnostic.is_error())
    }

    /// In source order, and then those about no place.
    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        self.found.sort_by_key(|&(at, _)| (at.is_none(), at));
        self.found.into_iter().map(|(_, diagnostic)| diagnostic).collect()
    }
}
