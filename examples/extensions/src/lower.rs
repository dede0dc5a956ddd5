//! Turns `unless (c) s` into `if (!(c)) s`.
//!
//! Each edit is a keyword or an insertion, never a whole statement. So the edits of
//! nested statements cannot overlap, and comments and layout stay as they are.

use oopeg_runtime::{ParseError, Rewriter, Span};

use crate::Visitor;
use crate::java::{If, Unless};

/// Rewrites every `unless` statement as plain Java, and leaves all other text alone.
///
/// # Errors
/// If the text does not [`parse`](crate::parse).
pub fn lower(text: &str) -> Result<String, ParseError> {
    let mut pass = Lowering { rewriter: Rewriter::new(text), before_else: None };
    pass.visit_java_start(&crate::parse(text)?);
    Ok(pass.rewriter.finish())
}

struct Lowering<'a> {
    rewriter: Rewriter<'a>,
    /// Where the nearest enclosing branch that an `else` follows ends.
    before_else: Option<u32>,
}

impl Lowering<'_> {
    fn edit(&mut self, start: u32, end: u32, text: &str) {
        let result = self.rewriter.replace(Span::new(start, end), text);
        result.expect("edits touch only keywords and the gaps between tokens");
    }
}

impl<'ast> Visitor<'ast> for Lowering<'_> {
    fn visit_java_if(&mut self, node: &'ast If) {
        let Some(otherwise) = &node.otherwise else { return self.walk_java_if(node) };
        self.visit_java_expr(&node.condition);
        let outer = self.before_else.replace(node.then.span().end);
        self.visit_java_stmt(&node.then);
        self.before_else = outer;
        self.visit_java_stmt(otherwise);
    }

    fn visit_unless(&mut self, node: &'ast Unless) {
        let (Span { start, end }, condition) = (node.span, node.condition.span());
        // Without braces, the new `if` would take that `else` for its own.
        let braced = self.before_else == Some(end);
        self.edit(start, start + "unless".len() as u32, if braced { "{ if" } else { "if" });
        self.edit(condition.start, condition.start, "!(");
        self.walk_unless(node);
        self.edit(condition.end, condition.end, ")");
        if braced {
            self.edit(end, end, " }");
        }
    }
}
