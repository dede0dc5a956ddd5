//! What a step may do. Every fact errs towards "may": only `false`, or a byte's
//! absence from a set, is a guarantee.

use oopeg_runtime::__private::StackOp;

use super::{Plan, Region, RoutineId, Step};
use crate::charset::{Bytes, CharSet};
use crate::graph::{Components, Graph};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    /// The next bytes on which it may consume input or pass a `$`, even if it then fails.
    pub(crate) first: Bytes,
    /// The next bytes on which it may succeed without consuming.
    pub(crate) empty_on: Bytes,
    pub(crate) fallible: bool,
    /// It may pass a `$` that reaches its caller.
    pub(crate) commits: bool,
    /// It may use the stack or a hook.
    pub(crate) contextual: bool,
    /// It may give text to a hook.
    pub(crate) tests: bool,
    /// It may change the tape or the edges, and it may fail after doing so.
    pub(crate) builds: bool,
    pub(crate) fails_late: bool,
    /// It may succeed with nothing but spacing.
    pub(crate) tokenless: bool,
    /// Before its first token it may match spacing, or close a node of the enclosing scope.
    blank_start: bool,
    early_close: bool,
}

impl Facts {
    const EMPTY: Self = Self { empty_on: Bytes::ALL, tokenless: true, ..Self::NEVER };
    const NEVER: Self = Self {
        first: Bytes::NONE,
        empty_on: Bytes::NONE,
        fallible: false,
        commits: false,
        contextual: false,
        tests: false,
        builds: false,
        fails_late: false,
        tokenless: false,
        blank_start: false,
        early_close: false,
    };

    fn token(first: Bytes) -> Self {
        Self { first, fallible: true, ..Self::NEVER }
    }

    /// The next bytes on which trying it can matter.
    pub(crate) fn viable(self) -> Bytes {
        self.first | self.empty_on
    }

    /// The same, where what comes after it can get on only at `follow`.
    pub(crate) fn before(self, follow: Bytes) -> Bytes {
        self.first | (self.empty_on & follow)
    }

    pub(crate) fn nullable(self) -> bool {
        !self.empty_on.is_empty()
    }

    /// Whether it may match spacing before its first token.
    pub(crate) fn starts_blank(self) -> bool {
        self.blank_start
    }

    /// Whether a scope around it has to track where its nodes start.
    pub(crate) fn is_loose(self) -> bool {
        self.blank_start || self.early_close
    }

    fn or(self, other: Self) -> Self {
        Self {
            first: self.first | other.first,
            empty_on: self.empty_on | other.empty_on,
            fallible: self.fallible && (other.fallible || self.commits),
            commits: self.commits || other.commits,
            contextual: self.contextual || other.contextual,
            tests: self.tests || other.tests,
            builds: self.builds || other.builds,
            fails_late: other.fails_late || (self.fails_late && (other.fallible || self.commits)),
            tokenless: self.tokenless || other.tokenless,
            blank_start: self.blank_start || other.blank_start,
            early_close: self.early_close || other.early_close,
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            first: self.first | (self.empty_on & next.first),
            empty_on: self.empty_on & next.empty_on,
            fallible: self.fallible || next.fallible,
            fails_late: self.fails_late || next.fails_late || (self.builds && next.fallible),
            tokenless: self.tokenless && next.tokenless,
            blank_start: self.blank_start || (self.tokenless && next.blank_start),
            early_close: self.early_close || (self.tokenless && next.early_close),
            ..self.or(next)
        }
    }
}

/// The facts of every routine of a plan. They stay true while passes rewrite it.
pub(crate) struct Analysis {
    routines: Vec<Facts>,
    regexes: Vec<Facts>,
    /// Whether each routine can call itself.
    pub(crate) recursive: Vec<bool>,
}

impl Analysis {
    pub(crate) fn of(plan: &Plan) -> Self {
        let calls = plan.calls();
        let regex = |regex: &std::rc::Rc<crate::grammar::Regex>| {
            let token = Facts::token(regex.first);
            if regex.nullable { Facts { fallible: true, ..token.or(Facts::EMPTY) } } else { token }
        };
        let mut analysis = Self {
            routines: Vec::new(),
            regexes: plan.regexes.iter().map(regex).collect(),
            recursive: calls.components().cyclic,
        };
        analysis.routines = calls
            .solve(Facts::NEVER, |id, routines| analysis.with(routines, &plan.routines[id].body));
        analysis
    }

    /// Takes in a routine that a pass is adding, made from a part of another.
    pub(crate) fn add(&mut self, body: &Step, source: RoutineId) {
        self.routines.push(self.step(body));
        self.recursive.push(self.recursive[source]);
    }

    pub(crate) fn routine(&self, id: RoutineId) -> Facts {
        self.routines[id]
    }

    pub(crate) fn step(&self, step: &Step) -> Facts {
        self.with(&self.routines, step)
    }

    pub(crate) fn sequence(&self, steps: &[Step]) -> Facts {
        steps.iter().fold(Facts::EMPTY, |facts, step| facts.then(self.step(step)))
    }

