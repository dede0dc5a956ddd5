//! The place where the reader stopped, and the text around it.

use oopeg_runtime::{ParseError, Span};

/// How many bytes before an error are searched for its cause.
const REACH: usize = 2_000;

/// A syntax error with its surroundings.
pub(super) struct Stop<'a> {
    pub(super) error: &'a ParseError,
    /// The text that leads up to the error.
    pub(super) before: &'a str,
    /// The part of that on the error's line.
    pub(super) line: &'a str,
    /// The text from the error on.
    pub(super) rest: &'a str,
}

impl<'a> Stop<'a> {
    pub(super) fn new(error: &'a ParseError, text: &'a str) -> Self {
        let (before, rest) = text.split_at(error.span().start as usize);
        let mut starts = before.len().saturating_sub(REACH)..before.len();
        let before = starts.find_map(|start| before.get(start..)).unwrap_or_default();
        Self { error, before, line: before.rsplit('\n').next().unwrap_or_default(), rest }
    }

    pub(super) fn expects(&self, what: &str) -> bool {
        self.error.expected().iter().any(|expected| expected == what)
    }

    pub(super) fn expects_arrow(&self) -> bool {
        self.error.expected().iter().any(|expected| expected.starts_with("`<-`"))
    }

    /// Whether the text at the error starts with one of these.
    pub(super) fn is_at(&self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.rest.starts_with(prefix))
    }

    /// Whether the last character before the error, spacing aside, is one of these.
    pub(super) fn follows(&self, characters: &[char]) -> bool {
        self.before.trim_end().ends_with(characters)
    }

    pub(super) fn is_at_line_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('\n')
    }

    /// Whether the error's line has a brace that may open a block, or hold a `;` of other code.
    pub(super) fn may_skip_brace(&self) -> bool {
        let after: String = self.rest.chars().take(REACH).take_while(|&c| c != '\n').collect();
        (self.line.contains('{') || after.contains('{')) && !after.trim_end().ends_with(';')
    }

    /// The word or character at the error. A line end is not underlined.
    pub(super) fn span(&self) -> Span {
        if self.is_at_line_end() { self.back(0, 0) } else { self.error.span() }
    }

    /// The span of `length` bytes that starts `distance` bytes before the error.
    pub(super) fn back(&self, distance: usize, length: usize) -> Span {
        let start = self.error.span().start - distance as u32;
        Span::new(start, start + length as u32)
    }

    /// The delimiter of the terminal that is still open at the error, and how far back it is.
    pub(super) fn open_terminal(&self) -> Option<(char, usize)> {
        let (mut open, mut characters) = (None, self.line.char_indices());
        while let Some((at, c)) = characters.next() {
            match (open, c) {
                (Some(_), '\\') => drop(characters.next()),
                (Some(('[', _)), ']') => open = None,
                (Some((opener, _)), _) if opener == c && c != '[' => open = None,
                (None, '\'' | '"' | '[' | '~') => open = Some((c, self.line.len() - at)),
                _ => {}
            }
        }
        open
    }

    /// The `/*` that has no end, if the spacing at the error runs into one.
    pub(super) fn open_comment(&self) -> Option<Span> {
        let mut rest = self.rest.trim_start();
        loop {
            rest = if let Some(comment) = rest.strip_prefix("//") {
                comment.split_once('\n')?.1.trim_start()
            } else if let Some((_, after)) = rest.strip_prefix("/*")?.split_once("*/") {
                after.trim_start()
            } else {
                let start = self.error.span().start + (self.rest.len() - rest.len()) as u32;
                return Some(Span::new(start, start + 2));
            };
        }
    }
}
