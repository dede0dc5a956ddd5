//! The templates of the code that `oopeg-gen` writes, and the views that fill them.
//!
//! A view holds finished pieces of Rust, such as names, paths and types, so a
//! template decides nothing. `Display` renders a view. This crate is a part of
//! `oopeg-gen` and has no stability promise of its own.

mod parsing;
mod passes;
mod types;

pub use parsing::{Builder, Entry, HookMethod, Hooks, Kinds, Private, Start, Tables};
pub use passes::{
    Call, Evaluator, Member, Passage, Renumber, Side, Visit, VisitedField, Visitor, Walk,
};
pub use types::{Any, Choice, Field, Module, Node, Prelude, Tree, Variant};
