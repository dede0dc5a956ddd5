//! Finds the repetitions in which a `$` after each item would release the most memo entries.
//!
//! Time is counted in entries stored, so what a memo holds at most is the longest time
//! between two releases. A repetition is ruled out once something around one of its items
//! has failed. That is only a sieve: what passes it still has to be tried.

use oopeg_gen::internal::probe::{Probe, Role};

/// A `$` has to save this many entries, and one part in this many of what is held with none added.
const LEAST_SAVING: u64 = 10;

/// A repetition as it is written, which macros and instances may have copied.
struct Candidate {
    probe: usize,
    /// When a `$` there would release entries, or `None` once it is ruled out.
    releases: Option<Vec<u64>>,
    /// The time spent within its items.
    covered: u64,
}

/// Where something has started.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    passed: usize,
    time: u64,
}

pub(super) struct Commits {
    candidates: Vec<Candidate>,
    /// For each probe of an item, its index in `candidates`.
    candidate_of: Vec<usize>,
    /// The candidates whose items have matched in this input, and have not been given back.
    passed: Vec<usize>,
    /// When an input starts or a `$` of the grammar releases entries.
    releases: Vec<u64>,
    now: u64,
    inputs: u64,
    /// Only accepted inputs count, since in the others everything fails.
    is_counting: bool,
}

/// The candidates that are left, and what the chosen ones have achieved.
pub(super) struct Ranking<'a> {
    /// The probe, the releases and the drawbacks of each.
    candidates: Vec<(usize, &'a [u64], u64)>,
    releases: Vec<u64>,
    /// The fewest entries that are worth a `$`.
    least_saving: u64,
}

/// A `$` that is worth trying.
pub(super) struct Proposal {
    /// The probe of the item that it follows.
    pub(super) probe: usize,
    /// The most entries that a full memo holds without it, and with it.
    pub(super) entries: [u64; 2],
    releases: Vec<u64>,
}

impl Commits {
    pub(super) fn new(probes: &[Probe]) -> Self {
        let (mut candidates, mut candidate_of) = (Vec::<Candidate>::new(), vec![0; probes.len()]);
        for (probe, item) in probes.iter().enumerate().filter(|(_, it)| it.role == Role::Item) {
            let known = candidates.iter().position(|other| probes[other.probe].spot == item.spot);
            candidate_of[probe] = known.unwrap_or_else(|| {
                candidates.push(Candidate { probe, releases: Some(Vec::new()), covered: 0 });
                candidates.len() - 1
            });
        }
        let (passed, releases) = (Vec::new(), Vec::new());
        Self { candidates, candidate_of, passed, releases, now: 0, inputs: 0, is_counting: false }
    }

    pub(super) fn start_input(&mut self, is_accepted: bool) {
        self.passed.clear();
        self.releases.push(self.now);
        self.inputs += u64::from(is_accepted);
        self.is_counting = is_accepted;
    }

    pub(super) fn store(&mut self) {
        self.now += u64::from(self.is_counting);
    }

    pub(super) fn pass_commit(&mut self) {
        self.releases.push(self.now);
    }

    pub(super) fn pass_item(&mut self, probe: u32, start: Mark) {
        let index = self.candidate_of[probe as usize];
        if self.is_counting
            && let Some(releases) = &mut self.candidates[index].releases
        {
            releases.push(self.now);
            self.candidates[index].covered += self.now - start.time;
            self.passed.push(index);
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { passed: self.passed.len(), time: self.now }
    }

    pub(super) fn fail(&mut self, start: Mark) {
        while self.passed.len() > start.passed
            && let Some(index) = self.passed.pop()
        {
            self.candidates[index].releases = None;
        }
    }

    pub(super) fn ranking(&self) -> Ranking<'_> {
        let left = self.candidates.iter().filter_map(|it| {
            let releases = it.releases.as_deref()?;
            let drawbacks = releases.len() as u64 + self.now.saturating_sub(it.covered);
            Some((it.probe, releases, drawbacks / self.inputs.max(1)))
        });
        let releases = [&self.releases[..], &[self.now]].concat();
        let least_saving = LEAST_SAVING.max(longest_gap(&releases) / LEAST_SAVING);
        Ranking { candidates: left.collect(), releases, least_saving }
    }
}

impl Ranking<'_> {
    /// Takes the best candidate that saves at least a quarter. Each passing of its `$` counts
    /// against it, as does each entry stored outside its items, so that a `$` after each
    /// statement beats one after each digit.
    pub(super) fn propose(&mut self) -> Option<Proposal> {
        let before = longest_gap(&self.releases);
        let proposal = |(index, &(probe, own, drawbacks)): (usize, &(usize, &[u64], u64))| {
            let mut releases = [&self.releases, own].concat();
            releases.sort();
            let after = longest_gap(&releases);
            let price = after + drawbacks;
            (before - after >= self.least_saving.max(before / 4)).then_some((
                price,
                index,
                Proposal { probe, entries: [before, after], releases },
            ))
        };
        let proposals = self.candidates.iter().enumerate().filter_map(proposal);
        let (_, index, best) = proposals.min_by_key(|&(price, ..)| price)?;
        self.candidates.remove(index);
        Some(best)
    }

    /// Lets later proposals build on one.
    pub(super) fn accept(&mut self, proposal: Proposal) {
        self.releases = proposal.releases;
    }
}

fn longest_gap(times: &[u64]) -> u64 {
    times.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0)
}
