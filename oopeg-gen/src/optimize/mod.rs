//! Rewrites a plan to run faster. No pass changes a verdict or a tree.

mod classes;
mod culls;
mod factor;
mod gaps;
mod hoist;
mod inline;
mod ladder;
mod loops;
mod merge;
mod prune;
mod regexes;
mod rotate;
mod scans;
mod sieves;
mod tokens;

use crate::plan::Plan;

/// A pass of the optimiser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    /// Left recursion becomes a loop.
    Loops,
    /// Small rules are written out where they are called.
    Inline,
    /// Leading spacing moves out of rules, so that choices can share it.
    Hoist,
    /// Choices and predicates over single characters become classes.
    Classes,
    /// Alternatives that cannot be reached are dropped.
    Prune,
    /// A lone operand skips the test for culling.
    Culls,
    /// Common prefixes are matched once, and literals become tries.
    Factor,
    /// A ladder of operator rules becomes one routine.
    Ladder,
    /// Spacing moves from before each item of a list to after it.
    Rotate,
    /// Repetitions skip runs of plain characters a vector at a time.
    Scans,
    /// A regular expression takes a short cut for a plain run of characters.
    Regexes,
    /// Equal rules share one routine.
    Merge,
    /// A name or number that several alternatives start with is scanned once.
    Tokens,
    /// An empty gap or a single space is passed without a call.
    Gaps,
    /// Four bytes at once tell a name from the keywords that could stand there.
    Sieves,
    /// Choices look at the next byte first.
    Dispatch,
}

impl Pass {
    /// Every pass, in the order in which they run.
    pub const ALL: [Self; 16] = [
        Self::Loops,
        Self::Inline,
        Self::Hoist,
        Self::Classes,
        Self::Prune,
        Self::Culls,
        Self::Factor,
        Self::Ladder,
        Self::Rotate,
        Self::Scans,
        Self::Regexes,
        Self::Merge,
        Self::Tokens,
        Self::Gaps,
        Self::Sieves,
        Self::Dispatch,
    ];

    /// Whether it also leaves every error as it was.
    fn keeps_errors(self) -> bool {
        matches!(self, Self::Loops | Self::Dispatch)
    }
}

/// Runs those of the passes that suit the plan, and returns the ones that changed it.
pub(crate) fn optimize(plan: &mut Plan, passes: &[Pass]) -> Vec<Pass> {
    let exact = plan.exact;
    plan.dispatch = false;
    let chosen = Pass::ALL
        .into_iter()
        .filter(|pass| passes.contains(pass) && (!exact || pass.keeps_errors()));
    let run = |pass: &Pass| match pass {
        Pass::Loops => loops::run(plan),
        Pass::Inline => inline::run(plan),
        Pass::Hoist => hoist::run(plan),
        Pass::Classes => classes::run(plan),
        Pass::Prune => prune::run(plan),
        Pass::Culls => culls::run(plan),
        Pass::Factor => factor::run(plan),
        Pass::Ladder => ladder::run(plan),
        Pass::Rotate => rotate::run(plan),
        Pass::Scans => scans::run(plan),
        Pass::Regexes => regexes::run(plan),
        Pass::Merge => merge::run(plan),
        Pass::Tokens => tokens::run(plan),
        Pass::Gaps => gaps::run(plan),
        Pass::Sieves => sieves::run(plan),
        Pass::Dispatch => {
            plan.dispatch = true;
            true
        }
    };
    chosen.filter(run).collect()
}
