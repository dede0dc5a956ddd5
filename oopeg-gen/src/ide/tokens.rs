//! Cuts any text into tokens, and those into statements, for where the reader cannot go on.
//!
//! A statement is an attribute, the head of a block, its `}`, or any other declaration. One that
//! is not finished ends where a line starts the next.

use std::ops::Range;

use oopeg_runtime::Span;

pub(super) const KEYWORDS: [&str; 6] = ["import", "namespace", "using", "tree", "extern", "modify"];
const ARROWS: [&str; 3] = ["<-", "==", "="];
const EDITS: [&str; 3] = ["+=", "-=", ":="];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    /// A literal, a class of characters or a regular expression.
    Terminal,
    Comment,
    /// An operator, or any other character.
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) class: Class,
    /// Whether it is a terminal or a comment that what follows directly would be part of.
    pub(super) is_open: bool,
    starts_line: bool,
}

impl Token<'_> {
    pub(super) fn is_word(&self) -> bool {
        self.class == Class::Word
    }

    /// Whether it is text in quotes, and nothing more.
    pub(super) fn is_literal(&self) -> bool {
        !self.is_open && self.text.starts_with(['\'', '"']) && !self.text.ends_with('i')
    }

    pub(super) fn touches(&self, next: &Self) -> bool {
        self.span.end == next.span.start
    }
}

/// All the tokens of a text.
pub(super) struct Statements<'a> {
    tokens: Vec<Token<'a>>,
    pub(super) comments: Vec<Token<'a>>,
    statements: Vec<Range<usize>>,
}

impl<'a> Statements<'a> {
    pub(super) fn of(text: &'a str) -> Self {
        let (comments, tokens): (_, Vec<_>) =
            tokens(text).partition(|token| token.class == Class::Comment);
        let (mut statements, mut start) = (Vec::new(), 0);
        while start < tokens.len() {
            let end = start + statement_length(&tokens[start..]);
            statements.push(start..end);
            start = end;
        }
        Self { tokens, comments, statements }
    }

    /// The tokens of each statement, without comments. There is at least one in each.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[Token<'a>]> {
        self.statements.iter().map(|range| &self.tokens[range.clone()])
    }
}

fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        let starts_line = at == 0 || text[at..start].contains('\n');
        let (class, length, is_open) = token(rest)?;
        at = start + length;
        let span = Span::new(start as u32, at as u32);
        Some(Token { text: &rest[..length], span, class, is_open, starts_line })
    })
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The class and length of the first token, and whether it is open.
fn token(text: &str) -> Option<(Class, usize, bool)> {
    let until = |end: fn(char) -> bool| text.find(end).unwrap_or(text.len());
    let is_pair = |pair: &&str| pair.len() == 2 && text.starts_with(pair);
    Some(match text.chars().next()? {
        '/' if text.starts_with("//") => (Class::Comment, until(|c| c == '\n'), true),
        '/' if text.starts_with("/*") => {
            let end = text[2..].find("*/");
            (Class::Comment, end.map_or(text.len(), |end| end + 4), end.is_none())
        }
        quote @ ('\'' | '"' | '~') => terminal(text, quote),
        '[' => terminal(text, ']'),
        'A'..='Z' | 'a'..='z' => (Class::Word, until(|c| !is_in_word(c)), false),
        '_' => (Class::Word, 1, false),
        _ if ARROWS.iter().chain(&EDITS).chain(&["#["]).any(is_pair) => (Class::Sign, 2, false),
        other => (Class::Sign, other.len_utf8(), false),
    })
}

