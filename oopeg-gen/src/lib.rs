//! OOPEG's generator: a grammar in, a typed Rust parser out.
//!
//! ```no_run
//! // In build.rs:
//! oopeg_gen::compile("lang.peg")?;
//! # Ok::<(), oopeg_gen::Error>(())
//! ```
//!
//! The crate that the script builds then has `oopeg_runtime::include_grammar!("lang");` in
//! a module. [`Config`] has the options, and also loads grammars for the run-time engine:
//!
//! ```
//! let grammar = oopeg_gen::Config::new().load_str("Start <- Word (' ' Word)*; Word <- [a-z]+;")?;
//! let tree = grammar.parser("Start")?.parse_flat("two words")?;
//! assert_eq!(tree.to_string(), "(Start 0..9 (Word 0..3) (Word 4..9))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assemble;
mod ast;
mod cargo;
mod charset;
mod check;
pub mod compose;
mod config;
mod diagnostic;
mod emit;
mod expand;
mod files;
#[cfg(feature = "tools")]
mod format;
mod general;
mod grammar;
mod graph;
#[cfg(feature = "tools")]
mod ide;
mod infer;
#[doc(hidden)]
pub mod internal;
mod limits;
mod load;
mod names;
mod optimize;
mod output;
mod pipeline;
mod plan;
mod print;
#[cfg(feature = "tools")]
mod probe;
#[cfg(feature = "tools")]
mod reference;
mod report;
mod resolve;
#[cfg(feature = "sample")]
mod sample;
#[cfg(feature = "tools")]
mod signatures;
#[cfg(feature = "self-hosted")]
mod syntax;
#[cfg(feature = "tools")]
mod why;

pub use config::{Config, Generated, Level};
pub use diagnostic::{Diagnostic, Error};
#[cfg(feature = "sample")]
pub use sample::{SampleError, Sampler};

#[cfg(feature = "self-hosted")]
const READER: load::Reader<'static> = &syntax::read;
#[cfg(not(feature = "self-hosted"))]
const READER: load::Reader<'static> = &|_, _, report| {
    report
        .error(None, "oopeg-gen was built without its reader")
        .help("leave its default features on");
    load::Syntax::default()
};

/// Generates the parser for a grammar file, from a build script.
///
/// This is [`Config::compile`] with the default options.
///
/// # Errors
/// If the grammar has errors or a file cannot be read or written.
pub fn compile(path: impl AsRef<std::path::Path>) -> Result<(), Error> {
    Config::new().compile(path)
}
