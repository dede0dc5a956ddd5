//! Drops unreachable alternatives: `a / b? / c` becomes `a / b?`.
//!
//! A choice stops at its first success, so nothing after an alternative that cannot
//! fail ever runs. Types are already inferred and do not change.

use crate::plan::facts::Analysis;
use crate::plan::{Plan, Step};

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let mut fired = false;
    plan.rewrite(|step| {
        if let Step::Choice(alternatives) = step
            && let Some(last) =
                alternatives.iter().position(|alternative| !analysis.step(alternative).fallible)
            && last + 1 < alternatives.len()
        {
            fired = true;
            *step = Step::choice(alternatives.drain(..=last));
        }
    });
    fired
}
