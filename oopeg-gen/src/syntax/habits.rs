//! Reports the slips that the grammar of grammars reads past, so that they hide no other error.

use oopeg_runtime::{Span, Trivia};

use super::parser::{self as cst, Visitor};
use crate::files::{FileId, Place};
use crate::report::Report;

pub(super) struct Habits<'a> {
    pub(super) file: FileId,
    pub(super) text: &'a str,
    pub(super) trivia: &'a Trivia<cst::NodeKind>,
    pub(super) report: &'a mut Report,
}

impl Visitor<'_> for Habits<'_> {
    fn visit_unterminated(&mut self, node: &cst::Unterminated) {
        let spacing =
            self.trivia.before(node.span).first().map_or(node.span, |comment| comment.span);
        let end = self.text[..spacing.start as usize].trim_end().len() as u32;
        self.report
            .error(
                Place::new(self.file, Span::new(end, end)),
                "expected `;` at the end of this declaration",
            )
            .help("add `;` here");
    }

    fn visit_arrow(&mut self, node: &cst::Arrow) {
        if !matches!(&*node.text, "<-" | "==" | "=") {
            self.report
                .error(Place::new(self.file, node.span), format!("a rule is not defined with `{}`", node.text))
                .help("write `<-` for a rule that makes a node, `=` for one that does not, or `==` for a macro");
        }
    }
}