/// A terminal with its `i`. One that is not closed ends with its line.
fn terminal(text: &str, closer: char) -> (Class, usize, bool) {
    let flags = text.strip_prefix("~(?");
    let is_verbose =
        flags.is_some_and(|it| it.trim_start_matches(|c| "imsuRU".contains(c)).starts_with('x'));
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if c == '\n' && !is_verbose {
            break;
        } else if c == closer && !is_escaped {
            let fold = text[at + 1..].strip_prefix('i').filter(|_| closer != '~');
            let folds = fold.is_some_and(|rest| !rest.starts_with(is_in_word));
            return (Class::Terminal, at + 1 + usize::from(folds), false);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    (Class::Terminal, text.find('\n').unwrap_or(text.len()), true)
}

fn statement_length(tokens: &[Token<'_>]) -> usize {
    let is_block = starts_block(tokens);
    let (head, mut braces) = (head_length(tokens).unwrap_or(1), 0);
    for (at, token) in tokens.iter().enumerate() {
        match token.text {
            ";" => return at + 1,
            "]" if tokens[0].text == "#[" => return at + 1,
            "{" if is_block => return at + 1,
            "{" => braces += 1,
            "}" if braces == 0 => return at.max(1),
            "}" => braces -= 1,
            "#[" if at > 0 => return at,
            _ if at < head || !token.starts_line || !starts_declaration(&tokens[at..]) => {}
            _ if tokens[at - 1].text != "(" || !closes_parenthesis(&tokens[at..]) => return at,
            _ => {}
        }
    }
    tokens.len()
}

/// Whether the `(` before the tokens is closed before any `;`, as that of an inline rule is.
fn closes_parenthesis(tokens: &[Token<'_>]) -> bool {
    let mut depth = 1;
    tokens.iter().take_while(|token| token.text != ";").any(|token| {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        depth == 0
    })
}

fn starts_declaration(tokens: &[Token<'_>]) -> bool {
    keyword(tokens).is_some() || head_length(tokens).is_some() || is_edit(tokens)
}

/// The keyword that the tokens start with, unless it is the name of a rule there.
pub(super) fn keyword<'a>(tokens: &[Token<'a>]) -> Option<&'a str> {
    let first = tokens.first()?.text;
    let is_name = || head_length(tokens).is_some() || is_edit(tokens);
    (KEYWORDS.contains(&first) && !is_name()).then_some(first)
}

/// Whether a statement is the head of a namespace or of a `modify` block, with its `{`.
pub(super) fn opens_block(statement: &[Token<'_>]) -> bool {
    starts_block(statement) && statement.last().is_some_and(|last| last.text == "{")
}

fn starts_block(tokens: &[Token<'_>]) -> bool {
    matches!(keyword(tokens), Some("namespace" | "modify"))
}

pub(super) fn is_edit(tokens: &[Token<'_>]) -> bool {
    matches!(tokens, [name, operator, ..] if name.is_word() && EDITS.contains(&operator.text))
}

/// How many tokens at the start are the head of a rule, with its arrow.
pub(super) fn head_length(tokens: &[Token<'_>]) -> Option<usize> {
    let is = |at: usize, text: &str| tokens.get(at).is_some_and(|token| token.text == text);
    tokens.first().filter(|name| name.is_word())?;
    let mut at = 1;
    if is(at, "<") {
        at += 1 + list_length(&tokens[at + 1..], ",");
        at += usize::from(is(at, ">"));
    }
    at += usize::from(is(at, "?"));
    if is(at, ":") {
        at += 1 + list_length(&tokens[at + 1..], ".");
    }
    ARROWS.contains(&tokens.get(at)?.text).then_some(at + 1)
}

/// How many tokens at the start are words and separators in turn.
pub(super) fn list_length(tokens: &[Token<'_>], separator: &str) -> usize {
    let fits = |(at, token): &(usize, &Token<'_>)| {
        if at % 2 == 0 { token.is_word() } else { token.text == separator }
    };
    tokens.iter().enumerate().take_while(fits).count()
}

/// How many tokens at the start are a name in an expression: words and dots with no spacing.
pub(super) fn dotted_length(tokens: &[Token<'_>]) -> usize {
    let mut length = usize::from(tokens.first().is_some_and(Token::is_word));
    while let Some([last, dot, next]) = tokens.get(length.saturating_sub(1)..length + 2)
        && (tokens[0].text != "_" && dot.text == "." && next.is_word())
        && (last.touches(dot) && dot.touches(next))
    {
        length += 2;
    }
    length
}
