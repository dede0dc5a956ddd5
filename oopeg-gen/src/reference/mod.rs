//! Describes a checked grammar for `oopeg doc`, in types that name nothing of the generator's.

mod model;
mod rust;

use std::path::{Path, PathBuf};

pub use model::{Entry, EntryId, Expr, Kind, Reference, Rule};

use crate::ast::Bar;
use crate::grammar::{self, ExprKind, Item, RuleId, RuleKind};
use crate::infer::Type;
use crate::load::Input;
use crate::pipeline::{self, Checked, Request};
use crate::print::{self, Binding, Plain};
use crate::{Error, signatures::Signatures};

/// Reads a grammar and gives its description to `then`, on a stack that any expression fits.
///
/// # Errors
/// If the grammar has errors or a file cannot be read.
pub fn with_reference<T: Send>(
    path: &Path,
    search_path: &[PathBuf],
    then: impl FnOnce(&Reference) -> T + Send,
) -> Result<T, Error> {
    pipeline::with_stack(|| {
        let request =
            Request { inputs: vec![Input::File(path)], search_path, deny_warnings: false };
        let mut files = Vec::new();
        let checked = pipeline::check(&request, crate::READER, &mut files)?;
        let namespaces = checked.written.namespaces.iter().map(|namespace| {
            let names: Vec<&str> = namespace.path.iter().map(|name| &*name.text).collect();
            (names.join("."), namespace.docs.clone())
        });
        let (namespaces, entries) = (namespaces.collect(), Describer::new(&checked).entries());
        Ok(then(&Reference { files, namespaces, entries, warnings: checked.warnings }))
    })
}

struct Describer<'a> {
    checked: &'a Checked,
    /// The entry of each rule. An inline rule that an edit has removed has none.
    rules: Vec<Option<EntryId>>,
}

impl<'a> Describer<'a> {
    fn new(checked: &'a Checked) -> Self {
        let grammar = &checked.written;
        let mut next = grammar.trees.len() + grammar.hooks.len()..;
        let is_kept = |rule: &grammar::Rule| !matches!(rule.body.kind, ExprKind::Invalid);
        let rules = grammar.rules.iter().map(|rule| is_kept(rule).then(|| next.next()).flatten());
        Self { checked, rules: rules.collect() }
    }

    fn kept(&self) -> impl Iterator<Item = (RuleId, &'a grammar::Rule)> {
        self.checked.written.rules.iter().enumerate().filter(|&(id, _)| self.rules[id].is_some())
    }

    fn rule_entry(&self, id: RuleId) -> EntryId {
        self.rules[id].expect("a rule that is named is kept")
    }

    fn hook_entry(&self, hook: grammar::HookId) -> EntryId {
        self.checked.written.trees.len() + hook
    }

    fn entries(&self) -> Vec<Entry> {
        let (grammar, signatures) = (&self.checked.written, Signatures::new(self.checked));
        let linker = rust::Linker::new(self.checked, &self.rules);
        let trees = grammar.trees.iter().enumerate().map(|(tree, item)| {
            let members = self.kept().filter(|(_, rule)| rule.tree() == Some(tree));
            let kind = Kind::Tree(members.map(|(id, _)| self.rule_entry(id)).collect());
            self.entry(item, kind, linker.pieces(Type::Tree(tree), &signatures.tree(tree)))
        });
        let hooks = grammar.hooks.iter().zip(&self.checked.names.hooks).map(|(hook, method)| {
            self.entry(&hook.item, Kind::Hook, vec![(rust::hook(hook, method), None)])
        });
        let rules = self.kept().map(|(id, rule)| {
            let rust = linker.pieces(Type::Node(id), &signatures.rule(id));
            self.entry(&rule.item, Kind::Rule(Box::new(self.rule(id, rule))), rust)
        });
        let mut entries: Vec<Entry> = trees.chain(hooks).chain(rules).collect();
        self.add_users(&mut entries);
        entries
    }

    fn entry(&self, item: &Item, kind: Kind, rust: Vec<(String, Option<EntryId>)>) -> Entry {
        let location = self.checked.files.source(item.at.file).location(item.at.span.start);
        Entry {
            name: item.name.clone(),
            namespace: item.namespace,
            file: item.at.file.index(),
            position: (location.line, location.column),
            docs: item.docs.clone(),
            rust,
            users: Vec::new(),
            kind,
        }
    }

