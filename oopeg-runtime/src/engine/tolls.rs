//! What a search for the cheapest reading of an input is given, and what it finds.

use alloc::vec::Vec;

use crate::Span;

/// What it takes for a reading to use a nonterminal.
#[derive(Clone, Copy, Debug)]
pub struct Toll {
    /// What each use adds to the cost of the reading.
    pub cost: u32,
    /// A nonterminal whose productions are one token each. They are tried where a use starts.
    pub rivals: u32,
}

/// A use of a nonterminal that has a toll.
#[derive(Clone, Copy, Debug)]
pub struct Detour {
    /// The nonterminal.
    pub rule: usize,
    /// What it matches.
    pub span: Span,
    /// The first of its rivals that matches there, and where that ends.
    pub rival: Option<(usize, u32)>,
}

/// How the search ends, unless it is by a limit.
#[derive(Debug)]
pub enum Route {
    /// The detours of the cheapest reading, from left to right and from the outside in.
    Found(Vec<Detour>),
    /// There is no reading, and none gets beyond this offset.
    Blocked(u32),
}
