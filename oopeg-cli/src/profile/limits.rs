//! Finds the storage, depth and steps that the inputs need, by parsing within guesses and
//! raising whichever one is exceeded.

use oopeg_runtime::{ErrorKind, StoragePart};

use super::progress::Progress;
use super::{Sample, Variant};

/// The places of a storage's sizes.
const TAPE: usize = 0;
const MEMO: usize = 1;
const STACK: usize = 2;
const FRAMES: usize = 3;
/// A memo of this many entries is the measure for smaller ones, and the largest that is advised.
const ROOMY: usize = 1 << 12;
/// A smaller memo may cost a quarter more steps, and this many.
const SPARE_STEPS: u64 = 32;

#[derive(Clone, Copy, Default)]
pub(super) struct Limits {
    /// The parameters of a `Storage`.
    pub(super) storage: [usize; 4],
    pub(super) depth: usize,
    pub(super) steps: u64,
}

/// A parse has met a limit that is not to be raised, such as that on steps.
struct NoVerdict;

/// A parse that the limits have to allow.
#[derive(Clone, Copy)]
struct Case<'a> {
    variant: &'a Variant<'a>,
    sample: &'a Sample,
}

#[derive(Clone, Copy)]
enum Memory {
    Heap,
    Fixed,
}

impl Limits {
    /// What suffices for every sample in every variant, if there are samples and each can be
    /// parsed in fixed storage within its step limit.
    pub(super) fn find(
        variants: &[&Variant<'_>],
        samples: &[Sample],
        progress: &Progress,
    ) -> Option<Self> {
        let (mut limits, mut allowance) = (Self::default(), 0);
        // Another memo keeps other nodes on the tape, so what came before it is tried again.
        let mut unchecked = samples.len();
        for (index, sample) in samples.iter().enumerate().cycle() {
            if index == 0 {
                progress.begin("sizing storage", samples.len());
            }
            progress.advance();
            let memo = limits.storage[MEMO];
            for variant in variants {
                limits.admit(Case { variant, sample }, &mut allowance).ok()?;
            }
            unchecked = if limits.storage[MEMO] == memo { unchecked - 1 } else { samples.len() };
            if unchecked == 0 {
                return Some(limits.with_margin());
            }
        }
        None
    }

    /// Makes room for a case. The `allowance` of steps is that of the slowest case so far.
    fn admit(&mut self, case: Case<'_>, allowance: &mut u64) -> Result<(), NoVerdict> {
        self.fit(case, case.sample.max_steps, Memory::Heap)?;
        if self.fits_within(case, *allowance) {
            return Ok(());
        }
        let memo = std::mem::replace(&mut self.storage[MEMO], ROOMY);
        let steps = self.fit(case, case.sample.max_steps, Memory::Fixed)?;
        *allowance = (steps + steps / 4 + SPARE_STEPS).max(*allowance);
        self.storage[MEMO] = memo;
        while self.storage[MEMO] < ROOMY && !self.fits_within(case, *allowance) {
            self.storage[MEMO] = (self.storage[MEMO] * 2).max(1);
        }
        Ok(())
    }

    /// As `fit` in fixed storage, but changes nothing if the parse is too slow.
    fn fits_within(&mut self, case: Case<'_>, allowance: u64) -> bool {
        let mut tried = *self;
        let fits = tried.fit(case, allowance, Memory::Fixed).is_ok_and(|steps| steps <= allowance);
        if fits {
            *self = tried;
        }
        fits
    }

    /// Raises the depth and the sizes until a parse comes to a verdict, and returns its steps.
    fn fit(&mut self, case: Case<'_>, max_steps: u64, memory: Memory) -> Result<u64, NoVerdict> {
        let input = &case.sample.source;
        loop {
            let mut parser = case.variant.parser().max_steps(max_steps).max_depth(self.depth);
            let outcome = match memory {
                Memory::Heap => parser.parse_flat(input).map(|tree| self.hold(tree.nodes().len())),
                Memory::Fixed => parser.rehearse(input, self.storage),
            };
            let Some(error) = outcome.err().filter(|error| error.kind() != ErrorKind::Syntax)
            else {
                self.steps = self.steps.max(parser.steps());
                return Ok(parser.steps());
            };
            let exceeded = match (error.kind(), error.exhausted()) {
                (ErrorKind::TooDeep, _) => &mut self.depth,
                (_, Some(StoragePart::Tape)) => &mut self.storage[TAPE],
                (_, Some(StoragePart::Stack)) => &mut self.storage[STACK],
                (_, Some(StoragePart::Frames)) => &mut self.storage[FRAMES],
                _ => return Err(NoVerdict),
            };
            *exceeded = raised(*exceeded);
        }
    }

    /// Spares the rehearsals that a tape shorter than the tree would fail.
    fn hold(&mut self, nodes: usize) {
        while self.storage[TAPE] < nodes {
            self.storage[TAPE] = raised(self.storage[TAPE]);
        }
    }

    /// A compiled parser counts depth and steps a little differently from the engine.
    fn with_margin(self) -> Self {
        let steps = (self.steps * 2).next_power_of_two();
        Self { depth: raised(self.depth + 1), steps, ..self }
    }
}

/// The next round number, which is at most a quarter more: 8, 10, 12, 14, 16, 20 and so on.
fn raised(size: usize) -> usize {
    (size + 1).next_multiple_of(1 << (size.max(4).ilog2() - 2))
}
