//! A line on standard error that says how far a long run has got.

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use crate::terminal;

/// The time between two updates on a terminal, and elsewhere.
const REDRAW: Duration = Duration::from_millis(250);
const NEW_LINE: Duration = Duration::from_secs(2);

pub(super) struct Progress {
    is_asked_for: bool,
    is_terminal: bool,
    /// What is being done, to which input from 1, and of how many.
    stage: Cell<(&'static str, usize, usize)>,
    /// When to show the next line. With `None`, that is at once.
    due: Cell<Option<Instant>>,
    /// The length of the line that stands on the terminal.
    drawn: Cell<usize>,
}

impl Progress {
    pub(super) fn new(is_asked_for: bool) -> Self {
        Self {
            is_asked_for,
            is_terminal: io::stderr().is_terminal(),
            stage: Cell::new(("", 0, 0)),
            due: Cell::new(Some(Instant::now() + REDRAW)),
            drawn: Cell::new(0),
        }
    }

    /// Starts a pass over the inputs.
    pub(super) fn begin(&self, stage: &'static str, inputs: usize) {
        self.stage.set((stage, 0, inputs));
        if self.is_asked_for {
            self.due.set(None);
        }
    }

    /// Goes on to the next input.
    pub(super) fn advance(&self) {
        let (stage, input, inputs) = self.stage.get();
        self.stage.set((stage, input + 1, inputs));
        self.show(String::new);
    }

    /// Says how much of the present input has been read.
    pub(super) fn within(&self, read: usize, length: usize) {
        self.show(|| format!(", at {}%", read as u64 * 100 / length.max(1) as u64));
    }

    /// Makes way for other output.
    pub(super) fn clear(&self) {
        if let width @ 1.. = self.drawn.take() {
            terminal::draw(&format!("\r{:width$}\r", ""));
        }
    }

    fn show(&self, detail: impl FnOnce() -> String) {
        let is_wanted = self.is_asked_for || self.is_terminal;
        if !is_wanted || self.due.get().is_some_and(|due| Instant::now() < due) {
            return;
        }
        let (stage, input, inputs) = self.stage.get();
        let line = format!("{stage}: input {input} of {inputs}{}", detail());
        if self.is_terminal {
            let width = self.drawn.replace(line.len());
            terminal::draw(&format!("\r{line:width$}"));
        } else {
            terminal::report(&format!("{line}\n"));
        }
        self.due.set(Some(Instant::now() + if self.is_terminal { REDRAW } else { NEW_LINE }));
    }
}
