//! Keeps what has been worked out from files until one of them changes, in a buffer or on disk.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::documents::{Documents, Stamp};

pub(super) struct Cache<T>(RefCell<HashMap<PathBuf, Entry<T>>>);

struct Entry<T> {
    value: Rc<T>,
    stamps: Vec<(PathBuf, Stamp)>,
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Cache<T> {
    /// The value for a file. `make` gives it, and the files that it depends on.
    pub(super) fn get(
        &self,
        file: &Path,
        documents: &Documents,
        make: impl FnOnce() -> (Rc<T>, Vec<PathBuf>),
    ) -> Rc<T> {
        if let Some(entry) = self.0.borrow().get(file)
            && entry.stamps.iter().all(|(file, stamp)| documents.stamp(file) == *stamp)
        {
            return entry.value.clone();
        }
        let (value, files) = make();
        let stamps = files.into_iter().map(|file| (file.clone(), documents.stamp(&file))).collect();
        self.0.borrow_mut().insert(file.into(), Entry { value: value.clone(), stamps });
        value
    }
}
