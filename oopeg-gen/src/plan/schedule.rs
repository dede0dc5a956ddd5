//! Decides which routines are memoized or grown, and which calls are guarded.
//!
//! Afterwards every cycle of calls has a depth guard, and every cycle that can be
//! tried twice at one position has a memoized routine. Between those, no routine
//! makes more than a bounded number of calls per loop, so parsing stays linear.

use oopeg_runtime::__private::Site;

use super::facts::Analysis;
use super::{Guard, Plan, Region, RoutineId, Step};
use crate::charset::Bytes;
use crate::grammar::Memo;
use crate::graph::Graph;

/// A routine that may make more calls than this, short of memoized ones, is memoized if it can be retried.
const HEAVY: usize = 64;
/// The stack is checked again after calls through this many steps of code.
const TALL: usize = 600;

pub(crate) fn schedule(plan: &mut Plan) -> Analysis {
    let analysis = Analysis::of(plan);
    let cycles = analysis.left_cycles(plan);
    take_names(plan, &cycles.cyclic);
    let calls = plan.calls();
    let roots = [&plan.entries[..], &plan.syncs, &plan.productions.tokens].concat();
    let order = post_order(&calls, &roots);
    let mut rank = vec![0; calls.0.len()];
    order.iter().enumerate().for_each(|(index, &id)| rank[id] = index);

    let mut retried = retried(plan, &analysis, &cycles.cyclic);
    // What can match nothing may be called twice at one position with no going back.
    order.iter().for_each(|&id| retried[id] |= analysis.routine(id).nullable());
    let mut breaks_cycle = vec![false; calls.0.len()];
    for &id in &order {
        for &callee in calls.0[id].iter().filter(|&&callee| rank[callee] >= rank[id]) {
            // The result of a ladder depends on its level, so its caller stands in for it.
            breaks_cycle[if plan.routines[callee].has_levels { id } else { callee }] = true;
        }
    }
    let (mut weights, mut heights, mut slots) = (vec![1; rank.len()], vec![0; rank.len()], 0..);
    for &id in &order {
        let routine = &mut plan.routines[id];
        let weight =
            calls.0[id].iter().fold(1_usize, |sum, &callee| sum.saturating_add(weights[callee]));
        let worthwhile = retried[id] && (breaks_cycle[id] || weight > HEAVY) && !routine.has_levels;
        let window = if let Memo::Always(window) = routine.memo { Some(window) } else { None };
        if cycles.cyclic[id] || window.is_some() || (worthwhile && routine.memo != Memo::Never) {
            routine.site = slots.next().map(|slot| Site {
                slot,
                contextual: analysis.routine(id).contextual,
                always: window.is_some(),
                window: window.unwrap_or(0),
                cycle: if cycles.cyclic[id] { cycles.of[id] as u32 + 1 } else { 0 },
            });
        } else {
            weights[id] = weight;
        }
        let mut tallest = 0;
        let mut body = routine.body.take();
        body.rewrite(&mut |step| {
            let Step::Call(call) = step else { return };
            let callee = call.routine;
            call.guard = match heights[callee] {
                _ if rank[callee] >= rank[id] => Guard::Depth,
                height if height > TALL => Guard::Room,
                height => {
                    tallest = tallest.max(height);
                    Guard::None
                }
            };
            if cycles.cyclic[callee] {
                *step = around_growth(plan, &analysis, callee, step.take());
            }
        });
        heights[id] = tallest + 16 + body.size();
        (plan.routines[id].body, plan.routines[id].is_used) = (body, true);
    }
    analysis
}

/// The call that starts a parse from a routine.
pub(crate) fn entry(plan: &Plan, analysis: &Analysis, id: RoutineId) -> Step {
    match plan.routines[id].site {
        Some(Site { cycle: 1.., .. }) => around_growth(plan, analysis, id, Step::call(id)),
        _ => Step::call(id),
    }
}

/// Takes the names off growing routines: an error names a rule that fails, not a round that does.
fn take_names(plan: &mut Plan, grows: &[bool]) {
    for (routine, _) in plan.routines.iter_mut().zip(grows).filter(|&(_, &grows)| grows) {
        if let Step::Within(Region::Named(name), body) = &mut routine.body {
            (routine.name, routine.body) = (Some(name.clone()), body.take());
        }
    }
}

