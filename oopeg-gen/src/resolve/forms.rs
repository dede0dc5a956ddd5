//! Resolves the `@` forms: those that are built in, and hooks.

use oopeg_runtime::__private::StackOp;

use super::exprs::Context;
use super::lookup::Sort;
use super::{Resolver, Scope};
use crate::ast::{self, Word};
use crate::files::Place;
use crate::grammar::{Expr, ExprKind};

/// The built-in forms, each with what it does if it takes no parentheses.
pub(crate) const FORMS: [(&str, Option<StackOp>); 11] = [
    ("push", None),
    ("peek", Some(StackOp::Peek)),
    ("pop", Some(StackOp::Pop)),
    ("drop", Some(StackOp::Drop)),
    ("peek_all", Some(StackOp::PeekAll)),
    ("peek_down", Some(StackOp::PeekDown)),
    ("pop_all", Some(StackOp::PopAll)),
    ("peek_slice", None),
    ("push_text", None),
    ("reflect", None),
    ("at_start", Some(StackOp::AtStart)),
];

impl<'a> Resolver<'a> {
    pub(super) fn form(
        &mut self,
        path: &'a ast::Path,
        operand: Option<&'a ast::Expr>,
        at: Place,
        context: Context,
    ) -> Option<ExprKind> {
        let name = path.text();
        let Some((_, op)) = FORMS.iter().find(|(form, _)| *form == name) else {
            let operand = operand.map(|operand| Box::new(self.expr(operand, context)));
            return self.hook(path, operand, at, context.scope);
        };
        let (wanted, example) = match (&*name, op, operand.map(|operand| &operand.kind)) {
            (_, Some(op), None) => return Some(ExprKind::Stack(*op)),
            (_, Some(_), Some(_)) => {
                let help = "put a space before the `(` if it starts the next expression";
                self.report.error(at, format!("`@{name}` takes no expression")).help(help);
                return None;
            }
            ("peek_slice", _, Some(ast::ExprKind::Slice(low, high))) => {
                let (low, high) = (self.index(low.as_ref()), self.index(high.as_ref()));
                return Some(ExprKind::Stack(StackOp::PeekSlice(low?.unwrap_or(0), high?)));
            }
            ("peek_slice", ..) => ("a range with a bound", "1..-1"),
            ("push_text", _, Some(ast::ExprKind::Literal { text, fold: false })) => {
                let text = self.literal(text, false)?.text;
                return Some(ExprKind::Stack(StackOp::PushText(self.grammar.text_index(text))));
            }
            ("push_text", ..) => ("one literal", "'text'"),
            ("reflect", _, Some(_)) => {
                let operand = Box::new(self.expr(operand?, context));
                let spacing = Box::new(Expr { kind: self.spacing_of(&[], at, context.scope)?, at });
                return Some(ExprKind::Reflect { operand, spacing });
            }
            ("reflect", ..) => ("a rule", "Gram"),
            (.., Some(_)) => return Some(ExprKind::Push(Box::new(self.expr(operand?, context)))),
            (.., None) => ("an expression", "e"),
        };
        let help = format!("write `@{name}({example})`, with no space before the `(`");
        self.report.error(at, format!("`@{name}` needs {wanted}")).help(help);
        None
    }

    /// The value of a bound of a slice, if it has one. `None` is an error.
    fn index(&mut self, bound: Option<&Word>) -> Option<Option<i16>> {
        let Some(bound) = bound else { return Some(None) };
        let index = bound.text.parse().ok();
        if index.is_none() {
            let message = format!("this index is beyond the limit of {}", i16::MAX);
            self.report.error(bound.at, message).help("count from the other end of the stack");
        }
        index.map(Some)
    }

    fn hook(
        &mut self,
        path: &'a ast::Path,
        operand: Option<Box<Expr>>,
        at: Place,
        scope: Scope,
    ) -> Option<ExprKind> {
        let name = path.text();
        let hook = self.find(Sort::Hook, path, scope)?;
        let (scans, first) = *self.grammar.hooks[hook].scans.get_or_insert((operand.is_none(), at));
        if scans == operand.is_none() {
            return Some(
                operand.map_or(ExprKind::Scan(hook), |operand| ExprKind::Test(hook, operand)),
            );
        }
        self.report
            .error(at, format!("the hook `{name}` is used both with and without an expression"))
            .label(first, "first used here")
            .help(format!(
                "declare two hooks; one that only changes state is written `@{name}('')`"
            ));
        None
    }
}
