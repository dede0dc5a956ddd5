//! Reads a grammar's files and those that they import.
//!
//! The result lists each file once, imported files before their importers.

use std::collections::HashSet;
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

pub(crate) struct Loader<'a> {
    pub(crate) read: Reader<'a>,
    pub(crate) search_path: &'a [PathBuf],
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
        if !self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.into())) {
            return;
        }
        self.watched.push(path.into());
        let name = path.display().to_string();
        match std::fs::read(path).map(|bytes| Source::decode(&name, bytes)) {
            Ok(Ok(source)) => return self.text(&name, &source, path.parent(), importer.is_some()),
            Ok(Err(error)) => self.report.error(importer, error.to_string()),
            Err(error) => self
                .report
                .error(importer, format!("cannot read {}: {error}", printable(&name)))
                .help("check the path; in a build script it is relative to the package's folder"),
        };
        self.syntax.lost.anything = true;
    }

    fn text(&mut self, name: &str, text: &str, folder: Option<&Path>, imported: bool) {
        let file = self.files.add(name, text, imported);
        let errors = self.report.len();
        let syntax = (self.read)(file, self.files.source(file), self.report);
        if syntax.declarations.is_empty() && !imported && self.report.len() == errors {
            let at = Place::new(file, Span::default());
            self.report
                .error(at, "the grammar is empty")
                .help("start with a rule such as `Start <- 'hello';`");
        }
        for declaration in &syntax.declarations {
            if let DeclarationKind::Import(path) = &declaration.kind {
                self.import(path, folder);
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
        let folders: Vec<&Path> =
            folder.into_iter().chain(self.search_path.iter().map(|path| &**path)).collect();
        let mut candidates: Vec<PathBuf> = match Path::new(&name) {
            path if path.is_absolute() => vec![path.into()],
            path => folders.iter().map(|folder| folder.join(path)).collect(),
        };
        candidates.dedup();
        if let Some(found) = candidates.iter().find(|path| path.is_file()) {
            return self.file(found, Some(written.at));
        }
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
