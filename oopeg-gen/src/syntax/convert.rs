//! Converts the typed tree of a grammar file to an `ast`, and attaches doc comments.

use oopeg_runtime::{Span, Trivia};

use super::parser::{self as cst, DeclarationEvaluator, ExprEvaluator, NodeKind};
use crate::ast::{self, DeclarationKind, ExprKind};
use crate::files::{FileId, Place};
use crate::limits;
use crate::report::Report;

pub(super) struct Converter<'a> {
    file: FileId,
    text: &'a str,
    trivia: &'a Trivia<NodeKind>,
    report: &'a mut Report,
    depth: usize,
    /// Whether the limit on nesting has been reported, which is needed only once.
    was_too_deep: bool,
    /// The declarations that are not blocks, in order.
    pub(super) read: Vec<Span>,
}

pub(super) fn too_deep(at: Place, report: &mut Report) {
    let message =
        format!("this is nested more deeply than the limit of {} levels", limits::NESTING);
    report.error(at, message).help("move the inner part to a rule of its own");
}

impl<'a> Converter<'a> {
    pub(super) fn new(
        file: FileId,
        text: &'a str,
        trivia: &'a Trivia<NodeKind>,
        report: &'a mut Report,
    ) -> Self {
        Self { file, text, trivia, report, depth: 0, was_too_deep: false, read: Vec::new() }
    }

    pub(super) fn items(&mut self, items: &[cst::Item]) -> Vec<ast::Declaration> {
        items.iter().filter_map(|item| self.nested(item.span, |this| this.item(item))).collect()
    }

    fn item(&mut self, item: &cst::Item) -> ast::Declaration {
        let starts =
            item.attributes.iter().map(|attribute| attribute.span).chain([item.declaration.span()]);
        let docs = starts.flat_map(|span| self.docs(span)).collect();
        let attributes =
            item.attributes.iter().map(|attribute| self.attribute(attribute)).collect();
        let kind = item.declaration.evaluate(self);
        if !matches!(kind, DeclarationKind::Namespace { .. } | DeclarationKind::Modify { .. }) {
            self.read.push(item.span);
        }
        ast::Declaration {
            meta: ast::Meta { docs, attributes },
            kind,
            at: self.place(item.declaration.span()),
        }
    }

    fn nested<T>(&mut self, span: Span, convert: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth > limits::NESTING {
            if !std::mem::replace(&mut self.was_too_deep, true) {
                too_deep(self.place(span).part(0, 1), self.report);
            }
            return None;
        }
        self.depth += 1;
        let converted = convert(self);
        self.depth -= 1;
        Some(converted)
    }

    fn docs(&self, span: Span) -> Vec<String> {
        self.trivia
            .before(span)
            .iter()
            .filter_map(|comment| ast::doc_line(&self.text[comment.span]))
            .collect()
    }

    fn place(&self, span: Span) -> Place {
        Place::new(self.file, span)
    }

    fn word(&self, span: Span) -> ast::Word {
        ast::Word { text: self.text[span].into(), at: self.place(span) }
    }

    fn words(&self, words: &[cst::Word]) -> Vec<ast::Word> {
        words.iter().map(|word| self.word(word.span)).collect()
    }

    fn path(&self, path: &cst::Path) -> ast::Path {
        ast::Path { names: self.words(&path.words), at: self.place(path.span) }
    }

    fn dotted(&self, path: &cst::Dotted) -> ast::Path {
        ast::Path { names: self.words(&path.words), at: self.place(path.span) }
    }

    fn parameters(&self, parameters: Option<&cst::Parameters>) -> Vec<ast::Word> {
        parameters.map_or(Vec::new(), |parameters| self.words(&parameters.words))
    }

    fn attribute(&mut self, attribute: &cst::Attribute) -> ast::Attribute {
        ast::Attribute {
            name: self.word(attribute.word.span),
            arguments: self.exprs(&attribute.exprs),
            number: attribute.number.as_ref().map(|number| self.word(number.span)),
            at: self.place(attribute.span),
        }
    }

