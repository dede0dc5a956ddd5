//! Reads a grammar's files and those that they import.
//!
//! The result lists each file once, imported files before their importers.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use oopeg_runtime::__private::printable;
use oopeg_runtime::{Source, Span};

use crate::ast::{Declaration, DeclarationKind, Rule, Word};
use crate::files::{FileId, Files, Place};
use crate::report::Report;
use crate::resolve::terminals;

/// Where a grammar comes from.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    File(&'a Path),
    Text(&'a str),
}

/// What a reader makes of one file.
#[derive(Default)]
pub(crate) struct Syntax {
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) lost: Lost,
}

/// The names that text which could not be read may have declared.
#[derive(Clone, Default)]
pub(crate) struct Lost {
    pub(crate) names: HashSet<String>,
    pub(crate) anything: bool,
}

impl Lost {
    pub(crate) fn may_declare(&self, name: &str) -> bool {
        self.anything || self.names.contains(name)
    }

    /// Notes a declaration that has been refused.
    pub(crate) fn add(&mut self, declaration: &Declaration) {
        match &declaration.kind {
            DeclarationKind::Rule(Rule { name, .. })
            | DeclarationKind::Edit { rule: name, .. }
            | DeclarationKind::Tree(name)
            | DeclarationKind::Extern(name) => drop(self.names.insert(name.text.clone())),
            DeclarationKind::Namespace { path, body, .. }
            | DeclarationKind::Modify { target: path, body } => {
                self.names.extend(path.names.iter().map(|name| name.text.clone()));
                body.iter().for_each(|inner| self.add(inner));
            }
            DeclarationKind::Import(_)
            | DeclarationKind::Using { .. }
            | DeclarationKind::Instance(_) => self.anything = true,
        }
    }
}

/// Turns the text of a file into declarations.
pub(crate) type Reader<'a> = &'a (dyn Fn(FileId, &str, &mut Report) -> Syntax + Sync);

/// Texts that stand in for files, as an editor's unsaved ones do, by the [`identity`] of each.
pub type Buffers = BTreeMap<PathBuf, String>;

/// Where files are found.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    /// The folders in which `import` looks, after that of the importing file.
    pub search_path: &'a [PathBuf],
    /// What is read instead of the disk.
    pub buffers: &'a Buffers,
}

impl Sources<'_> {
    /// The file that an `import` in a folder names, or else the paths that were tried.
    pub fn find(&self, name: &str, folder: Option<&Path>) -> Result<PathBuf, Vec<PathBuf>> {
        let folders = folder.into_iter().chain(self.search_path.iter().map(|path| &**path));
        let mut candidates: Vec<PathBuf> = match Path::new(name) {
            path if path.is_absolute() => vec![path.into()],
            path => folders.map(|folder| folder.join(path)).collect(),
        };
        candidates.dedup();
        let exists = |path: &&PathBuf| path.is_file() || self.buffers.contains_key(&identity(path));
        candidates.iter().find(exists).cloned().ok_or(candidates)
    }
}

/// The one path that stands for all spellings of a file's path, also before the file exists.
pub fn identity(path: &Path) -> PathBuf {
    let in_its_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_its_folder).unwrap_or_else(|| path.into())
}

pub(crate) struct Loader<'a> {
    pub(crate) read: Reader<'a>,
    pub(crate) sources: Sources<'a>,
    pub(crate) files: &'a mut Files,
    pub(crate) report: &'a mut Report,
    /// Every file that was read, or was needed and not found.
    pub(crate) watched: &'a mut Vec<PathBuf>,
    pub(crate) seen: HashSet<PathBuf>,
    pub(crate) syntax: Syntax,
}

impl Loader<'_> {
    pub(crate) fn load(&mut self, input: Input<'_>) {
        match input {
            Input::File(path) => self.file(path, None),
            Input::Text(text) => self.text("<grammar>", text, None, false),
        }
    }

    fn file(&mut self, path: &Path, importer: Option<Place>) {
        let identity = identity(path);
        if !self.seen.insert(identity.clone()) {
            return;
        }
        self.watched.push(path.into());
        let name = path.display().to_string();
        let source = match self.sources.buffers.get(&identity) {
            Some(text) => Ok(Ok(Source::new(&name, text))),
            None => std::fs::read(path).map(|bytes| Source::decode(&name, bytes)),
        };
        match source {
            Ok(Ok(source)) => return self.text(&name, &source, Some(path), importer.is_some()),
            Ok(Err(error)) => self.report.error(importer, error.to_string()),
            Err(error) => self
                .report
                .error(importer, format!("cannot read {}: {error}", printable(&name)))
                .help("check the path; in a build script it is relative to the package's folder"),
        };
        self.syntax.lost.anything = true;
    }

    fn text(&mut self, name: &str, text: &str, path: Option<&Path>, imported: bool) {
        let file = self.files.add(name, text, imported);
        self.files.paths.extend(path.map(|path| (file, identity(path))));
        let errors = self.report.len();
        let syntax = (self.read)(file, self.files.source(file), self.report);
        if syntax.declarations.is_empty() && !imported && self.report.len() == errors {
            let at = Place::new(file, Span::default());
            self.report
                .error(at, "the grammar is empty")
                .help("start with a rule such as `Start <- 'hello';`");
        }
        for declaration in &syntax.declarations {
            if let DeclarationKind::Import(written) = &declaration.kind {
                self.import(written, path.and_then(Path::parent));
            }
        }
        self.syntax.declarations.extend(syntax.declarations);
        self.syntax.lost.names.extend(syntax.lost.names);
        self.syntax.lost.anything |= syntax.lost.anything;
    }

    fn import(&mut self, written: &Word, folder: Option<&Path>) {
        let Some(name) = terminals::unquote(written, self.report) else {
            self.syntax.lost.anything = true;
            return;
        };
        let candidates = match self.sources.find(&name, folder) {
            Ok(found) => {
                self.files.imports.push((written.at, identity(&found)));
                return self.file(&found, Some(written.at));
            }
            Err(candidates) => candidates,
        };
        let tried: Vec<String> =
            candidates.iter().map(|path| format!("`{}`", path.display())).collect();
        let problem = self.report.error(written.at, format!("cannot find the file `{name}`"));
        if !tried.is_empty() {
            problem.label(written.at, format!("looked for {}", tried.join(", ")));
        }
        problem.help("give a path relative to this file, or add its folder to the search path");
        self.watched.extend(candidates);
        self.syntax.lost.anything = true;
    }
}
