//! What ends a parse whatever the grammar says, and how that is worded.

#[cfg(feature = "alloc")]
use alloc::{format, string::String};

use crate::{ErrorKind, StoragePart};
#[cfg(feature = "alloc")]
use crate::{driver::Options, engine::program::Program};

/// Offsets are 32 bits, and the largest value is reserved.
pub(crate) const MAX_INPUT: usize = u32::MAX as usize - 1;

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Fault {
    TooDeep,
    TooManySteps,
    TooLong,
    /// The tape has as many records as an index can address.
    TooManyNodes,
    /// A buffer is full and cannot grow.
    Full(StoragePart),
    #[cfg(feature = "general")]
    ChartFull {
        limit: usize,
    },
    #[cfg(feature = "general")]
    TooManyGrammars,
    /// One item has made this many contexts at one position.
    #[cfg(feature = "general")]
    TooManyContexts {
        limit: usize,
    },
    /// A general rule was to be parsed in fixed storage.
    #[cfg(feature = "general")]
    NeedsHeap,
    NoHooks {
        hook: u16,
    },
    /// A hook claimed a length that is not a prefix of the remaining input.
    BadLength {
        hook: u16,
        length: usize,
    },
}

impl Fault {
    pub(crate) fn kind(self) -> ErrorKind {
        match self {
            Self::TooDeep => ErrorKind::TooDeep,
            Self::TooManySteps => ErrorKind::TooManySteps,
            Self::TooLong | Self::TooManyNodes => ErrorKind::TooLarge,
            Self::Full(_) => ErrorKind::OutOfMemory,
            #[cfg(feature = "general")]
            Self::ChartFull { .. } | Self::TooManyGrammars | Self::TooManyContexts { .. } => {
                ErrorKind::TooLarge
            }
            #[cfg(feature = "general")]
            Self::NeedsHeap => ErrorKind::OutOfMemory,
            Self::NoHooks { .. } | Self::BadLength { .. } => ErrorKind::Hook,
        }
    }

    /// The message of a parse in fixed storage.
    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::TooDeep => "the input is nested too deeply",
            Self::TooManySteps => "the input takes too many steps",
            Self::TooLong => "the input is longer than a `Span` can address",
            Self::TooManyNodes => "the tree has more nodes than a `NodeId` can number",
            Self::Full(StoragePart::Tape) => "the storage's `TAPE` is too small for this input",
            Self::Full(StoragePart::Stack) => "the storage's `STACK` is too small for this input",
            Self::Full(StoragePart::Frames) => "the storage's `FRAMES` is too small for this input",
            #[cfg(feature = "general")]
            Self::ChartFull { .. } => "the input needs too large a chart",
            #[cfg(feature = "general")]
            Self::TooManyGrammars => "too many grammars are alive here",
            #[cfg(feature = "general")]
            Self::TooManyContexts { .. } => {
                "a rule keeps changing the context without consuming input"
            }
            #[cfg(feature = "general")]
            Self::NeedsHeap => "a general rule cannot be parsed in fixed storage",
            Self::NoHooks { .. } => "a hook was not supplied",
            Self::BadLength { .. } => "a hook claimed a length that the input does not have",
        }
    }

    /// The message of a parse on the heap, which ended with `left` bytes to go.
    #[cfg(feature = "alloc")]
    pub(crate) fn describe(self, options: &Options, program: &Program, left: usize) -> String {
        let (summary, name) = (self.summary(), |hook| program.hook_name(hook));
        match self {
            Self::TooDeep => format!("{summary} (`max_depth` is {})", options.max_depth),
            Self::TooManySteps => format!("{summary} (`max_steps` is {})", options.max_steps),
            Self::TooLong => {
                format!("the input has {left} bytes, and a parser takes at most {MAX_INPUT}")
            }
            Self::TooManyNodes => summary.into(),
            #[cfg(feature = "general")]
            Self::ChartFull { limit } => format!("{summary} (`max_chart` is {limit})"),
            #[cfg(feature = "general")]
            Self::TooManyGrammars => {
                format!("{summary} (`max_grammars` is {})", options.general.grammars)
            }
            #[cfg(feature = "general")]
            Self::TooManyContexts { limit } => {
                format!("{summary} (`max_chart` allows {limit} changes here)")
            }
            #[cfg(feature = "general")]
            Self::NeedsHeap => summary.into(),
            Self::Full(_) => "the allocator has no more memory for this input".into(),
            Self::NoHooks { hook } => format!("the hook `{}` was not supplied", name(hook)),
            Self::BadLength { hook, length } => {
                let problem = match length > left {
                    true => format!("but only {left} remain"),
                    false => "which splits a character".into(),
                };
                format!("the hook `{}` claimed {length} bytes, {problem}", name(hook))
            }
        }
    }
}
