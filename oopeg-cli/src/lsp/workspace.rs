//! The grammars that each file is part of, checked and indexed when somebody asks.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use oopeg_gen::internal::ide::{Diagnosis, Index, Location, Summary, identity};
use serde_json::{Value, json};

use super::cache::Cache;
use super::documents::Documents;
use super::imports::{Imports, Root};
use super::nearby;
use super::text::Text;

pub(super) struct Workspace {
    pub(super) documents: Documents,
    /// The path of each grammar file that the latest search has found.
    found: BTreeMap<PathBuf, PathBuf>,
    caches: Caches,
}

#[derive(Default)]
struct Caches {
    texts: Cache<Text>,
    summaries: Cache<Summary>,
    diagnoses: Cache<Diagnosis>,
    indices: Cache<Index>,
}

/// The workspace while one message is handled.
pub(super) struct View<'a> {
    pub(super) documents: &'a Documents,
    caches: &'a Caches,
    imports: Imports,
}

impl Workspace {
    pub(super) fn new(documents: Documents) -> Self {
        Self { documents, found: BTreeMap::new(), caches: Caches::default() }
    }

    /// Looks for grammar files again.
    pub(super) fn search(&mut self) {
        let open = self.documents.open.values().map(|document| &*document.path);
        let found = nearby::grammar_files(open, &self.documents.folders);
        // A new file may hide one further along the search path.
        if found != self.found {
            (self.found, self.caches) = (found, Caches::default());
        }
    }

    /// Also follows the imports of the file that a request is about, which need not be open.
    pub(super) fn view(&self, about: Option<&str>) -> View<'_> {
        let Self { documents, caches, found } = self;
        let open = documents.open.iter().map(|(file, document)| (file, &document.path));
        let known = found.iter().chain(open).map(|(file, path)| (file.clone(), path.clone()));
        let asked = about.map(|uri| (documents.file(uri), documents.path(uri)));
        let summary = |file: &Path| {
            caches.summaries.get(file, documents, || {
                (Rc::new(Summary::of(&documents.read(file).tidy)), vec![file.into()])
            })
        };
        let files = asked.into_iter().chain(known).collect();
        View { documents, caches, imports: Imports::new(files, documents.sources(), summary) }
    }
}

impl View<'_> {
    /// The roots of the grammars that a file is part of, the smallest first. One that is imported
    /// itself counts only if it needs nothing from its importers, and so has no errors.
    pub(super) fn grammars(&self, file: &Path) -> Vec<Root<'_>> {
        let mut roots = self.imports.roots(file);
        roots.retain(|root| !root.is_inner || !self.diagnosis(root).has_errors());
        roots
    }

    pub(super) fn diagnosis(&self, root: &Root<'_>) -> Rc<Diagnosis> {
        self.caches.diagnoses.get(root.file, self.documents, || {
            let diagnosis = Diagnosis::new(root.path, self.documents.sources());
            let files = identities(&diagnosis.watched);
            (Rc::new(diagnosis), files)
        })
    }

    pub(super) fn index(&self, root: &Root<'_>) -> Rc<Index> {
        self.caches.indices.get(root.file, self.documents, || {
            let index = Index::new(root.path, self.documents.sources());
            let files = identities(&index.watched);
            (Rc::new(index), files)
        })
    }

    /// The index of each grammar that a file is part of.
    pub(super) fn indices(&self, file: &Path) -> impl Iterator<Item = Rc<Index>> {
        self.grammars(file).into_iter().map(|root| self.index(&root))
    }

    pub(super) fn text(&self, file: &Path) -> Rc<Text> {
        let read = || (self.documents.read(file), vec![file.into()]);
        self.caches.texts.get(file, self.documents, read)
    }

    /// A location as the protocol has it.
    pub(super) fn location(&self, at: &Location) -> Value {
        json!({ "uri": self.documents.uri(&at.file), "range": self.text(&at.file).range(at.span) })
    }
}

fn identities(paths: &[PathBuf]) -> Vec<PathBuf> {
    paths.iter().map(|path| identity(path)).collect()
}
