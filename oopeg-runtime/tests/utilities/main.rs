//! The parts of the runtime that work without a parser.

mod node_map;
mod render;
mod rewriter;
mod source;
mod symbols;
