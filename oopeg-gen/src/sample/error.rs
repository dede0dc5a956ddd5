//! Why no sentence was given.

use std::fmt;

use oopeg_runtime::ParseError;

use super::search::LONGEST;

/// Why a [`Sampler`](super::Sampler) gave no sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SampleError {
    pub(super) rule: String,
    pub(super) cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Hook(String),
    Empty,
    TooLong,
    /// With the error of the last candidate, if any got so far.
    NotFound(Option<Box<ParseError>>),
    Thread(crate::Error),
}

impl fmt::Display for SampleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = &self.rule;
        match &self.cause {
            Cause::Hook(hook) => {
                write!(f, "`{rule}` needs the hook `{hook}`, so it takes `Sampler::sample_with`")
            }
            Cause::Empty => write!(f, "`{rule}` accepts nothing"),
            Cause::TooLong => {
                write!(f, "the shortest sentence of `{rule}` has more than {} MiB", LONGEST >> 20)
            }
            Cause::NotFound(None) => write!(f, "found no sentence that `{rule}` accepts"),
            Cause::NotFound(Some(error)) => write!(
                f,
                "found no sentence that `{rule}` accepts; the last one tried gave: {}",
                error.message().lines().next().unwrap_or_default()
            ),
            Cause::Thread(error) => f.write_str(error.diagnostics()[0].message()),
        }
    }
}

impl std::error::Error for SampleError {}
