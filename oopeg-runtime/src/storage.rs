//! Parsing in memory that the caller provides.

// Buffers forget how long their memory is lent for. Here they never leave the call that borrows it.
#![allow(unsafe_code)]

use core::fmt;
use core::mem::MaybeUninit;

use crate::ParseError;
use crate::driver::{Driver, Job};
use crate::engine::vm::Frame;
use crate::held::Held;
use crate::machine::buffer::Buffer;
use crate::machine::tape::Record;
use crate::machine::{CacheCell, Change};
use crate::tree::links::Links;

/// All the memory of a parse, for [`recognize_in`](crate::Parser::recognize_in) and
/// [`parse_flat_in`](crate::Parser::parse_flat_in). It may be a local or a `static`, and
/// serves any number of parses, of any grammars, one after another.
///
/// | size | counts | bytes each |
/// |---|---|--:|
/// | `TAPE` | nodes, including some that backtracking abandons; recognising needs none | 32 |
/// | `MEMO` | results that are remembered; too few cost time, and are never an error | 64 |
/// | `STACK` | entries of `@push`, and calls that change the hooks | 24 |
/// | `FRAMES` | rules and choices that are open while an error is located or a rule grows | 72 |
///
/// `oopeg profile` finds the sizes that suit your inputs. Where one is too small, a parse gives
/// [`ErrorKind::OutOfMemory`](crate::ErrorKind::OutOfMemory), and
/// [`exhausted`](ParseError::exhausted) says which.
pub struct Storage<
    const TAPE: usize,
    const MEMO: usize = 32,
    const STACK: usize = 16,
    const FRAMES: usize = 128,
> {
    tapes: [[MaybeUninit<Record>; TAPE]; 2],
    memo: [MaybeUninit<CacheCell>; MEMO],
    stack: [MaybeUninit<Change>; STACK],
    frames: [MaybeUninit<Frame>; FRAMES],
}

/// A part of a [`Storage`] that can be too small.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StoragePart {
    /// `TAPE`
    Tape,
    /// `STACK`
    Stack,
    /// `FRAMES`
    Frames,
}

impl<const TAPE: usize, const MEMO: usize, const STACK: usize, const FRAMES: usize>
    Storage<TAPE, MEMO, STACK, FRAMES>
{
    /// Makes storage. It needs no initial contents, so a `static` one takes no room in the program.
    pub const fn new() -> Self {
        Self {
            tapes: [[MaybeUninit::uninit(); TAPE]; 2],
            memo: [MaybeUninit::uninit(); MEMO],
            stack: [MaybeUninit::uninit(); STACK],
            frames: [MaybeUninit::uninit(); FRAMES],
        }
    }

    pub(crate) fn lend(&mut self) -> Loan<'_> {
        let [tape, spare] = &mut self.tapes;
        Loan { tape, spare, memo: &mut self.memo, stack: &mut self.stack, frames: &mut self.frames }
    }
}

impl<const TAPE: usize, const MEMO: usize, const STACK: usize, const FRAMES: usize> Default
    for Storage<TAPE, MEMO, STACK, FRAMES>
{
    fn default() -> Self {
        Self::new()
    }
}

impl<const TAPE: usize, const MEMO: usize, const STACK: usize, const FRAMES: usize> fmt::Debug
    for Storage<TAPE, MEMO, STACK, FRAMES>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Storage<{TAPE}, {MEMO}, {STACK}, {FRAMES}>")
    }
}

/// The parts of a storage, whatever their sizes.
pub(crate) struct Loan<'s> {
    tape: &'s mut [MaybeUninit<Record>],
    /// As long as `tape`. It takes the compacted copy, and whichever is then free takes the links.
    spare: &'s mut [MaybeUninit<Record>],
    memo: &'s mut [MaybeUninit<CacheCell>],
    stack: &'s mut [MaybeUninit<Change>],
    frames: &'s mut [MaybeUninit<Frame>],
}

impl<'s> Loan<'s> {
    /// Runs a job with the options of `owner`, and returns the nodes and links of its tree, if any.
    pub(crate) fn run(
        self,
        owner: &mut Driver,
        job: Job<'_>,
        input: &str,
    ) -> Result<(Held<'s, Record>, Links<'s>), ParseError> {
        let tree = job.tree;
        self.with_driver(owner, |driver| {
            driver.run(job, input)?;
            let mut records = core::mem::take(&mut driver.buffers.tape.records);
            if !tree {
                records.clear();
            }
            let mut links = driver.compactor.copy.split_off(0);
            Links::write(&records, &mut links).expect("links are smaller than records");
            // SAFETY: both lie in the loan.
            let (records, links) = unsafe { (records.into_lent(), links.into_lent()) };
            Ok((Held::Borrowed(records), Links::in_memory(links)))
        })
    }

    /// `work` must let no buffer out of the driver for longer than the loan.
    fn with_driver<T>(self, owner: &mut Driver, work: impl FnOnce(&mut Driver) -> T) -> T {
        let mut driver = Driver::new(owner.options);
        driver.options.trivia = false;
        // SAFETY: the driver ends with this call.
        unsafe {
            driver.buffers.tape.records = Buffer::over(self.tape);
            driver.compactor.copy = Buffer::over(self.spare);
            driver.buffers.memo.cache.cells = Buffer::over(self.memo);
            driver.buffers.history.changes = Buffer::over(self.stack);
            driver.buffers.growing = Buffer::over(self.frames).split_off(0);
        }
        let result = work(&mut driver);
        owner.costs = driver.costs;
        result
    }
}

/// Makes a tree and locates an error, in storage whose sizes are known only now.
#[cfg(feature = "alloc")]
pub(crate) fn rehearse(
    owner: &mut Driver,
    mut job: Job<'_>,
    input: &str,
    [tape, memo, stack, frames]: [usize; 4],
) -> Result<(), ParseError> {
    use alloc::boxed::Box;
    let loan = Loan {
        tape: &mut Box::new_uninit_slice(tape),
        spare: &mut Box::new_uninit_slice(tape),
        memo: &mut Box::new_uninit_slice(memo),
        stack: &mut Box::new_uninit_slice(stack),
        frames: &mut Box::new_uninit_slice(frames),
    };
    loan.with_driver(owner, |driver| {
        if job.is_general() {
            return driver.run(job, input).map(drop);
        }
        driver.locate(&mut job, input)?;
        job.undo_hooks();
        let locating = driver.costs.steps;
        let outcome = driver.run(job, input).map(drop);
        driver.costs.steps += locating;
        outcome
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sizes_are_as_documented() {
        assert_eq!(size_of::<Storage<1, 0, 0, 0>>(), 32);
        assert_eq!(size_of::<Storage<0, 1, 0, 0>>(), 64);
        assert_eq!(size_of::<Storage<0, 0, 1, 0>>(), 24);
        assert_eq!(size_of::<Storage<0, 0, 0, 1>>(), 72);
    }
}
