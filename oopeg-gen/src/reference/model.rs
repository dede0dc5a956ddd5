//! A grammar as a reference describes it: after imports, instances and edits, with its macros.

use std::path::PathBuf;

use crate::Diagnostic;

/// An index into [`Reference::entries`].
pub type EntryId = usize;

/// All that a grammar declares.
pub struct Reference {
    /// The main file, and those that it imports.
    pub files: Vec<PathBuf>,
    /// The qualified name and the doc comment of each namespace. The outermost has no name.
    pub namespaces: Vec<(String, Vec<String>)>,
    /// The tree-types, the hooks and the rules. An inline rule comes after its owner.
    pub entries: Vec<Entry>,
    /// What `oopeg check` says.
    pub warnings: Vec<Diagnostic>,
}

/// A named declaration.
pub struct Entry {
    /// Its own name.
    pub name: String,
    /// An index into [`Reference::namespaces`].
    pub namespace: usize,
    /// An index into [`Reference::files`].
    pub file: usize,
    /// The line and the column of its name.
    pub position: (usize, usize),
    /// The lines of its doc comment.
    pub docs: Vec<String>,
    /// What it is in Rust, in pieces. One that names a generated type has the entry of that.
    pub rust: Vec<(String, Option<EntryId>)>,
    /// The rules that name it in their expressions.
    pub users: Vec<EntryId>,
    /// What it declares.
    pub kind: Kind,
}

/// The sorts of declarations.
pub enum Kind {
    /// A tree-type, with the rules that are declared to be of it.
    Tree(Vec<EntryId>),
    /// `extern`
    Hook,
    /// A rule or a macro.
    Rule(Box<Rule>),
}

/// A rule or a macro.
pub struct Rule {
    /// `<-`, `=` or `==`
    pub arrow: &'static str,
    /// Its tree-type, and whether it is cullable.
    pub tree: Option<(EntryId, bool)>,
    /// For an inline rule, the declaration that it stands in.
    pub owner: Option<EntryId>,
    /// Whether it has or reaches `|` or `@reflect`.
    pub is_general: bool,
    /// Those of a macro.
    pub parameters: Vec<String>,
    /// What stands in each `#[…]`, except `recover`.
    pub attributes: Vec<String>,
    /// The operand of `#[recover]`.
    pub recover: Option<Expr>,
    /// What it matches.
    pub body: Expr,
}

/// An expression.
#[derive(PartialEq, Eq)]
pub enum Expr {
    /// A literal as grammar text, with its quotes and any `i`.
    Literal(String),
    /// A list of such literals.
    List(Vec<String>),
    /// A class, `.` or a regular expression, as written.
    Pattern(String),
    /// `$`
    Commit,
    /// `_`, with its rule unless it is the default.
    Spacing(Option<EntryId>),
    /// A rule, or a macro with its arguments.
    Use(EntryId, Vec<Expr>),
    /// The place where an inline rule is declared.
    Inline(EntryId),
    /// A parameter of the macro that this is in.
    Parameter(String),
    /// An option or a repetition, with its least and its greatest count.
    Repeat(Box<Expr>, u32, Option<u32>),
    /// `&`
    And(Box<Expr>),
    /// `!`
    Not(Box<Expr>),
    /// `name:e`
    Label(String, Box<Expr>),
    /// One after the other.
    Sequence(Vec<Expr>),
    /// `/` or `|`
    Choice {
        /// Whether it is `/`.
        is_ordered: bool,
        /// Each with its name, if it has one.
        alternatives: Vec<(Option<String>, Expr)>,
    },
    /// A built-in `@` form: its text up to any operand, and that.
    Form(String, Option<Box<Expr>>),
    /// The use of a hook.
    Hook(EntryId, Option<Box<Expr>>),
}

impl Entry {
    /// The rule or macro that this is.
    pub fn rule(&self) -> Option<&Rule> {
        match &self.kind {
            Kind::Rule(rule) => Some(rule),
            _ => None,
        }
    }
}
