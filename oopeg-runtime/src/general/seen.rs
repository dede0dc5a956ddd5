//! What has been made at the present position. It is emptied in constant time.

use alloc::vec::Vec;

pub(super) type Key = [u32; 4];

#[derive(Clone, Copy, Default)]
struct Cell {
    key: Key,
    value: u32,
    /// The cell is in use if this is the table's.
    round: u32,
}

pub(super) struct Seen {
    /// A power of two long, and at most half full.
    cells: Vec<Cell>,
    count: usize,
    round: u32,
}

impl Seen {
    pub(super) fn new() -> Self {
        Self { cells: alloc::vec![Cell::default(); 64], count: 0, round: 1 }
    }

    /// There is at most one round for each position, so the number never wraps.
    #[inline]
    pub(super) fn clear(&mut self) {
        (self.count, self.round) = (0, self.round + 1);
    }

    /// The value of a key. If it has none, it gets `fresh`.
    #[inline]
    pub(super) fn get_or_insert(&mut self, key: Key, fresh: u32) -> Option<u32> {
        let at = self.find(key);
        if self.cells[at].round == self.round {
            return Some(self.cells[at].value);
        }
        self.cells[at] = Cell { key, value: fresh, round: self.round };
        self.count += 1;
        if self.count * 2 > self.cells.len() {
            self.grow();
        }
        None
    }

    #[inline]
    fn find(&self, key: Key) -> usize {
        let half = |at: usize| u64::from(key[at]) << 32 | u64::from(key[at + 1]);
        let mixed = half(0) ^ half(2).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        let shift = 64 - self.cells.len().trailing_zeros();
        let mut at = (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> shift) as usize;
        while self.cells[at].round == self.round && self.cells[at].key != key {
            at = (at + 1) & (self.cells.len() - 1);
        }
        at
    }

    #[cold]
    fn grow(&mut self) {
        let larger = alloc::vec![Cell::default(); self.cells.len() * 2];
        for cell in core::mem::replace(&mut self.cells, larger) {
            if cell.round == self.round {
                let at = self.find(cell.key);
                self.cells[at] = cell;
            }
        }
    }
}
