//! Edits to a source text, by span.

use alloc::collections::BTreeMap;
use alloc::string::String;
use core::fmt;

use crate::Span;

/// Replaces spans of a text and leaves every other byte alone.
///
/// ```
/// use oopeg_runtime::{Rewriter, Span};
///
/// let mut rewriter = Rewriter::new("a  +  b // sum");
/// rewriter.replace(Span::new(3, 4), "-")?;
/// rewriter.insert(0, "2 * ")?;
/// assert!(rewriter.replace(Span::new(2, 5), "").is_err());
/// assert_eq!(rewriter.finish(), "2 * a  -  b // sum");
/// # Ok::<(), oopeg_runtime::RewriteError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rewriter<'a> {
    text: &'a str,
    edits: BTreeMap<Span, String>,
}

impl<'a> Rewriter<'a> {
    /// A rewriter with no edits. All offsets refer to this original text.
    pub fn new(text: &'a str) -> Self {
        Self { text, edits: BTreeMap::new() }
    }

    /// Replaces the text of `span`.
    ///
    /// # Errors
    /// If the span is not a part of the text, or overlaps an earlier edit. The
    /// rewriter is then unchanged.
    pub fn replace(&mut self, span: Span, replacement: &str) -> Result<(), RewriteError> {
        if self.text.get(span.range()).is_none() {
            return Err(RewriteError::InvalidSpan(span));
        }
        // The edits are disjoint, so only the neighbours can overlap this one.
        let neighbours = [self.edits.range(..span).next_back(), self.edits.range(span..).next()];
        for (&earlier, _) in neighbours.into_iter().flatten() {
            if earlier.start < span.end && span.start < earlier.end {
                return Err(RewriteError::Overlap { earlier, later: span });
            }
        }
        self.edits.entry(span).or_default().push_str(replacement);
        Ok(())
    }

    /// Inserts text at an offset, after anything already inserted there.
    ///
    /// # Errors
    /// As for [`replace`](Self::replace).
    pub fn insert(&mut self, offset: u32, text: &str) -> Result<(), RewriteError> {
        self.replace(Span::new(offset, offset), text)
    }

    /// The text with all edits made.
    pub fn finish(self) -> String {
        let mut result = String::with_capacity(self.text.len());
        let mut copied = 0;
        for (span, replacement) in &self.edits {
            result.push_str(&self.text[copied..span.start as usize]);
            result.push_str(replacement);
            copied = span.end as usize;
        }
        result + &self.text[copied..]
    }
}

/// Why a [`Rewriter`] refused an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RewriteError {
    /// The span is backward, runs past the text, or splits a character.
    InvalidSpan(Span),
    /// Two edits touch the same text.
    Overlap {
        /// The edit that stands.
        earlier: Span,
        /// The edit that was refused.
        later: Span,
    },
}

impl fmt::Display for RewriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidSpan(span) => write!(f, "{span} is not a span of the text"),
            Self::Overlap { earlier, later } => {
                write!(f, "the edit of {later} overlaps the edit of {earlier}")
            }
        }
    }
}

impl core::error::Error for RewriteError {}
