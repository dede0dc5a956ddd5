//! Reads until the result for one item is certain.
//!
//! The compiled parser runs over what is there. If it did not touch the end, its result stands;
//! otherwise it runs again after another read. Where that keeps happening, the engine takes over
//! the waiting, as it can go on from where it stopped. So the time is linear for any size of read.

use std::io::Read;

use super::window::Window;
use crate::ParseError;
use crate::driver::{Driver, Job};
use crate::engine::vm::Vm;

/// How many times over the compiled parser may read an item before the engine takes over.
const RETRIES: usize = 8;

/// A match at the start of the window.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub(super) end: usize,
    /// Whether its last spacing may go on beyond `end`.
    pub(super) is_open: bool,
}

pub(super) struct Reading<'r, 'j, S> {
    pub(super) window: &'r mut Window<S>,
    pub(super) driver: &'r mut Driver,
    pub(super) job: Job<'j>,
}

impl<S: Read> Reading<'_, '_, S> {
    /// Parses the next item, and leaves its nodes on the tape. Gives `None` at the end of the stream.
    #[inline]
    pub(super) fn item(&mut self) -> Result<Option<Match>, ParseError> {
        if self.window.text().is_empty() {
            self.window.fill()?;
            if self.window.is_final() {
                return Ok(None);
            }
        }
        match self.settle(true)? {
            // An empty match would be followed by itself for ever.
            Some(Match { end: 0, .. }) => self.reject(true),
            Some(found) => {
                self.driver.finish(&mut self.job, self.window.text())?;
                let root = self.driver.records().last();
                self.window.check_size(root.map_or(0, |root| root.span.end as usize))?;
                Ok(Some(found))
            }
            None => self.reject(false),
        }
    }

    /// The end of an item that was open. It is sure to match.
    pub(super) fn close(&mut self) -> Result<usize, ParseError> {
        self.window.fill()?;
        Ok(self.settle(false)?.map_or(0, |found| found.end))
    }

    /// With `early`, a match that is open will do.
    #[inline]
    fn settle(&mut self, early: bool) -> Result<Option<Match>, ParseError> {
        let mut spent = 0_usize;
        loop {
            let end = self.driver.try_fast(&mut self.job, self.window.text())?;
            if !self.driver.starved || self.window.is_final() {
                return Ok(end.map(|end| Match { end, is_open: false }));
            }
            self.job.undo_hooks();
            spent = spent.saturating_add(self.window.text().len());
            let is_due = (early && end.is_some()) || spent / RETRIES > self.window.text().len();
            // The engine cannot pause within general rules.
            if is_due && !self.job.is_general() {
                let is_open = self.watch(early)?;
                let end = self.driver.try_fast(&mut self.job, self.window.text())?;
                if !(is_open && end == Some(0)) {
                    return Ok(end.map(|end| Match { end, is_open }));
                }
                // An empty match is an error, unless its spacing turns out to go on.
                self.job.undo_hooks();
            }
            self.window.fill()?;
        }
    }

    /// Lets the engine wait for input. Says whether it stopped at an open match.
    #[cold]
    fn watch(&mut self, early: bool) -> Result<bool, ParseError> {
        let (program, entry, mut pause) = (self.job.program, self.job.entry, None);
        self.driver.buffers.reset(self.driver.options.memo_window);
        self.driver.frames.0.clear();
        // The engine counts more calls than the compiled parser, which has the last word on depth.
        let max_depth = self.driver.options.max_depth.saturating_mul(RETRIES);
        let is_open = loop {
            let text = self.window.text();
            let is_settled =
                self.driver.resume(&mut self.job, text, max_depth, |state, frames| {
                    let mut vm = Vm::over(state, program, frames, false);
                    pause = vm.watch(entry, pause.as_ref());
                    pause.as_ref().map(|pause| early && vm.is_settled(pause))
                })?;
            match is_settled {
                None => break false,
                Some(true) => break true,
                Some(false) => self.window.fill()?,
            }
            if self.window.is_final() {
                break false;
            }
        };
        self.job.undo_hooks();
        Ok(is_open)
    }

    /// The error of an item that does not match, unless only spacing is left of the stream.
    #[cold]
    fn reject(&mut self, is_empty: bool) -> Result<Option<Match>, ParseError> {
        self.job.whole = is_empty;
        loop {
            let text = self.window.text();
            let explained = self.driver.explain(&mut self.job, text)?;
            // The message quotes the word that was found, so it waits for all of that.
            let is_cut = self.driver.starved || explained.error.may_quote_more(text);
            self.job.undo_hooks();
            if self.window.is_final() && explained.is_blank {
                return Ok(None);
            }
            if self.window.is_final() || !is_cut || self.window.fill().is_err() {
                return Err(explained.error);
            }
        }
    }
}
