//! The memo table: open addressing, with entries released from the oldest position.
//!
//! A `$` releases what lies before it. Without one, a full table releases its
//! older half on the bet that the parser will not go back that far. After a few
//! lost bets it only grows, so the bets cost a constant factor at worst.

use alloc::vec::Vec;

use super::context::Context;
use super::memo::{Answer, Key};

const SMALLEST: usize = 32;
/// The number of cells from which a full table bets rather than grows.
const BET_FROM: usize = 4096;
const BETS_TO_LOSE: u8 = 3;
const VACANT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    key: Key,
    /// The number of positions that the rule keeps; zero for all of them.
    window: u32,
    answer: Answer,
}

#[derive(Default)]
pub(crate) struct Table {
    /// Empty, or a power of two long.
    cells: Vec<Entry>,
    /// Holds the entries while `cells` is rebuilt.
    spare: Vec<Entry>,
    count: usize,
    /// One more than the farthest position with an entry.
    limit: u32,
    /// No entry before this position will be needed again.
    released: u32,
    /// Entries before this position were dropped on a bet.
    wagered: u32,
    bets_lost: u8,
    /// The most memory that the cells have taken in this parse, in bytes.
    pub(crate) peak: usize,
}

impl Table {
    #[inline]
    pub(super) fn reset(&mut self) {
        self.clear();
        (self.released, self.wagered, self.bets_lost, self.peak) = (0, 0, 0, 0);
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.cells.clear();
        (self.count, self.limit) = (0, 0);
    }

    pub(super) fn stop_betting(&mut self) {
        self.bets_lost = BETS_TO_LOSE;
    }

    /// Declares that no position before `pos` will be looked up again.
    #[inline]
    pub(super) fn release(&mut self, pos: u32) {
        self.released = pos;
        if self.limit <= pos {
            self.clear();
        }
    }

    #[inline]
    pub(super) fn get(&mut self, key: Key, window: u32) -> Option<Answer> {
        if key.pos >= self.limit {
            return None;
        }
        if key.pos < self.wagered {
            self.wagered = 0;
            self.bets_lost += 1;
        }
        let entry = &self.cells[self.find(key, window)];
        (entry.key == key).then_some(entry.answer)
    }

    pub(super) fn insert(&mut self, key: Key, window: u32, answer: Answer) {
        let entry = Entry { key, window, answer };
        if self.count * 2 >= self.cells.len() {
            self.make_room(entry);
        }
        self.put(entry);
    }

    fn put(&mut self, entry: Entry) {
        let at = self.find(entry.key, entry.window);
        self.count += usize::from(self.cells[at].key.slot == VACANT);
        self.limit = self.limit.max(entry.key.pos + 1);
        self.cells[at] = entry;
    }

    /// The cell that has this key's place, or the vacant one where it would go.
    fn find(&self, key: Key, window: u32) -> usize {
        let wanted = place(key, window);
        let words = [wanted.pos, wanted.growth, wanted.context.stack, wanted.context.hooks];
        let mix = |hash: u64, word: u32| {
            (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let mut at = (words.into_iter().fold(mix(0, wanted.slot), mix) >> 32) as usize;
        loop {
            at &= self.cells.len() - 1;
            let other = self.cells[at].key;
            if other.slot == VACANT || (other.slot == key.slot && place(other, window) == wanted) {
                return at;
            }
            at += 1;
        }
    }

    /// Drops what is released and rebuilds the table, at most a quarter full.
    #[cold]
    fn make_room(&mut self, mut vacant: Entry) {
        let mut kept = core::mem::take(&mut self.spare);
        kept.reserve_exact(self.count);
        kept.extend(
            self.cells.iter().filter(|e| e.key.slot != VACANT && e.key.pos >= self.released),
        );
        if kept.len() * 4 > BET_FROM && self.bets_lost < BETS_TO_LOSE {
            let middle = kept.len() / 2;
            let horizon = kept.select_nth_unstable_by_key(middle, |entry| entry.key.pos).1.key.pos;
            kept.retain(|entry| entry.key.pos > horizon);
            self.wagered = self.wagered.max(horizon + 1);
        }
        vacant.key.slot = VACANT;
        self.clear();
        self.cells.resize((kept.len() * 4).next_power_of_two().max(SMALLEST), vacant);
        self.peak = self.peak.max((self.cells.len() + kept.len()) * size_of::<Entry>());
        kept.drain(..).for_each(|entry| self.put(entry));
        self.spare = kept;
    }
}

/// The part of a key that decides its cell. Keys in one cell of a window evict each other.
fn place(key: Key, window: u32) -> Key {
    match key.pos.checked_rem(window) {
        Some(pos) => Key { slot: key.slot, pos, growth: 0, context: Context::INITIAL },
        None => key,
    }
}