    fn rule(&mut self, head: &cst::Head, body: &cst::Expr) -> ast::Rule {
        let kind = match (&head.member, &*head.arrow.text) {
            (None, "=") => ast::RuleKind::PassThrough,
            (None, "==") => ast::RuleKind::Macro,
            (member, arrow) => {
                if arrow.starts_with('=') {
                    self.report
                        .error(
                            self.place(head.arrow.span),
                            "only a rule that makes a node can have a tree-type",
                        )
                        .help("write `<-`, or remove the tree-type");
                }
                let cullable = member.as_ref().is_some_and(|member| member.cullable.is_some());
                ast::RuleKind::Node {
                    tree: member.as_ref().map(|member| self.path(&member.path)),
                    cullable,
                }
            }
        };
        let parameters = self.parameters(head.parameters.as_ref());
        ast::Rule { name: self.word(head.word.span), parameters, kind, body: self.expr(body) }
    }

    fn expr(&mut self, expr: &cst::Expr) -> ast::Expr {
        let kind = self.nested(expr.span(), |this| expr.evaluate(this));
        ast::Expr { kind: kind.unwrap_or(ExprKind::Invalid), at: self.place(expr.span()) }
    }

    fn boxed(&mut self, expr: &cst::Expr) -> Box<ast::Expr> {
        Box::new(self.expr(expr))
    }

    fn exprs(&mut self, exprs: &[cst::Expr]) -> Vec<ast::Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn alternative(&mut self, expr: &cst::Expr, bar: ast::Bar) -> ast::Alternative {
        let (name, expr) = match expr {
            cst::Expr::Named(named) => (Some(self.word(named.word.span)), &named.expr),
            _ => (None, expr),
        };
        ast::Alternative { name, bar, expr: self.expr(expr) }
    }

    fn count(&mut self, number: &cst::Number) -> u32 {
        number.text.parse().unwrap_or_else(|_| {
            let message = format!("this count is over the limit of {}", u32::MAX);
            self.report
                .error(self.place(number.span), message)
                .help("no input is that long; write `*` or `+`");
            u32::MAX
        })
    }
}

impl DeclarationEvaluator<'_> for Converter<'_> {
    type Output = DeclarationKind;

    fn eval_import(&mut self, node: &cst::Import) -> DeclarationKind {
        DeclarationKind::Import(self.word(node.quoted.span))
    }

    fn eval_namespace(&mut self, node: &cst::Namespace) -> DeclarationKind {
        let parameters = self.parameters(node.parameters.as_ref());
        DeclarationKind::Namespace {
            path: self.path(&node.path),
            parameters,
            body: self.items(&node.items),
        }
    }

    fn eval_instance(&mut self, node: &cst::Instance) -> DeclarationKind {
        let [path, source] = node.paths.each_ref().map(|path| self.path(path));
        let arguments =
            node.supplied.iter().flat_map(|supplied| &supplied.paths).map(|path| self.path(path));
        DeclarationKind::Instance(ast::Instance { path, source, arguments: arguments.collect() })
    }

    fn eval_using(&mut self, node: &cst::Using) -> DeclarationKind {
        let alias = node.word.as_ref().map(|word| self.word(word.span));
        DeclarationKind::Using { alias, path: self.path(&node.path) }
    }

    fn eval_tree(&mut self, node: &cst::Tree) -> DeclarationKind {
        DeclarationKind::Tree(self.word(node.word.span))
    }

    fn eval_extern(&mut self, node: &cst::Extern) -> DeclarationKind {
        DeclarationKind::Extern(self.word(node.word.span))
    }

    fn eval_modify(&mut self, node: &cst::Modify) -> DeclarationKind {
        DeclarationKind::Modify { target: self.path(&node.path), body: self.items(&node.items) }
    }

    fn eval_rule(&mut self, node: &cst::Rule) -> DeclarationKind {
        DeclarationKind::Rule(self.rule(&node.head, &node.expr))
    }

    fn eval_edit(&mut self, node: &cst::Edit) -> DeclarationKind {
        let edit = match (&node.operator, &node.expr) {
            (Some(operator), Some(expr)) if operator.text == "+=" => {
                ast::Edit::Add(self.expr(expr))
            }
            (_, Some(expr)) => ast::Edit::Replace(self.expr(expr)),
            (_, None) => {
                let spans = node
                    .removeds
                    .iter()
                    .map(|removed| removed.word.as_ref().map_or(removed.span, |word| word.span));
                ast::Edit::Remove(spans.map(|span| self.word(span)).collect())
            }
        };
        DeclarationKind::Edit { rule: self.word(node.word.span), edit }
    }
}

