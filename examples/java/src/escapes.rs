//! The translation of Unicode escapes that Java defines as a step before parsing.

use std::borrow::Cow;

/// Replaces each Unicode escape of an ASCII character with that character.
///
/// The grammar reads escapes in names, comments and quoted literals, so that spans refer
/// to the file as written. Java also allows them in keywords, numbers and punctuation,
/// and such a file parses only after this step.
///
/// ```
/// assert_eq!(example_java::unescape_ascii(r"\u0069nt \u00e9\uu003b"), r"int \u00e9;");
/// assert_eq!(example_java::unescape_ascii(r"\\u0069 \\\u0069 \u00"), r"\\u0069 \\i \u00");
/// ```
pub fn unescape_ascii(text: &str) -> Cow<'_, str> {
    if !text.contains("\\u") {
        return Cow::Borrowed(text);
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once('\\') {
        plain.push_str(before);
        if let Some((character, after)) = ascii_escape(after) {
            plain.push(character);
            rest = after;
        } else {
            // The second backslash of a pair starts no escape.
            let paired = after.strip_prefix('\\');
            plain.push_str(if paired.is_some() { r"\\" } else { r"\" });
            rest = paired.unwrap_or(after);
        }
    }
    Cow::Owned(plain + rest)
}

/// Reads what follows a backslash, and returns the character and the remaining text.
fn ascii_escape(text: &str) -> Option<(char, &str)> {
    let (digits, rest) = text.strip_prefix('u')?.trim_start_matches('u').split_at_checked(4)?;
    let code = digits.chars().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?;
    // An escaped backslash stays, or it could start another escape.
    char::from_u32(code).filter(|&c| c.is_ascii() && c != '\\').map(|c| (c, rest))
}
