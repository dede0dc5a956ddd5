//! The engine at the service of general rules: it matches their tokens.

use super::failures::Want;
use super::vm::{QUIET, Registers, Vm};
use crate::machine::TREE_MODE;

/// As the picked tag: none has been.
const UNPICKED: u32 = u32::MAX;

impl Vm<'_, '_> {
    /// Matches a token and makes no nodes. `speaker` names its failures at its start, unless it is zero.
    #[inline]
    pub(crate) fn try_token(&mut self, entry: u32, pos: usize, speaker: u32) -> Option<usize> {
        let mark = self.state.mark();
        self.registers =
            Registers::new(if self.failures.gathers_at(usize::MAX) { 0 } else { QUIET });
        if speaker != 0 {
            self.registers.muted_at = pos as u32;
        }
        let end = self.run(entry as usize, pos, 0);
        self.state.rewind::<true>(mark);
        if end.is_none() && speaker != 0 {
            self.want(pos, Want::Name(speaker));
        }
        end
    }

    /// Matches a token and makes its nodes. Also gives the tag that it has picked.
    #[inline]
    pub(crate) fn build_token(&mut self, entry: u32, pos: usize) -> Option<(usize, Option<u16>)> {
        self.registers = Registers::new(TREE_MODE | QUIET);
        self.registers.value = UNPICKED;
        let end = self.run(entry as usize, pos, 0)?;
        Some((end, self.registers.value.try_into().ok()))
    }

    #[inline]
    pub(crate) fn gathers_at(&self, pos: usize) -> bool {
        self.failures.gathers_at(pos)
    }

    /// Notes that something other than a token was wanted.
    pub(crate) fn want(&mut self, pos: usize, want: Want) {
        self.registers = Registers::new(0);
        self.note(pos, want);
    }
}
