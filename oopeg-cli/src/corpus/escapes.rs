//! Text with the escapes of a grammar's literals in, the text that it stands for out.

use super::Mistake;
use super::cases::Line;

const HELP: &str = "the escapes are `\\a \\b \\e \\f \\n \\r \\t \\v \\0`, `\\xHH`, `\\uHHHH`, \
                    `\\u{H…}`, and a backslash before any punctuation";

pub(super) fn decode(line: Line<'_>) -> Result<String, Mistake> {
    let (mut text, mut rest) = (String::new(), line.text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let at = line.end() - escape.len();
        let (meant, after) =
            decode_one(escape).ok_or_else(|| Mistake::new(at - 1..at, "unknown escape", HELP))?;
        text.push_str(plain);
        text.push(meant);
        rest = after;
    }
    Ok(text + rest)
}

/// What the text after a backslash stands for, and the rest of it.
fn decode_one(escape: &str) -> Option<(char, &str)> {
    let mut chars = escape.chars();
    let (first, rest) = (chars.next()?, chars.as_str());
    let (digits, rest) = match (first, rest.strip_prefix('{')) {
        ('x', _) => rest.split_at_checked(2)?,
        ('u', Some(braced)) => braced.split_once('}')?,
        ('u', None) => rest.split_at_checked(4)?,
        _ if first.is_ascii_punctuation() => return Some((first, rest)),
        _ => return Some((b"\x07\x08\x1b\x0c\n\r\t\x0b\0"["abefnrtv0".find(first)?].into(), rest)),
    };
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((char::from_u32(code)?, rest))
}
