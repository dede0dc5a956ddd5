//! What a parser can do with an allocator.

use alloc::vec::Vec;

use super::{Grammar, Parser, Rule};
use crate::fault::Fault;
use crate::hooks::Dispatch;
use crate::tree::build::{self, Build};
use crate::{FlatTree, ParseError, Trivia};

/// A generated rule that has a typed tree.
pub trait Typed: Rule {
    /// What the rule yields.
    type Output: Build;
}

/// What [`Parser::parse_recovering`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered<T> {
    /// The tree of what was sound, or `None` if an error lay in no item that can be given up.
    pub tree: Option<T>,
    /// Every error, in source order. It is empty exactly when the input is valid.
    pub errors: Vec<ParseError>,
}

impl<R: Rule, H> Parser<R, H>
where
    R::Kind: Dispatch<H>,
{
    /// Checks that the rule matches the whole input, and builds nothing.
    ///
    /// # Errors
    /// If it does not, or the parse meets a limit. [`ParseError::kind`] says which.
    pub fn recognize(&mut self, input: &str) -> Result<(), ParseError> {
        self.drive::<false, Vec<_>, _>(true, |driver, job| driver.run(job, input)).map(drop)
    }

    /// Parses the whole input into an untyped tree that borrows it.
    ///
    /// # Errors
    /// As for [`recognize`](Self::recognize), and if general rules can read it in several ways.
    pub fn parse_flat<'a>(&mut self, input: &'a str) -> Result<FlatTree<'a, R::Kind>, ParseError> {
        self.drive::<true, Vec<_>, _>(true, |driver, job| driver.run(job, input))?;
        Ok(self.driver.take_tree(input, R::Kind::program(), R::Kind::kind))
    }

    /// Takes the trivia of the latest parse. It is empty unless [`trivia`](Self::trivia) is on.
    pub fn take_trivia(&mut self) -> Trivia<R::Kind> {
        self.driver.take_trivia(R::Kind::program(), R::Kind::kind)
    }
}

impl<R: Typed, H> Parser<R, H>
where
    R::Kind: Dispatch<H>,
{
    /// Parses the whole input into a typed tree.
    ///
    /// # Errors
    /// As for [`recognize`](Self::recognize), and if general rules can read it in several ways.
    pub fn parse(&mut self, input: &str) -> Result<R::Output, ParseError> {
        self.drive::<true, Vec<_>, _>(true, |driver, job| driver.run(job, input))?;
        self.build(input)
    }

    /// Parses the start of the input, and also returns how many bytes matched.
    ///
    /// # Errors
    /// If the rule does not match there, the match has several readings, or the parse meets a limit.
    pub fn parse_prefix(&mut self, input: &str) -> Result<(R::Output, usize), ParseError> {
        let end = self.drive::<true, Vec<_>, _>(false, |driver, job| driver.run(job, input))?;
        Ok((self.build(input)?, end))
    }

    /// Parses the whole input, leaving out the broken items that `#[recover]` allows.
    pub fn parse_recovering(&mut self, input: &str) -> Recovered<R::Output> {
        let (has_tree, mut errors) =
            self.drive::<true, Vec<_>, _>(true, |driver, mut job| driver.recover(&mut job, input));
        let built = has_tree.then(|| self.build(input).map_err(|error| errors.push(error)));
        Recovered { tree: built.and_then(Result::ok), errors }
    }

    /// The typed form of the latest tree.
    #[inline]
    pub(crate) fn build(&self, input: &str) -> Result<R::Output, ParseError> {
        let (records, options) = (self.driver.records(), &self.driver.options);
        // A loop can make a tree of any height, which is then built and dropped by recursion.
        if !R::Kind::HAS_STD
            && let Some(pos) = build::deeper_than(options.max_depth, records)
        {
            let message = Fault::TooDeep.describe(options, R::Kind::program(), 0);
            return Err(ParseError::other(Fault::TooDeep.kind(), input, pos, message));
        }
        Ok(build::root(records, self.driver.names(), input))
    }
}
