//! Tests of compiled parsers, used as a program would use them.

mod agreement;
mod context;
mod depth;
mod linear;
mod passes;
mod recovery;
mod snapshots;
mod types;
