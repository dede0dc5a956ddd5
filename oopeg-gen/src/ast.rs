//! A grammar file as written. Names are unresolved and terminals still have their escapes.
//!
//! This is all that the two readers, self-hosted and stage zero, have to agree on.

#![allow(missing_docs)]

pub use crate::files::{FileId, Place};

/// A name, or the text of a terminal with its delimiters.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub at: Place,
}

/// Names joined by dots. There is at least one.
#[derive(Clone, Debug)]
pub struct Path {
    pub names: Vec<Word>,
    pub at: Place,
}

impl Path {
    pub(crate) fn text(&self) -> String {
        self.names.iter().map(|name| &*name.text).collect::<Vec<_>>().join(".")
    }
}

/// What may stand before a declaration.
#[derive(Clone, Debug, Default)]
pub struct Meta {
    /// The lines of the doc comment, without their `///`.
    pub docs: Vec<String>,
    pub attributes: Vec<Attribute>,
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Word,
    pub arguments: Vec<Expr>,
    pub number: Option<Word>,
    pub at: Place,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub meta: Meta,
    pub kind: DeclarationKind,
    pub at: Place,
}

#[derive(Clone, Debug)]
pub enum DeclarationKind {
    Import(Word),
    Namespace { path: Path, parameters: Vec<Word>, body: Vec<Declaration> },
    Instance(Instance),
    Using { alias: Option<Word>, path: Path },
    Tree(Word),
    Extern(Word),
    Rule(Rule),
    Modify { target: Path, body: Vec<Declaration> },
    Edit { rule: Word, edit: Edit },
}

/// `namespace path = source<arguments>;`
#[derive(Clone, Debug)]
pub struct Instance {
    pub path: Path,
    pub source: Path,
    pub arguments: Vec<Path>,
}

#[derive(Clone, Debug)]
pub enum Edit {
    Add(Expr),
    Replace(Expr),
    /// Names of alternatives, and literals with their quotes.
    Remove(Vec<Word>),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub kind: RuleKind,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum RuleKind {
    Node { tree: Option<Path>, cullable: bool },
    PassThrough,
    Macro,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub at: Place,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal {
        text: Word,
        fold: bool,
    },
    List {
        literals: Vec<(Word, bool)>,
        fold: bool,
    },
    Class {
        text: Word,
        fold: bool,
    },
    Regex(Word),
    Any,
    Commit,
    /// A rule, a macro or `_`.
    Reference {
        path: Path,
        arguments: Vec<Expr>,
    },
    Inline {
        docs: Vec<String>,
        rule: Box<Rule>,
    },
    Optional(Box<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    And(Box<Expr>),
    Not(Box<Expr>),
    Label(Word, Box<Expr>),
    Sequence(Vec<Expr>),
    /// Two or more alternatives, or one that has a name.
    Choice(Vec<Alternative>),
    /// An `@` form.
    Form {
        path: Path,
        operand: Option<Box<Expr>>,
    },
    /// The bounds in the parentheses of an `@` form.
    Slice(Option<Word>, Option<Word>),
    /// Stands for something whose error has been reported.
    Invalid,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub name: Option<Word>,
    pub bar: Bar,
    pub expr: Expr,
}

/// What stands beside an alternative: before it, or for the first after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bar {
    None,
    /// `/`
    Ordered,
    /// `|`
    Unordered,
}

/// The place of three items, if they are dots with nothing between them.
pub(crate) fn ellipsis(items: &[Expr]) -> Option<Place> {
    let [first, _, last] = items else { return None };
    let at = Place { span: first.at.span.join(last.at.span), ..first.at };
    (at.span.len() == 3 && items.iter().all(|it| matches!(it.kind, ExprKind::Any))).then_some(at)
}

impl Expr {
    /// Whether it is `...`, which in an edit stands for the alternatives that are there.
    pub(crate) fn is_rest(&self) -> bool {
        matches!(&self.kind, ExprKind::Sequence(items) if ellipsis(items).is_some())
    }

    /// Calls `visit` on each expression directly inside this one.
    pub(crate) fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Reference { arguments: items, .. } | ExprKind::Sequence(items) => {
                items.iter().for_each(visit)
            }
            ExprKind::Choice(alternatives) => alternatives.iter().for_each(|it| visit(&it.expr)),
            ExprKind::Inline { rule, .. } => visit(&rule.body),
            ExprKind::Optional(body)
            | ExprKind::Repeat { body, .. }
            | ExprKind::And(body)
            | ExprKind::Not(body)
            | ExprKind::Label(_, body)
            | ExprKind::Form { operand: Some(body), .. } => visit(body),
            _ => {}
        }
    }
}

/// The text of a line comment, if it is a doc comment.
pub fn doc_line(comment: &str) -> Option<String> {
    let text = comment.strip_prefix("///").filter(|text| !text.starts_with('/'))?;
    Some(text.strip_prefix(' ').unwrap_or(text).trim_end().to_owned())
}
