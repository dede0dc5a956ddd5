//! Tests of compiled parsers, used as a program would use them.

mod agreement;
mod allocations;
mod context;
mod depth;
mod general;
mod linear;
mod memory;
mod passes;
mod recovery;
mod reflection;
mod snapshots;
mod storage;
mod streams;
mod types;
