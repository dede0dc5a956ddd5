//! The tokens of a Mouse grammar, and the comments between them.

use std::ops::Range;

use super::set::{LAST_UNIT, Set};
use crate::model::Item;

/// Why a rule cannot be read.
pub(super) struct Mistake {
    pub(super) at: Range<usize>,
    pub(super) message: String,
    pub(super) help: &'static str,
}

pub(super) type Read<T> = Result<T, Mistake>;

pub(super) const HALF_A_CHARACTER: &str = "Mouse reads UTF-16 units, and OOPEG whole characters; \
    write a high surrogate and then a low one, or take all surrogates or none";

/// How other tools, OOPEG among them, write what Mouse does not have.
const HABITS: [(&[&str], &str); 5] = [
    (
        &["<-", "=", ":", "?:", "#[", "@", "$", "."],
        "this looks like OOPEG's own syntax; such a grammar needs no import, so try `oopeg check`",
    ),
    (&["'"], "Mouse has literals in double quotes only; a grammar for OOPEG needs no import"),
    (&["/*", "*"], "Mouse has only `//` comments, and one suffix for each expression"),
    (&["|"], "Mouse separates alternatives with `/`"),
    (&["{", "~"], "an action is `{}`, `{name}`, `{&name}` or `~{name}`, outside all parentheses"),
];

pub(super) struct Scanner<'a> {
    text: &'a str,
    /// Where the next token starts.
    pub(super) at: usize,
    /// Where the last token ends.
    pub(super) end: usize,
    /// Comments that followed a token on its line, and have not been taken.
    pub(super) trailing: Vec<String>,
    /// The same for empty lines and comments on lines of their own.
    pub(super) between: Vec<Item>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut scanner = Self { text, at: 0, end: 0, trailing: Vec::new(), between: Vec::new() };
        scanner.advance(0);
        scanner
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Passes a token of this length, and the spacing after it.
    pub(super) fn advance(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        loop {
            let rest = self.rest().trim_start_matches([' ', '\t', '\r', '\n']);
            let line_ends = self.rest()[..self.rest().len() - rest.len()].matches('\n').count();
            self.at = self.text.len() - rest.len();
            if line_ends > 1 {
                self.between.push(Item::Blank);
            }
            let Some(comment) = rest.strip_prefix("//") else { return };
            let line = comment.split('\n').next().unwrap_or_default();
            let comment = line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned();
            if line_ends == 0 && self.end > 0 {
                self.trailing.push(comment);
            } else {
                self.between.push(Item::Comment(comment));
            }
            self.at += "//".len() + line.len();
        }
    }

    /// Takes the comments that have lines of their own.
    pub(super) fn own_lines(&mut self) -> Vec<String> {
        let text = |item| if let Item::Comment(text) = item { Some(text) } else { None };
        self.between.drain(..).filter_map(text).collect()
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token);
        if is_next {
            self.advance(token.len());
        }
        is_next
    }

    pub(super) fn expect(&mut self, token: &str) -> Read<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub(super) fn expected(&self, what: &str) -> Mistake {
        let next = self.rest().chars().next();
        let found = next.map_or("the end of the file".into(), |c| format!("`{c}`"));
        let habit = HABITS.iter().find(|it| it.0.iter().any(|sign| self.rest().starts_with(sign)));
        let help = match habit {
            _ if what == "`;`" && next == Some('=') => "end the rule before this one with `;`",
            Some((_, help)) => help,
            None => {
                "a rule of Mouse is `Name = expression;`, with only letters and digits in names"
            }
        };
        let at = self.at..self.at + next.map_or(0, char::len_utf8);
        Mistake { at, message: format!("expected {what}, found {found}"), help }
    }

    /// Goes on after the next line that seems to end a rule.
    pub(super) fn skip_rule(&mut self) {
        let ends_rule = |line: &str| {
            let mut after = line.split(';').skip(1).map(str::trim);
            after.any(|rest| rest.is_empty() || rest.starts_with("//"))
        };
        for line in self.rest().split_inclusive('\n') {
            self.at += line.len();
            if ends_rule(line) {
                break;
            }
        }
        self.advance(0);
    }

    pub(super) fn name(&mut self) -> Option<&'a str> {
        let name = self.rest().split(|c: char| !c.is_ascii_alphanumeric()).next()?;
        name.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| {
            self.advance(name.len());
            name
        })
    }

    /// The units between an opening sign of this length and `close`.
    pub(super) fn quoted(&mut self, open: usize, close: char) -> Read<Vec<u16>> {
        let (mut at, mut units) = (self.at + open, Vec::new());
        while !self.text[at..].starts_with(close) {
            at = self.character(at, &mut units)?;
        }
        if units.is_empty() {
            let message = format!("Mouse does not allow `{}`", &self.text[self.at..=at]);
            let help = "put a character in it; a closing sign needs a backslash";
            return Err(Mistake { at: self.at..at + 1, message, help });
        }
        self.advance(at + 1 - self.at);
        Ok(units)
    }

    /// `[a-z]`, if that comes next. Any longer class is a plain list.
    pub(super) fn range(&mut self) -> Option<Set> {
        let mut units = Vec::new();
        let mut at = self.at;
        for sign in ['[', '-'] {
            self.text[at..].strip_prefix(sign)?;
            at = self.character(at + 1, &mut units).ok()?;
        }
        self.text[at..].strip_prefix(']')?;
        let [low, high] = units[..] else { return None };
        self.advance(at + 1 - self.at);
        Some(Set::range(low.into(), high.into()))
    }

    /// Adds the character or escape at a position to the units, and says where it ends.
    fn character(&self, at: usize, units: &mut Vec<u16>) -> Read<usize> {
        let mut chars = self.text[at..].chars();
        let (c, length) = match (chars.next(), chars.next()) {
            (Some('\\'), Some('u')) => {
                units.push(self.unicode_escape(at)?);
                return Ok(at + r"\u0000".len());
            }
            (Some('\\'), Some('n')) => ('\n', 2),
            (Some('\\'), Some('r')) => ('\r', 2),
            (Some('\\'), Some('t')) => ('\t', 2),
            (Some('\\'), Some(c)) => (c, 1 + c.len_utf8()),
            (None | Some('\r' | '\n' | '\\'), _) => {
                let help = "close it; write `\\n` for a line end and `\\\\` for a backslash";
                let message = "this is not closed on its line".into();
                return Err(Mistake { at: self.at..at, message, help });
            }
            (Some(c), _) => (c, c.len_utf8()),
        };
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
        Ok(at + length)
    }

    fn unicode_escape(&self, at: usize) -> Read<u16> {
        let digits = self.text.get(at + 2..at + 6).filter(|it| !it.starts_with('+'));
        digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()).ok_or_else(|| Mistake {
            at: at..at + 2,
            message: "`\\u` needs four hexadecimal digits".into(),
            help: "write it as in `\\u00e9`",
        })
    }
}

pub(super) fn any_unit() -> Set {
    Set::range(0, LAST_UNIT)
}
