//! Finds the calls that ask for a result again, and the window that would still hold it.
//!
//! A window of `n` keeps a result at its position modulo `n`. So the result is sure to be
//! there if every result of the rule stored since is less than `n` bytes away.

/// What a memo that drops nothing would hold for one input.
#[derive(Default)]
pub(super) struct Repeats {
    /// For each position, one more than the index of its latest result, or zero.
    latest: Vec<u32>,
    /// In the order in which they were stored.
    results: Vec<Stored>,
    /// For each rule.
    extremes: Vec<Extremes>,
}

struct Stored {
    rule: u32,
    cost: u32,
    /// As in `latest`, for the result before it at its position.
    earlier: u32,
}

/// The results of a rule, as index and position, that lie below all later ones, and above them.
#[derive(Clone, Default)]
struct Extremes {
    lowest: Vec<(u32, u32)>,
    highest: Vec<(u32, u32)>,
}

/// A call whose result is known already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Repeat {
    /// A window of this size, or any larger, has kept the result.
    pub(super) window: u32,
    /// The work that went into it.
    pub(super) cost: u32,
}

impl Repeats {
    pub(super) fn reset(&mut self, rules: usize, length: usize) {
        self.results.clear();
        self.latest.clear();
        self.latest.resize(length + 1, 0);
        self.extremes.clear();
        self.extremes.resize(rules, Extremes::default());
    }

    pub(super) fn store(&mut self, rule: usize, pos: usize, cost: u64) {
        let Ok(number) = u32::try_from(self.results.len() + 1) else { return };
        let earlier = std::mem::replace(&mut self.latest[pos], number);
        let cost = cost.try_into().unwrap_or(u32::MAX);
        self.results.push(Stored { rule: rule as u32, cost, earlier });
        let (Extremes { lowest, highest }, pos) = (&mut self.extremes[rule], pos as u32);
        while lowest.pop_if(|&mut (_, other)| other >= pos).is_some() {}
        while highest.pop_if(|&mut (_, other)| other <= pos).is_some() {}
        lowest.push((number - 1, pos));
        highest.push((number - 1, pos));
    }

    pub(super) fn find(&self, rule: usize, pos: usize) -> Option<Repeat> {
        let mut index = self.latest[pos].checked_sub(1)?;
        while self.results[index as usize].rule != rule as u32 {
            index = self.results[index as usize].earlier.checked_sub(1)?;
        }
        let distance = |extremes: &[(u32, u32)]| {
            let since = extremes.partition_point(|&(other, _)| other < index);
            extremes[since].1.abs_diff(pos as u32)
        };
        let Extremes { lowest, highest } = &self.extremes[rule];
        let window = distance(lowest).max(distance(highest)) + 1;
        Some(Repeat { window, cost: self.results[index as usize].cost })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_window_spans_what_the_same_rule_has_stored_since() {
        let mut repeats = Repeats::default();
        repeats.reset(2, 100);
        for (rule, pos) in [(0, 90), (0, 10), (0, 14), (1, 10), (1, 70), (0, 3), (0, 12)] {
            repeats.store(rule, pos, pos as u64);
        }
        let window = |rule, pos| repeats.find(rule, pos).map(|repeat| repeat.window);
        assert_eq!([12, 3, 14, 10, 90].map(|pos| window(0, pos)), [1, 10, 12, 8, 88].map(Some));
        assert_eq!((window(1, 10), window(1, 14), window(0, 0)), (Some(61), None, None));
        assert_eq!(repeats.find(0, 14).unwrap().cost, 14);
    }
}
