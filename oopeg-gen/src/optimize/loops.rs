//! Turns left recursion into a loop: `A <- A x / A y / b` becomes `b (x / y)*`, with
//! a node closed after each part. Other rules of the cycle are written out first.
//!
//! In the first round only the bases can match. In each later one a tail extends the
//! result, or the base matches again, gets no further and ends the growth. That holds
//! if the tails come before the bases and each consumes something.
//!
//! The loop means the same only while no other rule of the cycle is running at that
//! position. So the cycle is also kept as written, and its own calls stay within that copy.

use std::collections::HashMap;

use crate::grammar::Memo;
use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Routine, RoutineId, Step};

/// Bounds on how much is written out for one rule.
const DEEPEST: usize = 12;
const MOST_CALLS: usize = 200;

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let cycles = analysis.left_cycles(plan);
    let mut fired = false;
    for members in cycles.members.iter().filter(|members| cycles.cyclic[members[0]]) {
        let as_loop = |&head: &RoutineId| {
            Splitter {
                plan,
                analysis: &analysis,
                cycle: &cycles.of,
                head,
                path: Vec::new(),
                calls: 0,
            }
            .as_loop(&plan.routines[head].body)
        };
        let loops: Vec<Option<Step>> = members.iter().map(as_loop).collect();
        if loops.iter().all(Option::is_none) {
            continue;
        }
        fired = true;
        let copies: HashMap<RoutineId, RoutineId> =
            members.iter().copied().zip(plan.routines.len()..).collect();
        for (&id, as_loop) in members.iter().zip(loops) {
            let mut body = std::mem::replace(
                &mut plan.routines[id].body,
                as_loop.unwrap_or(Step::call(copies[&id])),
            );
            analysis.left_calls(&mut body, &mut |callee| {
                *callee = *copies.get(callee).unwrap_or(callee)
            });
            plan.add(Routine { body, ..plan.routines[id].clone() });
        }
    }
    fired
}

/// A step as the ways to go on after the head rule, then the ways to match without it.
#[derive(Default)]
struct Split {
    tails: Vec<Step>,
    bases: Vec<Step>,
    /// Whether later rounds can fail here though the first did not, so that no alternative may follow.
    must_be_last: bool,
}

struct Splitter<'a> {
    plan: &'a Plan,
    analysis: &'a Analysis,
    /// The left-recursive cycle of each routine.
    cycle: &'a [usize],
    head: RoutineId,
    path: Vec<RoutineId>,
    calls: usize,
}

impl Splitter<'_> {
    fn as_loop(&mut self, body: &Step) -> Option<Step> {
        if let Step::Within(named @ Region::Named(_), body) = body {
            return Some(self.as_loop(body)?.within(named.clone()));
        }
        let Split { tails, bases, .. } = self.split(body)?;
        let tail = Step::choice(tails);
        if self.analysis.step(&tail).nullable() || !super::factor::labels_last(self.analysis, &tail)
        {
            return None;
        }
        let step = Step::sequence([Step::choice(bases), tail.repeat(0, None)]);
        (!self.recurses(&step))
            .then(|| if step.needs_scope() { step.within(Region::Scope) } else { step })
    }

    fn recurses(&self, step: &Step) -> bool {
        self.analysis
            .left_callees(step)
            .into_iter()
            .any(|id| self.cycle[id] == self.cycle[self.head])
    }

    fn split(&mut self, step: &Step) -> Option<Split> {
        if !self.recurses(step) {
            return Some(Split { bases: vec![step.clone()], ..Split::default() });
        }
        match step {
            Step::Call(call) if call.routine == self.head => {
                Some(Split { tails: vec![Step::EMPTY], ..Split::default() })
            }
            Step::Call(call) => self.split_routine(call.routine),
            // Scopes that start at the head all start at the same place, so one serves for all.
            Step::Within(Region::Scope, body) => self.split(body),
            Step::Choice(alternatives) => {
                alternatives.iter().try_fold(Split::default(), |mut all, alternative| {
                    let split = self.split(alternative)?;
                    if all.must_be_last || (!all.bases.is_empty() && !split.tails.is_empty()) {
                        return None;
                    }
                    all.tails.extend(split.tails);
                    all.bases.extend(split.bases);
                    Some(Split { must_be_last: split.must_be_last, ..all })
                })
            }
            Step::Sequence(items) => self.split_sequence(&items[0], &items[1..]),
            _ => None,
        }
    }

    fn split_routine(&mut self, id: RoutineId) -> Option<Split> {
        let routine = &self.plan.routines[id];
        self.calls += 1;
        if self.path.contains(&id)
            || self.path.len() == DEEPEST
            || self.calls > MOST_CALLS
            || matches!(routine.memo, Memo::Always(_))
        {
            return None;
        }
        self.path.push(id);
        let split = self.split(&routine.body);
        self.path.pop();
        split
    }

    fn split_sequence(&mut self, first: &Step, rest: &[Step]) -> Option<Split> {
        if let Step::Within(Region::Label(label), first) = first {
            let is_head = self
                .split(first)
                .is_some_and(|split| split.bases.is_empty() && split.tails == [Step::EMPTY]);
            let tail = Step::with_late_label(*label, rest.to_vec()).filter(|_| is_head)?;
            return Some(Split { tails: vec![tail], ..Split::default() });
        }
        let Split { tails, bases, mut must_be_last } =
            self.split(first).filter(|split| !split.tails.is_empty())?;
        let tail = Step::choice(tails);
        if !bases.is_empty() && self.analysis.sequence(rest).fallible {
            // `(A x / b) rest` does not distribute, unless later rounds never come to `b`.
            if self.analysis.step(&tail).fallible {
                return None;
            }
            must_be_last = true;
        }
        let then_rest =
            |step: Step| vec![Step::sequence(std::iter::once(step).chain(rest.iter().cloned()))];
        let bases = if bases.is_empty() { bases } else { then_rest(Step::choice(bases)) };
        Some(Split { tails: then_rest(tail), bases, must_be_last })
    }
}
