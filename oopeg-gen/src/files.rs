//! The text of a grammar's files, and places in it.

use std::path::PathBuf;

use oopeg_runtime::{Source, Span};

/// A file's index among those of a grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

#[cfg(feature = "tools")]
impl FileId {
    /// How many files were read before this one.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Says why text stands somewhere else too: as part of an instance, or of an edited rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct OriginId(u32);

/// A stretch of a grammar file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub(crate) file: FileId,
    pub(crate) span: Span,
    pub(crate) origin: Option<OriginId>,
}

impl Place {
    /// A place as the reader finds it.
    pub fn new(file: FileId, span: Span) -> Self {
        Self { file, span, origin: None }
    }

    /// The same text, as it stands in its file.
    pub(crate) fn as_written(self) -> Self {
        Self { origin: None, ..self }
    }

    /// A part of this place, by offsets from its start.
    pub(crate) fn part(self, start: usize, end: usize) -> Self {
        Self {
            span: Span::new(self.span.start + start as u32, self.span.start + end as u32),
            ..self
        }
    }
}

#[derive(Clone)]
struct File {
    source: Source,
    imported: bool,
}

/// All the files of a grammar.
#[derive(Clone, Default)]
pub(crate) struct Files {
    files: Vec<File>,
    origins: Vec<(Place, String)>,
    /// The [identity](crate::load::identity) of each file that has a path.
    pub(crate) paths: Vec<(FileId, PathBuf)>,
    /// The path in each `import`, with the file that it names.
    pub(crate) imports: Vec<(Place, PathBuf)>,
}

impl Files {
    /// Makes every line end a line feed, which moves no line or column.
    pub(crate) fn tidy(text: &str) -> String {
        text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n")
    }

    pub(crate) fn add(&mut self, name: &str, text: &str, imported: bool) -> FileId {
        self.files.push(File { source: Source::new(name, Self::tidy(text)), imported });
        FileId(self.files.len() as u32 - 1)
    }

    pub(crate) fn source(&self, file: FileId) -> &Source {
        &self.files[file.0 as usize].source
    }

    /// Whether the file was reached only through `import`.
    pub(crate) fn is_imported(&self, file: FileId) -> bool {
        self.files[file.0 as usize].imported
    }

    pub(crate) fn text(&self, place: Place) -> &str {
        &self.source(place.file)[place.span]
    }

    /// Registers a second place that diagnostics show, with its label.
    pub(crate) fn add_origin(&mut self, place: Place, label: String) -> OriginId {
        self.origins.push((place, label));
        OriginId(self.origins.len() as u32 - 1)
    }

    /// The chain of second places behind a place, innermost first.
    pub(crate) fn origins(&self, place: Place) -> impl Iterator<Item = &(Place, String)> {
        let get = |place: Place| Some(&self.origins[place.origin?.0 as usize]);
        std::iter::successors(get(place), move |(place, _)| get(*place))
    }
}
