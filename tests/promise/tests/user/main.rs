//! A user's program that calls every public entry point, with the types written out.
//!
//! It stands for the programs and files that people have written against a release. A change that
//! needs an edit here, in `grammars` or in `stored` breaks them too. So only ever add.

mod engine;
mod generator;
mod hooks;
mod parsing;
mod passes;
mod stored;
mod types;
mod utilities;

mod lang {
    oopeg_runtime::include_grammar!("lang");
}

use std::fmt::Debug;
use std::hash::Hash;

fn is_shared<T: Debug + Send + Sync + 'static>() {}
fn is_data<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
fn is_key<T: Copy + Debug + Eq + Hash + Send + Sync + 'static>() {}
fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
