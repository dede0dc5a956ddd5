//! What trees are made of, and how they are made from a finished tape.

#[cfg(feature = "alloc")]
pub(crate) mod boxed;
#[cfg(feature = "alloc")]
pub(crate) mod build;
#[cfg(feature = "alloc")]
pub(crate) mod fields;
pub(crate) mod flat;
pub(crate) mod links;
pub(crate) mod node;
#[cfg(feature = "alloc")]
pub(crate) mod node_map;
#[cfg(feature = "alloc")]
mod place;
#[cfg(feature = "alloc")]
mod slab;
#[cfg(feature = "alloc")]
pub(crate) mod text;
#[cfg(feature = "alloc")]
pub(crate) mod trivia;
#[cfg(feature = "alloc")]
pub(crate) mod walk;
