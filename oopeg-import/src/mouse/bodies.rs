//! Translates the expression of a rule.
//!
//! Where a node with children would forget something, that part becomes an inline rule: an
//! optional keyword, text that varies, a second choice, or a repeated group.

use std::collections::HashSet;

use oopeg_gen::internal::{camel_case, of_literal, plural, snake_case};

use super::roles::{Role, is_constant};
use super::set::{LAST_UNIT, Set};
use super::syntax::{Expr, Kind, RuleId};
use super::write::Writer;
use crate::model;
use crate::names::Names;

pub(super) fn translate(writer: &mut Writer, id: RuleId) -> model::Expr {
    let expr = &writer.grammar.rules[id].body;
    let mut body = Body { writer, id, inline: Names::default(), lists: HashSet::new() };
    match (body.writer.roles.of[id], body.writer.roles.tree[id]) {
        (Role::Union, Some(tree)) => body.union(expr, tree),
        (Role::Node, _) => body.node(expr),
        _ => body.plain(expr),
    }
}

struct Body<'a, 'b> {
    writer: &'a mut Writer<'b>,
    id: RuleId,
    /// The names of the rule's inline rules.
    inline: Names,
    /// The fields that are lists in the node being written.
    lists: HashSet<String>,
}

impl Body<'_, '_> {
    fn plain(&mut self, expr: &Expr) -> model::Expr {
        self.rebuild(expr, &mut |body, part| body.plain(part))
    }

    /// An alternative whose rule cannot join the tree-type gets an inline rule that can.
    fn union(&mut self, expr: &Expr, tree: RuleId) -> model::Expr {
        self.rebuild(expr, &mut |body, part| {
            let Writer { roles, names, .. } = &body.writer;
            let Some(id) = part.call().filter(|&id| id == tree || roles.tree[id] != Some(tree))
            else {
                return body.plain(part);
            };
            let (name, tree) = (type_name(&names[id]), names[tree].clone());
            let name = body.fresh(&if roles.makes_node(id) { format!("As{name}") } else { name });
            inline(format!("{name} : {tree}"), body.plain(part))
        })
    }

    /// All that one node is made from. A leaf has its text, and so forgets nothing.
    fn node(&mut self, expr: &Expr) -> model::Expr {
        if self.writer.roles.nodes_in(expr) == 0 {
            return self.plain(expr);
        }
        let lists = listed(expr).into_iter().filter(|&id| self.writer.roles.makes_node(id));
        let lists = lists.map(|id| plural(&snake_case(&self.writer.names[id]))).collect();
        let outer = std::mem::replace(&mut self.lists, lists);
        let node = self.kept(expr, &mut true);
        self.lists = outer;
        node
    }

    /// A part of a node. `records` says whether a choice here would be the recorded one.
    fn kept(&mut self, expr: &Expr, records: &mut bool) -> model::Expr {
        let roles = &self.writer.roles;
        let nodes = roles.nodes_in(expr);
        let is_node = |part: &Expr| part.call().is_some_and(|id| roles.makes_node(id));
        let is_choice = |part: &Expr| matches!(part.kind, Kind::Choice(_));
        let is_whole = |part: &Expr| {
            is_constant(part) || part.call().is_some_and(|id| roles.of[id] != Role::Fragment)
        };
        match &expr.kind {
            Kind::Call(id) if nodes > 0 => self.child(expr, *id),
            _ if is_whole(expr) => self.plain(expr),
            Kind::Choice(parts) if *records || parts.iter().all(is_node) => {
                *records = false;
                self.rebuild(expr, &mut |body, part| body.kept(part, &mut false))
            }
            Kind::Optional(it) if nodes > 0 || (*records && is_choice(it)) => {
                self.rebuild(expr, &mut |body, part| body.kept(part, records))
            }
            Kind::Sequence(_) => self.rebuild(expr, &mut |body, part| body.kept(part, records)),
            Kind::Repeat(it, _) if nodes > 1 || (nodes > 0 && !it.items().iter().all(is_whole)) => {
                self.rebuild(expr, &mut Self::wrapped)
            }
            Kind::Repeat(..) if nodes > 0 => {
                self.rebuild(expr, &mut |body, part| body.kept(part, &mut false))
            }
            Kind::Hook(..) => self.rebuild(expr, &mut |body, part| body.kept(part, &mut false)),
            Kind::Optional(_) => self.rebuild(expr, &mut Self::wrapped),
            Kind::Repeat(it, _)
                if it.calls(false).iter().any(|&id| roles.of[id] == Role::Fixed) =>
            {
                self.rebuild(expr, &mut Self::wrapped)
            }
            _ => self.wrapped(expr),
        }
    }

