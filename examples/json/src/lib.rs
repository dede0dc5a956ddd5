//! A strict JSON parser.
//!
//! ```
//! use example_json::{Start, Value};
//!
//! let Value::Object(object) = Start::parse(r#"{"answer": 42}"#)?.value else { unreachable!() };
//! assert_eq!(object.members[0].key.text, r#""answer""#);
//! # Ok::<(), oopeg_runtime::ParseError>(())
//! ```

oopeg_runtime::include_grammar!("json");
