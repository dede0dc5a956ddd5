//! The memo of a parse in fixed storage: each key has one cell, and evicts what is there.
//!
//! A rule's positions take consecutive cells, from a start of its own.

use super::buffer::Buffer;
use super::memo::{Answer, Key};

#[derive(Clone, Copy)]
pub(crate) struct CacheCell {
    key: Key,
    /// For a contextual rule, the numbering of states that the result refers to.
    epoch: u32,
    answer: Answer,
}

#[derive(Default)]
pub(crate) struct Cache {
    /// Empty until the first result is stored, and then full.
    pub(crate) cells: Buffer<CacheCell>,
    /// How often the states of the context have been renumbered.
    epoch: u32,
}

impl Cache {
    #[inline]
    pub(super) fn get(&self, key: Key, window: u32, contextual: bool) -> Option<Answer> {
        let cell = &self.cells[self.index(key, window)?];
        (cell.key == key && (!contextual || cell.epoch == self.epoch)).then_some(cell.answer)
    }

    pub(super) fn insert(&mut self, key: Key, window: u32, answer: Answer) {
        let cell = CacheCell { key, epoch: self.epoch, answer };
        // Copies of a result are as true in any cell as a vacancy would be.
        while self.cells.push(cell).is_some() {}
        if let Some(index) = self.index(key, window) {
            self.cells[index] = cell;
        }
    }

    /// Drops the results of contextual rules.
    pub(super) fn forget_contexts(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
        if self.epoch == 0 {
            self.cells.clear();
        }
    }

    #[inline]
    fn index(&self, key: Key, window: u32) -> Option<usize> {
        let len = self.cells.len() as u32;
        // Multiples of the golden ratio keep any number of rules evenly apart.
        let turn = key.slot.rotate_right(3).wrapping_mul(0x9E37_79B9);
        let start = ((u64::from(turn) * u64::from(len)) >> 32) as u32;
        let offset = key.pos.checked_rem(window).unwrap_or(key.pos);
        Some(start.wrapping_add(offset).checked_rem(len)? as usize)
    }
}
