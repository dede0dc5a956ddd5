//! JSON with winnow, tuned by hand: it reads bytes, dispatches on the first, never backtracks,
//! and its errors carry nothing.

use example_json::{Member, Start, Value};
use winnow::combinator::{dispatch, empty, fail, peek};
use winnow::error::EmptyError;
use winnow::stream::{Stateful, Stream};
use winnow::token::{any, take_till, take_while};
use winnow::{Parser, Result};

use super::tree;

/// The state is the whole text, so that a leaf is cut from it with no second check of UTF-8.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Parsed<T> = Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Start> {
    let input = &mut Stateful { input: text.as_bytes(), state: text };
    space(input).ok()?;
    let value = value(input).ok()?;
    space(input).ok()?;
    input.is_empty().then(|| Start::new(value))
}

fn value(input: &mut Input<'_>) -> Parsed<Value> {
    dispatch! { peek(any);
        b'"' => string.map(tree::string),
        b'-' | b'0'..=b'9' => number.map(tree::number),
        b'{' => |input: &mut Input<'_>| list(input, member, b'}').map(tree::object),
        b'[' => |input: &mut Input<'_>| list(input, value, b']').map(tree::array),
        b't' => b"true".map(|_| tree::boolean(true)),
        b'f' => b"false".map(|_| tree::boolean(false)),
        b'n' => b"null".map(|_| tree::null()),
        _ => fail,
    }
    .parse_next(input)
}

/// The input is at the opening bracket.
#[inline]
fn list<'a, T>(
    input: &mut Input<'a>,
    item: impl Fn(&mut Input<'a>) -> Parsed<T>,
    close: u8,
) -> Parsed<Vec<T>> {
    let mut items = Vec::new();
    input.next_token();
    space(input)?;
    if eat(input, |byte| byte == close) {
        return Ok(items);
    }
    loop {
        items.push(item(input)?);
        space(input)?;
        match any(input)? {
            b',' => space(input)?,
            byte if byte == close => return Ok(items),
            _ => return Err(EmptyError),
        }
    }
}

#[inline]
fn member(input: &mut Input<'_>) -> Parsed<Member> {
    let key = string(input)?;
    (space, b':', space).parse_next(input)?;
    Ok(tree::member(key, value(input)?))
}

#[inline]
fn string<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let start = offset(input);
    b'"'.parse_next(input)?;
    loop {
        take_till(0.., |byte| matches!(byte, b'"' | b'\\' | ..=0x1F)).parse_next(input)?;
        match any(input)? {
            b'"' => return Ok(&input.state[start..offset(input)]),
            b'\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut Input<'_>) -> Parsed<()> {
    dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, |byte: u8| byte.is_ascii_hexdigit()).void(),
        _ => fail,
    }
    .parse_next(input)
}

#[inline]
fn number<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let start = offset(input);
    eat(input, |byte| byte == b'-');
    if !eat(input, |byte| byte == b'0') {
        digits(input)?;
    }
    if eat(input, |byte| byte == b'.') {
        digits(input)?;
    }
    if eat(input, |byte| matches!(byte, b'e' | b'E')) {
        eat(input, |byte| matches!(byte, b'+' | b'-'));
        digits(input)?;
    }
    Ok(&input.state[start..offset(input)])
}

#[inline]
fn digits(input: &mut Input<'_>) -> Parsed<()> {
    take_while(1.., |byte: u8| byte.is_ascii_digit()).void().parse_next(input)
}

#[inline]
fn space(input: &mut Input<'_>) -> Parsed<()> {
    take_while(0.., |byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).void().parse_next(input)
}

/// An optional byte, with no checkpoint.
#[inline]
fn eat(input: &mut Input<'_>, wanted: impl Fn(u8) -> bool) -> bool {
    input.peek_token().is_some_and(wanted) && input.next_token().is_some()
}

#[inline]
fn offset(input: &Input<'_>) -> usize {
    input.state.len() - input.eof_offset()
}
