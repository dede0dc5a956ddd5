//! The plan: what a parser does, step by step, with nodes made explicit.
//!
//! A grammar is lowered to a plan, passes rewrite it, and it then becomes Rust or
//! a program for the engine. Because the tape is in post-order, making a node is
//! a step of its own, `Close`, that covers everything since the enclosing `Scope`.
//! That is what lets passes share a prefix between nodes, or loop over a left recursion.

pub(crate) mod facts;
pub(crate) mod lower;
pub(crate) mod openings;
pub(crate) mod placer;
pub(crate) mod productions;
pub(crate) mod schedule;
mod wording;

use std::ops::Range;
use std::rc::Rc;

use oopeg_runtime::__private::{Cull, Site, StackOp};

use crate::charset::{Bytes, CharSet};
use crate::grammar::{Memo, Regex, RuleId};
use crate::graph::Graph;

/// An index into [`Plan::routines`]. At first, a rule's routine has the rule's own index.
pub(crate) type RoutineId = usize;

#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) routines: Vec<Routine>,
    /// The rules that a parse may start from, the default first. Each keeps its routine.
    pub(crate) entries: Vec<RuleId>,
    /// The routines of `#[recover]` expressions.
    pub(crate) syncs: Vec<RoutineId>,
    /// The general rules, whose own routines only fail. Only an exact plan has them.
    pub(crate) productions: productions::Productions,
    pub(crate) regexes: Vec<Rc<Regex>>,
    /// Whether the plan keeps what errors and recovery need.
    pub(crate) exact: bool,
    /// Whether choices look at the next byte before they try an alternative.
    pub(crate) dispatch: bool,
}

#[derive(Clone)]
pub(crate) struct Routine {
    /// The rule that it comes from.
    pub(crate) rule: RuleId,
    pub(crate) body: Step,
    pub(crate) memo: Memo,
    /// The tags of a tree-type, if it always makes exactly one unlabelled node of that.
    pub(crate) yields: Option<Range<u16>>,
    /// Whether it is called with a level, as a ladder of operators is.
    pub(crate) has_levels: bool,
    /// Whether compiled code has it written out wherever it is called.
    pub(crate) is_inline: bool,
    /// Set by [`schedule`]: whether any entry reaches it, and how it is memoized.
    pub(crate) is_used: bool,
    pub(crate) site: Option<Site>,
    /// What errors call a growing routine. [`schedule`] moves it here from the body, and puts it
    /// around each call.
    pub(crate) name: Option<Wording>,
}

impl Routine {
    pub(crate) fn new(rule: RuleId, body: Step) -> Self {
        Self {
            rule,
            body,
            memo: Memo::Automatic,
            yields: None,
            has_levels: false,
            is_inline: false,
            is_used: false,
            site: None,
            name: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// Never empty.
    Literal(String),
    Class(CharSet),
    /// Any number of characters of a class.
    Run(CharSet),
    Regex(usize),
    Commit,
    Stack(StackOp),
    Scan(u16),
    Call(Call),
    /// With no items it succeeds.
    Sequence(Vec<Step>),
    /// With no alternatives it fails.
    Choice(Vec<Step>),
    /// `max` is never zero. Recovery may give up an iteration that `has_items`.
    Repeat {
        body: Box<Step>,
        min: u32,
        max: Option<u32>,
        has_items: bool,
    },
    Within(Region, Box<Step>),
    /// Notes the tag for a `Close` that has none.
    Pick(u16),
    /// Makes a node of everything since the enclosing `Scope`, unless that is culled.
    Close {
        tag: Option<u16>,
        cull: Option<Cull>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub(crate) routine: RoutineId,
    pub(crate) level: u8,
    pub(crate) guard: Guard,
}

/// What a call checks first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Guard {
    None,
    /// That there is room on the stack.
    Room,
    /// That, and the depth limit.
    Depth,
}

/// What an error calls something. It is empty in a plan that is not exact.
pub(crate) type Wording = Rc<str>;

/// Something that is done around a step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Region {
    Scope,
    Label(u16),
    /// After the step, labels the nodes made between the enclosing `Scope` and the step.
    /// Backtracking does not undo that, so nothing that can fail may follow it in the scope.
    LabelHead(u16),
    And(Wording),
    Not(Wording),
    Spacing(Wording),
    /// One terminal, as far as errors go.
    Token(Wording),
    /// A rule that errors mention by name.
    Named(Wording),
    Push,
    /// Spans are tracked here even if no tree is wanted.
    Measure,
    Test(u16, Wording),
    /// A call that recovery may give up, and the routine to skip to.
    Item(RoutineId),
    /// Skipped unless the routine was called for this level or a looser one.
    Level(u8),
    /// Skipped unless the next byte is one of these.
    When(Bytes),
    /// Has no effects, so its latest result may be used again. The number stands for the step, and is not zero.
    Cached(u32),
    /// Matches all that comes before the first of these pairs of bytes, or before the end.
    Until([u8; 2]),
    /// Need not be tried unless the input starts in one of these ways.
    Sieve(Rc<openings::Openings>),
    /// Reported to the observer of a parse, by this number. Only a probed grammar has any.
    Probe(u32),
}

impl Step {
    pub(crate) const EMPTY: Self = Self::Sequence(Vec::new());
    pub(crate) const FAIL: Self = Self::Choice(Vec::new());

