//! Makes the nodes of `example_json` for the peers.
//!
//! Peers leave spans and ids unset, which `==` ignores. Ours also fill those in.

use example_json::{Array, Boolean, BooleanChoice, Member, Null, Number, Object, String, Value};

#[inline]
pub fn object(members: Vec<Member>) -> Value {
    Object::new(members).into()
}

#[inline]
pub fn member(key: &str, value: Value) -> Member {
    Member::new(String::new(key.into()), value)
}

#[inline]
pub fn array(values: Vec<Value>) -> Value {
    Array::new(values).into()
}

#[inline]
pub fn string(text: &str) -> Value {
    String::new(text.into()).into()
}

#[inline]
pub fn number(text: &str) -> Value {
    Number::new(text.into()).into()
}

#[inline]
pub fn boolean(value: bool) -> Value {
    match value {
        true => Boolean::new(BooleanChoice::True, "true".into()).into(),
        false => Boolean::new(BooleanChoice::False, "false".into()).into(),
    }
}

#[inline]
pub fn null() -> Value {
    Null::new("null".into()).into()
}
