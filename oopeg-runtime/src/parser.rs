//! The reusable parser of a generated rule, and what it can do with no allocator.

#[cfg(feature = "alloc")]
mod heap;

use core::fmt;
use core::marker::PhantomData;

use crate::driver::{Driver, Fast, Job, Options};
use crate::engine::program::Program;
use crate::hooks::{Checkpoints, Dispatch, Earliest, Journal};
use crate::machine::{RuleFn, State};
use crate::options::parser_options;
use crate::{FlatTree, ParseError, Storage};
#[cfg(feature = "alloc")]
pub use heap::{Recovered, Typed};

/// Implemented by the generated `NodeKind`, which stands for its grammar.
pub trait Grammar: Sized {
    /// Whether the code was generated for `std`, where the call stack grows as needed.
    const HAS_STD: bool;

    /// The grammar as written, for the engine.
    fn program() -> &'static Program;

    /// The kind with this index in the program.
    fn kind(index: usize) -> Self;
}

/// A generated rule that a parse can start from.
pub trait Rule {
    /// The grammar's `NodeKind`.
    type Kind: Grammar;
    /// The rule's first instruction in the program, or for a general rule its nonterminal.
    const ENTRY: u32;
    /// The productions, if the rule is general. It is then not compiled.
    #[cfg(feature = "general")]
    const GENERAL: Option<&'static crate::engine::cfg::Cfg> = None;

    /// The compiled rule.
    fn run<const TREE: bool>(state: &mut State<'_>, pos: usize) -> Option<usize>;
}

/// A parser for the rule `R`, with the hooks `H`. Get one from `R::parser()`.
///
/// It holds the options and keeps its memory, so using it for many inputs
/// allocates nothing but their trees.
pub struct Parser<R, H = ()> {
    pub(crate) driver: Driver,
    pub(crate) hooks: H,
    rule: PhantomData<fn() -> R>,
}

/// Makes a parser. One that is `disposable` frees memory as early as it can.
#[inline]
pub fn parser<R: Rule, H>(hooks: H, disposable: bool) -> Parser<R, H> {
    let mut driver = Driver::new(Options::new(R::Kind::HAS_STD));
    driver.disposable = disposable;
    Parser { driver, hooks, rule: PhantomData }
}

impl<R, H> Parser<R, H> {
    parser_options!();
}

impl<R, H> Parser<R, &mut H> {
    /// The hooks. A successful parse leaves them in its final state, and a failed
    /// one as it found them.
    pub fn hooks(&mut self) -> &mut H {
        self.hooks
    }
}

impl<R: Rule, H> Parser<R, H>
where
    R::Kind: Dispatch<H>,
{
    /// Checks that the rule matches the whole input, with no memory but `storage` and the call stack.
    ///
    /// # Errors
    /// If it does not, or the storage is too small. A syntax error has its position, but does not
    /// say what was expected.
    pub fn recognize_in<
        const TAPE: usize,
        const MEMO: usize,
        const STACK: usize,
        const FRAMES: usize,
    >(
        &mut self,
        storage: &mut Storage<TAPE, MEMO, STACK, FRAMES>,
        input: &str,
    ) -> Result<(), ParseError> {
        let loan = storage.lend();
        self.drive::<false, Earliest<_>, _>(true, |driver, job| loan.run(driver, job, input))?;
        Ok(())
    }

    /// Parses the whole input into an untyped tree that lies in `storage`.
    ///
    /// # Errors
    /// As for [`recognize_in`](Self::recognize_in).
    pub fn parse_flat_in<
        'a,
        const TAPE: usize,
        const MEMO: usize,
        const STACK: usize,
        const FRAMES: usize,
    >(
        &mut self,
        storage: &'a mut Storage<TAPE, MEMO, STACK, FRAMES>,
        input: &'a str,
    ) -> Result<FlatTree<'a, R::Kind>, ParseError> {
        let loan = storage.lend();
        let parts =
            self.drive::<true, Earliest<_>, _>(true, |driver, job| loan.run(driver, job, input))?;
        Ok(FlatTree::new(parts, input, R::Kind::program(), R::Kind::kind))
    }

    /// What calls the hooks. Any kind will do.
    #[inline]
    pub(crate) fn dispatch() -> R::Kind {
        R::Kind::kind(0)
    }

    #[inline]
    pub(crate) fn drive<const TREE: bool, C, T>(
        &mut self,
        whole: bool,
        run: impl FnOnce(&mut Driver, Job<'_>) -> T,
    ) -> T
    where
        C: Checkpoints<<R::Kind as Dispatch<H>>::Checkpoint>,
    {
        let dispatch = Self::dispatch();
        let mut journal = Journal::<_, _, C>::new(&dispatch, &mut self.hooks);
        let fast = Fast::Compiled(R::run::<TREE> as RuleFn);
        #[cfg(feature = "general")]
        let fast = R::GENERAL.map_or(fast, Fast::General);
        let program = R::Kind::program();
        run(
            &mut self.driver,
            Job { fast, program, entry: R::ENTRY, tree: TREE, whole, host: journal.host() },
        )
    }
}

impl<R, H> fmt::Debug for Parser<R, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("options", &self.driver.options).finish_non_exhaustive()
    }
}
