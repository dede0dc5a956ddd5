//! Names the rules and builds the model: each rule with its comments, and then the hooks.

use std::collections::HashSet;

use oopeg_gen::internal::escaped;

use super::roles::{Role, Roles};
use super::set::Set;
use super::syntax::{Expr, Grammar, Kind, RuleId};
use super::{Report, bodies};
use crate::model::{self, Item};
use crate::names::Names;

pub(super) struct Writer<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) roles: Roles,
    /// The new name of each rule.
    pub(super) names: Vec<String>,
    /// The names of all rules, old and new.
    pub(super) spelled: HashSet<String>,
    /// The names that become Rust types.
    pub(super) types: Names,
    hook_names: Names,
    hooks: Vec<Hook>,
}

/// A boolean action.
struct Hook {
    action: String,
    name: String,
    /// Where each alternative that has it stands, with the action.
    uses: Vec<std::ops::Range<usize>>,
}

pub(super) fn write(grammar: &Grammar, report: &mut Report) -> Vec<Item> {
    let mut writer = Writer {
        grammar,
        roles: Roles::new(grammar),
        names: Vec::new(),
        spelled: grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
        types: Names::default(),
        hook_names: Names::default(),
        hooks: Vec::new(),
    };
    (0..grammar.rules.len()).for_each(|id| writer.name(id, report));
    note_prefixes(grammar, report);
    let mut items: Vec<Item> =
        (0..grammar.rules.len()).flat_map(|id| writer.rule(id, report)).collect();
    items.extend(grammar.tail.iter().cloned());
    items.extend(writer.externs(report));
    items
}

impl Writer<'_> {
    fn name(&mut self, id: RuleId, report: &mut Report) {
        let rule = &self.grammar.rules[id];
        let would_start = id > 0 && rule.name == "Start";
        let mut name = if would_start { "StartRule".into() } else { rule.name.clone() };
        if would_start || self.roles.makes_node(id) {
            let wanted = name.clone();
            name = self.types.take(&wanted);
            while name != rule.name && !self.spelled.insert(name.clone()) {
                name = self.types.take(&wanted);
            }
        }
        if name != rule.name {
            let help = match would_start {
                true => "OOPEG would start from `Start`, and Mouse starts from the first rule",
                false => "another rule has the same name in Rust",
            };
            report.note(&rule.at, format!("`{}` is renamed to `{name}`", rule.name), help);
        }
        self.names.push(name);
    }

    fn rule(&mut self, id: RuleId, report: &Report) -> Vec<Item> {
        let (rule, name) = (&self.grammar.rules[id], self.names[id].clone());
        let origin = Some(report.file.at(rule.at.clone()));
        let mut items = rule.lead.clone();
        let mut body = bodies::translate(self, id);
        while let model::Expr::Comment(text, inner) = body {
            items.push(Item::Comment(text));
            body = *inner;
        }
        if self.roles.tree[id] == Some(id) {
            items.push(Item::Line(format!("tree {name};")));
        }
        if self.roles.of[id] == Role::Spacing {
            items.push(Item::Line(format!("_ = {name};")));
        }
        let expected = |text: &String| format!("#[expected(\"{}\")]", escaped(text, "\""));
        items.extend(rule.expected.iter().map(expected).map(Item::Line));
        let (head, comment) = (format!("{name} {}", self.sign(id)), rule.comment.clone());
        items.push(Item::Rule(model::Rule { head, body, comment, origin }));
        items
    }

    /// What stands between a rule's name and its expression.
    fn sign(&self, id: RuleId) -> String {
        // An error shows a macro's literal. One that calls no other is never cyclic or large.
        let calls = self.grammar.rules[id].body.calls(true);
        let is_last = calls.into_iter().all(|callee| self.roles.of[callee] != Role::Fixed);
        match (self.roles.of[id], self.roles.tree[id]) {
            (Role::Node, Some(tree)) => format!(": {} <-", self.names[tree]),
            (Role::Node, None) => "<-".into(),
            (Role::Fixed, _) if is_last => "==".into(),
            _ => "=".into(),
        }
    }

    /// The name of the hook for an action, whose use is recorded.
    pub(super) fn hook(&mut self, action: &str, expr: &Expr) -> String {
        let index = self.hooks.iter().position(|hook| hook.action == action).unwrap_or_else(|| {
            let name = self.hook_names.take_hook(action);
            self.hooks.push(Hook { action: action.into(), name, uses: Vec::new() });
            self.hooks.len() - 1
        });
        self.hooks[index].uses.push(expr.at.clone());
        self.hooks[index].name.clone()
    }

    fn externs(&self, report: &mut Report) -> Vec<Item> {
        let text = report.problems.source(report.file).text();
        let declare = |Hook { action, name, uses }: &Hook| {
            let uses = uses.iter().flat_map(|at| text[at.clone()].lines());
            let uses: String = uses.map(|line| format!("\n  {}", line.trim())).collect();
            let comment = format!("Mouse's boolean action `{action}()`, from:{uses}");
            [Item::Blank, Item::Comment(comment), Item::Line(format!("extern {name};"))]
        };
        let items = self.hooks.iter().flat_map(declare).collect();
        let names: Vec<_> = self.hooks.iter().map(|hook| format!("`{}`", hook.name)).collect();
        if !names.is_empty() {
            let message = format!("hooks to supply: {}", names.join(", "));
            let help = "implement the generated trait `Hooks`; each gets the text of its alternative. \
                If it needs what a dropped action did, make that action a hook too";
            report.problems.note(None, message, Some(help.into()));
        }
        items
    }
}

/// Mouse is content with a prefix of the input, unless the grammar asks for its end.
fn note_prefixes(grammar: &Grammar, report: &mut Report) {
    if !grammar.solve(|id, rules| reaches_end(&grammar.rules[id].body, rules))[0] {
        let first = &grammar.rules[0];
        let message = format!("Mouse may let `{}` stop before the end of the input", first.name);
        report.note(&first.at, message, "`parse_prefix` does the same; `parse` needs all of it");
    }
}

/// `true` guarantees that a match ends where the input does.
fn reaches_end(expr: &Expr, rules: &[bool]) -> bool {
    match &expr.kind {
        Kind::Call(id) => rules[*id],
        Kind::Not(it) => it.unit() == Some(Set::range(0, char::MAX.into())),
        Kind::Choice(parts) => parts.iter().all(|part| reaches_end(part, rules)),
        Kind::Sequence(_) | Kind::Hook(..) => expr.parts().iter().any(|it| reaches_end(it, rules)),
        _ => false,
    }
}