    pub(crate) fn call(routine: RoutineId) -> Self {
        Self::Call(Call { routine, level: 0, guard: Guard::None })
    }

    pub(crate) fn literal(text: &str) -> Self {
        if text.is_empty() { Self::EMPTY } else { Self::Literal(text.into()) }
    }

    pub(crate) fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat: Vec<Self> = items.into_iter().flat_map(Self::into_items).collect();
        if flat.len() == 1 { flat.swap_remove(0) } else { Self::Sequence(flat) }
    }

    pub(crate) fn choice(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let mut flat: Vec<Self> =
            alternatives.into_iter().flat_map(Self::into_alternatives).collect();
        if flat.len() == 1 { flat.swap_remove(0) } else { Self::Choice(flat) }
    }

    pub(crate) fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { body: Box::new(self), min, max, has_items: false }
    }

    pub(crate) fn within(self, region: Region) -> Self {
        Self::Within(region, Box::new(self))
    }

    pub(crate) fn into_items(self) -> Vec<Self> {
        if let Self::Sequence(items) = self { items } else { vec![self] }
    }

    pub(crate) fn into_alternatives(self) -> Vec<Self> {
        if let Self::Choice(alternatives) = self { alternatives } else { vec![self] }
    }

    pub(crate) fn items(&self) -> &[Self] {
        if let Self::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub(crate) fn alternatives(&self) -> &[Self] {
        if let Self::Choice(alternatives) = self {
            alternatives
        } else {
            std::slice::from_ref(self)
        }
    }

    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::EMPTY)
    }

    /// The characters that it matches, if it matches exactly one and does nothing else.
    pub(crate) fn as_class(&self) -> Option<CharSet> {
        match self {
            Self::Class(set) => Some(set.clone()),
            Self::Literal(text) => text.parse().ok().map(CharSet::one),
            _ => None,
        }
    }

    pub(crate) fn children(&self) -> &[Self] {
        match self {
            Self::Sequence(steps) | Self::Choice(steps) => steps,
            Self::Repeat { body, .. } | Self::Within(_, body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    pub(crate) fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(steps) | Self::Choice(steps) => steps,
            Self::Repeat { body, .. } | Self::Within(_, body) => std::slice::from_mut(body),
            _ => &mut [],
        }
    }

    pub(crate) fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// Offers every step to `rewrite`, innermost first, and keeps sequences and choices flat.
    pub(crate) fn rewrite(&mut self, rewrite: &mut impl FnMut(&mut Self)) {
        self.children_mut().iter_mut().for_each(|child| child.rewrite(rewrite));
        match self {
            Self::Sequence(items) => *self = Self::sequence(std::mem::take(items)),
            Self::Choice(alternatives) => *self = Self::choice(std::mem::take(alternatives)),
            _ => {}
        }
        rewrite(self);
    }

    /// The routines that it calls.
    pub(crate) fn callees(&self) -> Vec<RoutineId> {
        let mut found = Vec::new();
        self.walk(&mut |step| {
            if let Self::Call(call) = step {
                found.push(call.routine);
            }
        });
        found
    }

    /// Whether a step that belongs to the enclosing `Scope`, and not to one inside, passes `test`.
    pub(crate) fn has_in_scope(&self, test: fn(&Self) -> bool) -> bool {
        !matches!(self, Self::Within(Region::Scope, _))
            && (test(self) || self.children().iter().any(|child| child.has_in_scope(test)))
    }

    /// Whether it refers to the enclosing `Scope`.
    pub(crate) fn needs_scope(&self) -> bool {
        self.has_in_scope(|step| {
            matches!(
                step,
                Self::Close { .. } | Self::Pick(_) | Self::Within(Region::LabelHead(_), _)
            )
        })
    }

    /// `head:first rest` as `first`, then the rest with the label given last, just before the node is made.
    pub(crate) fn with_late_label(label: u16, mut rest: Vec<Self>) -> Option<Self> {
        let closing = rest.split_off(
            rest.iter().position(|step| matches!(step, Self::Close { .. })).unwrap_or(rest.len()),
        );
        let rest = Self::sequence(rest);
        let closes_early = rest.has_in_scope(|step| {
            matches!(step, Self::Close { .. } | Self::Within(Region::LabelHead(_), _))
        });
        (!closes_early).then(|| {
            Self::sequence(std::iter::once(rest.within(Region::LabelHead(label))).chain(closing))
        })
    }
}

impl Plan {
    pub(crate) fn calls(&self) -> Graph {
        Graph(self.routines.iter().map(|routine| routine.body.callees()).collect())
    }

    pub(crate) fn add(&mut self, routine: Routine) -> RoutineId {
        self.routines.push(routine);
        self.routines.len() - 1
    }

    /// Rewrites every routine, as [`Step::rewrite`] does.
    pub(crate) fn rewrite(&mut self, mut rewrite: impl FnMut(&mut Step)) {
        self.routines.iter_mut().for_each(|routine| routine.body.rewrite(&mut rewrite));
    }

    /// The routines that are used, with their indices.
    pub(crate) fn used(&self) -> impl Iterator<Item = (RoutineId, &Routine)> {
        self.routines.iter().enumerate().filter(|(_, routine)| routine.is_used)
    }
}
