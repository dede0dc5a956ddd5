//! A parser for preprocessed C11 with the GNU extensions.
//!
//! C cannot be parsed without knowing which names are types, so the grammar calls
//! [`Hooks`], and [`Scopes`] answers them.
//!
//! ```
//! use example_c::{Stmt, parse};
//!
//! let first_statement = |text| match parse(text).unwrap().items.pop() {
//!     Some(Stmt::FunctionDefinition(function)) => function.body.items[0].clone(),
//!     _ => unreachable!(),
//! };
//! let declared = first_statement("typedef int T; void f() { T(*b)[4]; }");
//! let called = first_statement("int *T(), *b; void f() { T(*b)[4]; }");
//! assert!(matches!(declared, Stmt::Declaration(_)));
//! assert!(matches!(called, Stmt::ExpressionStatement(_)));
//! ```

pub mod batch;
mod scopes;

pub use c::*;
use oopeg_runtime::ParseError;
pub use scopes::Scopes;

oopeg_runtime::include_grammar!("c");

/// Parses a translation unit. For options, use `Start::parser(&mut Scopes::default())`.
///
/// # Errors
/// If the text is not preprocessed C.
pub fn parse(text: &str) -> Result<Start, ParseError> {
    Start::parser(&mut Scopes::default()).parse(text)
}
