//! Words a syntax error in a grammar, and recognises the habits of other tools.

use oopeg_runtime::{ParseError, Span, Trivia};

use super::parser::{self as cst, Visitor};
use crate::files::{FileId, Place};
use crate::report::Report;

/// How much of a file a mistake accounts for.
#[derive(PartialEq, Eq)]
pub(super) enum Extent {
    Here,
    /// The file is in another language, so further errors would only be noise.
    WholeFile,
}

const PEST: &str = "OOPEG writes `Name <- a b / c;` where pest writes `name = { a ~ b | c }`: \
                    no braces, no `~`, `/` between alternatives and `;` at the end";

pub(super) fn explain(
    error: &ParseError,
    mut at: Place,
    text: &str,
    report: &mut Report,
) -> Extent {
    let offset = at.span.start as usize;
    let line_start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    let (before, rest) = (&text[line_start..offset], &text[offset..]);
    let expects = |what: &str| error.expected().iter().any(|expected| expected == what);
    let at_line_end = rest.is_empty() || rest.starts_with('\n');

    if let Some(brace) = pest_brace(&text[..offset], rest) {
        at.span = Span::new(brace as u32, brace as u32 + 1);
        report.error(at, "braces hold a list of literals, not the body of a rule").help(PEST);
        return Extent::WholeFile;
    }
    let (message, help) = if rest.starts_with("/*") {
        report.error(at.part(0, 2), "this comment never ends").help("close it with `*/`");
        return Extent::WholeFile;
    } else if at_line_end && expects("`~`") {
        let tilde = line_start + before.rfind('~').unwrap_or(0);
        at.span = Span::new(tilde as u32, offset.min(tilde + 1) as u32);
        let help = "close it with `~`; for a sequence, which pest writes `a ~ b`, just write `a b`";
        ("this regular expression never ends".into(), help)
    } else if at_line_end && (expects("`'`") || expects("`\"`")) {
        (
            "this literal never ends".into(),
            "close it on the same line, and write a line break as `\\n`",
        )
    } else if at_line_end && expects("`]`") && expects("`\\\\`") {
        (
            "this class never ends".into(),
            "close it with `]` on the same line, and write a line break as `\\n`",
        )
    } else {
        (error.message().to_owned(), advice(before, rest, &expects))
    };
    report.error(at, message).help(help);
    Extent::Here
}

/// The offset of the brace in `name = {` or `name = _{`, if the error lies in such a body.
fn pest_brace(before: &str, rest: &str) -> Option<usize> {
    let brace = if rest.starts_with('{') { before.len() } else { before.rfind('{')? };
    let inside = before.get(brace..).unwrap_or_default();
    let head = before[..brace].trim_end().trim_end_matches(['_', '@', '$', '!']).trim_end();
    let is_rule = head.ends_with('=') && !head.ends_with("==") && !inside.contains(['}', ',']);
    is_rule.then_some(brace)
}

fn advice(before: &str, rest: &str, expects: &dyn Fn(&str) -> bool) -> &'static str {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| rest.starts_with(prefix));
    if starts(&["‘", "’", "“", "”", "`"]) {
        "write a literal in straight quotes: `'text'` or `\"text\"`"
    } else if starts(&["#"]) || (starts(&["--", "%", ";;"]) && before.trim().is_empty()) {
        "a comment starts with `//`, and an attribute is written `#[name]`"
    } else if starts(&["^\"", "^'"]) {
        "to ignore case, put an `i` after the literal: `'text'i`"
    } else if starts(&["*", "+", "?"]) && before.trim_end().ends_with(['*', '+', '?', '}']) {
        "an expression takes one suffix; put parentheses around it to add another"
    } else if before.trim_end().ends_with('{') && expects("a literal") {
        "braces hold a list of literals or a count; a grammar has no code, and a repetition is `e*`"
    } else if starts(&["<"]) && !starts(&["<-"]) && before.ends_with(' ') {
        "no space may come before a macro's `<`, and `<Name>` stands only at the start of an alternative"
    } else if starts(&[";", "/", ")"])
        && expects("an expression")
        && !expects("`;`")
        && !expects("`)`")
    {
        "write `''` to match nothing"
    } else if expects("`)`") && starts(&[";"]) {
        "close the parenthesis"
    } else if expects("`}`") && rest.is_empty() {
        "close the block with `}`"
    } else if expects("`;`") {
        "a declaration ends with `;`"
    } else {
        "a rule is written `Name <- expression;`"
    }
}

/// Reports the mistakes that the grammar of grammars reads past.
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

    fn visit_bar(&mut self, node: &cst::Bar) {
        if node.text == "|" {
            self.report
                .error(Place::new(self.file, node.span), "alternatives are not separated by `|`")
                .help("write `/`; the first alternative that matches wins");
        }
    }
}
