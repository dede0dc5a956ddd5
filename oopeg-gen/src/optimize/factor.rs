//! Matches a common prefix once: `a x / a y` becomes `a (x / y)`. Literals are split
//! where they differ, which turns keywords and operators into tries.
//!
//! A step gives the same result each time that it runs from the same state, so only a `$`
//! could tell the two forms apart: a prefix that may commit is left alone. An alternative
//! moves up to its like only past those that no next byte lets it compete with.
//!
//! Rules that start alike, `A / B` with `A <- p x` and `B <- p y`, are written out in one
//! scope to the same end.

use crate::charset::Bytes;
use crate::grammar::Memo;
use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Routine, Step};

/// The largest rule that is written out to share its prefix.
const LARGEST: usize = 200;
/// How far back an alternative looks for its like, and how deep the result may nest.
const REACH: usize = 256;
const DEEPEST: usize = 24;

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let grows = analysis.left_cycles(plan).cyclic;
    let open = |(routine, &grows): (&Routine, &bool)| {
        (!grows && routine.memo == Memo::Automatic && routine.body.size() <= LARGEST)
            .then(|| routine.body.clone())
    };
    let bodies = plan.routines.iter().zip(&grows).map(open).collect();
    let mut factorer = Factorer { analysis: &analysis, bodies, fired: false };
    for routine in &mut plan.routines {
        factorer.visit(&mut routine.body, false);
        routine.body.rewrite(&mut |_| {});
    }
    factorer.fired
}

/// Whether nothing that can fail follows a step that changes the label of earlier nodes.
pub(super) fn labels_last(analysis: &Analysis, step: &Step) -> bool {
    let relabels = |step: &Step| {
        matches!(
            step,
            Step::Within(Region::LabelHead(_), _)
                | Step::Close {
                    cull: Some(oopeg_runtime::__private::Cull { labelled: true, .. }),
                    ..
                }
        )
    };
    match step {
        Step::Within(Region::Scope, _) => true,
        Step::Sequence(items)
            if items
                .iter()
                .position(|it| it.has_in_scope(relabels))
                .is_some_and(|at| analysis.sequence(&items[at + 1..]).fallible) =>
        {
            false
        }
        _ => step.children().iter().all(|child| labels_last(analysis, child)),
    }
}

struct Factorer<'a> {
    analysis: &'a Analysis,
    /// The body of each rule that may be written out.
    bodies: Vec<Option<Step>>,
    fired: bool,
}

