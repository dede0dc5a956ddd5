//! Lets rules with the same steps share one routine, as instances and copies often can.
//!
//! Steps include the tags of the nodes that they make, so equal steps do the same.
//! Recursive rules are left apart, since which of them is running can matter.

use std::collections::HashMap;

use crate::plan::{Plan, RoutineId, Step};

pub(super) fn run(plan: &mut Plan) -> bool {
    let components = plan.calls().components();
    let mut standing: Vec<RoutineId> = (0..plan.routines.len()).collect();
    let mut known = HashMap::new();
    let mut fired = false;
    for id in components.members.into_iter().flatten() {
        let routine = &mut plan.routines[id];
        routine.body.rewrite(&mut |step| {
            if let Step::Call(call) = step {
                fired |= standing[call.routine] != call.routine;
                call.routine = standing[call.routine];
            }
        });
        if !components.cyclic[id] && !routine.has_levels {
            standing[id] = *known.entry((routine.body.clone(), routine.memo)).or_insert(id);
            if standing[id] != id {
                routine.body = Step::call(standing[id]);
            }
        }
    }
    fired
}
