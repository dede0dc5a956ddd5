//! A pest grammar as it is written, with calls resolved and nested sequences and choices flat.

use std::ops::Range;

/// A rule's position in [`Grammar::rules`].
pub(super) type RuleId = usize;

pub(super) struct Grammar {
    pub(super) rules: Vec<Rule>,
    /// Whether it has a tag or `PUSH_LITERAL`, and so is for pest's `grammar-extras` feature.
    pub(super) has_extras: bool,
}

pub(super) struct Rule {
    pub(super) name: String,
    pub(super) modifier: Modifier,
    pub(super) body: Node,
    pub(super) at: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Modifier {
    None,
    Silent,
    Atomic,
    Compound,
    NonAtomic,
}

/// An expression in its place. Equality looks at the expression alone.
#[derive(Clone)]
pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) at: Range<usize>,
    pub(super) comment: Option<String>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Text(String),
    Caseless(String),
    Range(char, char),
    /// A built-in rule.
    Builtin(String),
    Slice(Option<i16>, Option<i16>),
    PushText(String),
    Call(RuleId),
    Push(Box<Node>),
    And(Box<Node>),
    Not(Box<Node>),
    Tag(String, Box<Node>),
    Repeat(Box<Node>, Count),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Count {
    pub(super) min: u32,
    pub(super) max: Option<u32>,
    /// Written `+`, which `grammar-extras` tells from `{1,}`.
    pub(super) is_plus: bool,
    /// A bound for a repetition that has no `max`, which does not change how it skips spacing.
    pub(super) cap: Option<u32>,
}

impl Grammar {
    /// `WHITESPACE` and `COMMENT`, in the order in which they are tried.
    pub(super) fn spacing(&self) -> Vec<RuleId> {
        let find = |name| self.rules.iter().position(|rule| rule.name == name);
        ["WHITESPACE", "COMMENT"].into_iter().filter_map(find).collect()
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.rules.iter().flat_map(|rule| rule.body.all())
    }
}

impl Rule {
    pub(super) fn is_spacing(&self) -> bool {
        matches!(&*self.name, "WHITESPACE" | "COMMENT")
    }

    pub(super) fn name_at(&self) -> Range<usize> {
        self.at.start..self.at.start + self.name.len()
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Node {
    pub(super) fn new(kind: Kind, at: Range<usize>) -> Self {
        Self { kind, at, comment: None }
    }

    pub(super) fn is_builtin(&self, name: &str) -> bool {
        matches!(&self.kind, Kind::Builtin(it) if it == name)
    }

    pub(super) fn is_predicate(&self) -> bool {
        matches!(self.kind, Kind::And(_) | Kind::Not(_))
    }

    pub(super) fn callee(&self) -> Option<RuleId> {
        if let Kind::Call(rule) = self.kind { Some(rule) } else { None }
    }

    pub(super) fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::Sequence(items) | Kind::Choice(items) => items,
            Kind::Push(it) | Kind::And(it) | Kind::Not(it) => std::slice::from_ref(it),
            Kind::Tag(_, it) | Kind::Repeat(it, _) => std::slice::from_ref(it),
            _ => &[],
        }
    }

    pub(super) fn children_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Sequence(items) | Kind::Choice(items) => items,
            Kind::Push(it) | Kind::And(it) | Kind::Not(it) => std::slice::from_mut(it),
            Kind::Tag(_, it) | Kind::Repeat(it, _) => std::slice::from_mut(it),
            _ => &mut [],
        }
    }

    /// This node and all below it, in source order.
    pub(super) fn all(&self) -> impl Iterator<Item = &Self> {
        self.walk(|_| true)
    }

    /// The same, without the operands of predicates.
    pub(super) fn matched(&self) -> impl Iterator<Item = &Self> {
        self.walk(|node| !node.is_predicate())
    }

    /// This node, and those below the ones that `enters` accepts.
    pub(super) fn walk(&self, enters: fn(&Self) -> bool) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            if enters(node) {
                stack.extend(node.children().iter().rev());
            }
            Some(node)
        })
    }
}
