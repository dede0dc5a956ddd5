//! Run-time support for parsers made by OOPEG.
//!
//! A build script turns a grammar into Rust with `oopeg_gen::compile`, and
//! [`include_grammar!`] brings that code into a module. This crate has what the
//! code is made of ([`Span`], [`Text`], [`Boxed`]), what its parsers return
//! ([`ParseError`], [`FlatTree`]) and what passes over a tree need ([`NodeMap`],
//! [`Source`], [`SymbolTable`], [`Rewriter`]). The [`engine`] runs grammars that
//! are loaded without a build step.
//!
//! The default feature `std` adds streams, reading files and a call stack that grows. Without it,
//! `alloc` keeps typed trees. With neither, parsers work in a [`Storage`]. The feature `general`
//! adds the parser of rules with `|` or `@reflect`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod driver;
pub mod engine;
mod error;
#[cfg(feature = "alloc")]
mod excerpt;
mod fault;
#[cfg(feature = "general")]
pub mod general;
mod guards;
mod held;
mod hooks;
mod location;
mod machine;
mod options;
mod parser;
#[cfg(feature = "alloc")]
mod rewriter;
mod scan;
#[cfg(feature = "alloc")]
mod source;
mod span;
mod stack;
mod storage;
#[cfg(feature = "std")]
mod stream;
#[cfg(feature = "alloc")]
mod symbols;
mod tree;

pub use error::{ErrorKind, ParseError};
pub use hooks::Scan;
pub use location::Location;
pub use parser::Parser;
pub use span::Span;
pub use storage::{Storage, StoragePart};
#[cfg(feature = "std")]
pub use stream::{Stream, Streamed};
pub use tree::flat::{Children, FlatNode, FlatTree};
pub use tree::node::{Node, NodeId};
#[cfg(feature = "alloc")]
pub use {
    parser::Recovered,
    rewriter::{RewriteError, Rewriter},
    source::{Source, SourceError},
    symbols::{Checkpoint, SymbolTable},
    tree::boxed::Boxed,
    tree::node_map::NodeMap,
    tree::text::Text,
    tree::trivia::{Trivia, TriviaNode},
    tree::walk::Outcome,
};

/// Includes the code that the build script generated for a grammar.
///
/// The argument is the stem of the grammar's file, or the name given to
/// `oopeg_gen::Config::name`: `include_grammar!("lang")` for `lang.peg`.
#[macro_export]
macro_rules! include_grammar {
    ($name:literal $(,)?) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}

/// What generated code and the generator call. It has no stability promise.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "serde")]
    pub use serde;

    pub use crate::driver::DEFAULT_DEPTH;
    pub use crate::engine::cfg::{Access, Alternative, Cfg, Nonterminal, Symbol};
    pub use crate::engine::probe::{Observed, Observer, observe};
    pub use crate::engine::program::{Hook, Kind, Op, Program, Routine, Strings};
    #[cfg(feature = "general")]
    pub use crate::general::cheapest::cheapest_reading;
    pub use crate::held::Held;
    pub use crate::hooks::Dispatch;
    #[cfg(feature = "general")]
    pub use crate::hooks::Reflected;
    pub use crate::machine::tape::{FIRST_LABEL, MAX_TAGS};
    pub use crate::machine::{Cull, Site, StackOp, State};
    pub use crate::parser::{Grammar, Rule, parser};
    pub use crate::scan::{ByteSet, Class, Dfa, Sieve};
    pub use crate::stack::guard;
    pub use crate::tree::node::Numbering;
    #[cfg(feature = "alloc")]
    pub use {
        crate::engine::tolls::{Detour, Route, Toll},
        crate::excerpt::{is_disruptive, printable},
        crate::parser::Typed,
        crate::tree::build::{Build, Raw},
        crate::tree::fields::{ANY, UNLABELLED},
        crate::tree::walk::earliest,
        alloc::{string::String, vec::Vec},
    };

    /// Whether general rules can be parsed.
    pub const HAS_GENERAL: bool = cfg!(feature = "general");
}
