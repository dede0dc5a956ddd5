//! The pages of the manual as doctests, and their grammars as private modules that nothing uses.

#![deny(warnings, missing_docs)]

include!(concat!(env!("OUT_DIR"), "/pages.rs"));
