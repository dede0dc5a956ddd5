//! The order of a reference's entries, their anchors, and how they name each other.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use oopeg_gen::internal::reference::{Entry, EntryId, Kind, Reference, Rule};

pub(super) struct Catalog<'a> {
    pub(super) reference: &'a Reference,
    /// The entries by namespace, file and position, each followed by its inline rules.
    pub(super) order: Vec<EntryId>,
    /// The name of each file, which does not depend on where the command runs.
    pub(super) files: Vec<String>,
    anchors: Vec<String>,
    /// The declarations of each sort and name.
    namesakes: HashMap<(&'static str, &'a str), Vec<EntryId>>,
}

impl<'a> Catalog<'a> {
    pub(super) fn new(reference: &'a Reference, search_path: &[PathBuf]) -> Self {
        let home = reference.files[0].parent().unwrap_or(Path::new(""));
        let folders: Vec<&Path> = search_path.iter().map(|it| &**it).chain([home]).collect();
        let files = reference.files.iter().map(|path| short_name(path, &folders)).collect();
        let (order, anchors, namesakes) = Default::default();
        let mut catalog = Self { reference, order, files, anchors, namesakes };
        catalog.order = catalog.sorted();
        catalog.anchors = catalog.unique_anchors();
        for (id, entry) in reference.entries.iter().enumerate() {
            if catalog.declaration(id) == id {
                catalog.namesakes.entry((sort(entry), &entry.name)).or_default().push(id);
            }
        }
        catalog
    }

    fn sorted(&self) -> Vec<EntryId> {
        // Namespaces go by the first place where they declare something.
        let mut firsts = HashMap::new();
        let place = |id: EntryId| (self.entry(id).file, self.entry(id).position);
        let mut order: Vec<EntryId> = (0..self.reference.entries.len()).collect();
        for id in order.iter().map(|&id| self.declaration(id)) {
            let first = firsts.entry(self.entry(id).namespace).or_insert(place(id));
            *first = place(id).min(*first);
        }
        order.sort_by_key(|&id| {
            let outer = self.declaration(id);
            let namespace = self.entry(outer).namespace;
            (firsts[&namespace], namespace, place(outer), outer, id)
        });
        order
    }

    /// An anchor is made of names alone. Only edits can give two inline rules the same.
    fn unique_anchors(&self) -> Vec<String> {
        let mut counts = HashMap::new();
        let anchors = self.reference.entries.iter().enumerate().map(|(id, entry)| {
            let outer = self.declaration(id);
            let inner = if outer == id { String::new() } else { format!("-{}", entry.name) };
            let anchor = format!("{}-{}{inner}", sort(entry), self.qualified(outer));
            match counts.entry(anchor.clone()).and_modify(|count| *count += 1).or_insert(1) {
                1 => anchor,
                count => format!("{anchor}-{count}"),
            }
        });
        anchors.collect()
    }

    pub(super) fn entry(&self, id: EntryId) -> &'a Entry {
        &self.reference.entries[id]
    }

    pub(super) fn rule(&self, id: EntryId) -> &'a Rule {
        self.entry(id).rule().expect("an expression uses only rules and macros as such")
    }

    pub(super) fn anchor(&self, id: EntryId) -> &str {
        &self.anchors[id]
    }

    /// The entry itself, or for an inline rule its owner.
    pub(super) fn declaration(&self, id: EntryId) -> EntryId {
        self.entry(id).rule().and_then(|rule| rule.owner).unwrap_or(id)
    }

    pub(super) fn namespace(&self, id: EntryId) -> &'a str {
        &self.reference.namespaces[self.entry(self.declaration(id)).namespace].0
    }

    pub(super) fn qualified(&self, id: EntryId) -> String {
        match self.namespace(id) {
            "" => self.entry(id).name.clone(),
            namespace => format!("{namespace}.{}", self.entry(id).name),
        }
    }

    /// What a name without a namespace means to a reader of `from`: the nearest around that, or
    /// else the only one.
    pub(super) fn meaning(&self, sort: &'static str, name: &str, from: &str) -> Option<EntryId> {
        let all = self.namesakes.get(&(sort, name))?;
        let is_around = |id: &&EntryId| {
            let namespace = self.namespace(**id);
            let rest = from.strip_prefix(namespace);
            rest.is_some_and(|it| namespace.is_empty() || it.is_empty() || it.starts_with('.'))
        };
        let nearest = all.iter().filter(is_around).max_by_key(|id| self.namespace(**id).len());
        nearest.or(all.first().filter(|_| all.len() == 1 && name != "_")).copied()
    }

    /// The name of an entry in the text of another, qualified only if it could be mistaken.
    pub(super) fn name(&self, id: EntryId, from: EntryId) -> String {
        let entry = self.entry(id);
        let is_clear = self.declaration(id) != id
            || self.meaning(sort(entry), &entry.name, self.namespace(from)) == Some(id);
        if is_clear { entry.name.clone() } else { self.qualified(id) }
    }

    /// A link to an entry, around some HTML.
    pub(super) fn link(&self, id: EntryId, html: &str) -> String {
        format!("<a href=\"#{}\">{html}</a>", self.anchor(id))
    }
}

/// What starts the anchor of an entry. Names are unique within a sort.
fn sort(entry: &Entry) -> &'static str {
    match entry.kind {
        Kind::Tree(_) => "tree",
        Kind::Hook => "hook",
        Kind::Rule(_) => "rule",
    }
}

/// The shortest path to a file from one of the folders.
fn short_name(path: &Path, folders: &[&Path]) -> String {
    let paths = folders.iter().filter_map(|folder| path.strip_prefix(folder).ok());
    let path = paths.min_by_key(|path| path.components().count()).unwrap_or(path);
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