impl ExprEvaluator<'_> for Converter<'_> {
    type Output = ExprKind;

    fn eval_choice(&mut self, node: &cst::Choice) -> ExprKind {
        let bar =
            |bar: &cst::Bar| if bar.text == "|" { ast::Bar::Unordered } else { ast::Bar::Ordered };
        let bars = node.bars.iter().take(1).chain(&node.bars).map(bar);
        ExprKind::Choice(
            node.exprs.iter().zip(bars).map(|(expr, bar)| self.alternative(expr, bar)).collect(),
        )
    }

    fn eval_named(&mut self, node: &cst::Named) -> ExprKind {
        let (name, expr) = (Some(self.word(node.word.span)), self.expr(&node.expr));
        ExprKind::Choice(vec![ast::Alternative { name, bar: ast::Bar::None, expr }])
    }

    fn eval_sequence(&mut self, node: &cst::Sequence) -> ExprKind {
        ExprKind::Sequence(self.exprs(&node.exprs))
    }

    fn eval_predicate(&mut self, node: &cst::Predicate) -> ExprKind {
        match node.choice {
            cst::PredicateChoice::Ampersand => ExprKind::And(self.boxed(&node.expr)),
            cst::PredicateChoice::Bang => ExprKind::Not(self.boxed(&node.expr)),
        }
    }

    fn eval_labelled(&mut self, node: &cst::Labelled) -> ExprKind {
        ExprKind::Label(self.word(node.word.span), self.boxed(&node.expr))
    }

    fn eval_suffixed(&mut self, node: &cst::Suffixed) -> ExprKind {
        let (body, suffix) = (self.boxed(&node.expr), &node.suffix);
        let (min, max) = match (suffix.choice, &suffix.number) {
            (cst::SuffixChoice::Question, _) => return ExprKind::Optional(body),
            (cst::SuffixChoice::Star, _) => (0, None),
            (_, None) => (1, None),
            (_, Some(min)) => {
                let max = suffix.upper.as_ref().map_or(Some(min), |upper| upper.number.as_ref());
                (self.count(min), max.map(|max| self.count(max)))
            }
        };
        ExprKind::Repeat { body, min, max }
    }

    fn eval_literal(&mut self, node: &cst::Literal) -> ExprKind {
        ExprKind::Literal { text: self.word(node.quoted.span), fold: node.fold.is_some() }
    }

    fn eval_list(&mut self, node: &cst::List) -> ExprKind {
        let literals = node.exprs.iter().filter_map(|expr| match expr.evaluate(self) {
            ExprKind::Literal { text, fold } => Some((text, fold)),
            _ => None,
        });
        ExprKind::List { literals: literals.collect(), fold: node.fold.is_some() }
    }

    fn eval_class(&mut self, node: &cst::Class) -> ExprKind {
        ExprKind::Class { text: self.word(node.brackets.span), fold: node.fold.is_some() }
    }

    fn eval_regex(&mut self, node: &cst::Regex) -> ExprKind {
        ExprKind::Regex(self.word(node.span))
    }

    fn eval_any(&mut self, _: &cst::Any) -> ExprKind {
        ExprKind::Any
    }

    fn eval_commit(&mut self, _: &cst::Commit) -> ExprKind {
        ExprKind::Commit
    }

    fn eval_form(&mut self, node: &cst::Form) -> ExprKind {
        let slice = node.slice.as_ref().map(|slice| {
            let low = slice.low.as_ref().map(|low| self.word(low.span));
            let high = slice.high.as_ref().map(|high| self.word(high.span));
            Box::new(ast::Expr { kind: ExprKind::Slice(low, high), at: self.place(slice.span) })
        });
        let operand = slice.or_else(|| node.expr.as_ref().map(|expr| self.boxed(expr)));
        ExprKind::Form { path: self.dotted(&node.dotted), operand }
    }

    fn eval_reference(&mut self, node: &cst::Reference) -> ExprKind {
        ExprKind::Reference { path: self.dotted(&node.dotted), arguments: self.exprs(&node.exprs) }
    }

    fn eval_inline(&mut self, node: &cst::Inline) -> ExprKind {
        let docs = [self.docs(node.span), self.docs(node.head.span)].concat();
        ExprKind::Inline { docs, rule: Box::new(self.rule(&node.head, &node.expr)) }
    }
}
