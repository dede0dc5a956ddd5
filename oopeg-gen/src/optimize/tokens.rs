//! Remembers the latest result of each costly token, so that a name which five
//! alternatives start with is scanned once.
//!
//! The steps that are cached make nothing, use no context and cannot recurse, so their
//! result depends on the position alone. Rules that start with equal steps share a result.

use crate::assemble::Pool;
use crate::grammar::Memo;
use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Step, schedule};

/// A token with fewer steps than this, counting those that it calls, is cheaper to match again.
const COSTLY: usize = 8;

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let retried = schedule::retried(plan, &analysis, &analysis.left_cycles(plan).cyclic);
    let calls = plan.calls();
    let mut costs = vec![Cost::default(); plan.routines.len()];
    let mut tokens = Pool::new();
    for id in calls.components().members.into_iter().flatten() {
        let routine = &mut plan.routines[id];
        costs[id] = cost(&routine.body, &costs);
        costs[id].recurses |= analysis.recursive[id];
        if !retried[id] || routine.memo != Memo::Automatic {
            continue;
        }
        let body = match &mut routine.body {
            Step::Within(Region::Scope, body) => body,
            body => body,
        };
        let is_pure = |step: &&Step| {
            let facts = analysis.step(step);
            let recurses = cost(step, &costs).recurses
                || step.callees().into_iter().any(|callee| analysis.recursive[callee]);
            !(facts.builds || facts.commits || facts.contextual || recurses || step.needs_scope())
        };
        let length = body.items().iter().take_while(is_pure).count();
        let token = Step::sequence(body.items()[..length].iter().cloned());
        if let Cost { steps: COSTLY.., loops: true, .. } = cost(&token, &costs) {
            let number = tokens.index(token.clone()) + 1;
            *body = Step::sequence(
                std::iter::once(token.within(Region::Cached(number)))
                    .chain(body.take().into_items().split_off(length)),
            );
        }
    }
    !tokens.values.is_empty()
}

#[derive(Clone, Copy, Default)]
struct Cost {
    steps: usize,
    loops: bool,
    recurses: bool,
}

fn cost(step: &Step, routines: &[Cost]) -> Cost {
    let own = match step {
        Step::Call(call) => routines[call.routine],
        _ => Cost {
            steps: 1,
            loops: matches!(step, Step::Run(_) | Step::Repeat { .. } | Step::Regex(_)),
            recurses: false,
        },
    };
    // The loop in what may not follow a keyword seldom runs, so it makes no keyword costly.
    let is_predicate = matches!(step, Step::Within(Region::And(_) | Region::Not(_), _));
    step.children().iter().map(|child| cost(child, routines)).fold(own, |total, inner| Cost {
        steps: total.steps.saturating_add(inner.steps),
        loops: total.loops || (inner.loops && !is_predicate),
        recurses: total.recurses || inner.recurses,
    })
}
