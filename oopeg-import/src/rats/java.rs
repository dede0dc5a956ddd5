//! The little that is understood of Java: its escapes, its tokens and its tests of characters.

/// The names and signs in a piece of code, without its comments. A literal is one token.
pub(super) fn tokens(code: &str) -> Vec<&str> {
    let mut found = Vec::new();
    let mut rest = code.trim_start();
    while let Some(first) = rest.chars().next() {
        let until = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| at + 2 + end.len());
        let (length, is_token) = match first {
            '/' if rest.starts_with("//") => (until("\n"), false),
            '/' if rest.starts_with("/*") => (until("*/"), false),
            '"' | '\'' => (quoted_length(rest, first), true),
            _ if is_in_name(first) => (rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), true),
        };
        found.extend(is_token.then(|| &rest[..length]));
        rest = rest[length..].trim_start();
    }
    found
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if c == quote && !is_escaped {
            return at + 1;
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    text.len()
}

/// The fields that members of a class declare.
pub(super) fn fields(members: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let mut found = Vec::new();
    for pair in tokens(members).windows(2) {
        match *pair {
            ["{" | "(", _] => depth += 1,
            ["}" | ")", _] => depth = depth.saturating_sub(1),
            [name, "=" | ";" | ","] if depth == 0 && name.starts_with(char::is_lowercase) => {
                found.push(name);
            }
            _ => {}
        }
    }
    found.retain(|name| !["null", "true", "false"].contains(name));
    found
}

/// The UTF-16 units that the inside of a well-formed literal stands for.
pub(super) fn unescape(text: &str) -> Vec<u16> {
    let mut units = Vec::new();
    let mut rest = text;
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let number = |digits: &str, radix| u16::from_str_radix(digits, radix).unwrap_or_default();
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (number(&escape[1..5], 16), 5),
            first @ b'0'..=b'7' => {
                let digits = escape.bytes().take(if first < b'4' { 3 } else { 2 });
                let length = digits.take_while(|it| matches!(it, b'0'..=b'7')).count();
                (number(&escape[..length], 8), length)
            }
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            other => (other.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    units
}

/// A method of `Character` that tests for general categories.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Category {
    Letter,
    Digit,
    LetterOrDigit,
    IdentifierStart,
    IdentifierPart,
}

impl Category {
    /// The test that is all that `code` does, if it does so to `variable`.
    pub(super) fn tested_by(code: &str, variable: &str) -> Option<Self> {
        let ["Character", ".", method, "(", argument, ")"] = tokens(code)[..] else { return None };
        let category = match method {
            "isLetter" => Self::Letter,
            "isDigit" => Self::Digit,
            "isLetterOrDigit" => Self::LetterOrDigit,
            "isJavaIdentifierStart" => Self::IdentifierStart,
            "isJavaIdentifierPart" => Self::IdentifierPart,
            _ => return None,
        };
        (argument == variable).then_some(category)
    }

    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Letter => r"[\p{L}]",
            Self::Digit => r"[\p{Nd}]",
            Self::LetterOrDigit => r"[\p{L}\p{Nd}]",
            Self::IdentifierStart => r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]",
            Self::IdentifierPart => {
                r"[\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\p{Cf}\0-\x08\x0E-\x1B\x7F-\x9F]"
            }
        }
    }

    /// Whether a character is in the class; known only for ASCII.
    pub(super) fn contains(self, c: char) -> Option<bool> {
        let starts = c.is_ascii_alphabetic() || c == '$' || c == '_';
        c.is_ascii().then_some(match self {
            Self::Letter => c.is_ascii_alphabetic(),
            Self::Digit => c.is_ascii_digit(),
            Self::LetterOrDigit => c.is_ascii_alphanumeric(),
            Self::IdentifierStart => starts,
            Self::IdentifierPart => {
                starts || matches!(c, '0'..='9' | '\0'..='\x08' | '\x0E'..='\x1B' | '\x7F')
            }
        })
    }
}
