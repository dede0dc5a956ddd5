//! Spares a lone operand the test for culling: in a cullable rule, `operand tail*`
//! becomes `operand (tail+ close)?`, and likewise for `tail?`.
//!
//! The operand is always one unlabelled node of the rule's tree-type, so without a
//! tail the rule is culled, which leaves that node just as it is.

use std::ops::Range;

use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Step};

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let yields: Vec<Option<Range<u16>>> =
        plan.routines.iter().map(|routine| routine.yields.clone()).collect();
    let mut fired = false;
    plan.rewrite(|step| {
        if let Step::Within(Region::Scope, body) = step
            && let Some(split) = split(body, &analysis, &yields)
        {
            (**body, fired) = (split, true);
        }
    });
    fired
}

fn split(body: &Step, analysis: &Analysis, yields: &[Option<Range<u16>>]) -> Option<Step> {
    let [first, tail, close @ Step::Close { cull: Some(cull), .. }] = body.items() else {
        return None;
    };
    let (label, operand) = match first {
        Step::Within(Region::Label(label), operand) => (Some(*label), &**operand),
        _ => (None, first),
    };
    if !matches!(operand, Step::Call(call) if yields[call.routine] == Some(cull.from..cull.to)) {
        return None;
    }
    let tail = match tail {
        Step::Repeat { body, min: 0, max, .. } => body.clone().repeat(1, *max),
        Step::Choice(alternatives) => {
            let (last, others) = alternatives.split_last()?;
            (matches!(last, Step::Pick(_)) || *last == Step::EMPTY)
                .then(|| Step::choice(others.iter().cloned()))?
        }
        _ => return None,
    };
    if analysis.step(&tail).nullable() {
        return None;
    }
    let rest = vec![tail, close.clone()];
    let rest = label
        .map_or(Some(Step::sequence(rest.clone())), |label| Step::with_late_label(label, rest))?;
    Some(Step::sequence([operand.clone(), Step::choice([rest, Step::EMPTY])]))
}