/// A call of a growing routine. If that tests text with hooks, it must track spans even
/// where no tree is wanted, as a hook may be given the text of an earlier round.
fn around_growth(plan: &Plan, analysis: &Analysis, id: RoutineId, mut call: Step) -> Step {
    if let Some(name) = &plan.routines[id].name {
        call = call.within(Region::Named(name.clone()));
    }
    if analysis.routine(id).tests { call.within(Region::Measure) } else { call }
}

/// The routines reachable from the roots, each after its callees unless the call closes a cycle.
fn post_order(calls: &Graph, roots: &[RoutineId]) -> Vec<RoutineId> {
    let (mut order, mut seen) = (Vec::new(), vec![false; calls.0.len()]);
    for &root in roots {
        let mut path =
            if std::mem::replace(&mut seen[root], true) { Vec::new() } else { vec![(root, 0)] };
        while let Some((id, edge)) = path.pop() {
            let Some(&callee) = calls.0[id].get(edge) else {
                order.push(id);
                continue;
            };
            path.push((id, edge + 1));
            if !std::mem::replace(&mut seen[callee], true) {
                path.push((callee, 0));
            }
        }
    }
    order
}

/// The bytes that can come after a step.
#[derive(Clone, Copy)]
struct Follow {
    /// Within its routine.
    near: Bytes,
    /// The bytes on which the routine may end there, so that its callers decide.
    ends_on: Bytes,
}

/// Offers every step of a routine with what can follow it.
fn with_follow(
    analysis: &Analysis,
    step: &Step,
    follow: Follow,
    visit: &mut impl FnMut(&Step, Follow),
) {
    visit(step, follow);
    match step {
        Step::Sequence(items) => {
            items.iter().rev().fold(follow, |follow, item| {
                with_follow(analysis, item, follow, visit);
                let facts = analysis.step(item);
                Follow { near: facts.before(follow.near), ends_on: facts.empty_on & follow.ends_on }
            });
        }
        Step::Repeat { body, .. } => with_follow(
            analysis,
            body,
            Follow { near: follow.near | analysis.step(body).first, ..follow },
            visit,
        ),
        _ => step.children().iter().for_each(|child| with_follow(analysis, child, follow, visit)),
    }
}

/// Whether each routine may be called where the parser can come back and read the same input again.
pub(crate) fn retried(plan: &Plan, analysis: &Analysis, grows: &[bool]) -> Vec<bool> {
    let last = Follow { near: Bytes::NONE, ends_on: Bytes::ALL };
    let mut sites: Vec<Vec<(RoutineId, Follow)>> = vec![Vec::new(); plan.routines.len()];
    for (id, routine) in plan.routines.iter().enumerate() {
        with_follow(analysis, &routine.body, last, &mut |step, follow| {
            if let Step::Call(call) = step {
                sites[call.routine].push((id, follow));
            }
        });
    }
    let follows = plan.calls().reversed().solve(Bytes::NONE, |id, follows| {
        sites[id].iter().fold(Bytes::NONE, |bytes, &(caller, follow)| {
            bytes | follow.near | (follow.ends_on & follows[caller])
        })
    });

    let mut roots: Vec<RoutineId> = (0..plan.routines.len()).filter(|&id| grows[id]).collect();
    for (id, routine) in plan.routines.iter().enumerate() {
        with_follow(analysis, &routine.body, last, &mut |step, follow| {
            let after = follow.near | (follow.ends_on & follows[id]);
            match step {
                Step::Within(Region::And(_) | Region::Not(_), body) => roots.extend(body.callees()),
                Step::Repeat { body, .. } if analysis.step(body).first.meets(after) => {
                    roots.extend(body.callees())
                }
                Step::Choice(alternatives) => {
                    alternatives.iter().rev().fold(Bytes::NONE, |later, alternative| {
                        let facts = analysis.step(alternative);
                        if facts.first.meets(later) {
                            roots.extend(alternative.callees());
                        }
                        later | facts.before(after)
                    });
                }
                _ => {}
            }
        });
    }
    plan.calls().reachable(roots)
}
