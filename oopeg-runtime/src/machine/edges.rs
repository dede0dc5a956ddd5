//! Spans that leave out spacing, and the making of nodes.
//!
//! Terminals do nothing for this. Only `_` leaves a trace: the latest gap. Where
//! the position is the end of that gap, the last token ended at its start.

use super::{Cull, State};
use crate::Span;

/// As the start of a gap: nothing but spacing has been matched since `open`.
const NOTHING: u32 = u32::MAX;

/// The latest spacing. It is one word, as it is often saved just after it was stored.
#[derive(Clone, Copy, Debug)]
struct Gap(u64);

impl Gap {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(start: u32, end: u32) -> Self {
        Self(u64::from(start) | u64::from(end) << 32)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(self) -> u32 {
        self.0 as u32
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

/// Where the text that counts for spans starts and ends.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Edges {
    gap: Gap,
    /// The end of the spacing that came first after `open`.
    lead: u32,
}

impl Edges {
    /// The edges of a match that starts at `pos`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn open(pos: usize) -> Self {
        Self { gap: Gap::new(NOTHING, pos as u32), lead: pos as u32 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token_end(self, pos: usize) -> u32 {
        if self.gap.end() == pos as u32 { self.gap.start() } else { pos as u32 }
    }

    /// Notes that `start..end` was spacing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn skip(&mut self, start: usize, end: usize) {
        self.gap = Gap::new(self.token_end(start), end as u32);
        if self.gap.start() == NOTHING {
            self.lead = end as u32;
        }
    }

    /// The span of all that was matched from `open(start)` to `pos`.
    #[inline]
    pub(crate) fn span(self, start: usize, pos: usize) -> Span {
        match self.token_end(pos) {
            NOTHING => Span::new(start as u32, start as u32),
            end => Span::new(self.lead, end),
        }
    }

    /// Appends a match of `start..end` whose edges were tracked from `open(start)`.
    #[inline]
    pub(crate) fn then(mut self, inner: Self, start: usize, end: usize) -> Self {
        match inner.token_end(end) {
            NOTHING => self.skip(start, end),
            token_end => {
                if self.token_end(start) == NOTHING {
                    self.lead = inner.lead;
                }
                self.gap = Gap::new(token_end, end as u32);
            }
        }
        self
    }
}

/// The start of one or more nodes: its position, and the length of the tape there.
#[derive(Clone, Copy)]
pub struct Scope {
    pub(crate) pos: usize,
    pub(crate) first: usize,
}

impl State<'_> {
    /// Notes that `start..end` was spacing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn spacing<const TREE: bool>(&mut self, start: usize, end: usize) {
        if TREE {
            self.edges.skip(start, end);
        }
    }

    /// The same, where a token is known to end at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn spacing_after_token<const TREE: bool>(&mut self, start: usize, end: usize) {
        if TREE {
            self.edges.gap = Gap::new(start as u32, end as u32);
        }
    }

    /// Notes where nodes will start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scope(&self, pos: usize) -> Scope {
        Scope { pos, first: self.tape.len() }
    }

    /// Starts tracking edges afresh, for a match that may be empty or start with
    /// spacing. Returns the edges so far, for [`leave`](Self::leave).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open<const TREE: bool>(&mut self, pos: usize) -> Edges {
        if TREE { core::mem::replace(&mut self.edges, Edges::open(pos)) } else { self.edges }
    }

    /// Ends what [`open`](Self::open) began.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave<const TREE: bool>(&mut self, outer: Edges, scope: Scope, end: usize) {
        if TREE {
            self.edges = outer.then(self.edges, scope.pos, end);
        }
    }

    /// Makes a node that is known to start with a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node<const TREE: bool>(&mut self, scope: Scope, tag: u16, pos: usize) {
        if TREE {
            let span = Span::new(scope.pos as u32, self.edges.token_end(pos));
            self.tape.close(scope.first, tag, span);
        }
    }

    /// Makes a node whose edges were tracked from [`open`](Self::open).
    #[inline]
    pub fn loose_node<const TREE: bool>(&mut self, scope: Scope, tag: u16, pos: usize) {
        if TREE {
            let span = self.edges.span(scope.pos, pos);
            // An empty node counts as a matched position.
            self.edges = Edges { gap: Gap::new(span.end, pos as u32), lead: span.start };
            self.tape.close(scope.first, tag, span);
        }
    }

    /// Whether a cullable rule yields its lone child, and so makes no node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn culls<const TREE: bool>(&mut self, scope: Scope, cull: Cull) -> bool {
        TREE && self.tape.cull(scope.first, cull)
    }

    /// Labels the nodes made since `scope`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn label<const TREE: bool>(&mut self, scope: Scope, label: u16) {
        if TREE {
            self.tape.label(scope.first, self.tape.len(), label);
        }
    }

    /// Labels the nodes made between two scopes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn label_between<const TREE: bool>(&mut self, from: Scope, to: Scope, label: u16) {
        if TREE {
            self.tape.label(from.first, to.first, label);
        }
    }
}
