//! The files that the editor has open, which stand in for those on the disk.
//!
//! Throughout the server a `file` is an [`identity`], and a `path` is how somebody spelled it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use oopeg_gen::internal::ide::{Buffers, Sources, identity};
use oopeg_runtime::Source;

use super::text::{Encoding, Text};
use super::uri;

pub(super) struct Documents {
    pub(super) open: BTreeMap<PathBuf, Document>,
    /// The folders of the workspace.
    pub(super) folders: Vec<PathBuf>,
    pub(super) search_path: Vec<PathBuf>,
    pub(super) encoding: Encoding,
    buffers: Buffers,
    revisions: u64,
}

pub(super) struct Document {
    pub(super) uri: String,
    pub(super) path: PathBuf,
    pub(super) version: Option<i64>,
    pub(super) text: Rc<Text>,
    /// It differs after each change, whatever versions the editor gives.
    revision: u64,
}

/// Changes whenever the text of a file does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stamp {
    Open(u64),
    Saved(Option<SystemTime>, u64),
    Missing,
}

impl Documents {
    pub(super) fn new(
        folders: Vec<PathBuf>,
        search_path: Vec<PathBuf>,
        encoding: Encoding,
    ) -> Self {
        let (open, buffers) = (BTreeMap::new(), Buffers::new());
        Self { open, folders, search_path, encoding, buffers, revisions: 0 }
    }

    pub(super) fn sources(&self) -> Sources<'_> {
        Sources { search_path: &self.search_path, buffers: &self.buffers }
    }

    /// A buffer that is no file counts as one in the first folder, so that it can import.
    pub(super) fn path(&self, uri: &str) -> PathBuf {
        uri::to_path(uri).unwrap_or_else(|| {
            let folder = self.folders.first().cloned().or_else(|| std::env::current_dir().ok());
            folder.unwrap_or_default().join(uri::as_file_name(uri))
        })
    }

    pub(super) fn file(&self, uri: &str) -> PathBuf {
        let open = self.open.iter().find(|(_, document)| document.uri == uri);
        open.map_or_else(|| identity(&self.path(uri)), |(file, _)| file.clone())
    }

    /// The URI of a file, by way of the same symbolic links as the editor has come through.
    pub(super) fn uri(&self, file: &Path) -> String {
        if let Some(document) = self.open.get(file) {
            return document.uri.clone();
        }
        let around = self.open.values().take(1).flat_map(|document| document.path.ancestors());
        let mut folders = self.folders.iter().map(|folder| &**folder).chain(around);
        let spelled = folders.find_map(|it| Some(it.join(file.strip_prefix(identity(it)).ok()?)));
        uri::from_path(spelled.as_deref().unwrap_or(file))
    }

    pub(super) fn set(&mut self, uri: &str, version: Option<i64>, text: Text) {
        let (file, path) = (self.file(uri), self.path(uri));
        self.revisions += 1;
        self.buffers.insert(file.clone(), text.tidy.clone());
        let (text, revision) = (Rc::new(text), self.revisions);
        self.open.insert(file, Document { uri: uri.into(), path, version, text, revision });
    }

    pub(super) fn close(&mut self, uri: &str) {
        let file = self.file(uri);
        self.open.remove(&file);
        self.buffers.remove(&file);
    }

    /// The text of a file, which is empty if it cannot be read.
    pub(super) fn read(&self, file: &Path) -> Rc<Text> {
        if let Some(document) = self.open.get(file) {
            return document.text.clone();
        }
        let source = file.is_file().then(|| Source::read(file).ok()).flatten();
        Rc::new(Text::new(source.as_deref().unwrap_or_default(), self.encoding))
    }

    pub(super) fn stamp(&self, file: &Path) -> Stamp {
        match self.open.get(file) {
            Some(document) => Stamp::Open(document.revision),
            None => file
                .metadata()
                .map_or(Stamp::Missing, |it| Stamp::Saved(it.modified().ok(), it.len())),
        }
    }
}
