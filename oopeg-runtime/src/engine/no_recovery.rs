//! Recovery needs an allocator. Without one it is never active, and this is what remains of it.

use super::failures::Failures;
use super::vm::{Duty, Frame, Next, Vm};

#[derive(Default)]
pub(super) struct Recovery {}

impl Recovery {
    pub(super) fn is_active(&self) -> bool {
        false
    }

    pub(super) fn popped(&mut self, _: &Frame, _: usize) {}

    pub(super) fn spend(&mut self, _: usize) {}

    pub(super) fn is_due(&self, _: usize, _: usize) -> bool {
        false
    }

    pub(super) fn strays(&self, _: usize, _: usize, _: &Failures) -> bool {
        false
    }
}

impl Vm<'_, '_> {
    pub(super) fn enter_item(&mut self, _: u32, pc: usize, pos: usize) -> Next {
        self.push(pc, pos, Duty::None)?;
        Some((pc + 1, pos))
    }

    pub(super) fn leave_item(&mut self, _: u32, _: &Frame, _: Option<usize>) {}
}
