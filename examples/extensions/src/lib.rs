//! Three language extensions, made without changing the grammars of Java and C.
//!
//! - `unless` is a new statement for Java, which [`lower`] turns into plain Java.
//! - `native { … }` holds C inside Java.
//! - [`pointer_free`] is C without pointers.
//!
//! ```
//! let text = "class A { void f() { unless (ready) wait(); } }";
//! let lowered = example_extensions::lower(text)?;
//! assert_eq!(lowered, "class A { void f() { if (!(ready)) wait(); } }");
//! # Ok::<(), oopeg_runtime::ParseError>(())
//! ```

mod hooks;
mod lower;
pub mod pointer_free;

pub use example_c::Scopes;
pub use java::Start;
pub use lower::lower;
use oopeg_runtime::ParseError;

oopeg_runtime::include_grammar!("extensions");

/// Parses a file of Java that may use `unless` and `native { … }`.
///
/// # Errors
/// If the text is not in that language.
pub fn parse(text: &str) -> Result<Start, ParseError> {
    Start::parser(&mut Scopes::default()).parse(text)
}
