//! Translates a production to a rule, and a change to an edit, alternative by alternative.

use super::Plan;
use super::facts::is_recursive;
use super::hooks::{Hooks, call};
use super::labels::Local;
use super::namespaces::Scope;
use super::naming::{free, last_part};
use super::shapes::{Shape, marker};
use super::syntax::{Alternative, Change, Production, RuleId, Word, has};
use super::terms::Use;
use crate::model::{Expr, Item, Rule};
use crate::problems::Origin;

/// Writes the parts of one rule.
pub(super) struct Writer<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) scope: &'a Scope,
    pub(super) rule: RuleId,
    pub(super) local: &'a mut Local,
    pub(super) hooks: &'a mut Hooks,
    pub(super) notes: &'a mut Vec<(Origin, &'static str)>,
}

impl<'a> Writer<'a> {
    pub(super) fn name(&self) -> &'a str {
        &self.plan.naming.rules[self.rule]
    }

    /// How this rule writes `name`, which is that of `target`, its twin or its macro.
    pub(super) fn path(&self, target: RuleId, name: &str) -> String {
        self.scope.path(self.plan.grammar.rules[target].space, name, self.plan)
    }

    pub(super) fn production(&mut self, production: &Production) -> Vec<Item> {
        let mut items: Vec<_> = production.comments.iter().cloned().map(Item::Comment).collect();
        items.extend(self.attributes(production).map(|it| Item::Line(format!("#[{it}]"))));
        let new: Vec<_> = production.alternatives.iter().map(|it| self.alternative(it)).collect();
        let rest = |name: &Word| vec![Expr::Named(name.text.clone(), Expr::atom("...").into())];
        let name = self.name();
        let (head, body) = match &production.change {
            Change::Define => (self.head(), self.whole(new)),
            Change::ReplaceAll => (format!("{name} :="), self.whole(new)),
            Change::AddBefore(it) => (format!("{name} +="), Expr::Choice([new, rest(it)].concat())),
            Change::AddAfter(it) => (format!("{name} +="), Expr::Choice([rest(it), new].concat())),
            Change::ReplaceNamed => {
                (format!("{name} :="), Expr::Choice([vec![Expr::atom("...")], new].concat()))
            }
            Change::Attributes => (format!("{name} :="), Expr::atom("...")),
            Change::Remove(names) => {
                let names: Vec<_> = names.iter().map(|it| format!("<{}>", it.text)).collect();
                (format!("{name} -="), Expr::atom(names.join(", ")))
            }
        };
        items.push(rule(head, body, production.name.at));
        if production.change == Change::Define {
            items.extend(self.twin());
            items.extend(self.match_macro().into_iter().flatten());
        }
        items
    }

    fn attributes(&self, production: &Production) -> impl Iterator<Item = &'static str> + use<> {
        let is = |name| has(&production.attributes, name);
        let is_set = matches!(production.change, Change::Define | Change::Attributes);
        let attributes = [
            ("private", is("private") && !self.plan.matches.exposed.contains(&self.rule)),
            ("memo", is("memoized")),
            ("no_memo", (is("transient") || is("inline")) && !self.is_left_recursive()),
            ("allow(unused_rule)", is_set && !self.plan.matches.used[self.rule]),
        ];
        attributes.into_iter().filter(|it| it.1).map(|it| it.0)
    }

    fn is_left_recursive(&self) -> bool {
        let alternatives = &self.plan.grammar.rules[self.rule].alternatives;
        alternatives.iter().any(|it| is_recursive(it, self.rule))
    }

    fn head(&self) -> String {
        match self.plan.shapes.shapes[self.rule] {
            Shape::PassThrough | Shape::Twinned => format!("{} =", self.name()),
            Shape::Node => self.node_head(self.name(), ":"),
            Shape::Cullable => self.node_head(self.name(), "?:"),
        }
    }

    fn node_head(&self, name: &str, sign: &str) -> String {
        match self.plan.naming.tree(self.plan.shapes.families.of(self.rule)) {
            Some(tree) => format!("{name} {sign} {tree} <-"),
            None => format!("{name} <-"),
        }
    }

    fn alternative(&mut self, alternative: &Alternative) -> Expr {
        let shapes = self.plan.shapes;
        let builds = !shapes.passes(alternative, self.rule);
        let how = match builds {
            _ if shapes.is_silent(self.rule) => Use::Silent,
            true => Use::Fields,
            false => Use::Passed,
        };
        let mut expr = self.sequence(alternative, how);
        let mut comments = alternative.comments.clone();
        if builds && shapes.shapes[self.rule] == Shape::PassThrough {
            let name = self.kind_name(alternative);
            expr = Expr::Inline(self.node_head(&name, ":"), expr.into());
        } else if let Some(marker) = marker(alternative).filter(|it| *it != self.name()) {
            comments.push(format!("Rats! calls this node `{marker}`."));
        }
        if let Some(name) = alternative.name.clone().or_else(|| self.distinct_name(&expr)) {
            expr = Expr::Named(name, expr.into());
        }
        if comments.is_empty() { expr } else { Expr::Comment(comments.join("\n"), expr.into()) }
    }

    /// A name for an alternative that OOPEG would know by its rule's, where another has that name.
    fn distinct_name(&self, expr: &Expr) -> Option<String> {
        let (Expr::Atom(text) | Expr::Macro(text, _) | Expr::Inline(text, _)) = expr else {
            return if let Expr::Label(_, expr) = expr { self.distinct_name(expr) } else { None };
        };
        let name = last_part(text.split(' ').next()?);
        let history = &self.plan.grammar.rules[self.rule].history;
        let is_taken = |name: &str| history.iter().any(|it| it.name.as_deref() == Some(name));
        is_taken(name).then(|| free(name, |it| is_taken(it)))
    }

    fn whole(&mut self, mut alternatives: Vec<Expr>) -> Expr {
        let is_one = alternatives.len() == 1;
        let body = if is_one { alternatives.swap_remove(0) } else { Expr::Choice(alternatives) };
        self.transaction(body)
    }

    /// Surrounds a body with what `resetting` and `stateful` do. Backtracking does the `abort()`.
    fn transaction(&mut self, body: Expr) -> Expr {
        let attributes = &self.plan.grammar.rules[self.rule].attributes;
        let mut hook = |attribute: &str, method: &str, when: &str| {
            let at = attributes.iter().find(|it| it.text == attribute)?.at;
            let purpose =
                format!("`yyState.{method}()`, {when} a `{attribute}` production. It accepts.");
            Some(call(self.hooks.described(&format!("{method}_state"), purpose, at)))
        };
        let before = [hook("resetting", "reset", "before"), hook("stateful", "start", "before")];
        let after = hook("stateful", "commit", "after");
        Expr::sequence(before.into_iter().flatten().chain([body]).chain(after))
    }

    fn twin(&self) -> Option<Item> {
        let head = self.node_head(self.plan.naming.twins.get(&self.rule)?, ":");
        Some(rule(head, Expr::atom(self.name()), self.plan.grammar.rules[self.rule].name.at))
    }

    fn match_macro(&mut self) -> Option<[Item; 2]> {
        let (plan, name) = (self.plan, self.name());
        let (pinned, source) =
            (plan.matches.macros.get(&self.rule)?, &plan.grammar.rules[self.rule]);
        let parameter = free("Text", |it| plan.naming.rules.contains(it));
        let text = Expr::atom(&parameter);
        let body = self.sequence_with(&source.alternatives[0].terms, |this, index, term| {
            match (pinned.inner, &pinned.guard) {
                _ if index != pinned.value => this.term(term, Use::Silent),
                (Some(id), _) => {
                    Expr::Macro(this.path(id, &plan.naming.macros[&id]), vec![text.clone()])
                }
                (None, Some(guard)) => Expr::sequence([text.clone(), this.guard(guard)]),
                (None, None) => text.clone(),
            }
        });
        let comment = match (pinned.inner, &pinned.guard) {
            (None, None) => format!("One given `{name}`. Each use rules out the longer ones."),
            _ => format!("One given `{name}`."),
        };
        let head = format!("{}<{parameter}> ==", plan.naming.macros[&self.rule]);
        Some([Item::Comment(comment), rule(head, self.transaction(body), source.name.at)])
    }
}

pub(super) fn rule(head: String, body: Expr, at: Origin) -> Item {
    Item::Rule(Rule { head, body, comment: None, origin: Some(at) })
}
