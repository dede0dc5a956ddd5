//! Translates the grammars of other tools to OOPEG's, for `oopeg import`.
//!
//! This crate serves that command, and has no stability promise of its own.
//!
//! An importer reads the original and builds a `model` of the new file. That is laid out and
//! checked, so no import gives a grammar that OOPEG would refuse.

mod layout;
mod model;
mod mouse;
mod names;
mod pest;
mod problems;
mod rats;

use std::path::{Path, PathBuf};

use oopeg_gen::Diagnostic;
use oopeg_gen::internal::{check_str, format};

use model::Item;
use problems::Problems;

/// How many characters of a faulty translation are quoted.
const MOST_QUOTED: usize = 200;

/// A tool whose grammars can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// pest
    Pest,
    /// Mouse
    Mouse,
    /// Rats!
    Rats,
}

impl Format {
    /// The tool that usually has files with this extension.
    pub fn of(path: &Path) -> Option<Self> {
        match &*path.extension()?.to_str()?.to_ascii_lowercase() {
            "pest" => Some(Self::Pest),
            "peg" | "mouse" => Some(Self::Mouse),
            "rats" => Some(Self::Rats),
            _ => None,
        }
    }
}

/// A translated grammar.
#[derive(Clone, Debug)]
pub struct Imported {
    /// The text of a grammar file.
    pub text: String,
    /// The original, and the modules that it needs.
    pub files: Vec<PathBuf>,
    /// What the user should know of: what was dropped or renamed, and the hooks to supply.
    pub notes: Vec<Diagnostic>,
}

/// Translates a file. `search_path` has folders in which to look for its modules.
///
/// # Errors
/// If its own tool would refuse it, or it has no faithful translation. Every diagnostic is about
/// the original, and at least one is an error.
pub fn import(
    path: &Path,
    format: Format,
    search_path: &[PathBuf],
) -> Result<Imported, Vec<Diagnostic>> {
    let mut problems = Problems::default();
    let items: Option<Vec<Item>> = oopeg_gen::internal::with_stack(|| {
        let file = problems.read(path, None);
        Ok(file.and_then(|file| match format {
            Format::Pest => pest::import(file, &mut problems),

            Format::Mouse => mouse::import(file, &mut problems),

            Format::Rats => rats::import(file, path, search_path, &mut problems),
        }))
    })
    .map_err(|error| error.diagnostics().to_vec())?;
    let text = items.filter(|_| !problems.has_errors()).map(|items| checked(&items, &mut problems));
    match text.filter(|_| !problems.has_errors()) {
        Some(text) => {
            Ok(Imported { text, files: problems.paths.clone(), notes: problems.finish() })
        }
        None => Err(problems.finish()),
    }
}

/// Lays the items out, and reports what OOPEG finds wrong with a rule at its origin.
fn checked(items: &[Item], problems: &mut Problems) -> String {
    let laid_out = layout::lay_out(items);
    let error = match check_str(&laid_out.text).and_then(|_| format("", &laid_out.text)) {
        Ok(text) => return text,
        Err(error) => error,
    };
    for diagnostic in error.diagnostics().iter().filter(|diagnostic| diagnostic.is_error()) {
        let line = diagnostic.location().map(|location| location.line);
        let message = format!("OOPEG cannot take the translation: {}", diagnostic.message());
        let written = line.and_then(|line| laid_out.text.lines().nth(line - 1));
        let help = written.map(|written| format!("it would read `{}`", shortened(written.trim())));
        problems.error(line.and_then(|line| laid_out.origin(line)), message, help);
    }
    laid_out.text
}

fn shortened(line: &str) -> String {
    let end = line.char_indices().nth(MOST_QUOTED);
    end.map_or(line.into(), |(end, _)| format!("{}…", &line[..end]))
}
