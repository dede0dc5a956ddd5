//! The reusable parser of a generated rule.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::driver::{Driver, Fast, Job};
use crate::engine::program::Program;
use crate::hooks::{Dispatch, Journal};
use crate::machine::{RuleFn, State};
use crate::tree::build::{self, Build};
use crate::{FlatTree, ParseError, Trivia};

/// Implemented by the generated `NodeKind`, which stands for its grammar.
pub trait Grammar: Sized {
    /// The grammar as written, for the engine.
    fn program() -> &'static Program;

    /// The kind with this index in the program.
    fn kind(index: usize) -> Self;
}

/// A generated rule that a parse can start from.
pub trait Rule {
    /// What the rule yields.
    type Output: Build;
    /// The grammar's `NodeKind`.
    type Kind: Grammar;
    /// The rule's first instruction in the program.
    const ENTRY: u32;

    /// The compiled rule.
    fn run<const TREE: bool>(state: &mut State<'_>, pos: usize) -> Option<usize>;
}

/// What [`Parser::parse_recovering`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered<T> {
    /// The tree of what was sound, or `None` if an error lay in no item that can be given up.
    pub tree: Option<T>,
    /// Every error, in source order. It is empty exactly when the input is valid.
    pub errors: Vec<ParseError>,
}

/// A parser for the rule `R`, with the hooks `H`. Get one from `R::parser()`.
///
/// It holds the options and keeps its memory, so using it for many inputs
/// allocates nothing but their trees.
pub struct Parser<R, H = ()> {
    driver: Driver,
    hooks: H,
    rule: PhantomData<fn() -> R>,
}

/// Makes a parser. One that is `disposable` frees memory as early as it can.
#[inline]
pub fn parser<R, H>(hooks: H, disposable: bool) -> Parser<R, H> {
    let mut driver = Driver::default();
    driver.disposable = disposable;
    Parser { driver, hooks, rule: PhantomData }
}

impl<R, H> Parser<R, H> {
    /// Sets how many recursive calls of rules may be open at once. One level of
    /// brackets usually takes one or two. The default is 20,000.
    ///
    /// Deeper input gives [`ErrorKind::TooDeep`](crate::ErrorKind::TooDeep).
    #[must_use]
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.driver.max_depth = depth;
        self
    }

    /// Sets whether a parse keeps the nodes made inside `_`, for
    /// [`take_trivia`](Self::take_trivia). That takes a second, slower pass.
    #[must_use]
    pub fn trivia(mut self, keep: bool) -> Self {
        self.driver.trivia = keep;
        self
    }

    /// The work of the latest parse: recursive calls, plus evaluations of memoized rules.
    ///
    /// It is for comparing inputs and grammars, and may differ between versions.
    pub fn steps(&self) -> u64 {
        self.driver.steps
    }

    /// The most memory that the memo held during the latest parse, in bytes.
    pub fn memo_bytes(&self) -> usize {
        self.driver.memo_bytes
    }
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
    /// Parses the whole input into a typed tree.
    ///
    /// # Errors
    /// If the rule does not match it.
    pub fn parse(&mut self, input: &str) -> Result<R::Output, ParseError> {
        self.drive::<true, _>(true, |driver, job| driver.run(job, input))?;
        Ok(build::root(self.driver.records(), input))
    }

    /// Checks that the rule matches the whole input, and builds nothing.
    ///
    /// # Errors
    /// If it does not.
    pub fn recognize(&mut self, input: &str) -> Result<(), ParseError> {
        self.drive::<false, _>(true, |driver, job| driver.run(job, input)).map(drop)
    }

    /// Parses the whole input into an untyped tree that borrows it.
    ///
    /// # Errors
    /// If the rule does not match it.
    pub fn parse_flat<'a>(&mut self, input: &'a str) -> Result<FlatTree<'a, R::Kind>, ParseError> {
        self.drive::<true, _>(true, |driver, job| driver.run(job, input))?;
        Ok(FlatTree::new(self.driver.take_records(), input, R::Kind::program(), R::Kind::kind))
    }

    /// Parses the start of the input, and also returns how many bytes matched.
    ///
    /// # Errors
    /// If the rule does not match there.
    pub fn parse_prefix(&mut self, input: &str) -> Result<(R::Output, usize), ParseError> {
        let end = self.drive::<true, _>(false, |driver, job| driver.run(job, input))?;
        Ok((build::root(self.driver.records(), input), end))
    }

    /// Parses the whole input, leaving out the broken items that `#[recover]` allows.
    pub fn parse_recovering(&mut self, input: &str) -> Recovered<R::Output> {
        let (has_tree, errors) =
            self.drive::<true, _>(true, |driver, job| driver.recover(job, input));
        Recovered { tree: has_tree.then(|| build::root(self.driver.records(), input)), errors }
    }

    /// Takes the trivia of the latest parse. It is empty unless [`trivia`](Self::trivia) is on.
    pub fn take_trivia(&mut self) -> Trivia<R::Kind> {
        Trivia::new(self.driver.take_aside(), R::Kind::program(), R::Kind::kind)
    }

    #[inline]
    fn drive<const TREE: bool, T>(
        &mut self,
        whole: bool,
        run: impl FnOnce(&mut Driver, Job<'_>) -> T,
    ) -> T {
        let dispatch = R::Kind::kind(0);
        let mut journal = Journal::new(&dispatch, &mut self.hooks);
        let fast = Fast::Compiled(R::run::<TREE> as RuleFn);
        let program = R::Kind::program();
        run(
            &mut self.driver,
            Job { fast, program, entry: R::ENTRY, tree: TREE, whole, host: journal.host() },
        )
    }
}

impl<R, H> fmt::Debug for Parser<R, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser")
            .field("max_depth", &self.driver.max_depth)
            .field("trivia", &self.driver.trivia)
            .finish_non_exhaustive()
    }
}
