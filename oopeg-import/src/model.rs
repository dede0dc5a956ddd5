//! A grammar file that is about to be written, with its comments.

use std::ops::RangeInclusive;

use oopeg_gen::internal::escaped;

use crate::problems::Origin;

/// What a file or a block is a list of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    /// An empty line.
    Blank,
    /// Text of any number of lines, to be put behind `//`.
    Comment(String),
    /// The same, behind `///`.
    Doc(String),
    /// An attribute, or a declaration with no expression, as it is to be written.
    Line(String),
    Rule(Rule),
    /// `head { … }`
    Block {
        head: String,
        items: Vec<Item>,
    },
}

/// A rule, a macro or an edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    /// All before the expression, such as `Sum ?: Expr <-` or `Symbol +=`.
    pub(crate) head: String,
    pub(crate) body: Expr,
    /// A comment to follow the `;`.
    pub(crate) comment: Option<String>,
    pub(crate) origin: Option<Origin>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Literal(String),
    /// A primary as it is to be written: a name, a class, `.`, `_`, `@peek`, `...`
    Atom(String),
    /// `name<arguments>`
    Macro(String, Vec<Expr>),
    /// `@name(operand)`
    Form(String, Box<Expr>),
    /// `(head body)`
    Inline(String, Box<Expr>),
    /// `?`, `*`, `+` or a count.
    Repeat(Box<Expr>, u32, Option<u32>),
    And(Box<Expr>),
    Not(Box<Expr>),
    Label(String, Box<Expr>),
    /// With no items it is `''`.
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// `<name> body`, directly in a choice or as a whole body.
    Named(String, Box<Expr>),
    /// An expression with a comment before it.
    Comment(String, Box<Expr>),
}

impl Expr {
    pub(crate) fn atom(text: impl Into<String>) -> Self {
        Self::Atom(text.into())
    }

    /// One character in, or not in, the ranges.
    pub(crate) fn class(
        ranges: impl IntoIterator<Item = RangeInclusive<char>>,
        negated: bool,
    ) -> Self {
        let one = |c: char| match c {
            '\x0C' => r"\f".into(),
            _ if c.is_ascii() || (c.is_alphanumeric() && c.len_utf16() == 1) => {
                escaped(c.encode_utf8(&mut [0; 4]), "[]^-")
            }
            _ => c.escape_unicode().to_string(),
        };
        let range = |range: RangeInclusive<char>| match range.into_inner() {
            (low, high) if low == high => one(low),
            (low, high) if low > high => String::new(),
            (low, high) => format!("{}-{}", one(low), one(high)),
        };
        let members: String = ranges.into_iter().map(range).collect();
        match (members.is_empty(), negated) {
            (true, true) => Self::atom("."),
            (true, false) => Self::atom(r"[^\0-\u{10FFFF}]"),
            (false, _) => Self::Atom(format!("[{}{members}]", if negated { "^" } else { "" })),
        }
    }

    /// A flat sequence without empty literals, or its only item.
    pub(crate) fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let parts = |item| match item {
            Self::Sequence(items) => items,
            Self::Literal(text) if text.is_empty() => Vec::new(),
            item => vec![item],
        };
        let mut flat: Vec<Self> = items.into_iter().flat_map(parts).collect();
        if flat.len() == 1 { flat.swap_remove(0) } else { Self::Sequence(flat) }
    }

    /// A flat choice, or its only alternative. There must be one.
    pub(crate) fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let parts = |it| if let Self::Choice(alternatives) = it { alternatives } else { vec![it] };
        let mut flat: Vec<Self> = alternatives.into_iter().flat_map(parts).collect();
        if flat.len() == 1 { flat.swap_remove(0) } else { Self::Choice(flat) }
    }

    pub(crate) fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat(Box::new(self), min, max)
    }
}
