//! JSON with chumsky: it reads bytes, boxes nothing but the recursion, and its errors carry nothing.

use chumsky::extra::Full;
use chumsky::prelude::*;
use example_json::Start;

use super::tree;

/// Building the parser takes one allocation. It holds the text, so that a leaf is cut from that
/// with no second check of UTF-8.
pub fn parse(text: &str) -> Option<Start> {
    let cut = move |span: SimpleSpan| &text[span.into_range()];
    let space = byte(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).repeated();
    let string = string().to_span().map(cut);
    let value = recursive(|value| {
        let comma = just(b',').then(space);
        let member = string.then_ignore(space.then(just(b':')).then(space)).then(value.clone());
        let members = member.map(|(key, value)| tree::member(key, value)).separated_by(comma);
        let values = value.separated_by(comma);
        choice((
            string.map(tree::string),
            number().to_span().map(cut).map(tree::number),
            members.collect().delimited_by(just(b'{').then(space), just(b'}')).map(tree::object),
            values.collect().delimited_by(just(b'[').then(space), just(b']')).map(tree::array),
            just(b"true").map(|_| tree::boolean(true)),
            just(b"false").map(|_| tree::boolean(false)),
            just(b"null").map(|_| tree::null()),
        ))
        .then_ignore(space)
    });
    space.ignore_then(value).map(Start::new).parse(text.as_bytes()).into_output()
}

type Extra = Full<EmptyErr, (), ()>;

fn string<'a>() -> impl Parser<'a, &'a [u8], (), Extra> + Copy {
    let plain = byte(|byte| !matches!(byte, b'"' | b'\\' | ..=0x1F)).repeated();
    let short = byte(|byte| matches!(byte, b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'));
    let hex = byte(u8::is_ascii_hexdigit).repeated().exactly(4);
    let escape = just(b'\\').then(short.or(just(b'u').ignore_then(hex)));
    just(b'"').then(plain).then(escape.then(plain).repeated()).then(just(b'"')).ignored()
}

fn number<'a>() -> impl Parser<'a, &'a [u8], (), Extra> + Copy {
    let digit = byte(u8::is_ascii_digit);
    // A repetition with no bounds has a faster loop than `at_least(1)`.
    let digits = digit.ignore_then(digit.repeated());
    let integer = just(b'-').or_not().then(just(b'0').ignored().or(digits));
    let fraction = just(b'.').then(digits);
    let sign = byte(|byte| matches!(byte, b'+' | b'-'));
    let exponent = byte(|byte| matches!(byte, b'e' | b'E')).then(sign.or_not()).then(digits);
    integer.then(fraction.or_not()).then(exponent.or_not()).ignored()
}

fn byte<'a>(wanted: impl Fn(&u8) -> bool + Copy) -> impl Parser<'a, &'a [u8], (), Extra> + Copy {
    any().filter(wanted).ignored()
}
