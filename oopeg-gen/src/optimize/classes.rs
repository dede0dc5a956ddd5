//! Folds single characters into classes: `'a' / [0-9]` becomes `[a0-9]`, and
//! `!["\\] .` becomes `[^"\\]`.
//!
//! Each side matches one character and does nothing else, so only the set matters.

use crate::plan::{Plan, Region, Step};

pub(super) fn run(plan: &mut Plan) -> bool {
    let mut fired = false;
    plan.rewrite(|step| {
        let before = step.children().len();
        let folded = match step {
            Step::Choice(alternatives) => fold_pairs(std::mem::take(alternatives), union),
            Step::Sequence(items) => fold_pairs(std::mem::take(items), narrow),
            _ => return,
        };
        fired |= folded.len() < before;
        *step = if matches!(step, Step::Choice(_)) {
            Step::choice(folded)
        } else {
            Step::sequence(folded)
        };
    });
    fired
}

/// Joins neighbours for as long as `join` can, from the right.
fn fold_pairs(steps: Vec<Step>, join: fn(&Step, &Step) -> Option<Step>) -> Vec<Step> {
    let mut folded: Vec<Step> = Vec::new();
    for step in steps.into_iter().rev() {
        match folded.last_mut().and_then(|next| Some((join(&step, next)?, next))) {
            Some((joined, next)) => *next = joined,
            None => folded.push(step),
        }
    }
    folded.reverse();
    folded
}

fn union(first: &Step, second: &Step) -> Option<Step> {
    Some(Step::Class(first.as_class()?.union(&second.as_class()?)))
}

fn narrow(predicate: &Step, class: &Step) -> Option<Step> {
    match predicate {
        Step::Within(Region::Not(_), test) => {
            Some(Step::Class(class.as_class()?.without(&test.as_class()?)))
        }
        Step::Within(Region::And(_), test) => {
            Some(Step::Class(class.as_class()?.intersection(&test.as_class()?)))
        }
        _ => None,
    }
}
