//! Checks the terminals of namespaces that have no instance, as those of a library may not.
//!
//! Their names cannot be checked: an argument or an edit may yet supply any of them.

use super::namespaces::Status;
use super::{Resolver, regex, terminals};
use crate::ast::{DeclarationKind, Expr, ExprKind};
use crate::report::Report;

impl Resolver<'_> {
    pub(super) fn check_unused_templates(&mut self) {
        let mut used = vec![false; self.blocks.len()];
        for space in self.spaces.iter().filter(|space| space.status == Status::Ready) {
            used[space.block] = true;
        }
        let unused = self.blocks.iter().zip(used).filter(|&(_, used)| !used);
        for member in unused.flat_map(|(block, _)| &block.members) {
            if let DeclarationKind::Rule(rule) = &member.declaration.kind {
                check_terminals(&rule.body, self.report);
            }
        }
    }
}

/// Reports the bad escapes, classes and regular expressions in an expression.
pub(crate) fn check_terminals(expr: &Expr, report: &mut Report) {
    match &expr.kind {
        ExprKind::Literal { text, .. } => drop(terminals::unquote(text, report)),
        ExprKind::List { literals, .. } => {
            literals.iter().for_each(|(text, _)| drop(terminals::unquote(text, report)));
        }
        ExprKind::Class { text, .. } => drop(terminals::class(text, false, report)),
        ExprKind::Regex(text) => drop(regex::compile(text, report)),
        _ => expr.for_each_child(|child| check_terminals(child, report)),
    }
}
