//! JSON with LALRPOP, once with the lexer that it generates and once with a faster one by Logos.

use std::sync::LazyLock;

use example_json::Start;
use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(
    #[allow(clippy::all)]
    own_lexer
);
lalrpop_mod!(
    #[allow(clippy::all)]
    logos_lexer
);

/// The regular expressions are compiled once, before any timing.
pub fn parse(text: &str) -> Option<Start> {
    static PARSER: LazyLock<own_lexer::StartParser> = LazyLock::new(own_lexer::StartParser::new);
    PARSER.parse(text).ok()
}

pub fn parse_with_logos(text: &str) -> Option<Start> {
    let tokens = Token::lexer(text).map(|token| token.map(|token| ((), token, ())));
    logos_lexer::StartParser::new().parse(tokens).ok()
}

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'a> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
}
