//! Paths in; what tells them apart, and how messages name them, out.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use oopeg_runtime::__private::printable;

use crate::terminal::Failure;

/// The one path that stands for all spellings of that of a file which exists.
pub(crate) fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

/// Whether a file exists, and is one of the `others`.
pub(crate) fn is_among(path: &Path, others: &[PathBuf]) -> bool {
    path.canonicalize().is_ok_and(|path| others.iter().any(|other| canonical(other) == path))
}

pub(crate) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

/// Reports that something cannot be done to a file.
pub(crate) fn cannot(verb: &str, path: &Path, why: impl Display) -> Failure {
    Failure::Unusable.because(format!("cannot {verb} {}: {why}", shown(path)))
}
