//! Finds the lookaheads that are written once, as functions, and not at each of their uses.
//!
//! Inlining copies the test for the end of a word into every keyword. The next byte settles that
//! test nearly always, so only the check of that byte needs to stand at each use.

use std::collections::HashMap;

use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Step};

/// A lookahead of fewer steps is no longer than a call.
const LEAST_STEPS: usize = 5;
const LEAST_USES: usize = 3;

/// The bodies of the shared lookaheads. None calls a rule or has an effect.
pub(super) struct Lookaheads<'a> {
    pub(super) bodies: Vec<&'a Step>,
    /// The uses of each candidate, and its index if it is shared.
    found: HashMap<&'a Step, (usize, Option<usize>)>,
}

impl<'a> Lookaheads<'a> {
    pub(super) fn of(plan: &'a Plan, analysis: &Analysis) -> Self {
        let mut shared = Self { bodies: Vec::new(), found: HashMap::new() };
        for (_, routine) in plan.used() {
            routine.body.walk(&mut |step| {
                if let Step::Within(Region::And(_) | Region::Not(_), body) = step
                    && is_candidate(body, analysis)
                {
                    shared.count(body);
                }
            });
        }
        shared
    }

    fn count(&mut self, body: &'a Step) {
        let (uses, index) = self.found.entry(body).or_default();
        *uses += 1;
        if *uses == LEAST_USES {
            *index = Some(self.bodies.len());
            self.bodies.push(body);
        }
    }

    /// Where a lookahead's body is among those that are shared.
    pub(super) fn index(&self, body: &Step) -> Option<usize> {
        self.found.get(body)?.1
    }
}

fn is_candidate(body: &Step, analysis: &Analysis) -> bool {
    let facts = analysis.step(body);
    body.size() >= LEAST_STEPS && body.callees().is_empty() && !facts.commits && !facts.contextual
}
