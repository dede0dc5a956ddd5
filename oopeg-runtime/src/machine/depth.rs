//! The guards on the calls of a compiled parser: the limits on depth and steps, and room on the stack.

use super::{RuleFn, State};
use crate::fault::Fault;
use crate::stack;

impl State<'_> {
    /// Calls a rule one level deeper. Every cycle of calls passes through here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nested(&mut self, pos: usize, rule: RuleFn) -> Option<usize> {
        if self.depth_left == 0
            || self.steps >= self.max_steps
            || stack::pointer() < self.stack_floor
        {
            return self.nested_at_limit(pos, rule);
        }
        self.depth_left -= 1;
        self.steps += 1;
        let end = rule(self, pos);
        self.depth_left += 1;
        end
    }

    #[cold]
    fn nested_at_limit(&mut self, pos: usize, rule: RuleFn) -> Option<usize> {
        if self.depth_left == 0 {
            return self.abort(Fault::TooDeep, pos);
        }
        if self.steps >= self.max_steps {
            return self.abort(Fault::TooManySteps, pos);
        }
        self.depth_left -= 1;
        self.steps += 1;
        let end = self.with_room(pos, rule);
        self.depth_left += 1;
        end
    }

    /// Calls a rule after making sure of the stack, in a long chain of calls.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn with_room(&mut self, pos: usize, rule: RuleFn) -> Option<usize> {
        if stack::pointer() < self.stack_floor {
            self.on_new_stack(pos, rule)
        } else {
            rule(self, pos)
        }
    }

    #[cold]
    fn on_new_stack(&mut self, pos: usize, rule: RuleFn) -> Option<usize> {
        if self.fault.is_some() {
            return None;
        }
        stack::guard(|| {
            let outer = core::mem::replace(&mut self.stack_floor, stack::floor());
            let end = rule(self, pos);
            if self.fault.is_none() {
                self.stack_floor = outer;
            }
            end
        })
    }
}
