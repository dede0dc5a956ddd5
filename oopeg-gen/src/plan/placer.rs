//! What lowering tells a tool that puts probes around the steps.

use super::Step;
use crate::grammar::{Alternative, Expr, Literal, RuleId};

/// Follows the lowering of a grammar, and numbers its probes.
pub(crate) trait Placer {
    /// Whether the use of a macro gets a probe, so that lowering must not look through it.
    fn probes_macros(&self) -> bool;

    /// Starts on the expression of a rule.
    fn start_rule(&mut self, id: RuleId);

    /// The whole of a rule's routine.
    fn evaluation(&mut self, step: Step) -> Step;

    /// The whole of a rule's `#[recover]` expression.
    fn sync(&mut self, step: Step) -> Step;

    /// Starts on an expression, and returns its probe.
    fn open(&mut self, expr: &Expr) -> Option<u32>;

    /// Ends the latest expression, and returns its probe.
    fn end(&mut self) -> Option<u32>;

    /// Ends the latest expression, which has become `step`.
    fn close(&mut self, expr: &Expr, step: Step) -> Step;

    /// An alternative of the latest expression.
    fn alternative(&mut self, alternative: &Alternative, step: Step) -> Step;

    /// The probe of an alternative of the latest expression.
    fn production(&mut self, alternative: &Alternative) -> Option<u32>;

    /// What follows a literal of the latest expression, a list.
    fn literal(&mut self, literal: &Literal) -> Step;

    /// The operand of an option or a repetition.
    fn operand(&mut self, of: &Expr, step: Step) -> Step;
}
