//! Moves spacing from before each item of a list to after it: `(_ Item)* _` becomes
//! `_ (Item _)*`. The last gap is then read once, and one byte tells whether an item follows.
//!
//! Both forms match spacing once before the first item, between any two, and after the last. The
//! spacing cannot fail and has no effects, so it does not matter which attempt it is part of.

use std::collections::HashMap;

use crate::grammar::Memo;
use crate::plan::facts::Analysis;
use crate::plan::{Call, Plan, Region, Routine, RoutineId, Step};

/// How many calls deep a list is looked for.
const DEEPEST: usize = 3;

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let grows = analysis.left_cycles(plan).cyclic;
    let mut rotator = Rotator { plan, analysis, grows, copies: HashMap::new(), fired: false };
    for id in 0..rotator.plan.routines.len() {
        let mut body = rotator.plan.routines[id].body.clone();
        body.rewrite(&mut |step| rotator.sequence(step));
        rotator.plan.routines[id].body = body;
    }
    rotator.fired
}

struct Rotator<'a> {
    plan: &'a mut Plan,
    analysis: Analysis,
    grows: Vec<bool>,
    /// For a routine and some spacing, the copy that matches both, if there is one.
    copies: HashMap<(RoutineId, Step), Option<RoutineId>>,
    fired: bool,
}

impl Rotator<'_> {
    fn sequence(&mut self, step: &mut Step) {
        let Step::Sequence(items) = step else { return };
        let mut done: Vec<Step> = Vec::new();
        for item in std::mem::take(items) {
            let last = done.last().filter(|_| self.is_plain_spacing(&item));
            match last.and_then(|last| self.rotated(last, &item, DEEPEST)) {
                Some(both) => {
                    done.pop();
                    done.push(both);
                    self.fired = true;
                }
                None => done.push(item),
            }
        }
        *step = Step::sequence(done);
    }

    fn is_plain_spacing(&self, step: &Step) -> bool {
        matches!(step, Step::Within(Region::Spacing(_), _)) && {
            let facts = self.analysis.step(step);
            !(facts.fallible || facts.commits || facts.contextual)
        }
    }

    /// The same as `step spacing`, if the step ends with a list or an option that starts with it.
    fn rotated(&mut self, step: &Step, spacing: &Step, depth: usize) -> Option<Step> {
        match step {
            Step::Repeat { body, min, max, .. } => {
                let item = self.item(body, spacing, depth)?;
                Some(Step::sequence([spacing.clone(), item.repeat(*min, *max)]))
            }
            Step::Choice(alternatives) if alternatives.get(1..)? == [Step::EMPTY] => {
                let item = self.item(&alternatives[0], spacing, depth)?;
                Some(Step::sequence([spacing.clone(), Step::choice([item, Step::EMPTY])]))
            }
            Step::Sequence(items) => {
                let (last, others) = items.split_last()?;
                let last = self.rotated(last, spacing, depth)?;
                Some(Step::sequence(others.iter().cloned().chain([last])))
            }
            Step::Within(label @ Region::Label(_), body) => {
                Some(self.rotated(body, spacing, depth)?.within(label.clone()))
            }
            Step::Call(call) => {
                let routine = self.copy(call.routine, spacing, depth.checked_sub(1)?)?;
                Some(Step::Call(Call { routine, ..*call }))
            }
            _ => None,
        }
    }

    /// `spacing rest` as `rest spacing`.
    fn item(&mut self, item: &Step, spacing: &Step, depth: usize) -> Option<Step> {
        let rest =
            Step::sequence(item.items().strip_prefix(std::slice::from_ref(spacing))?.to_vec());
        if self.analysis.step(&rest).nullable() {
            return None;
        }
        let rotated = self.rotated(&rest, spacing, depth);
        Some(rotated.unwrap_or_else(|| Step::sequence([rest, spacing.clone()])))
    }

    fn copy(&mut self, id: RoutineId, spacing: &Step, depth: usize) -> Option<RoutineId> {
        let key = (id, spacing.clone());
        if let Some(&known) = self.copies.get(&key) {
            return known;
        }
        let routine = &self.plan.routines[id];
        let is_plain =
            !*self.grows.get(id)? && routine.memo == Memo::Automatic && !routine.has_levels;
        if !is_plain || matches!(routine.body, Step::Within(Region::Scope, _)) {
            return None;
        }
        let routine = routine.clone();
        self.copies.insert(key.clone(), None);
        let body = self.rotated(&routine.body, spacing, depth)?;
        self.analysis.add(&body, id);
        let copy = self.plan.add(Routine { body, ..routine });
        self.copies.insert(key, Some(copy));
        Some(copy)
    }
}
