//! Composes a grammar from operators, for the run-time engine.
//!
//! ```
//! use oopeg_gen::compose::{Builder, Expr};
//!
//! let digits = Expr::class(['0'..='9']).one_or_more();
//! let tail = Expr::literal(",").then(Expr::spacing()).then(Expr::rule("Number"));
//! let grammar = Builder::new()
//!     .node("List", Expr::rule("Number").then(tail.zero_or_more()))
//!     .node("Number", digits.then(Expr::spacing()))
//!     .build()?;
//! let tree = grammar.parser("List")?.parse_flat("1 , 23")?;
//! assert_eq!(tree.to_string(), "(List 0..6 (Number 0..1) (Number 4..6))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each operator means what it does in a grammar file. `Display` gives that text,
//! which is also what diagnostics point into.

use std::fmt;
use std::ops::RangeInclusive;

use oopeg_runtime::engine::Grammar;

use crate::print::{self, Binding};
use crate::{Config, Error};

/// A parsing expression.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Expr {
    text: String,
    binding: Binding,
}

/// A name as grammar text. Anything else in it is made into something that the reader refuses.
fn name(name: &str) -> String {
    let is_name = name.split('.').all(|part| {
        !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    });
    if is_name && (name == "_" || !name.starts_with('_')) {
        name.into()
    } else {
        format!("`{}`", print::escaped(name, ""))
    }
}

impl Expr {
    fn new(text: String, binding: Binding) -> Self {
        Self { text, binding }
    }

    fn primary(text: String) -> Self {
        Self::new(text, Binding::Primary)
    }

    fn within(self, at_most: Binding) -> String {
        if self.binding > at_most { format!("({})", self.text) } else { self.text }
    }

    /// `'text'`
    pub fn literal(text: &str) -> Self {
        Self::primary(format!("'{}'", print::escaped(text, "'")))
    }

    /// `'text'i`
    pub fn literal_ignoring_case(text: &str) -> Self {
        Self::primary(Self::literal(text).text + "i")
    }

    /// `{ 'a', 'ab' }`: the longest of the literals that matches.
    pub fn literals<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        Self::primary(format!(
            "{{ {} }}",
            texts.into_iter().map(|text| Self::literal(text).text).collect::<Vec<_>>().join(", ")
        ))
    }

    /// `[a-z]`: one character in any of the ranges.
    pub fn class(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> Self {
        let bound = |c: &char| print::escaped(&c.to_string(), "]^-");
        let range = |range: RangeInclusive<char>| {
            if range.start() == range.end() {
                bound(range.start())
            } else {
                format!("{}-{}", bound(range.start()), bound(range.end()))
            }
        };
        Self::primary(format!("[{}]", ranges.into_iter().map(range).collect::<String>()))
    }

    /// `~pattern~`
    pub fn regex(pattern: &str) -> Self {
        // Only a pattern that starts in verbose mode may span lines, so that goes on and off.
        let start =
            if pattern.contains('\n') && !pattern.starts_with("(?x") { "~(?x)(?-x)" } else { "~" };
        let (mut text, mut escaped) = (String::from(start), false);
        for c in pattern.chars() {
            match c {
                '~' if !escaped => text.push_str("\\~"),
                '\r' if !pattern.starts_with("(?x") => {
                    text.push_str(if escaped { "r" } else { "\\r" })
                }
                _ => text.push(c),
            }
            escaped = c == '\\' && !escaped;
        }
        Self::primary(text + if escaped { "\n" } else { "~" })
    }

    /// `.`
    pub fn any() -> Self {
        Self::primary(".".into())
    }

    /// `_`
    pub fn spacing() -> Self {
        Self::primary("_".into())
    }

    /// `$`
    pub fn commit() -> Self {
        Self::primary("$".into())
    }

    /// A call of the rule with this name.
    pub fn rule(rule: &str) -> Self {
        Self::primary(name(rule))
    }

    /// `@form`: a stack operation such as `pop`, or a hook as a terminal.
    pub fn form(form: &str) -> Self {
        Self::primary(format!("@{}", name(form)))
    }

    /// `@form(self)`: `push`, or a hook that tests the text.
    pub fn given_to(self, form: &str) -> Self {
        Self::primary(format!("@{}({})", name(form), self.text))
    }

    /// `self next`
    pub fn then(self, next: Self) -> Self {
        Self::new(
            self.within(Binding::Sequence) + " " + &next.within(Binding::Sequence),
            Binding::Sequence,
        )
    }

    /// `self / other`. A chain of these is one choice.
    pub fn or(self, other: Self) -> Self {
        Self::new(self.text + " / " + &other.within(Binding::Sequence), Binding::Choice)
    }

    /// `self?`
    pub fn optional(self) -> Self {
        Self::new(self.within(Binding::Primary) + "?", Binding::Suffix)
    }

    /// `self*`
    pub fn zero_or_more(self) -> Self {
        self.repeat(0, None)
    }

    /// `self+`
    pub fn one_or_more(self) -> Self {
        self.repeat(1, None)
    }

    /// `self{min,max}`
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::new(self.within(Binding::Primary) + &print::suffix(min, max), Binding::Suffix)
    }

    /// `&self`
    pub fn ahead(self) -> Self {
        Self::new(format!("&{}", self.within(Binding::Prefix)), Binding::Prefix)
    }

    /// `!self`
    pub fn not_ahead(self) -> Self {
        Self::new(format!("!{}", self.within(Binding::Prefix)), Binding::Prefix)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The declarations of a grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Builder {
    text: String,
}

impl Builder {
    /// A grammar with no declarations yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn declare(self, declaration: fmt::Arguments<'_>) -> Self {
        Self { text: self.text + &format!("{declaration};\n") }
    }

    /// `tree Name;`
    pub fn tree(self, tree: &str) -> Self {
        self.declare(format_args!("tree {}", name(tree)))
    }

    /// `extern name;`
    pub fn hook(self, hook: &str) -> Self {
        self.declare(format_args!("extern {}", name(hook)))
    }

    /// `Rule <- body;`
    pub fn node(self, rule: &str, body: Expr) -> Self {
        self.declare(format_args!("{} <- {body}", name(rule)))
    }

    /// `Rule : Tree <- body;`
    pub fn member(self, rule: &str, tree: &str, body: Expr) -> Self {
        self.declare(format_args!("{} : {} <- {body}", name(rule), name(tree)))
    }

    /// `Rule ?: Tree <- body;`
    pub fn cullable(self, rule: &str, tree: &str, body: Expr) -> Self {
        self.declare(format_args!("{} ?: {} <- {body}", name(rule), name(tree)))
    }

    /// `Rule = body;`. The rule `_` defines spacing.
    pub fn pass_through(self, rule: &str, body: Expr) -> Self {
        self.declare(format_args!("{} = {body}", name(rule)))
    }

    /// Checks the grammar and makes it ready to run.
    ///
    /// # Errors
    /// If it has errors.
    pub fn build(&self) -> Result<Grammar, Error> {
        Config::new().load_str(&self.text)
    }
}

impl fmt::Display for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
