//! Resolves the names and terminals in the body of a rule.

use std::collections::HashSet;
use std::rc::Rc;

use super::declare::Declared;
use super::lookup::Sort;
use super::{Resolver, Scope, regex, terminals};
use crate::ast::{self, Word};
use crate::charset::CharSet;
use crate::files::Place;
use crate::grammar::{Alternative, Expr, ExprKind, Literal, NamespaceId, RuleId, RuleKind};
use crate::report::Report;

/// The rule whose expression is being resolved.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub(super) rule: RuleId,
    /// The declaration that the rule is, or stands in.
    pub(super) declaration: RuleId,
    pub(super) scope: Scope,
}

pub(super) fn wrong_count(name: &str, wanted: usize, given: usize) -> String {
    let plural = if wanted == 1 { "" } else { "s" };
    format!("`{name}` takes {wanted} argument{plural}, but has {given} here")
}

pub(crate) fn backward_bounds(at: Place, min: u32, max: u32, report: &mut Report) {
    let help = format!("put the lower bound first: `{{{max},{min}}}`");
    report.error(at, "the bounds of this repetition run backward").help(help);
}

impl<'a> Resolver<'a> {
    /// Gives the declared rules their attributes and bodies.
    pub(super) fn define(&mut self, rules: &[Declared<'a>]) {
        let context = |id: RuleId| Context { rule: id, declaration: id, scope: rules[id].2 };
        for (id, (declaration, rule, _)) in rules.iter().enumerate() {
            self.declare_inlines(&declaration.meta, Some(&rule.body), context(id));
        }
        for (id, (declaration, rule, _)) in rules.iter().enumerate() {
            self.rule_attributes(&declaration.meta, context(id));
            self.define_body(rule, context(id));
        }
    }

    /// Declares the inline rules of a declaration or edit, so that all of it can name them.
    pub(super) fn declare_inlines(
        &mut self,
        meta: &'a ast::Meta,
        body: Option<&'a ast::Expr>,
        context: Context,
    ) {
        let mut pending: Vec<&'a ast::Expr> =
            meta.attributes.iter().flat_map(|it| &it.arguments).chain(body).collect();
        let mut names = HashSet::new();
        while let Some(expr) = pending.pop() {
            if let ast::ExprKind::Inline { docs, rule } = &expr.kind {
                self.check_name(&rule.name);
                let id = self.add_rule(rule, docs, Some(context.declaration), context.scope);
                let inlines = self.inlines.entry(context.declaration).or_default();
                if names.insert(&rule.name.text) {
                    inlines.insert(&rule.name.text, id);
                } else {
                    let first = inlines[&*rule.name.text];
                    self.defined_twice(Sort::Rule, &rule.name, first, context.scope);
                }
            }
            let start = pending.len();
            expr.for_each_child(|child| pending.push(child));
            pending[start..].reverse();
        }
    }

    fn define_body(&mut self, rule: &'a ast::Rule, context: Context) {
        if let ast::RuleKind::Node { tree: Some(tree), cullable } = &rule.kind {
            match self.find(Sort::Tree, tree, context.scope) {
                tree @ Some(_) => {
                    self.grammar.rules[context.rule].kind =
                        RuleKind::Node { tree, cullable: *cullable }
                }
                None => self.grammar.is_partial = true,
            }
        }
        self.grammar.rules[context.rule].body = self.expr(&rule.body, context);
    }

    pub(super) fn expr(&mut self, expr: &'a ast::Expr, context: Context) -> Expr {
        let at = context.scope.place(expr.at);
        Expr { kind: self.kind(expr, at, context).unwrap_or(ExprKind::Invalid), at }
    }

    fn kind(&mut self, expr: &'a ast::Expr, at: Place, context: Context) -> Option<ExprKind> {
        use ast::ExprKind as Written;
        let mut inner = |expr: &'a ast::Expr| Box::new(self.expr(expr, context));
        Some(match &expr.kind {
            Written::Literal { text, fold } => ExprKind::Literal(self.literal(text, *fold)?),
            Written::List { literals, fold } => {
                let read: Vec<_> =
                    literals.iter().map(|(text, own)| self.literal(text, *own || *fold)).collect();
                ExprKind::List(read.into_iter().collect::<Option<_>>()?)
            }
            Written::Class { text, fold } => {
                let written = format!("{}{}", text.text, if *fold { "i" } else { "" });
                ExprKind::Class(Rc::new((terminals::class(text, *fold, self.report)?, written)))
            }
            Written::Regex(text) => {
                let compiled = self
                    .regexes
                    .entry(&text.text)
                    .or_insert_with(|| regex::compile(text, self.report).map(Rc::new));
                ExprKind::Regex(compiled.clone()?)
            }
            Written::Any => ExprKind::Class(Rc::new((CharSet::any(), ".".into()))),
            Written::Commit => ExprKind::Commit,
            Written::Optional(body) => ExprKind::Optional(inner(body)),
            &Written::Repeat { min, max: Some(max), .. } if min > max => {
                backward_bounds(at, min, max, self.report);
                return None;
            }
            Written::Repeat { body, min, max } => {
                ExprKind::Repeat { body: inner(body), min: *min, max: *max }
            }
            Written::And(body) => ExprKind::And(inner(body)),
            Written::Not(body) => ExprKind::Not(inner(body)),
            Written::Label(name, body) => {
                let body = inner(body);
                self.check_name(name)?;
                ExprKind::Label(
                    Word { text: name.text.clone(), at: context.scope.place(name.at) },
                    body,
                )
            }
            Written::Sequence(items) => {
                ExprKind::Sequence(items.iter().map(|item| self.expr(item, context)).collect())
            }
            Written::Choice(alternatives) => ExprKind::Choice(
                alternatives
                    .iter()
                    .map(|it| self.alternative(it.name.as_ref(), it.bar, &it.expr, context))
                    .collect(),
            ),
            Written::Reference { path, arguments } => {
                self.reference(path, arguments, at, context)?
            }
            Written::Inline { rule, .. } => self.inline(rule, at, context)?,
            Written::Form { path, operand } => self.form(path, operand.as_deref(), at, context)?,
            Written::Slice(..) => {
                let help = "give this form an expression";
                self.report.error(at, "only `@peek_slice` takes a range").help(help);
                return None;
            }
            Written::Invalid => return None,
        })
    }

    pub(super) fn alternative(
        &mut self,
        name: Option<&Word>,
        bar: ast::Bar,
        expr: &'a ast::Expr,
        context: Context,
    ) -> Alternative {
        let name = name.filter(|name| self.check_name(name).is_some());
        let name =
            name.map(|name| Word { text: name.text.clone(), at: context.scope.place(name.at) });
        Alternative { name, bar, expr: self.expr(expr, context) }
    }

    pub(super) fn literal(&mut self, text: &Word, fold: bool) -> Option<Literal> {
        Some(Literal { text: terminals::unquote(text, self.report)?, fold })
    }

    fn inline(&mut self, rule: &'a ast::Rule, at: Place, context: Context) -> Option<ExprKind> {
        let id = *self.inlines.get(&context.declaration)?.get(&*rule.name.text)?;
        if !self.grammar.rules[context.rule].parameters.is_empty() {
            self.report.error(at, "a macro with parameters cannot hold an inline rule").help(
                format!(
                    "declare `{}` outside the macro, or pass it as an argument",
                    rule.name.text
                ),
            );
            return None;
        }
        if self.grammar.rules[id].item.at != context.scope.place(rule.name.at) {
            return None;
        }
        self.define_body(rule, Context { rule: id, ..context });
        self.usage(id, Vec::new(), at)
    }

    fn reference(
        &mut self,
        path: &'a ast::Path,
        arguments: &'a [ast::Expr],
        at: Place,
        context: Context,
    ) -> Option<ExprKind> {
        let arguments: Vec<Expr> =
            arguments.iter().map(|argument| self.expr(argument, context)).collect();
        let (name, namespaces) = path.names.split_last()?;
        let parameter =
            self.grammar.rules[context.rule].parameters.iter().position(|it| *it == name.text);
        let parameter = parameter.filter(|_| namespaces.is_empty());
        if (name.text == "_" || parameter.is_some()) && !arguments.is_empty() {
            self.report
                .error(at, wrong_count(&name.text, 0, arguments.len()))
                .help("remove the arguments");
            return None;
        }
        if name.text == "_" {
            let spacing = self.spacing_of(namespaces, at, context.scope)?;
            if let ExprKind::Spacing(inner) = &spacing
                && let ExprKind::Call(id) | ExprKind::Macro(id, _) = inner.kind
            {
                self.mention(name, Sort::Rule, id);
            }
            return Some(spacing);
        }
        if let Some(index) = parameter {
            self.mentions.add(name.at, self.parameters[context.rule][index]);
            return Some(ExprKind::Parameter(index));
        }
        let inlines = self.inlines.get(&context.declaration).filter(|_| namespaces.is_empty());
        let inline = inlines.and_then(|inlines| inlines.get(&*name.text).copied());
        let inline = inline.inspect(|&id| self.mention(name, Sort::Rule, id));
        let id = inline.or_else(|| self.find(Sort::Rule, path, context.scope))?;
        self.uses.push((id, at, context.scope));
        self.usage(id, arguments, at)
    }

    pub(super) fn spacing_of(
        &mut self,
        namespaces: &'a [Word],
        at: Place,
        scope: Scope,
    ) -> Option<ExprKind> {
        let declared = match namespaces {
            [] => self.spacing(scope.namespace).or_else(|| self.spacing(scope.block?)),
            _ => {
                let namespace = self.find_contents(namespaces, scope)?;
                self.spacing(namespace)
            }
        };
        let kind = match declared {
            Some(id) => self.usage(id, Vec::new(), at)?,
            None => {
                let blanks =
                    Rc::new((CharSet::of([('\t', '\r'), (' ', ' ')]), r"[ \t\r\n\f\v]".into()));
                ExprKind::Repeat {
                    body: Box::new(Expr { kind: ExprKind::Class(blanks), at }),
                    min: 0,
                    max: None,
                }
            }
        };
        Some(ExprKind::Spacing(Box::new(Expr { kind, at })))
    }

    /// A call of a rule, or a use of a macro.
    fn usage(&mut self, id: RuleId, arguments: Vec<Expr>, at: Place) -> Option<ExprKind> {
        let rule = &self.grammar.rules[id];
        if rule.parameters.len() != arguments.len() {
            let help = match &rule.parameters[..] {
                [] => "remove the arguments; only a macro with parameters takes any".into(),
                names => format!(
                    "give an expression for each parameter of `{}<{}>`",
                    rule.item.name,
                    names.join(", ")
                ),
            };
            let message = wrong_count(&rule.item.name, rule.parameters.len(), arguments.len());
            self.report.error(at, message).label(rule.item.at, "declared here").help(help);
            return None;
        }
        Some(if rule.kind == RuleKind::Macro {
            ExprKind::Macro(id, arguments)
        } else {
            ExprKind::Call(id)
        })
    }

    /// Whether a rule is public, or private to a namespace in which text is written or takes effect.
    pub(super) fn may_name(&self, id: RuleId, from: Scope) -> bool {
        let (rule, parent) = (&self.grammar.rules[id], |&it: &NamespaceId| self.spaces[it].parent);
        let around = std::iter::successors(Some(from.namespace), parent);
        !rule.attributes.private
            || around.chain(self.visible(from)).any(|space| space == rule.item.namespace)
    }

    /// Reports the uses of private rules from outside, once edits have settled which are private.
    pub(super) fn check_privacy(&mut self) {
        for &(id, at, scope) in &self.uses {
            let rule = &self.grammar.rules[id];
            if !self.may_name(id, scope) {
                self.report
                    .error(at, format!("the rule `{}` is private", self.grammar.qualified(&rule.item)))
                    .label(rule.item.at, "declared here")
                    .help("remove its `#[private]`, or name it from a `modify` block for its namespace");
            }
        }
    }
}