    fn add_users(&self, entries: &mut [Entry]) {
        for (id, rule) in self.kept() {
            let user = self.rule_entry(id);
            let mut note = |expr: &grammar::Expr| {
                let used = match expr.kind {
                    ExprKind::Call(id) | ExprKind::Macro(id, _) => self.rule_entry(id),
                    ExprKind::Test(hook, _) | ExprKind::Scan(hook) => self.hook_entry(hook),
                    _ => return,
                };
                if entries[used].users.last() != Some(&user) {
                    entries[used].users.push(user);
                }
            };
            rule.exprs().for_each(|expr| expr.walk(&mut note));
        }
    }

    fn rule(&self, id: RuleId, rule: &grammar::Rule) -> Rule {
        let attributes = &rule.attributes;
        let private = attributes.private.then(|| "private".into());
        let texts = print::expected(attributes).chain(private).chain(print::memo(attributes.memo));
        Rule {
            arrow: match rule.kind {
                RuleKind::Node { .. } => "<-",
                RuleKind::PassThrough => "=",
                RuleKind::Macro => "==",
            },
            tree: rule.tree().map(|tree| (tree, rule.culls_to().is_some())),
            owner: rule.owner.map(|owner| self.rule_entry(owner)),
            is_general: self.checked.grammar.general[id],
            parameters: rule.parameters.clone(),
            attributes: texts.collect(),
            recover: attributes.recover.as_ref().map(|expr| self.expr(expr, rule)),
            body: self.expr(&rule.body, rule),
        }
    }

    fn expr(&self, expr: &grammar::Expr, rule: &grammar::Rule) -> Expr {
        let inner = |expr| Box::new(self.expr(expr, rule));
        let all = |exprs: &[grammar::Expr]| exprs.iter().map(|it| self.expr(it, rule)).collect();
        let text = || print::expr(expr, Binding::Choice, &mut Plain(&self.checked.written));
        match &expr.kind {
            ExprKind::Literal(_) => Expr::Literal(text()),
            ExprKind::List(literals) => Expr::List(literals.iter().map(print::literal).collect()),
            ExprKind::Class(_) | ExprKind::Regex(_) => Expr::Pattern(text()),
            ExprKind::Commit => Expr::Commit,
            ExprKind::Call(id) => self.usage(*id, Vec::new(), expr),
            ExprKind::Macro(id, arguments) => self.usage(*id, all(arguments), expr),
            ExprKind::Parameter(index) => Expr::Parameter(rule.parameters[*index].clone()),
            ExprKind::Spacing(body) => {
                Expr::Spacing(body.references().first().map(|&id| self.rule_entry(id)))
            }
            ExprKind::Optional(body) => Expr::Repeat(inner(body), 0, Some(1)),
            ExprKind::Repeat { body, min, max } => Expr::Repeat(inner(body), *min, *max),
            ExprKind::And(body) => Expr::And(inner(body)),
            ExprKind::Not(body) => Expr::Not(inner(body)),
            ExprKind::Label(label, body) => Expr::Label(label.text.clone(), inner(body)),
            ExprKind::Sequence(items) => Expr::Sequence(all(items)),
            ExprKind::Choice(alternatives) => Expr::Choice {
                is_ordered: alternatives.iter().all(|it| it.bar != Bar::Unordered),
                alternatives: (alternatives.iter())
                    .map(|it| (it.name.clone().map(|name| name.text), self.expr(&it.expr, rule)))
                    .collect(),
            },
            ExprKind::Push(body) => Expr::Form("@push".into(), Some(inner(body))),
            ExprKind::Reflect { operand, .. } => {
                Expr::Form("@reflect".into(), Some(inner(operand)))
            }
            ExprKind::Stack(_) => Expr::Form(text(), None),
            ExprKind::Test(hook, body) => Expr::Hook(self.hook_entry(*hook), Some(inner(body))),
            ExprKind::Scan(hook) => Expr::Hook(self.hook_entry(*hook), None),
            ExprKind::Expansion(..) | ExprKind::Invalid => {
                unreachable!("the grammar has no errors, and its macros are not expanded")
            }
        }
    }

    /// The use of an inline rule that has the rule's own name inside it is its declaration.
    fn usage(&self, id: RuleId, arguments: Vec<Expr>, expr: &grammar::Expr) -> Expr {
        let (used, at) = (&self.checked.written.rules[id], expr.at);
        let is_around = at.file == used.item.at.file
            && (at.span.start..at.span.end).contains(&used.item.at.span.start);
        match used.owner {
            Some(_) if is_around => Expr::Inline(self.rule_entry(id)),
            _ => Expr::Use(self.rule_entry(id), arguments),
        }
    }
}
