//! Consecutive matches of a rule in a reader.

mod reading;
mod window;

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};
use std::io::Read;

use crate::hooks::Dispatch;
use crate::parser::Typed;
use crate::{Location, ParseError, Parser, Trivia};
use reading::Reading;
use window::Window;

const DEFAULT_MAX_ITEM_BYTES: usize = 16 << 20;

/// An item of a [`Stream`]. It derefs to its node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Streamed<T> {
    /// The tree. Its spans count from the start of the item.
    pub node: T,
    /// Where the item starts, in bytes from the start of the stream.
    pub offset: u64,
}

impl<T> Deref for Streamed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.node
    }
}

impl<T> DerefMut for Streamed<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.node
    }
}

/// The iterator that [`Parser::stream`] gives. It ends with its input, or after its first error.
#[must_use = "a stream reads nothing until it is iterated"]
pub struct Stream<R: Typed, S, H = ()>
where
    R::Kind: Dispatch<H>,
{
    parser: Parser<R, H>,
    window: Window<S>,
    /// The length of the latest item, which is still at the start of the window.
    latest: usize,
    /// If the spacing of that item may go on: the state of the hooks before it.
    open: Option<<R::Kind as Dispatch<H>>::Checkpoint>,
    has_ended: bool,
}

impl<R: Typed, H> Parser<R, H>
where
    R::Kind: Dispatch<H>,
{
    /// Iterates over consecutive matches of the rule in UTF-8 text, in memory that is bounded by
    /// the largest of them. The reader needs no buffer of its own.
    ///
    /// An item comes as soon as more input could not change its tree, so it does not wait for the
    /// end of its last `_`. Nothing depends on where reads end. Hooks keep their state from one
    /// item to the next; the stack of `@push` and the limits are each item's own.
    pub fn stream<S: Read>(self, reader: S) -> Stream<R, S, H> {
        let window = Window::new(reader, DEFAULT_MAX_ITEM_BYTES);
        Stream { parser: self, window, latest: 0, open: None, has_ended: false }
    }
}

impl<R: Typed, S: Read, H> Stream<R, S, H>
where
    R::Kind: Dispatch<H>,
{
    /// Sets how long an item may be, with its spacing and all that it looks ahead at. The default
    /// is 16 MiB, and the most is 4 GiB.
    ///
    /// A longer one gives [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge).
    pub fn max_item_bytes(mut self, bytes: usize) -> Self {
        self.window.set_limit(bytes);
        self
    }

    /// The text that the spans of the latest item or error refer to. It starts where that item
    /// does, and may go on beyond it.
    pub fn text(&self) -> &str {
        self.window.text()
    }

    /// The line and column in the stream of an offset in the latest item, such as a span's start.
    pub fn location(&self, offset: u32) -> Location {
        self.window.location(offset)
    }

    /// Takes the trivia of the latest item, as far as it had been read.
    /// It is empty unless [`Parser::trivia`] is on.
    pub fn take_trivia(&mut self) -> Trivia<R::Kind> {
        self.parser.take_trivia()
    }

    fn advance(&mut self) -> Result<Option<Streamed<R::Output>>, ParseError> {
        let (dispatch, window) = (Parser::<R, H>::dispatch(), &mut self.window);
        if let Some(before) = self.open.take() {
            dispatch.rollback(&mut self.parser.hooks, before);
            self.latest = self.parser.drive::<false, Vec<_>, _>(false, |driver, job| {
                Reading { window, driver, job }.close()
            })?;
        }
        window.skip(core::mem::take(&mut self.latest));
        let before = dispatch.checkpoint(&self.parser.hooks);
        let found = self.parser.drive::<true, Vec<_>, _>(false, |driver, job| {
            let mut reading = Reading { window, driver, job };
            reading.item().inspect_err(|_| reading.job.undo_hooks())
        })?;
        let Some(found) = found else { return Ok(None) };
        (self.latest, self.open) = (found.end, found.is_open.then_some(before));
        Ok(Some(Streamed { node: self.parser.build(window.text())?, offset: window.offset() }))
    }
}

impl<R: Typed, S: Read, H> Iterator for Stream<R, S, H>
where
    R::Kind: Dispatch<H>,
{
    type Item = Result<Streamed<R::Output>, ParseError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let item = self.advance().map_err(|error| self.window.place(error)).transpose();
        self.has_ended = !matches!(item, Some(Ok(_)));
        item
    }
}

impl<R: Typed, S: Read, H> FusedIterator for Stream<R, S, H> where R::Kind: Dispatch<H> {}

impl<R: Typed, S, H> fmt::Debug for Stream<R, S, H>
where
    R::Kind: Dispatch<H>,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("offset", &self.window.offset()).finish_non_exhaustive()
    }
}
