//! Counts the children that an expression can make.
//!
//! The bounds are exact for the grammar read as a context-free one. Matches with
//! no, one and several children are kept apart, so that culling can take away
//! exactly the case that it removes.

use std::collections::{BTreeMap, HashMap};

use super::{Key, Type};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId, RuleKind, TreeId};

/// Counts stop here: it stands for any number too large for an array.
pub(super) const MANY: u8 = 9;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Count {
    pub(super) min: u8,
    pub(super) max: u8,
}

impl Count {
    const ONE: Self = Self { min: 1, max: 1 };

    fn plus(self, other: Self) -> Self {
        Self { min: (self.min + other.min).min(MANY), max: (self.max + other.max).min(MANY) }
    }

    fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }
}

/// The rules whose nodes can fill a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filler {
    /// One rule, which is not cullable, and its tree-type.
    Exact(RuleId, Option<TreeId>),
    Tree(TreeId),
    /// At least these two unrelated types.
    Mixed(Type, Type),
}

impl Filler {
    /// The type of an unlabelled field for it.
    pub(super) fn general(self) -> Type {
        match self {
            Self::Exact(_, Some(tree)) | Self::Tree(tree) => Type::Tree(tree),
            Self::Exact(rule, None) => Type::Node(rule),
            Self::Mixed(first, _) => first,
        }
    }

    /// The type of the field for it. Only a label keeps the struct of a member of a tree-type.
    pub(super) fn in_field(self, key: Key) -> Type {
        match (key, self) {
            (Key::Label(_), Self::Exact(rule, _)) => Type::Node(rule),
            _ => self.general(),
        }
    }

    fn or(self, other: Self) -> Self {
        let ends = |filler| {
            if let Self::Mixed(first, last) = filler {
                (first, last)
            } else {
                (Self::general(filler), Self::general(filler))
            }
        };
        match (ends(self).0.min(ends(other).0), ends(self).1.max(ends(other).1)) {
            _ if self == other => self,
            (Type::Tree(first), Type::Tree(last)) if first == last => Self::Tree(first),
            (first, last) => Self::Mixed(first, last),
        }
    }
}

/// Bounds on the children of a set of matches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Bag {
    pub(super) total: Count,
    pub(super) fields: BTreeMap<Key, (Count, Filler)>,
}

impl Bag {
    fn merge(&self, other: &Self, counts: fn(Count, Count) -> Count) -> Self {
        let mut fields = BTreeMap::new();
        for (&key, &(_, filler)) in self.fields.iter().chain(&other.fields) {
            let side =
                |bag: &Self| bag.fields.get(&key).copied().unwrap_or((Count::default(), filler));
            let ((a, first), (b, second)) = (side(self), side(other));
            fields.insert(key, (counts(a, b), first.or(second)));
        }
        Self { total: counts(self.total, other.total), fields }
    }
}

fn either(a: Option<Bag>, b: Option<Bag>) -> Option<Bag> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.merge(&b, Count::or)),
        (a, b) => a.or(b),
    }
}

/// The matches with no, one and several children. The default is no match at all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Children {
    cases: [Option<Bag>; 3],
    /// Whether an invalid expression took part, so that nothing is certain.
    pub(super) doubtful: bool,
}

impl Children {
    fn none() -> Self {
        Self { cases: [Some(Bag::default()), None, None], doubtful: false }
    }

    fn one(filler: Filler) -> Self {
        let mut fields = BTreeMap::new();
        fields.insert(Key::Type(filler.general()), (Count::ONE, filler));
        Self { cases: [None, Some(Bag { total: Count::ONE, fields }), None], doubtful: false }
    }

    /// Any number of nodes of a tree-type.
    pub(super) fn list_of(tree: TreeId) -> Self {
        Self::one(Filler::Tree(tree)).or(&Self::none()).times(u32::MAX)
    }

    /// A tree-type of which there can be one node, unlabelled and with no other beside it.
    pub(super) fn lone_tree(&self) -> Option<(TreeId, Filler)> {
        self.cases[1].as_ref()?.fields.iter().find_map(|(key, &(_, filler))| match key {
            Key::Type(Type::Tree(tree)) => Some((*tree, filler)),
            _ => None,
        })
    }

    pub(super) fn is_possible(&self) -> bool {
        self.cases.iter().any(Option::is_some)
    }

    pub(super) fn has_nodes(&self) -> bool {
        self.cases[1..].iter().any(Option::is_some)
    }

    /// The bounds over all matches.
    pub(super) fn bag(&self) -> Bag {
        self.cases.iter().cloned().fold(None, either).unwrap_or_default()
    }

    /// What the child is, if there is always exactly one.
    pub(super) fn only(&self) -> Option<Filler> {
        let [None, Some(one), None] = &self.cases else { return None };
        one.fields.values().map(|&(_, filler)| filler).reduce(Filler::or)
    }