    /// A call, with a label if its field would have the name of a list: `Item* Items`.
    fn child(&mut self, call: &Expr, id: RuleId) -> model::Expr {
        let field = snake_case(&self.writer.names[id]);
        if !self.lists.contains(&field) {
            return self.plain(call);
        }
        let label = self.fresh(&format!("{field}_node"));
        under_comment(self.plain(call), |call| model::Expr::Label(label, call.into()))
    }

    fn wrapped(&mut self, expr: &Expr) -> model::Expr {
        let name = self.fresh(&self.describe(expr));
        inline(name, self.node(expr))
    }

    /// A name for an inline rule.
    fn describe(&self, expr: &Expr) -> String {
        let Writer { roles, names, .. } = &self.writer;
        let word = |part: &Expr| match &part.kind {
            Kind::Call(id) if roles.of[*id] == Role::Spacing => None,
            Kind::Call(id) => Some(type_name(&names[*id])),
            Kind::Text(text) => of_literal(text).map(|name| type_name(&name)),
            _ => None,
        };
        let words: Vec<String> = expr.all(false).filter_map(word).collect();
        match (&expr.kind, words.len()) {
            _ if roles.nodes_in(expr) > 0 => "Part".into(),
            (Kind::Choice(parts), 2) if parts.len() == 2 => words.join("Or"),
            (Kind::Choice(_), _) => "Token".into(),
            (_, 1 | 2) => words.concat(),
            _ => "Token".into(),
        }
    }

    /// A name that hides no rule, and that is free in Rust also with its rule's name before it.
    fn fresh(&mut self, wanted: &str) -> String {
        let is_taken = self.writer.spelled.contains(wanted);
        let wanted = if is_taken { format!("{wanted}Token") } else { wanted.into() };
        loop {
            let name = self.inline.take(&wanted);
            let prefixed = format!("{}_{name}", self.writer.names[self.id]);
            if !self.writer.spelled.contains(&name) && self.writer.types.take(&prefixed) == prefixed
            {
                return name;
            }
        }
    }

    /// Translates the outermost operator, and has `part` translate its operands.
    fn rebuild(
        &mut self,
        expr: &Expr,
        part: &mut dyn FnMut(&mut Self, &Expr) -> model::Expr,
    ) -> model::Expr {
        let rebuilt = match &expr.kind {
            Kind::Call(id) if self.writer.roles.of[*id] == Role::Spacing => model::Expr::atom("_"),
            Kind::Call(id) => model::Expr::atom(&self.writer.names[*id]),
            Kind::Text(text) => model::Expr::Literal(text.clone()),
            Kind::Set(set) => class(set),
            Kind::Sequence(items) => model::Expr::sequence(items.iter().map(|it| part(self, it))),
            Kind::Choice(all) => model::Expr::Choice(all.iter().map(|it| part(self, it)).collect()),
            Kind::Optional(it) => under_comment(part(self, it), |it| it.repeat(0, Some(1))),
            Kind::Repeat(it, min) => under_comment(part(self, it), |it| it.repeat(*min, None)),
            Kind::And(it) => under_comment(part(self, it), |it| model::Expr::And(it.into())),
            Kind::Not(it) => under_comment(part(self, it), |it| model::Expr::Not(it.into())),
            Kind::Hook(it, action) => {
                model::Expr::Form(self.writer.hook(action, expr), part(self, it).into())
            }
        };
        if expr.comments.is_empty() {
            return rebuilt;
        }
        model::Expr::Comment(expr.comments.join("\n"), rebuilt.into())
    }
}

/// The rules of which it may make more than one node.
fn listed(expr: &Expr) -> Vec<RuleId> {
    let mut calls = expr.calls(false);
    calls.sort_unstable();
    let twice = calls.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]);
    let repeats = expr.all(false).filter(|it| matches!(it.kind, Kind::Repeat(..)));
    twice.chain(repeats.flat_map(|it| it.calls(false))).collect()
}

fn type_name(name: &str) -> String {
    camel_case(name).replace('_', "")
}

fn inline(head: String, body: model::Expr) -> model::Expr {
    under_comment(body, |body| model::Expr::Inline(format!("{head} <-"), body.into()))
}

/// Wraps an expression, and leaves its comment before the whole.
fn under_comment(expr: model::Expr, wrap: impl FnOnce(model::Expr) -> model::Expr) -> model::Expr {
    match expr {
        model::Expr::Comment(text, body) => model::Expr::Comment(text, wrap(*body).into()),
        _ => wrap(expr),
    }
}

/// A set of most characters is written as those that it lacks.
fn class(set: &Set) -> model::Expr {
    match set.chars().next() {
        Some(only) if set.len() == 1 => model::Expr::Literal(only.start().to_string()),
        Some(first) if *first.start() == '\0' && set.len() > LAST_UNIT / 2 => {
            model::Expr::class(set.complement().chars(), true)
        }
        _ => model::Expr::class(set.chars(), false),
    }
}
