//! Takes the tokens of a text that the reader has accepted, each with the comments around it.
//!
//! A comment on the line of the token before it belongs to that token. Any other starts a line,
//! and belongs to what follows.

use std::mem::{self, Discriminant};

use crate::ast::{DeclarationKind, ExprKind, doc_line};

/// What stands in a text, but for its layout. Texts with the same marks mean the same.
#[derive(PartialEq, Eq)]
pub(super) enum Mark<'a> {
    Token(&'a str),
    Comment(&'a str),
    Declaration(Discriminant<DeclarationKind>),
    Expr(Discriminant<ExprKind>),
    /// The end of the latest declaration or expression that is open.
    End,
    Docs(&'a [String]),
    /// No spacing, where that has a meaning.
    Touch,
}

/// The comments of a line that has nothing before them.
pub(super) struct Remark {
    pub(super) text: String,
    pub(super) follows_blank: bool,
}

pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) above: Vec<Remark>,
    /// The comments that follow on its line.
    pub(super) after: String,
    /// Whether nothing may follow those.
    pub(super) ends_line: bool,
}

pub(super) struct Cursor<'a> {
    text: &'a str,
    /// Where the next token starts.
    pub(super) at: usize,
    /// The comments above the next token.
    pub(super) above: Vec<Remark>,
    /// Whether an empty line stands between those and the token.
    pub(super) follows_blank: bool,
    pub(super) marks: Vec<Mark<'a>>,
    /// Whether a token was not where the tree says.
    is_lost: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let (above, marks) = (Vec::new(), Vec::new());
        let mut cursor = Self { text, at: 0, above, follows_blank: false, marks, is_lost: false };
        cursor.skip_lines();
        cursor
    }

    /// The marks, if every token has been taken.
    pub(super) fn finish(self) -> Option<Vec<Mark<'a>>> {
        (!self.is_lost && self.rest().is_empty()).then_some(self.marks)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn is_at(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub(super) fn take(&mut self, text: &str) -> Token<'a> {
        self.token(text, false)
    }

    /// Takes the first of these that is there.
    pub(super) fn take_one(&mut self, texts: &[&str]) -> Token<'a> {
        self.take(texts.iter().find(|text| self.is_at(text)).unwrap_or(&texts[0]))
    }

    pub(super) fn take_if(&mut self, text: &str) -> Option<Token<'a>> {
        self.is_at(text).then(|| self.take(text))
    }

    pub(super) fn take_digits(&mut self) -> Option<Token<'a>> {
        let length = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        (length > 0).then(|| self.take(&self.rest()[..length]))
    }

    /// Takes a token that a declaration may follow. A doc comment after it goes to the next line,
    /// above what it documents.
    pub(super) fn take_last(&mut self, text: &str) -> Token<'a> {
        self.token(text, true)
    }

    fn token(&mut self, expected: &str, is_last: bool) -> Token<'a> {
        self.is_lost |= !self.is_at(expected);
        let text = if self.is_lost { "" } else { &self.rest()[..expected.len()] };
        self.at += text.len();
        self.marks.push(Mark::Token(text));
        let (above, mut after) = (mem::take(&mut self.above), self.comments_of_line());
        self.skip_lines();
        let has_next = is_last && !self.rest().is_empty() && !self.is_at("}");
        if let Some(doc) = after.pop_if(|comment| has_next && doc_line(comment).is_some()) {
            self.above.insert(0, Remark { text: doc.into(), follows_blank: false });
        }
        let ends_line = after.last().is_some_and(|comment| is_last || comment.starts_with("//"))
            || after.iter().any(|comment| comment.contains('\n'));
        Token { text, above, after: after.join(" "), ends_line }
    }

    /// Moves to the next token, from the start or the end of a line.
    fn skip_lines(&mut self) {
        loop {
            self.follows_blank = self.skip(is_space).matches('\n').nth(1).is_some();
            let comments = self.comments_of_line();
            if comments.is_empty() {
                return;
            }
            self.above.push(Remark { text: comments.join(" "), follows_blank: self.follows_blank });
        }
    }

    fn comments_of_line(&mut self) -> Vec<&'a str> {
        std::iter::from_fn(|| self.comment()).collect()
    }

    fn comment(&mut self) -> Option<&'a str> {
        self.skip(|c| is_space(c) && c != '\n');
        let comment = if self.is_at("//") {
            self.skip(|c| c != '\n').trim_end_matches(is_space)
        } else {
            let length = self.rest().strip_prefix("/*")?.find("*/")? + "/**/".len();
            self.at += length;
            &self.text[self.at - length..self.at]
        };
        self.marks.push(Mark::Comment(comment));
        Some(comment)
    }

    fn skip(&mut self, is_skipped: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !is_skipped(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}
