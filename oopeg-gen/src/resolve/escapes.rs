//! Decodes one escape, for literals, classes and the command's corpora.

use std::ops::RangeInclusive;

/// The code of the escape that the text after a backslash starts with, and its length there.
///
/// A code may be a surrogate. A bad escape has none, and is as long as it could be read.
pub fn escape(text: &str) -> (Option<u32>, usize) {
    let Some(first) = text.chars().next() else { return (None, 0) };
    let control = "abefnrtv0".find(first).map(|at| b"\x07\x08\x1b\x0c\n\r\t\x0b\0"[at].into());
    match first {
        'x' => hex(text, "x", 2..=2, ""),
        'u' if text.starts_with("u{") => hex(text, "u{", 1..=8, "}"),
        'u' => hex(text, "u", 4..=4, ""),
        _ => (control.or(first.is_ascii_punctuation().then_some(first.into())), first.len_utf8()),
    }
}

fn hex(text: &str, open: &str, counts: RangeInclusive<usize>, close: &str) -> (Option<u32>, usize) {
    let rest = &text[open.len()..];
    let count = rest.bytes().take(*counts.end()).take_while(u8::is_ascii_hexdigit).count();
    if !rest[count..].starts_with(close) {
        return (None, open.len() + count);
    }
    let code = u32::from_str_radix(&rest[..count], 16).ok();
    let code = code.filter(|&code| counts.contains(&count) && code <= char::MAX.into());
    (code, open.len() + count + close.len())
}
