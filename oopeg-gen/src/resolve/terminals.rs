//! Decodes literals and classes, reporting bad escapes and ranges.

use regex_syntax::hir::{Class, HirKind};

use super::escapes::escape;
use crate::ast::Word;
use crate::charset::CharSet;
use crate::files::Place;
use crate::report::Report;

/// Walks the text between the delimiters of a terminal.
struct Cursor<'a> {
    word: &'a Word,
    at: usize,
    report: &'a mut Report,
}

/// What one item of a class stands for. A code may be a surrogate.
enum Member {
    Code(u32),
    Set(CharSet),
}

/// The text of a quoted literal.
pub(crate) fn unquote(word: &Word, report: &mut Report) -> Option<String> {
    let mut cursor = Cursor { word, at: 1, report };
    let mut text = Some(String::new());
    while !cursor.rest().is_empty() {
        let start = cursor.at;
        let c = cursor.code().and_then(|code| {
            let help = "write the character's code point, as in `\\u{1F600}`";
            char::from_u32(code)
                .or_else(|| cursor.error(start, "a surrogate is not a character", help))
        });
        text = text.zip(c).map(|(mut text, c)| {
            text.push(c);
            text
        });
    }
    text
}

/// The characters of a class.
pub(super) fn class(word: &Word, fold: bool, report: &mut Report) -> Option<CharSet> {
    let mut cursor = Cursor { word, at: 1, report };
    let negated = cursor.eat("^");
    if cursor.rest().is_empty() {
        cursor.at = word.text.len();
        return cursor.error(
            0,
            "this class is empty",
            "write `.` for any character, and `\\]` for a bracket",
        );
    }
    let (mut ranges, mut sound) = (Vec::new(), true);
    while !cursor.rest().is_empty() {
        match cursor.range(fold) {
            Some(set) => ranges.extend(set.ranges()),
            None => sound = false,
        }
    }
    let set = CharSet::of(ranges);
    let set = if fold { set.folded() } else { set };
    sound.then(|| if negated { set.complement() } else { set })
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a str {
        self.word.text.get(self.at..self.word.text.len() - 1).unwrap_or_default()
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn next(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn since(&self, start: usize) -> Place {
        self.word.at.part(start, self.at)
    }

    fn error<T>(
        &mut self,
        start: usize,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Option<T> {
        let at = self.since(start);
        self.report.error(at, message).help(help);
        None
    }

    /// One item of a class, or a range of two.
    fn range(&mut self, fold: bool) -> Option<CharSet> {
        let start = self.at;
        let low = self.member(fold);
        if self.rest() == "-" || !self.eat("-") {
            return Some(match low? {
                Member::Code(code) => span_of(code, code),
                Member::Set(set) => set,
            });
        }
        let high = self.member(fold);
        match (low?, high?) {
            (Member::Code(low), Member::Code(high)) if low <= high => Some(span_of(low, high)),
            (Member::Code(_), Member::Code(_)) => {
                let help = "put the lower character first, or write `\\-` for a hyphen";
                self.error(start, "this range runs backward", help)
            }
            _ => self.error(
                start,
                "a range needs a single character at each end",
                "write `\\-` for a hyphen",
            ),
        }
    }

    fn member(&mut self, fold: bool) -> Option<Member> {
        let start = self.at;
        let pattern = if self.eat("\\c") {
            // Names are compared loosely, so a `_` or a space would be taken as part of one.
            let letters = self.rest().bytes().take(2).take_while(u8::is_ascii_alphabetic).count();
            let name = &self.rest()[..letters];
            self.at += letters;
            format!("\\p{{gc={name}}}")
        } else if self.eat("\\p{") || self.eat("\\P{") {
            while self.next().is_some_and(|c| c != '}') {}
            self.word.text[start..self.at].to_owned()
        } else {
            return self.code().map(Member::Code);
        };
        // Surrogates are a category, but not characters.
        if pattern == "\\p{gc=Cs}" {
            return Some(Member::Set(CharSet::default()));
        }
        // `\P` has to fold before it negates, or folding would bring back what it leaves out.
        let flags = if fold { "(?i)" } else { "" };
        match regex_syntax::parse(&format!("{flags}{pattern}")).map(|hir| hir.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => Some(Member::Set(CharSet::from(&class))),
            Ok(HirKind::Literal(literal)) => Some(Member::Set(CharSet::of(
                String::from_utf8_lossy(&literal.0).chars().map(|c| (c, c)),
            ))),
            _ => {
                let message = format!(
                    "`{}` is no Unicode category or property",
                    &self.word.text[start..self.at]
                );
                self.error(
                    start,
                    message,
                    "write a category as in `\\cLu`, or a property as in `\\p{XID_Start}`",
                )
            }
        }
    }

    /// A character or an escape.
    fn code(&mut self) -> Option<u32> {
        let start = self.at;
        let c = self.next()?;
        if c != '\\' {
            return Some(c.into());
        }
        let first = self.rest().chars().next()?;
        let (code, length) = escape(self.rest());
        self.at += length;
        code.or_else(|| self.bad_escape(start, first))
    }

    fn bad_escape(&mut self, start: usize, first: char) -> Option<u32> {
        let help = match first {
            'x' | 'u' => {
                let help = "write `\\xHH`, `\\uHHHH` or `\\u{H…}`, up to 10FFFF";
                return self.error(start, "this escape is no code point", help);
            }
            'd' => "write `[0-9]` for a digit",
            'w' => "write `[A-Za-z0-9_]` for a word character",
            's' => "write `[ \\t\\r\\n]` for white space, or `_` to skip it",
            'c' | 'p' | 'P' => {
                "categories and properties stand in a class: `[\\cLu]`, `[\\p{XID_Start}]`"
            }
            _ => "write `\\\\` for a backslash",
        };
        self.error(start, format!("unknown escape `\\{first}`"), help)
    }
}

/// The characters from one code point to another, either of which may be a surrogate.
fn span_of(low: u32, high: u32) -> CharSet {
    let low = char::from_u32(low).unwrap_or('\u{E000}');
    let high = char::from_u32(high).unwrap_or('\u{D7FF}');
    CharSet::of((low <= high).then_some((low, high)))
}
