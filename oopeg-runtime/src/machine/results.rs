//! Where memoized results are kept: in a table that grows, or in the caller's storage.

use super::cache::Cache;
use super::memo::{Answer, Key, Site};
#[cfg(feature = "alloc")]
use super::table::Table;

#[derive(Default)]
pub(crate) struct Results {
    /// Used if it has been lent memory.
    pub(crate) cache: Cache,
    #[cfg(feature = "alloc")]
    pub(super) table: Table,
    /// The window of the rules that have none of their own, or zero.
    window: u32,
    /// The number of growths started, which gives each its identity.
    growths: u32,
}

impl Results {
    #[inline]
    pub(super) fn reset(&mut self, window: u32) {
        (self.window, self.growths) = (window, 0);
        self.cache.cells.clear();
        #[cfg(feature = "alloc")]
        self.table.reset();
    }

    pub(crate) fn clear(&mut self) {
        self.cache.cells.clear();
        #[cfg(feature = "alloc")]
        self.table.clear();
    }

    /// Keeps every result on the heap that no `$` releases, for the rest of this parse.
    pub(crate) fn keep_all(&mut self) {
        #[cfg(feature = "alloc")]
        self.table.stop_betting();
    }

    /// The most memory that results have taken in this parse, in bytes.
    #[inline]
    pub(crate) fn peak(&self) -> usize {
        #[cfg(feature = "alloc")]
        if !self.cache.cells.is_lent() {
            return self.table.peak;
        }
        size_of_val(&*self.cache.cells)
    }

    /// An identity for a growth: not zero, and in no entry yet.
    pub(super) fn new_growth(&mut self) -> u32 {
        if self.growths == u32::MAX {
            self.clear();
            self.growths = 0;
        }
        self.growths += 1;
        self.growths
    }

    #[inline]
    fn window(&self, site: &Site) -> u32 {
        if site.window == 0 { self.window } else { site.window }
    }

    #[inline]
    pub(super) fn get(&mut self, site: &Site, key: Key) -> Option<Answer> {
        #[cfg(feature = "alloc")]
        if !self.cache.cells.is_lent() {
            return self.table.get(key, self.window(site));
        }
        self.cache.get(key, self.window(site), site.contextual)
    }

    #[inline]
    pub(super) fn insert(&mut self, site: &Site, key: Key, answer: Answer) {
        #[cfg(feature = "alloc")]
        if !self.cache.cells.is_lent() {
            return self.table.insert(key, self.window(site), answer);
        }
        self.cache.insert(key, self.window(site), answer);
    }
}
