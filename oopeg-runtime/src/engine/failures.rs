//! The farthest failure, and what was expected there.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::program::Program;
use crate::{Location, ParseError};

/// Something that an error may mention.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Want {
    /// A string of the program.
    Name(u32),
    /// A string of the program, for what a `!` excludes.
    Not(u32),
    /// Text from the stack.
    Text(String),
    End,
}

pub(crate) struct Failures {
    pub(crate) farthest: usize,
    /// Whether what is expected is gathered, as well as where.
    gathering: bool,
    wants: BTreeSet<Want>,
}

impl Failures {
    /// Finds only the position.
    pub(crate) fn locate() -> Self {
        Self { farthest: 0, gathering: false, wants: BTreeSet::new() }
    }

    /// Gathers what is expected, given that the parse gets at least as far as `pos`.
    pub(crate) fn gather_from(pos: usize) -> Self {
        Self { farthest: pos, gathering: true, wants: BTreeSet::new() }
    }

    /// Whether the names of failures at `pos` may be needed.
    #[inline]
    pub(super) fn gathers_at(&self, pos: usize) -> bool {
        self.gathering && pos >= self.farthest
    }

    #[inline]
    pub(super) fn reach(&mut self, pos: usize) {
        if pos > self.farthest {
            self.farthest = pos;
            if self.gathering {
                self.wants.clear();
            }
        }
    }

    /// Adds to what is expected at the farthest position.
    pub(super) fn add(&mut self, want: Want) {
        self.wants.insert(want);
    }

    /// Words the error. `location` is that of the farthest position.
    pub(crate) fn error(&self, program: &Program, input: &str, location: Location) -> ParseError {
        let (mut expected, mut forbidden) = (Vec::new(), Vec::new());
        let names = |name: u32| program.string(name).lines().map(String::from);
        for want in &self.wants {
            match want {
                Want::End | Want::Not(0) => expected.push("end of input".into()),
                Want::Name(name) => expected.extend(names(*name)),
                Want::Not(name) => forbidden.extend(names(*name)),
                Want::Text(text) => expected.push(format!("`{}`", text.escape_debug())),
            }
        }
        ParseError::syntax(input, self.farthest, location, expected, forbidden)
    }
}
