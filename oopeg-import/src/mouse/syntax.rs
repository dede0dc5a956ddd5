//! A Mouse grammar, as it has been read. The constructors of expressions simplify.

use std::ops::Range;

use super::set::{LAST_UNIT, Set};
use crate::model::Item;

/// A rule's index. Mouse starts from rule 0.
pub(super) type RuleId = usize;

pub(super) struct Grammar {
    pub(super) rules: Vec<Rule>,
    /// The comments after the last rule.
    pub(super) tail: Vec<Item>,
}

pub(super) struct Rule {
    /// The comments and empty lines before it.
    pub(super) lead: Vec<Item>,
    pub(super) name: String,
    /// Where its name stands.
    pub(super) at: Range<usize>,
    pub(super) body: Expr,
    /// Its diagnostic name.
    pub(super) expected: Option<String>,
    /// The comment after its `;`.
    pub(super) comment: Option<String>,
}

#[derive(Clone)]
pub(super) struct Expr {
    pub(super) kind: Kind,
    pub(super) at: Range<usize>,
    pub(super) comments: Vec<String>,
}

#[derive(Clone)]
pub(super) enum Kind {
    Call(RuleId),
    /// Never empty.
    Text(String),
    /// One UTF-16 unit; after `surrogates`, one character.
    Set(Set),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Optional(Box<Expr>),
    /// At least 0 or 1 times.
    Repeat(Box<Expr>, u32),
    And(Box<Expr>),
    Not(Box<Expr>),
    /// An alternative with the boolean action of this name.
    Hook(Box<Expr>, String),
}

impl Kind {
    pub(super) fn at(self, at: Range<usize>) -> Expr {
        Expr { kind: self, at, comments: Vec::new() }
    }
}

impl Grammar {
    /// The least fixed point of a property of rules, which must only ever grow from its default.
    pub(super) fn solve<T: Clone + Default + PartialEq>(
        &self,
        of: impl Fn(RuleId, &[T]) -> T,
    ) -> Vec<T> {
        let mut callers = vec![Vec::new(); self.rules.len()];
        for (id, rule) in self.rules.iter().enumerate() {
            rule.body.calls(true).into_iter().for_each(|callee| callers[callee].push(id));
        }
        callers.iter_mut().for_each(Vec::dedup);
        let mut values = vec![T::default(); self.rules.len()];
        let mut pending: Vec<RuleId> = (0..self.rules.len()).collect();
        while let Some(id) = pending.pop() {
            let value = of(id, &values);
            if value != values[id] {
                values[id] = value;
                pending.extend(&callers[id]);
            }
        }
        values
    }
}

impl Expr {
    /// `![ab] _` becomes `^[ab]`. There must be an item.
    pub(super) fn sequence(items: Vec<Self>) -> Self {
        let flat = items.into_iter().flat_map(|item| match item.kind {
            Kind::Sequence(items) if item.comments.is_empty() => items,
            _ => vec![item],
        });
        let narrowed = |first: &Self, second: &Self| match (&first.kind, &second.kind) {
            (Kind::Not(barred), Kind::Set(set)) if barred.comments.is_empty() => {
                Some(set.without(&barred.unit()?))
            }
            _ => None,
        };
        Self::join(Self::merge(flat, narrowed), Kind::Sequence)
    }

    /// `[a-z] / "_"` becomes one set, but `"+" / "-"` stays a choice. There must be an alternative.
    pub(super) fn choice(alternatives: Vec<Self>) -> Self {
        let united = |first: &Self, second: &Self| match (&first.kind, &second.kind) {
            (Kind::Set(_), _) | (_, Kind::Set(_)) => Some(first.unit()?.union(&second.unit()?)),
            _ => None,
        };
        Self::join(Self::merge(alternatives, united), Kind::Choice)
    }

    /// Replaces neighbours by the one set that they amount to.
    pub(super) fn merge(
        parts: impl IntoIterator<Item = Self>,
        as_one: impl Fn(&Self, &Self) -> Option<Set>,
    ) -> Vec<Self> {
        let mut merged: Vec<Self> = Vec::new();
        for mut part in parts {
            while let Some(last) = merged.last()
                && let Some(set) = as_one(last, &part)
            {
                let comments = [&last.comments[..], &part.comments].concat();
                part = Self { kind: Kind::Set(set), at: last.at.start..part.at.end, comments };
                merged.pop();
            }
            merged.push(part);
        }
        merged
    }

    fn join(mut parts: Vec<Self>, kind: fn(Vec<Self>) -> Kind) -> Self {
        let at = parts[0].at.start..parts[parts.len() - 1].at.end;
        if parts.len() == 1 { parts.swap_remove(0) } else { kind(parts).at(at) }
    }

    /// The units that it matches, if it is a terminal of one unit.
    pub(super) fn unit(&self) -> Option<Set> {
        match &self.kind {
            Kind::Set(set) => Some(set.clone()),
            Kind::Text(text) => {
                let unit = u32::from(text.parse::<char>().ok()?);
                (unit <= LAST_UNIT).then(|| Set::range(unit, unit))
            }
            _ => None,
        }
    }

    pub(super) fn is_predicate(&self) -> bool {
        matches!(self.kind, Kind::And(_) | Kind::Not(_))
    }

    pub(super) fn parts(&self) -> &[Self] {
        match &self.kind {
            Kind::Call(_) | Kind::Text(_) | Kind::Set(_) => &[],
            Kind::Sequence(parts) | Kind::Choice(parts) => parts,
            Kind::Optional(it) | Kind::Repeat(it, _) | Kind::Hook(it, _) => {
                std::slice::from_ref(it)
            }
            Kind::And(it) | Kind::Not(it) => std::slice::from_ref(it),
        }
    }

    pub(super) fn parts_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Call(_) | Kind::Text(_) | Kind::Set(_) => &mut [],
            Kind::Sequence(parts) | Kind::Choice(parts) => parts,
            Kind::Optional(it) | Kind::Repeat(it, _) | Kind::Hook(it, _) => {
                std::slice::from_mut(it)
            }
            Kind::And(it) | Kind::Not(it) => std::slice::from_mut(it),
        }
    }

    /// The parts of a sequence, or else itself.
    pub(super) fn items(&self) -> &[Self] {
        if let Kind::Sequence(items) = &self.kind { items } else { std::slice::from_ref(self) }
    }

    /// The parts of a choice, or else itself.
    pub(super) fn alternatives(&self) -> &[Self] {
        if let Kind::Choice(parts) = &self.kind { parts } else { std::slice::from_ref(self) }
    }

    /// Itself and all that is in it, from left to right.
    pub(super) fn all(&self, with_predicates: bool) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            if with_predicates || !next.is_predicate() {
                pending.extend(next.parts().iter().rev());
            }
            Some(next)
        })
    }

    pub(super) fn call(&self) -> Option<RuleId> {
        if let Kind::Call(id) = self.kind { Some(id) } else { None }
    }

    pub(super) fn calls(&self, with_predicates: bool) -> Vec<RuleId> {
        self.all(with_predicates).filter_map(Self::call).collect()
    }

    pub(super) fn has_hook(&self) -> bool {
        self.alternatives().iter().any(|it| matches!(it.kind, Kind::Hook(..)))
    }
}
