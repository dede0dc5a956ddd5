//! A parser for Java 17.
//!
//! ```
//! use example_java::{Member, Start};
//!
//! let file = Start::parse("record Point(int x, int y) {}")?;
//! let Member::Record(point) = &file.types[0] else { unreachable!() };
//! assert_eq!(point.components[1].name.text, "y");
//! # Ok::<(), oopeg_runtime::ParseError>(())
//! ```

mod complexity;
mod escapes;

oopeg_runtime::include_grammar!("java");

pub use complexity::{Complexity, complexities};
pub use escapes::unescape_ascii;
pub use java::*;
