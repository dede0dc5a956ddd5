//! The parser's side of a user's hooks.

/// The answer of a hook that is used as a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scan {
    /// The first so many bytes of the remaining input match.
    Match(usize),
    /// There is no match here.
    Fail,
    /// The input ends too early to tell. Where no more can come, this is a failure.
    NeedMore,
}

impl From<Option<usize>> for Scan {
    fn from(length: Option<usize>) -> Self {
        length.map_or(Self::Fail, Self::Match)
    }
}

/// The answer of a hook of `@reflect`: an extension, or why there can be none.
#[cfg(feature = "general")]
pub type Reflected = Result<crate::general::Reflection, alloc::string::String>;

/// Calls the hooks `H` of one grammar by number.
pub trait Dispatch<H> {
    /// A state of the hooks.
    type Checkpoint: PartialEq;
    /// Whether there are any hooks to call.
    const PRESENT: bool = true;

    /// The present state.
    fn checkpoint(&self, hooks: &H) -> Self::Checkpoint;

    /// Returns to an earlier state.
    fn rollback(&self, hooks: &mut H, checkpoint: Self::Checkpoint);

    /// Calls a hook. One that tests a text answers `Match(0)` to accept it.
    fn call(&self, hooks: &mut H, hook: u16, text: &str) -> Scan;

    /// Calls a hook of `@reflect`. A grammar that has none is never asked.
    #[cfg(feature = "general")]
    fn reflect(&self, _: &H, _: u16, _: &crate::FlatTree<'_>) -> Reflected {
        Err("the grammar reflects nothing".into())
    }
}

impl<G> Dispatch<()> for G {
    type Checkpoint = ();
    const PRESENT: bool = false;

    fn checkpoint(&self, (): &()) {}

    fn rollback(&self, (): &mut (), (): ()) {}

    fn call(&self, (): &mut (), _: u16, _: &str) -> Scan {
        Scan::Fail
    }
}

/// Hooks with their type erased, and a record of the calls that changed them.
pub(crate) trait Host {
    /// Calls a hook, and says whether that changed the state. A refusal never does.
    fn call(&mut self, hook: u16, text: &str) -> (Scan, bool);

    #[cfg(feature = "general")]
    fn reflect(&self, hook: u16, tree: &crate::FlatTree<'_>) -> Reflected;

    /// Makes a call again that is known to change the state.
    fn repeat(&mut self, hook: u16, text: &str);

    /// Undoes all but the first `kept` changes, or all of them. Returns how many are left.
    fn undo(&mut self, kept: usize) -> usize;
}

/// The states of the hooks before the calls that changed them.
pub(crate) trait Checkpoints<C>: Default {
    fn note(&mut self, before: C);

    /// Forgets all but at most `kept` changes. Returns how many are left, and the state to return to.
    fn keep(&mut self, kept: usize) -> (usize, Option<C>);
}

#[cfg(feature = "alloc")]
impl<C> Checkpoints<C> for alloc::vec::Vec<C> {
    fn note(&mut self, before: C) {
        self.push(before);
    }

    fn keep(&mut self, kept: usize) -> (usize, Option<C>) {
        (kept, self.drain(kept.min(self.len())..).next())
    }
}

/// Keeps only the first state, and so needs no memory. Every step back starts again from there.
pub(crate) struct Earliest<C> {
    state: Option<C>,
    changes: usize,
}

impl<C> Default for Earliest<C> {
    fn default() -> Self {
        Self { state: None, changes: 0 }
    }
}

impl<C> Checkpoints<C> for Earliest<C> {
    fn note(&mut self, before: C) {
        self.state.get_or_insert(before);
        self.changes += 1;
    }

    fn keep(&mut self, kept: usize) -> (usize, Option<C>) {
        if kept >= self.changes { (kept, None) } else { (0, core::mem::take(self).state) }
    }
}

pub(crate) struct Journal<'a, D, H, C> {
    dispatch: &'a D,
    hooks: &'a mut H,
    checkpoints: C,
}

impl<'a, D: Dispatch<H>, H, C: Checkpoints<D::Checkpoint>> Journal<'a, D, H, C> {
    pub(crate) fn new(dispatch: &'a D, hooks: &'a mut H) -> Self {
        Self { dispatch, hooks, checkpoints: C::default() }
    }

    pub(crate) fn host(&mut self) -> Option<&mut dyn Host> {
        if D::PRESENT { Some(self) } else { None }
    }
}

impl<D: Dispatch<H>, H, C: Checkpoints<D::Checkpoint>> Host for Journal<'_, D, H, C> {
    fn call(&mut self, hook: u16, text: &str) -> (Scan, bool) {
        let before = self.dispatch.checkpoint(self.hooks);
        let answer = self.dispatch.call(self.hooks, hook, text);
        if self.dispatch.checkpoint(self.hooks) == before {
            return (answer, false);
        }
        let accepted = matches!(answer, Scan::Match(_));
        if accepted {
            self.checkpoints.note(before);
        } else {
            self.dispatch.rollback(self.hooks, before);
        }
        (answer, accepted)
    }

    #[cfg(feature = "general")]
    fn reflect(&self, hook: u16, tree: &crate::FlatTree<'_>) -> Reflected {
        self.dispatch.reflect(self.hooks, hook, tree)
    }

    fn repeat(&mut self, hook: u16, text: &str) {
        self.checkpoints.note(self.dispatch.checkpoint(self.hooks));
        self.dispatch.call(self.hooks, hook, text);
    }

    fn undo(&mut self, kept: usize) -> usize {
        let (left, checkpoint) = self.checkpoints.keep(kept);
        if let Some(checkpoint) = checkpoint {
            self.dispatch.rollback(self.hooks, checkpoint);
        }
        left
    }
}
