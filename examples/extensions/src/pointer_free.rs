//! C without pointers. Its types lack them too: a [`c::Declarator`] has no `pointers` field.
//!
//! ```
//! use example_extensions::pointer_free::parse;
//!
//! assert!(parse("int area(int size[2]) { return size[0] * size[1]; }").is_ok());
//! assert!(parse("int first(int *size);").is_err());
//! ```

pub use c::Start;
use example_c::Scopes;
use oopeg_runtime::ParseError;

oopeg_runtime::include_grammar!("pointer_free");

/// Parses a translation unit.
///
/// # Errors
/// If the text is not preprocessed C, or uses a pointer.
pub fn parse(text: &str) -> Result<Start, ParseError> {
    Start::parser(&mut Scopes::default()).parse(text)
}
