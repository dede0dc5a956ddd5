//! What the log has to say in; lines of bounded length out, with no control character in them.

use std::fmt;
use std::io::{BufWriter, StderrLock, Write};
use std::ops::{ControlFlow, Range};

use oopeg_gen::internal::escaped;
use oopeg_runtime::Location;

use super::places::Places;

/// Below this depth the indent stops growing, and the depth is given as a number.
const DEEPEST_INDENT: usize = 40;
/// How many characters of the input a line shows.
const GLIMPSE: usize = 24;

pub(super) struct Lines<'a> {
    out: BufWriter<StderrLock<'static>>,
    pub(super) input: &'a str,
    places: Places<'a>,
    /// `Break` once nobody reads the log.
    pub(super) flow: ControlFlow<()>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(out: BufWriter<StderrLock<'static>>, input: &'a str) -> Self {
        Self { out, input, places: Places::new(input), flow: ControlFlow::Continue(()) }
    }

    pub(super) fn write(&mut self, depth: usize, text: fmt::Arguments<'_>) {
        let indent = 2 * depth.min(DEEPEST_INDENT);
        let written = match depth > DEEPEST_INDENT {
            _ if self.flow.is_break() => return,
            true => writeln!(self.out, "{:indent$}[{depth}] {text}", ""),
            false => writeln!(self.out, "{:indent$}{text}", ""),
        };
        if written.is_err() {
            self.flow = ControlFlow::Break(());
        }
    }

    pub(super) fn place(&mut self, pos: usize) -> Location {
        self.places.locate(pos)
    }

    /// The start of the input from a position on.
    pub(super) fn ahead(&self, pos: usize) -> String {
        match pos == self.input.len() {
            true => "end of input".into(),
            false => self.glimpse(pos..self.input.len()),
        }
    }

    /// The start of a stretch of the input, and where that ends.
    pub(super) fn stretch(&mut self, range: Range<usize>) -> String {
        let end = self.place(range.end);
        format!("{} to {end}", self.glimpse(range))
    }

    fn glimpse(&self, range: Range<usize>) -> String {
        let text = &self.input[range];
        let end = text.char_indices().nth(GLIMPSE).map_or(text.len(), |(at, _)| at);
        format!("\"{}\"{}", escaped(&text[..end], "\""), if end < text.len() { "…" } else { "" })
    }
}
