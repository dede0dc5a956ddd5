//! A Rats! module, as it is written.

use super::java::Category;
use crate::problems::Origin;

/// The variable that holds a production's value.
pub(super) const VALUE: &str = "yyValue";

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) at: Origin,
}

pub(super) struct Module {
    /// The comments before its first production that are not that production's.
    pub(super) comments: Vec<String>,
    pub(super) name: Word,
    pub(super) parameters: Vec<Word>,
    pub(super) dependencies: Vec<Dependency>,
    /// The Java code that it adds to the parser's class.
    pub(super) body: Option<Word>,
    pub(super) options: Vec<Word>,
    pub(super) productions: Vec<Production>,
    pub(super) last_comments: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Import,
    Modify,
    Instantiate,
}

#[derive(Clone)]
pub(super) struct Dependency {
    pub(super) relation: Relation,
    pub(super) module: String,
    pub(super) arguments: Vec<String>,
    /// The name by which the instance goes.
    pub(super) visible: String,
    pub(super) at: Origin,
}

/// A production, or a change to one.
#[derive(Clone)]
pub(super) struct Production {
    pub(super) comments: Vec<String>,
    pub(super) attributes: Vec<Word>,
    /// The Java type, `void` or `generic`, without spaces.
    pub(super) value: String,
    pub(super) name: Word,
    pub(super) change: Change,
    pub(super) alternatives: Vec<Alternative>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Change {
    Define,
    AddBefore(Word),
    AddAfter(Word),
    Remove(Vec<Word>),
    /// `:= e`
    ReplaceAll,
    /// `:= ... / <A> e`
    ReplaceNamed,
    /// `:= ...`
    Attributes,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Alternative {
    pub(super) comments: Vec<String>,
    pub(super) name: Option<String>,
    pub(super) terms: Vec<Term>,
    pub(super) at: Option<Origin>,
}

/// A production's index in the linked grammar.
pub(super) type RuleId = usize;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    /// `'c'`, which unlike a string has no value of its own.
    Character(char),
    Text(String),
    Class(Vec<(char, char)>),
    /// `c:_ &{ Character.isLetter(c) }` and its like.
    Category(Category),
    Any,
    Null,
    /// A reference. After linking, it remains only in alternatives that an edit takes away.
    Name(Word),
    Rule(RuleId),
    Marker(String),
    Code(Role, Word),
    Group(Vec<Alternative>),
    Repeat(Box<Term>, u32, Option<u32>),
    And(Box<Term>),
    Not(Box<Term>),
    Void(Box<Term>),
    Bind(String, Box<Term>),
    /// `"text":operand`
    Match(Word, Box<Term>),
}

/// What a piece of Java is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Action,
    Predicate,
    /// A parser action, `^{ … }`.
    Scan,
}

impl Term {
    /// The terms directly inside.
    pub(super) fn parts(&self) -> Vec<&Term> {
        match self {
            Self::Group(alternatives) => alternatives.iter().flat_map(|it| &it.terms).collect(),
            Self::Repeat(it, ..) | Self::And(it) | Self::Not(it) | Self::Void(it) => vec![it],
            Self::Bind(_, it) | Self::Match(_, it) => vec![it],
            _ => Vec::new(),
        }
    }

    pub(super) fn parts_mut(&mut self) -> Vec<&mut Term> {
        match self {
            Self::Group(it) => it.iter_mut().flat_map(|it| &mut it.terms).collect(),
            Self::Repeat(it, ..) | Self::And(it) | Self::Not(it) | Self::Void(it) => vec![it],
            Self::Bind(_, it) | Self::Match(_, it) => vec![it],
            _ => Vec::new(),
        }
    }

    pub(super) fn is_lookahead(&self) -> bool {
        matches!(self, Self::And(_) | Self::Not(_))
    }

    pub(super) fn binds_value(&self) -> bool {
        matches!(self, Self::Bind(name, _) if name == VALUE)
    }

    /// Whether it is code that gives the production its value.
    pub(super) fn computes_value(&self) -> bool {
        match self {
            Self::Code(Role::Action, code) => code.text.contains(VALUE),
            Self::Code(role, _) => *role == Role::Scan,
            _ => false,
        }
    }

    pub(super) fn unbound(&self) -> &Term {
        if let Self::Bind(_, term) = self { term } else { self }
    }
}

/// The terms and those inside them, in order, except inside those that `enter` refuses.
pub(super) fn walk<'a>(
    terms: impl IntoIterator<Item = &'a Term>,
    enter: impl Fn(&Term) -> bool,
) -> Vec<&'a Term> {
    let mut pending: Vec<&Term> = terms.into_iter().collect();
    pending.reverse();
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        found.push(term);
        if enter(term) {
            pending.extend(term.parts().into_iter().rev());
        }
    }
    found
}

/// The terms and all those inside them, except inside predicates.
pub(super) fn matched<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<&'a Term> {
    walk(terms, |term| !term.is_lookahead())
}

pub(super) fn has(attributes: &[Word], name: &str) -> bool {
    attributes.iter().any(|it| it.text == name)
}
