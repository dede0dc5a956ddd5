//! What a build script tells cargo.

use std::path::Path;

use crate::Diagnostic;

/// Has the script run again when a file changes.
pub(crate) fn watch(path: &Path) {
    // An instruction is one line of UTF-8, so for any other path a folder above it is watched.
    let mut spellings = path.ancestors().filter_map(Path::to_str);
    let watchable = spellings.find(|path| !path.is_empty() && !path.contains(['\n', '\r']));
    println!("cargo::rerun-if-changed={}", watchable.unwrap_or("."));
}

/// Shows a warning. Cargo starts each line with `warning:` itself.
pub(crate) fn warn(warning: &Diagnostic) {
    let lint = warning.lint().map_or(String::new(), |lint| format!(" [{lint}]"));
    println!("cargo::warning={}{lint}", warning.message());
    warning.to_string().lines().skip(1).for_each(|line| println!("cargo::warning={line}"));
}
