//! Works out which nodes an expression makes, and how many.

use std::collections::{BTreeMap, BTreeSet};

use oopeg_gen::internal::snake_case;

use super::forms::{FormId, Forms};
use super::solve;
use super::syntax::{Kind, Node};

/// The nodes that something makes, not counting their children.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Shape {
    /// How many at least and at most. `MANY` stands for any more than one.
    min: u32,
    max: u32,
    /// The forms of those that have no tag, with how many of each at most. That leaves out the
    /// alternatives of a choice among nodes, which go to the field of their tree-type.
    pub(super) plain: BTreeMap<FormId, u32>,
    /// The forms of the others, by the tag in snake case.
    pub(super) tagged: BTreeMap<String, BTreeSet<FormId>>,
}

const MANY: u32 = 2;

impl Shape {
    pub(super) fn is_one(&self) -> bool {
        (self.min, self.max) == (1, 1)
    }

    pub(super) fn is_none(&self) -> bool {
        self.max == 0
    }

    pub(super) fn has_many(&self, form: FormId) -> bool {
        self.plain.get(&form) == Some(&MANY)
    }

    pub(super) fn forms(&self) -> BTreeSet<FormId> {
        self.plain.keys().chain(self.tagged.values().flatten()).copied().collect()
    }

    fn join(mut self, other: Self, min: fn(u32, u32) -> u32, max: fn(u32, u32) -> u32) -> Self {
        self.min = min(self.min, other.min).min(MANY);
        self.max = max(self.max, other.max).min(MANY);
        for (form, count) in other.plain {
            let known = self.plain.entry(form).or_default();
            *known = max(*known, count).min(MANY);
        }
        for (tag, forms) in other.tagged {
            self.tagged.entry(tag).or_default().extend(forms);
        }
        self
    }
}

pub(super) struct Shapes<'a> {
    pub(super) forms: &'a Forms<'a>,
    /// For each form, the shape of its body.
    pub(super) bodies: Vec<Shape>,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(forms: &'a Forms<'a>) -> Self {
        let unknown = Shape { min: MANY, ..Shape::default() };
        let body = |id, bodies: &[Shape]| shape(forms, bodies, id, &forms.rule(id).body);
        Self { forms, bodies: solve(forms.all.len(), unknown, body) }
    }

    /// The shape of a part of a form's body.
    pub(super) fn of(&self, owner: FormId, node: &Node) -> Shape {
        shape(self.forms, &self.bodies, owner, node)
    }
}

fn shape(forms: &Forms, bodies: &[Shape], owner: FormId, node: &Node) -> Shape {
    let inner = |node| shape(forms, bodies, owner, node);
    let parts = node.children().iter().map(inner);
    match &node.kind {
        Kind::Call(rule) => match forms.callee(owner, *rule, false) {
            id if forms.all[id].is_node => {
                Shape { min: 1, max: 1, plain: [(id, 1)].into(), ..Shape::default() }
            }
            id => bodies[id].clone(),
        },
        Kind::And(_) | Kind::Not(_) => Shape::default(),
        Kind::Tag(tag, body) => {
            let body = inner(body);
            let tagged = Some((snake_case(tag), body.forms())).filter(|_| !body.is_none());
            Shape { plain: BTreeMap::new(), tagged: tagged.into_iter().collect(), ..body }
        }
        Kind::Repeat(body, count) => {
            let mut body = inner(body);
            let times = |it: u32, count: u32| it.saturating_mul(count).min(MANY);
            body.min = times(body.min, count.min);
            for most in body.plain.values_mut().chain([&mut body.max]) {
                *most = times(*most, count.max.unwrap_or(MANY));
            }
            body
        }
        Kind::Choice(_) => {
            let mut all = parts.reduce(|a, b| a.join(b, u32::min, u32::max)).unwrap_or_default();
            if all.is_one() && all.plain.len() > 1 {
                all.plain.values_mut().for_each(|count| *count = 0);
            }
            all
        }
        _ => {
            parts.fold(Shape::default(), |a, b| a.join(b, u32::saturating_add, u32::saturating_add))
        }
    }
}
