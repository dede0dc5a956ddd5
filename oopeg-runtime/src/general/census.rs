//! Walks all of a forest: to count its readings, and to find where they differ.

use alloc::vec::Vec;
use core::fmt;

use super::chart::{Chart, NONE};

/// How many readings an input has. It is never zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// So many.
    Exactly(u128),
    /// Finitely many, but more than a `u128` holds.
    Vast,
    /// There is no end of them, as a rule can derive itself without matching anything more.
    Infinite,
}

impl Count {
    fn combine(self, other: Self, with: fn(u128, u128) -> Option<u128>) -> Self {
        match (self, other) {
            (Self::Exactly(a), Self::Exactly(b)) => with(a, b).map_or(Self::Vast, Self::Exactly),
            _ => self.max(other),
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(count) => count.fmt(f),
            Self::Vast => f.pad("more than 10^38"),
            Self::Infinite => f.pad("infinitely many"),
        }
    }
}

/// The nodes below `root`, each after those that it is made of unless they lie on a cycle.
pub(super) fn below(chart: &mut Chart, root: u32) -> Vec<u32> {
    let (mut order, mut pending) = (Vec::new(), alloc::vec![(root, false)]);
    let mut is_met: Vec<bool> = Vec::new();
    while let Some((node, is_done)) = pending.pop() {
        is_met.resize(chart.nodes.len(), false);
        if is_done {
            order.push(node);
        } else if !core::mem::replace(&mut is_met[node as usize], true) {
            chart.open(node);
            pending.push((node, true));
            let parts = chart.families(node).flat_map(|family| [family.left, family.right]);
            let is_new = |&part: &u32| part != NONE && is_met.get(part as usize) != Some(&true);
            pending.extend(parts.filter(is_new).map(|part| (part, false)));
        }
    }
    order
}

pub(super) fn count(chart: &mut Chart) -> Count {
    let order = below(chart, chart.root);
    // A node that is needed before it has been counted lies on a cycle.
    let mut counts = alloc::vec![Count::Infinite; chart.nodes.len()];
    for node in order {
        let of = |part: u32| counts.get(part as usize).copied().unwrap_or(Count::Exactly(1));
        let each =
            chart.families(node).map(|it| of(it.left).combine(of(it.right), u128::checked_mul));
        let sum = each.reduce(|sum, count| sum.combine(count, u128::checked_add));
        counts[node as usize] = sum.unwrap_or(Count::Exactly(1));
    }
    counts[chart.root as usize]
}