impl Factorer<'_> {
    /// `fills_scope` says that the step is all that its scope holds.
    fn visit(&mut self, step: &mut Step, fills_scope: bool) {
        let is_scope = matches!(step, Step::Within(Region::Scope, _));
        step.children_mut().iter_mut().for_each(|child| self.visit(child, is_scope));
        if let Step::Choice(alternatives) = step {
            let alternatives = self.share_rules(std::mem::take(alternatives));
            let alternatives =
                if fills_scope { self.defer_labels(alternatives) } else { alternatives };
            *step = self.factor(alternatives, 0);
        }
    }

    /// Puts neighbouring rules that start with the same call into one scope.
    fn share_rules(&mut self, alternatives: Vec<Step>) -> Vec<Step> {
        let (alternatives, mut shared) = (self.spread(alternatives), Vec::new());
        let mut rest = &alternatives[..];
        while let Some(first) = rest.first() {
            let forms = |head: &Step| {
                rest.iter()
                    .map_while(|it| self.form_starting_with(it, head))
                    .cloned()
                    .collect::<Vec<_>>()
            };
            let group = self
                .opened(first)
                .map(head)
                .filter(|head| !head.callees().is_empty() && !self.analysis.step(head).commits)
                .map(forms);
            match group.filter(|group| group.len() > 1) {
                Some(group) => {
                    rest = &rest[group.len()..];
                    let group = self.defer_labels(group);
                    shared.push(self.factor(group, 0).within(Region::Scope));
                }
                None => {
                    shared.push(first.clone());
                    rest = &rest[1..];
                }
            }
        }
        shared
    }

    /// Writes out a rule that only chooses among others, if they start as its neighbour does.
    fn spread(&self, alternatives: Vec<Step>) -> Vec<Step> {
        let start = |step: &Step| self.opened(step).map(head);
        let members = |at: usize| {
            let Step::Choice(members) = self.body(&alternatives[at])? else { return None };
            let shared = start(members.first()?).filter(|shared| !shared.callees().is_empty())?;
            let mut near = alternatives[at.saturating_sub(1)..].iter().take(3);
            (members.iter().all(|it| start(it) == Some(shared))
                && near.any(|it| start(it) == Some(shared)))
            .then(|| members.clone())
        };
        (0..alternatives.len())
            .flat_map(|at| members(at).unwrap_or_else(|| vec![alternatives[at].clone()]))
            .collect()
    }

    fn body(&self, step: &Step) -> Option<&Step> {
        if let Step::Call(call) = step { self.bodies[call.routine].as_ref() } else { None }
    }

    /// What is in the scope of the rule that a step calls.
    fn opened(&self, step: &Step) -> Option<&Step> {
        if let Step::Within(Region::Scope, body) = self.body(step)? { Some(body) } else { None }
    }

    fn form_starting_with<'s>(&'s self, step: &'s Step, wanted: &Step) -> Option<&'s Step> {
        [Some(step).filter(|step| !step.needs_scope()), self.opened(step)]
            .into_iter()
            .flatten()
            .find(|form| head(form) == wanted)
    }

    /// Takes the labels off first steps that differ only in their labels.
    fn defer_labels(&self, alternatives: Vec<Step>) -> Vec<Step> {
        let defer = |(at, alternative): (usize, &Step)| {
            let [first @ Step::Within(Region::Label(label), body), rest @ ..] = alternative.items()
            else {
                return None;
            };
            let near = &alternatives[at.saturating_sub(8)..alternatives.len().min(at + 8)];
            near.iter()
                .find(|other| head(other) == &**body && other.items().first() != Some(first))?;
            let deferred =
                Step::sequence([(**body).clone(), Step::with_late_label(*label, rest.to_vec())?]);
            labels_last(self.analysis, &deferred).then_some(deferred)
        };
        alternatives
            .iter()
            .enumerate()
            .map(|it| defer(it).unwrap_or_else(|| it.1.clone()))
            .collect()
    }

    fn factor(&mut self, alternatives: Vec<Step>, depth: usize) -> Step {
        if depth == DEEPEST {
            return Step::choice(alternatives);
        }
        let mut groups: Vec<(Vec<Step>, Bytes)> = Vec::new();
        for alternative in alternatives.into_iter().flat_map(Step::into_alternatives) {
            let viable = self.analysis.step(&alternative).viable();
            let is_like = |other: &Step| {
                common_head([other, &alternative])
                    .is_some_and(|head| !self.analysis.step(&head).commits)
            };
            let rival = groups
                .iter_mut()
                .rev()
                .take(REACH)
                .find(|(group, bytes)| bytes.meets(viable) || is_like(&group[0]));
            match rival.filter(|(group, _)| is_like(&group[0])) {
                Some((group, bytes)) => {
                    group.push(alternative);
                    *bytes |= viable;
                }
                None => groups.push((vec![alternative], viable)),
            }
        }
        Step::choice(
            groups.into_iter().map(|(group, _)| self.join(group, depth)).collect::<Vec<_>>(),
        )
    }

    fn join(&mut self, mut group: Vec<Step>, depth: usize) -> Step {
        let mut prefix = Vec::new();
        while group.len() > 1
            && let Some(head) = common_head(&group).filter(|head| !self.analysis.step(head).commits)
        {
            group = group.into_iter().map(|alternative| behead(alternative, &head)).collect();
            prefix.push(head);
        }
        if prefix.is_empty() {
            return Step::choice(group);
        }
        self.fired = true;
        prefix.push(self.factor(group, depth + 1));
        Step::sequence(prefix)
    }
}

/// The first step, without its label.
fn head(step: &Step) -> &Step {
    match step.items().first() {
        Some(Step::Within(Region::Label(_), body)) => body,
        first => first.unwrap_or(step),
    }
}

/// The first step that all have, or as much of a first literal.
fn common_head<'s>(alternatives: impl IntoIterator<Item = &'s Step>) -> Option<Step> {
    let mut firsts = alternatives.into_iter().map(|alternative| alternative.items().first());
    let (first, mut length) = (firsts.next()??, usize::MAX);
    for other in firsts {
        match (first, other?) {
            (Step::Literal(a), Step::Literal(b)) => {
                length = length.min(
                    a.chars()
                        .zip(b.chars())
                        .take_while(|(a, b)| a == b)
                        .map(|(c, _)| c.len_utf8())
                        .sum(),
                );
            }
            (a, b) if a == b && !a.needs_scope() => {}
            _ => return None,
        }
    }
    match first {
        Step::Literal(text) => (length > 0).then(|| Step::literal(&text[..length.min(text.len())])),
        _ => Some(first.clone()),
    }
}

fn behead(alternative: Step, head: &Step) -> Step {
    let mut items = alternative.into_items();
    items[0] = match (&items[0], head) {
        (Step::Literal(text), Step::Literal(prefix)) => Step::literal(&text[prefix.len()..]),
        _ => Step::EMPTY,
    };
    Step::sequence(items)
}
