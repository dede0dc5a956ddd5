//! Chooses the tree-types.
//!
//! One is wanted for a rule that makes one node of several kinds, for such a choice in a
//! repetition, whose order would otherwise be lost, and for the nodes under a tag. A rule belongs
//! to one tree-type only, so wishes that share a rule get one between them. Any other such choice
//! gets one if nothing else uses its rules.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::forms::FormId;
use super::shapes::{Shape, Shapes};
use super::syntax::{Kind, Node};

/// Why a tree-type is wanted. The earlier reason names it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reason {
    Rule,
    Tag(String),
    Choice,
}

pub(super) struct Tree {
    /// The form after which it is named.
    pub(super) owner: FormId,
    pub(super) reason: Reason,
}

pub(super) struct Trees<'a> {
    pub(super) shapes: &'a Shapes<'a>,
    pub(super) all: Vec<Tree>,
    /// For each form, the index of its tree-type.
    pub(super) of: Vec<Option<usize>>,
}

impl<'a> Trees<'a> {
    pub(super) fn new(shapes: &'a Shapes<'a>) -> Self {
        let count = shapes.bodies.len();
        let grammar = shapes.forms.grammar;
        let mut uses = vec![0; grammar.rules.len()];
        grammar.nodes().filter_map(Node::callee).for_each(|rule| uses[rule] += 1);
        let mut wishes: Vec<_> = (0..count).flat_map(|form| wishes(shapes, form, &uses)).collect();
        wishes.retain(|(_, members)| members.len() > 1);
        wishes.sort_by_key(|(tree, members)| (tree.reason.clone(), Reverse(members.len())));

        // Each form is marked with the earliest wish that it is linked to.
        let mut marks: Vec<Option<usize>> = vec![None; count];
        for (index, (_, members)) in wishes.iter().enumerate() {
            let linked: BTreeSet<_> = members.iter().filter_map(|&form| marks[form]).collect();
            for (form, mark) in marks.iter_mut().enumerate() {
                if members.contains(&form) || mark.is_some_and(|it| linked.contains(&it)) {
                    *mark = Some(linked.first().copied().unwrap_or(index));
                }
            }
        }
        let kept: BTreeSet<usize> = marks.iter().flatten().copied().collect();
        let of = marks.iter().map(|mark| mark.map(|it| kept.range(..it).count())).collect();
        let all = wishes.into_iter().enumerate().filter(|(index, _)| kept.contains(index));
        Self { shapes, all: all.map(|(_, (tree, _))| tree).collect(), of }
    }

    /// Whether a shape is one node, of one of several members of a tree-type.
    pub(super) fn is_variant(&self, shape: &Shape) -> bool {
        let trees: BTreeSet<_> = shape.plain.keys().map(|&form| self.of[form]).collect();
        shape.is_one() && shape.plain.len() > 1 && trees.len() == 1 && !trees.contains(&None)
    }
}

/// `uses` has for each rule the number of its calls.
fn wishes(shapes: &Shapes, owner: FormId, uses: &[usize]) -> Vec<(Tree, BTreeSet<FormId>)> {
    let wish = |reason, members| (Tree { owner, reason }, members);
    let one = |reason, shape: &Shape| {
        (shape.is_one() && shape.tagged.is_empty()).then(|| wish(reason, shape.forms()))
    };
    let (whole, body) = (&shapes.bodies[owner], &shapes.forms.rule(owner).body);
    let tags =
        whole.tagged.iter().map(|(tag, forms)| wish(Reason::Tag(tag.clone()), forms.clone()));

    let is_loop =
        |node: &&Node| matches!(node.kind, Kind::Repeat(_, count) if count.max != Some(1));
    let is_choice = |node: &&Node| matches!(node.kind, Kind::Choice(_));
    let choice = |node| one(Reason::Choice, &shapes.of(owner, node));
    let repeated = body.matched().filter(is_loop).flat_map(Node::matched).filter(is_choice);
    let is_own = |&form: &FormId| uses[shapes.forms.all[form].rule] == 1;
    let own =
        body.matched().filter(is_choice).filter_map(choice).filter(|it| it.1.iter().all(is_own));
    one(Reason::Rule, whole)
        .into_iter()
        .chain(tags)
        .chain(repeated.filter_map(choice))
        .chain(own)
        .collect()
}
