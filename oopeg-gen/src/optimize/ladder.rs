//! Joins a ladder of operator rules into one routine, so that a lone operand costs
//! one call and one look at the next byte, however many levels there are.
//!
//! Each rung is a call of the next, then tails that do nothing unless the next byte can
//! start one. All rungs start at the same place, so they can share a scope: the routine
//! matches the operand, then the tails from the tightest up to the level asked for.

use crate::charset::Bytes;
use crate::grammar::Memo;
use crate::plan::facts::Analysis;
use crate::plan::{Call, Guard, Plan, Region, Routine, RoutineId, Step};

const SHORTEST: usize = 3;
const LONGEST: usize = 100;

struct Rung {
    operand: RoutineId,
    tails: Step,
}

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let grows = analysis.left_cycles(plan).cyclic;
    let rung = |(id, routine): (usize, &Routine)| rung(routine, &analysis).filter(|_| !grows[id]);
    let mut rungs: Vec<Option<Rung>> = plan.routines.iter().enumerate().map(rung).collect();
    let mut is_top = vec![true; rungs.len()];
    rungs.iter().flatten().for_each(|rung| is_top[rung.operand] = false);

    let mut fired = false;
    let mut tops: Vec<RoutineId> = (0..rungs.len()).rev().filter(|&id| is_top[id]).collect();
    while let Some(top) = tops.pop() {
        let (mut ladder, mut operand) = (Vec::new(), top);
        while ladder.len() < LONGEST
            && let Some(rung) = rungs[operand].take()
        {
            ladder.push((operand, rung.tails));
            operand = rung.operand;
        }
        if ladder.len() >= SHORTEST {
            join(plan, &analysis, ladder, operand);
            tops.push(operand);
            fired = true;
        }
    }
    fired
}

fn rung(routine: &Routine, analysis: &Analysis) -> Option<Rung> {
    let body =
        if let Step::Within(Region::Scope, body) = &routine.body { body } else { &routine.body };
    let [Step::Call(call), tails @ ..] = body.items() else { return None };
    let consumes = |step: &Step| !analysis.step(step).nullable();
    let is_idle = |tail: &Step| match tail {
        Step::Repeat { body, min: 0, .. } => consumes(body),
        Step::Choice(alternatives) => alternatives
            .split_last()
            .is_some_and(|(last, others)| *last == Step::EMPTY && others.iter().all(consumes)),
        _ => false,
    };
    (routine.memo == Memo::Automatic && !tails.is_empty() && tails.iter().all(is_idle))
        .then(|| Rung { operand: call.routine, tails: Step::sequence(tails.iter().cloned()) })
}

fn join(plan: &mut Plan, analysis: &Analysis, ladder: Vec<(RoutineId, Step)>, operand: RoutineId) {
    let (routine, rule) = (plan.routines.len(), plan.routines[ladder[0].0].rule);
    let (mut operators, mut levels) = (Bytes::NONE, Vec::new());
    for (level, (id, tails)) in (0..).zip(ladder) {
        plan.routines[id].body = Step::Call(Call { routine, level, guard: Guard::None });
        operators |= analysis.step(&tails).first;
        levels.push(tails.within(Region::Level(level)));
    }
    let tails = Step::sequence(levels.into_iter().rev()).within(Region::When(operators));
    let body = Step::sequence([Step::call(operand), tails]).within(Region::Scope);
    plan.add(Routine { has_levels: true, ..Routine::new(rule, body) });
}
