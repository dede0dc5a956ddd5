//! Text with the escapes of a grammar's literals in, the text that it stands for out.

use oopeg_gen::internal::escape;

use super::Mistake;
use super::cases::Line;

const HELP: &str = "the escapes are `\\a \\b \\e \\f \\n \\r \\t \\v \\0`, `\\xHH`, `\\uHHHH`, \
                    `\\u{H…}`, and a backslash before any punctuation";

pub(super) fn decode(line: Line<'_>) -> Result<String, Mistake> {
    let (mut text, mut rest) = (String::new(), line.text);
    while let Some((plain, after)) = rest.split_once('\\') {
        let (at, (code, length)) = (line.end() - after.len(), escape(after));
        let meant = code.and_then(char::from_u32);
        text.push_str(plain);
        text.push(meant.ok_or_else(|| Mistake::new(at - 1..at, "unknown escape", HELP))?);
        rest = &after[length..];
    }
    Ok(text + rest)
}
