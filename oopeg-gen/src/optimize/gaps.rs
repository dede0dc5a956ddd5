//! Lets each `_` pass over one space, and see that nothing more follows, without a call.
//!
//! Most gaps are empty or one space, and which of those depends on the token before. A test at each
//! place is therefore predicted better than one in a shared routine.
//!
//! The routine starts with a run that takes spaces, so it ends at the same place if it starts after
//! one. The rest of it are open repetitions, which do nothing on a byte that none starts with.

use crate::charset::Bytes;
use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Routine, Step};

pub(super) fn run(plan: &mut Plan) -> bool {
    let (analysis, mut is_spacing) = (Analysis::of(plan), vec![false; plan.routines.len()]);
    for routine in &plan.routines {
        routine.body.walk(&mut |step| {
            if let Step::Within(Region::Spacing(_), body) = step
                && let Step::Call(call) = **body
            {
                is_spacing[call.routine] = true;
            }
        });
    }
    let before = plan.routines.len();
    for id in (0..before).filter(|&id| is_spacing[id] && !analysis.recursive[id]) {
        let Routine { rule, body, memo, .. } = &mut plan.routines[id];
        let [Step::Run(set), rest @ ..] = body.items() else { continue };
        let is_open = |step: &Step| matches!(step, Step::Repeat { body, min: 0, .. } if !analysis.step(body).nullable());
        if !set.first_bytes().contains(b' ') || !rest.iter().all(is_open) {
            continue;
        }
        let whole = Routine { memo: std::mem::take(memo), ..Routine::new(*rule, body.take()) };
        let space = Step::literal(" ").within(Region::When(Bytes::one(b' ')));
        let more = Step::call(plan.add(whole)).within(Region::When(analysis.routine(id).first));
        (plan.routines[id].body, plan.routines[id].is_inline) =
            (Step::sequence([space, more]), true);
    }
    plan.routines.len() > before
}
