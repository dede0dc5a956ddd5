//! Moves leading spacing out of rules: with `A <- _ 'a'; B <- _ 'b';`, the choice `A / B`
//! becomes `_ (A / B)` once it is factored, and can then dispatch on the next byte.
//!
//! A span starts at the first token, so a node that is sure to have one does not care
//! whether the spacing before it was matched inside or outside. Rules that can be
//! running where they are called are left alone, since their position matters.

use crate::grammar::Memo;
use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Routine, Step};

/// The largest spacing that is copied to every caller.
const SMALL: usize = 8;

pub(super) fn run(plan: &mut Plan) -> bool {
    let mut analysis = Analysis::of(plan);
    let cycles = analysis.left_cycles(plan);
    let left_calls = crate::graph::Graph(
        plan.routines.iter().map(|routine| analysis.left_callees(&routine.body)).collect(),
    );
    // For each routine that has given up its spacing, what a call of it becomes.
    let mut calls: Vec<Option<(Step, Step)>> = vec![None; plan.routines.len()];
    for id in left_calls.components().members.into_iter().flatten() {
        let routine = &plan.routines[id];
        if !cycles.cyclic[id]
            && routine.memo == Memo::Automatic
            && let Some((spacing, body)) = split(&routine.body, &calls, &analysis)
        {
            analysis.add(&body, id);
            let rest = plan.add(Routine { body, ..routine.clone() });
            plan.routines[id].body = Step::call(id);
            calls[id] = Some((spacing, Step::call(rest)));
        }
    }
    plan.rewrite(|step| {
        if let Step::Call(_) | Step::Within(Region::Label(_), _) = step
            && let Some((spacing, rest)) = split(step, &calls, &analysis)
        {
            *step = Step::sequence([spacing, rest]);
        }
    });
    calls.iter().any(Option::is_some)
}

/// A step as the spacing that it always starts with, and the rest.
fn split(step: &Step, calls: &[Option<(Step, Step)>], analysis: &Analysis) -> Option<(Step, Step)> {
    match step {
        Step::Within(Region::Spacing(_), _) => {
            let keeps_form =
                |id: usize| !analysis.recursive[id] && !analysis.routine(id).starts_blank();
            let is_plain = step.size() <= SMALL
                && !analysis.step(step).commits
                && step.callees().into_iter().all(keeps_form);
            is_plain.then(|| (step.clone(), Step::EMPTY))
        }
        Step::Call(call) => calls.get(call.routine)?.clone(),
        Step::Sequence(items) => {
            let (spacing, rest) = split(items.first()?, calls, analysis)?;
            Some((spacing, Step::sequence(std::iter::once(rest).chain(items[1..].iter().cloned()))))
        }
        Step::Choice(alternatives) => {
            let (spacings, rests): (Vec<Step>, Vec<Step>) =
                alternatives.iter().map(|it| split(it, calls, analysis)).collect::<Option<_>>()?;
            let spacing =
                spacings.first().filter(|first| spacings.iter().all(|other| other == *first))?;
            Some((spacing.clone(), Step::choice(rests)))
        }
        Step::Within(region @ (Region::Label(_) | Region::Scope), body) => {
            let (spacing, rest) = split(body, calls, analysis)?;
            (*region != Region::Scope || !analysis.step(&rest).is_loose())
                .then(|| (spacing, rest.within(region.clone())))
        }
        _ => None,
    }
}
