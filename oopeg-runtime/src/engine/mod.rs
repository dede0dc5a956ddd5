//! Runs a grammar that was loaded at run time, with no build step.
//!
//! `oopeg_gen::Config::load` and its relatives make a `Grammar`. Its parsers
//! give the same verdicts, flat trees and errors as compiled ones.

mod calls;
pub(crate) mod cfg;
pub(crate) mod failures;
#[cfg(feature = "alloc")]
mod loaded;
pub(crate) mod probe;
pub(crate) mod program;
#[cfg_attr(not(feature = "alloc"), path = "no_recovery.rs")]
mod recovery;
mod regions;
#[cfg(feature = "general")]
mod tokens;
#[cfg(feature = "alloc")]
pub(crate) mod tolls;
pub(crate) mod vm;
#[cfg(feature = "std")]
mod watch;

#[cfg(feature = "alloc")]
#[doc(hidden)]
pub use loaded::{ByName, Entry};
#[cfg(feature = "alloc")]
pub use loaded::{Grammar, Hooks, Parser, UnknownRule};
