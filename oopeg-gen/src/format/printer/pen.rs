//! Tokens and their comments in, lines out. A space or a line break is only owed until the next
//! token, so no line ends with a space, and a comment can turn a space into a break.

use super::{Frame, Line, Printer};
use crate::format::WIDTH;
use crate::format::cursor::Token;
use crate::format::node::{Size, columns};

/// How far the lines of a declaration are indented at most, however deeply it nests.
const DEEPEST: usize = 72;

/// What is owed before the next token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    /// After a comment: a space, unless the token closes something.
    Soft,
    Space,
    Break,
}

impl Printer {
    /// The column at which a node would start.
    pub(super) fn start(&self, size: Size, frame: Frame) -> usize {
        if self.gap == Gap::Break || size.starts_line {
            frame.hook
        } else {
            self.column + usize::from(self.gap != Gap::None)
        }
    }

    pub(super) fn fits(&self, size: Size, frame: Frame) -> bool {
        (self.start(size, frame) + frame.tail).saturating_add(size.flat) <= WIDTH
    }

    pub(super) fn owe(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    /// The comments above a token start at `hook`. If it starts a line, it does so at `column`.
    pub(super) fn token(&mut self, token: &Token<'_>, hook: usize, column: usize) {
        for remark in &token.above {
            self.new_line(hook);
            self.line.code += &remark.text;
            self.owe(Gap::Break);
        }
        match std::mem::replace(&mut self.gap, Gap::None) {
            Gap::None => {}
            Gap::Soft if matches!(token.text, ";" | "," | ")" | "]" | ">") => {}
            Gap::Soft | Gap::Space => self.write(" "),
            Gap::Break => self.new_line(column),
        }
        self.write(token.text);
        self.token_end = self.column;
        if token.ends_line {
            self.line.comment.clone_from(&token.after);
            self.owe(Gap::Break);
        } else if !token.after.is_empty() {
            self.write(" ");
            self.write(&token.after);
            self.owe(Gap::Soft);
        }
    }

    fn new_line(&mut self, column: usize) {
        self.column = column.min(self.base + DEEPEST);
        let line = Line { code: " ".repeat(self.column), ..Line::default() };
        self.lines.push(std::mem::replace(&mut self.line, line));
    }

    fn write(&mut self, text: &str) {
        self.line.code += text;
        let first = text.split('\n').next().unwrap_or_default();
        self.overflow += (self.column + columns(first)).saturating_sub(WIDTH.max(self.column));
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => columns(last),
            None => self.column + columns(text),
        };
    }
}