    /// Takes out the matches whose only child is of this tree-type, and returns the fields that it was in.
    pub(super) fn cull(&mut self, tree: TreeId) -> Vec<Key> {
        let Some(one) = &mut self.cases[1] else { return Vec::new() };
        let is_culled = |filler: Filler| {
            !matches!(filler, Filler::Mixed(..)) && filler.general() == Type::Tree(tree)
        };
        let culled = one
            .fields
            .iter()
            .filter(|(_, (_, filler))| is_culled(*filler))
            .map(|(&key, _)| key)
            .collect();
        one.fields.retain(|_, (_, filler)| !is_culled(*filler));
        match one.fields.len() {
            0 => self.cases[1] = None,
            1 => one.fields.values_mut().for_each(|(count, _)| *count = Count::ONE),
            _ => {}
        }
        culled
    }

    fn or(&self, other: &Self) -> Self {
        let cases =
            std::array::from_fn(|case| either(self.cases[case].clone(), other.cases[case].clone()));
        Self { cases, doubtful: self.doubtful || other.doubtful }
    }

    fn then(&self, other: &Self) -> Self {
        let mut cases = [None, None, None];
        for (i, a) in self.cases.iter().enumerate() {
            for (j, b) in other.cases.iter().enumerate() {
                if let (Some(a), Some(b)) = (a, b) {
                    let case = &mut cases[(i + j).min(2)];
                    *case = either(case.take(), Some(a.merge(b, Count::plus)));
                }
            }
        }
        Self { cases, doubtful: self.doubtful || other.doubtful }
    }

    /// Exactly `count` matches in turn. Past `MANY`, more change nothing.
    fn times(&self, count: u32) -> Self {
        match count.min(16) {
            0 => Self::none(),
            1 => self.clone(),
            count => {
                let half = self.times(count / 2);
                if count % 2 == 0 { half.then(&half) } else { half.then(&half).then(self) }
            }
        }
    }

    fn labelled(mut self, label: usize) -> Self {
        for bag in self.cases.iter_mut().flatten() {
            let filler = bag.fields.values().map(|&(_, filler)| filler).reduce(Filler::or);
            bag.fields =
                filler.map(|filler| (Key::Label(label), (bag.total, filler))).into_iter().collect();
        }
        self
    }
}

/// Combines a list by halves, so that a long one costs little more than its length.
fn combine(items: &[Children], with: fn(&Children, &Children) -> Children) -> Children {
    match items {
        [] => Children::none(),
        [only] => only.clone(),
        _ => with(
            &combine(&items[..items.len() / 2], with),
            &combine(&items[items.len() / 2..], with),
        ),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Counter<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) labels: &'a HashMap<String, usize>,
    /// The children that the body of each pass-through rule makes.
    pub(super) rules: &'a [Children],
}

impl Counter<'_> {
    pub(super) fn count(self, expr: &Expr) -> Children {
        match &expr.kind {
            ExprKind::Call(id) => self.call(*id),
            ExprKind::Optional(body) => self.count(body).or(&Children::none()),
            ExprKind::Repeat { body, min, max } => {
                let item = self.count(body);
                let further =
                    item.or(&Children::none()).times(max.map_or(u32::MAX, |max| max - min));
                item.times(*min).then(&further)
            }
            ExprKind::Label(label, body) => self.count(body).labelled(self.labels[&label.text]),
            ExprKind::Sequence(items) => combine(
                &items.iter().map(|item| self.count(item)).collect::<Vec<_>>(),
                Children::then,
            ),
            ExprKind::Choice(alternatives) => combine(
                &alternatives.iter().map(|it| self.count(&it.expr)).collect::<Vec<_>>(),
                Children::or,
            ),
            ExprKind::Reflect { operand: body, .. }
            | ExprKind::Push(body)
            | ExprKind::Test(_, body)
            | ExprKind::Expansion(_, body) => self.count(body),
            ExprKind::Invalid => Children { doubtful: true, ..Children::none() },
            _ => Children::none(),
        }
    }

    /// What a call of a rule gives its caller.
    pub(super) fn call(self, id: RuleId) -> Children {
        match self.grammar.rules[id].kind {
            RuleKind::Node { tree: Some(tree), cullable: true } => {
                Children::one(Filler::Tree(tree))
            }
            RuleKind::Node { tree, .. } => Children::one(Filler::Exact(id, tree)),
            _ => self.rules[id].clone(),
        }
    }

    /// Counts only the matches that record this alternative, or with `None` that record none.
    pub(super) fn count_with(self, expr: &Expr, pick: Option<usize>) -> Children {
        match (&expr.kind, pick) {
            (ExprKind::Choice(_) | ExprKind::List(_), None) => Children::default(),
            (ExprKind::Choice(alternatives), Some(pick)) => self.count(&alternatives[pick].expr),
            (ExprKind::Optional(body), None) => self.count_with(body, pick).or(&Children::none()),
            (ExprKind::Optional(body) | ExprKind::Expansion(_, body), _) => {
                self.count_with(body, pick)
            }
            (ExprKind::Label(label, body), _) => {
                self.count_with(body, pick).labelled(self.labels[&label.text])
            }
            (ExprKind::Sequence(items), _) => {
                let holder = items.iter().position(|item| item.recorded_choice().is_some());
                let count = |(at, item)| {
                    if Some(at) == holder { self.count_with(item, pick) } else { self.count(item) }
                };
                combine(&items.iter().enumerate().map(count).collect::<Vec<_>>(), Children::then)
            }
            _ => self.count(expr),
        }
    }
}
