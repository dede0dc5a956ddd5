//! Writes small rules out where they are called, so that later passes see through them.
//!
//! A rule that cannot call itself means the same as its expression. A rule with a
//! memo attribute is left alone, and so is `_`, which every token would copy.

use crate::grammar::Memo;
use crate::plan::{Plan, Region, Step};

const SMALL: usize = 14;

pub(super) fn run(plan: &mut Plan) -> bool {
    let components = plan.calls().components();
    let mut small: Vec<Option<Step>> = vec![None; plan.routines.len()];
    let mut fired = false;
    for id in components.members.into_iter().flatten() {
        let routine = &mut plan.routines[id];
        fired |= substitute(&mut routine.body, &small);
        routine.body.rewrite(&mut |_| {});
        let makes_node = matches!(routine.body, Step::Within(Region::Scope, _));
        if !components.cyclic[id]
            && routine.memo == Memo::Automatic
            && routine.body.size() <= SMALL
            && !makes_node
        {
            small[id] = Some(routine.body.clone());
        }
    }
    fired
}

fn substitute(step: &mut Step, small: &[Option<Step>]) -> bool {
    let body_of =
        |step: &Step| if let Step::Call(call) = step { small[call.routine].as_ref() } else { None };
    if let Some(body) = body_of(step) {
        *step = body.clone();
        return true;
    }
    if let Step::Within(Region::Spacing(_), inner) = step
        && body_of(inner).is_some_and(|body| !is_run(body))
    {
        return false;
    }
    step.children_mut().iter_mut().fold(false, |fired, child| substitute(child, small) | fired)
}

/// Whether it repeats single characters, and so will become one scan.
fn is_run(step: &Step) -> bool {
    matches!(step, Step::Repeat { body, .. } if body.alternatives().iter().all(|it| it.as_class().is_some()))
}
