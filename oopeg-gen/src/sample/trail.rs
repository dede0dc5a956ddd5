//! The decisions that have been taken, and how far back to go from a dead end.

use std::collections::VecDeque;

use super::random::Random;
use super::writer::State;

/// How many decisions can be taken back.
const KEPT: usize = 1 << 16;

pub(super) struct Trail<'s> {
    /// The state before each decision, and the length of the text then. It is never empty.
    kept: VecDeque<(State<'s>, usize)>,
    forgotten: usize,
    /// How many of 16 decisions are wild.
    pub(super) wildness: u64,
    /// Whether the next one is.
    is_forced: bool,
}

impl<'s> Trail<'s> {
    pub(super) fn new(first: State<'s>) -> Self {
        Self { kept: [(first, 0)].into(), forgotten: 0, wildness: 0, is_forced: false }
    }

    /// How many decisions there have been.
    pub(super) fn len(&self) -> usize {
        self.forgotten + self.kept.len()
    }

    /// How many of them were taken before the text went past `offset`.
    pub(super) fn len_at(&self, offset: usize) -> usize {
        self.forgotten + self.kept.partition_point(|&(_, length)| length <= offset)
    }

    /// Notes a decision, and says whether it is to be wild.
    pub(super) fn note(&mut self, state: State<'s>, length: usize, random: &mut Random) -> bool {
        if self.kept.len() == KEPT {
            self.kept.pop_front();
            self.forgotten += 1;
        }
        self.kept.push_back((state, length));
        std::mem::take(&mut self.is_forced) || random.chance(self.wildness, 16)
    }

    /// Takes back all but `count` decisions, and gives the state and the length of the text then.
    pub(super) fn back_to(&mut self, count: usize, is_wild: bool) -> (State<'s>, usize) {
        let at = count.saturating_sub(self.forgotten).min(self.kept.len() - 1);
        let before = self.kept[at].clone();
        self.kept.truncate(at.max(1));
        self.is_forced = is_wild;
        before
    }
}

/// Counts the failures since one last lay further on than all before it.
#[derive(Default)]
pub(super) struct Streak {
    pub(super) furthest: usize,
    pub(super) count: u64,
}

impl Streak {
    pub(super) fn fail_at(&mut self, offset: usize) {
        self.count = if offset > self.furthest { 1 } else { self.count + 1 };
        self.furthest = self.furthest.max(offset);
    }

    /// How many decisions to take back. Most steps back are short, but every 2ⁿth failure may
    /// take back 2ⁿ, so no early mistake is kept for good.
    pub(super) fn retreat(&self, random: &mut Random) -> usize {
        let most = 1 << self.count.trailing_zeros().min(24);
        most - random.index(most / 2)
    }
}