    fn with(&self, routines: &[Facts], step: &Step) -> Facts {
        let of = |step: &Step| self.with(routines, step);
        let unknown = Facts { first: Bytes::ALL, fallible: true, contextual: true, ..Facts::EMPTY };
        match step {
            Step::Literal(text) => Facts::token(Bytes::one(text.as_bytes()[0])),
            Step::Class(set) => Facts::token(set.first_bytes()),
            Step::Run(set) => Facts::token(set.first_bytes()).or(Facts::EMPTY),
            Step::Regex(index) => self.regexes[*index],
            Step::Commit => Facts { first: Bytes::ALL, commits: true, ..Facts::EMPTY },
            Step::Stack(StackOp::AtStart) => Facts { fallible: true, ..Facts::EMPTY },
            Step::Stack(op) if !op.consumes() => Facts { first: Bytes::NONE, ..unknown },
            Step::Stack(_) | Step::Scan(_) => unknown,
            // Within a left recursion, even a rule that always succeeds fails at first.
            Step::Call(call) => Facts {
                fallible: routines[call.routine].fallible || self.recursive[call.routine],
                ..routines[call.routine]
            },
            Step::Sequence(items) => items.iter().map(of).fold(Facts::EMPTY, Facts::then),
            Step::Choice(alternatives) => {
                alternatives.iter().map(of).fold(Facts::token(Bytes::NONE), Facts::or)
            }
            Step::Repeat { body, min, .. } => {
                let item = of(body);
                let optional = item.or(Facts::EMPTY);
                match min {
                    0 => optional.then(optional),
                    1 => item.then(optional),
                    _ => item.then(item),
                }
            }
            Step::Within(region, body) => within(region, body, of(body)),
            Step::Pick(_) => Facts::EMPTY,
            Step::Close { .. } => Facts { builds: true, early_close: true, ..Facts::EMPTY },
        }
    }

    /// Offers each call that may happen before anything is consumed.
    pub(crate) fn left_calls(&self, step: &mut Step, visit: &mut impl FnMut(&mut RoutineId)) {
        match step {
            Step::Call(call) => visit(&mut call.routine),
            Step::Sequence(items) => {
                for item in items {
                    let nullable = self.step(item).nullable();
                    self.left_calls(item, visit);
                    if !nullable {
                        break;
                    }
                }
            }
            _ => step.children_mut().iter_mut().for_each(|child| self.left_calls(child, visit)),
        }
    }

    /// The routines that a step may call before anything is consumed.
    pub(crate) fn left_callees(&self, step: &Step) -> Vec<RoutineId> {
        let mut found = Vec::new();
        self.left_calls(&mut step.clone(), &mut |id| found.push(*id));
        found
    }

    /// The cycles of left recursion.
    pub(crate) fn left_cycles(&self, plan: &Plan) -> Components {
        let callees = |(routine, &recursive): (&super::Routine, &bool)| {
            if recursive { self.left_callees(&routine.body) } else { Vec::new() }
        };
        Graph(plan.routines.iter().zip(&self.recursive).map(callees).collect()).components()
    }
}

fn within(region: &Region, body: &Step, inner: Facts) -> Facts {
    let predicate = |empty_on| Facts {
        empty_on,
        fallible: true,
        contextual: inner.contextual,
        tests: inner.tests,
        ..Facts::EMPTY
    };
    match region {
        Region::Scope => {
            let opens = inner.is_loose();
            Facts {
                early_close: false,
                builds: true,
                fails_late: inner.fails_late || (opens && inner.fallible),
                ..inner
            }
        }
        Region::And(_) => predicate(inner.viable()),
        Region::Not(_) => predicate(!body.as_class().map_or(Bytes::NONE, |set| whole_bytes(&set))),
        Region::Spacing(_) => {
            Facts { builds: true, fails_late: false, tokenless: true, blank_start: true, ..inner }
        }
        Region::Push => Facts { contextual: true, ..inner },
        Region::Test(..) => Facts {
            contextual: true,
            tests: true,
            fallible: true,
            builds: true,
            fails_late: true,
            ..inner
        },
        // Recovery has to see an item being tried, whatever comes next.
        Region::Item(_) => Facts { first: Bytes::ALL, ..inner },
        Region::Level(_) | Region::When(_) => {
            Facts { empty_on: Bytes::ALL, tokenless: true, ..inner }
        }
        Region::LabelHead(_) => Facts { builds: true, ..inner },
        Region::Label(_)
        | Region::Token(_)
        | Region::Named(_)
        | Region::Measure
        | Region::Probe(_)
        | Region::Until(_)
        | Region::Sieve(_)
        | Region::Cached(_) => inner,
    }
}

/// The bytes that start only members of a set.
pub(crate) fn whole_bytes(set: &CharSet) -> Bytes {
    (set.first_bytes() & Bytes::ASCII)
        | if set.has_all_wide() { Bytes::LEADS & !Bytes::ASCII } else { Bytes::NONE }
}
