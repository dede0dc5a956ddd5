//! What trees are made of, and how they are made from a finished tape.

pub(crate) mod boxed;
pub(crate) mod build;
pub(crate) mod flat;
pub(crate) mod node;
pub(crate) mod node_map;
mod place;
mod slab;
pub(crate) mod text;
pub(crate) mod trivia;
pub(crate) mod walk;
