//! The farthest failure, and what was expected there.

#[cfg(feature = "alloc")]
use alloc::{collections::BTreeSet, format, string::String, vec::Vec};

#[cfg(feature = "alloc")]
use super::program::Program;
#[cfg(feature = "alloc")]
use crate::{Location, ParseError};

/// Something that an error may mention.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Want {
    /// A string of the program.
    Name(u32),
    /// A string of the program, for what a `!` excludes.
    Not(u32),
    /// Text from the stack.
    #[cfg(feature = "alloc")]
    Text(String),
    Start,
    End,
}

/// By default it finds only the position.
#[derive(Default)]
pub(crate) struct Failures {
    pub(crate) farthest: usize,
    /// What is expected there, if that is gathered.
    #[cfg(feature = "alloc")]
    wants: Option<BTreeSet<Want>>,
}

#[cfg(not(feature = "alloc"))]
impl Failures {
    pub(super) fn gathers_at(&self, _: usize) -> bool {
        false
    }

    pub(super) fn reach(&mut self, pos: usize) {
        self.farthest = self.farthest.max(pos);
    }

    pub(super) fn add(&mut self, _: Want) {}
}

#[cfg(feature = "alloc")]
impl Failures {
    /// Gathers what is expected, given that the parse gets at least as far as `pos`.
    pub(crate) fn gather_from(pos: usize) -> Self {
        Self { farthest: pos, wants: Some(BTreeSet::new()) }
    }

    /// Whether the names of failures at `pos` may be needed.
    #[inline]
    pub(super) fn gathers_at(&self, pos: usize) -> bool {
        self.wants.is_some() && pos >= self.farthest
    }

    #[inline]
    pub(super) fn reach(&mut self, pos: usize) {
        if pos > self.farthest {
            self.farthest = pos;
            if let Some(wants) = &mut self.wants {
                wants.clear();
            }
        }
    }

    /// Adds to what is expected at the farthest position.
    pub(super) fn add(&mut self, want: Want) {
        self.wants.get_or_insert_default().insert(want);
    }

    /// Words the error. `location` is that of the farthest position.
    pub(crate) fn error(&self, program: &Program, input: &str, location: Location) -> ParseError {
        let (mut expected, mut forbidden) = (Vec::new(), Vec::new());
        let names = |name: u32| program.string(name).lines().map(String::from);
        for want in self.wants.iter().flatten() {
            match want {
                Want::Start => expected.push("start of input".into()),
                Want::End | Want::Not(0) => expected.push("end of input".into()),
                Want::Name(name) => expected.extend(names(*name)),
                Want::Not(name) => forbidden.extend(names(*name)),
                Want::Text(text) => expected.push(quoted(text)),
            }
        }
        ParseError::syntax(input, self.farthest, location, expected, forbidden)
    }
}

/// Text from the stack, in the form of a literal. Between backquotes, a quote needs no escape.
#[cfg(feature = "alloc")]
fn quoted(text: &str) -> String {
    let escaped = format!("`{}`", text.escape_debug());
    escaped.replace("\\'", "'").replace("\\\"", "\"")
}
