//! Decides what each rule is in the tree. No decision here changes the language.

use super::syntax::{Expr, Grammar, Kind, RuleId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Node,
    /// What `_` stands for.
    Spacing,
    /// A keyword or sign, which always has the same text. It makes no node.
    Fixed,
    /// A part of the text of a leaf, such as `Digit`. It makes no node.
    Fragment,
    /// A choice among rules, which passes on one node of a tree-type.
    Union,
}

pub(super) struct Roles {
    pub(super) of: Vec<Role>,
    /// The tree-type that each rule's nodes have, as the outermost union, if any.
    pub(super) tree: Vec<Option<RuleId>>,
}

impl Roles {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let count = grammar.rules.len();
        let mut roles = Self { of: vec![Role::Node; count], tree: vec![None; count] };
        let mut uses = vec![0; count];
        grammar.rules.iter().flat_map(|it| it.body.calls(false)).for_each(|id| uses[id] += 1);
        let spacing = spacing(grammar, &uses);
        for (id, rule) in grammar.rules.iter().enumerate().skip(1) {
            let is_fixed = |item: &Expr| is_constant(item) || is_call(item, spacing);
            if Some(id) == spacing {
                roles.of[id] = Role::Spacing;
            } else if rule.body.items().iter().all(is_fixed) {
                roles.of[id] = Role::Fixed;
            }
        }
        roles.find_fragments(grammar, spacing, &uses);
        roles.find_unions(grammar, &uses);
        roles
    }

    pub(super) fn makes_node(&self, id: RuleId) -> bool {
        matches!(self.of[id], Role::Node | Role::Union)
    }

    /// How many of its calls make a node.
    pub(super) fn nodes_in(&self, expr: &Expr) -> usize {
        expr.calls(false).into_iter().filter(|&id| self.makes_node(id)).count()
    }

    /// Fragments are all that a token or comment is made of, the single characters of a rule that
    /// has nothing else, and what only predicates look at.
    fn find_fragments(&mut self, grammar: &Grammar, spacing: Option<RuleId>, uses: &[usize]) {
        let body = |id: RuleId| &grammar.rules[id].body;
        let lexical = grammar.solve(|id, lexical: &[bool]| {
            let is_plain = id != 0 && Some(id) != spacing && !body(id).has_hook();
            is_plain && body(id).calls(false).into_iter().all(|callee| lexical[callee])
        });
        let single = grammar.solve(|id, single| lexical[id] && is_single(body(id), single));
        let mut pending = Vec::new();
        for id in 1..grammar.rules.len() {
            let mut calls = body(id).calls(false);
            calls.retain(|&callee| self.of[callee] != Role::Spacing);
            let is_small = |&callee: &RuleId| single[callee] || self.of[callee] == Role::Fixed;
            if calls.iter().all(|&it| lexical[it]) && is_token(body(id), spacing, &is_small) {
                pending.extend(calls);
            } else if Some(id) == spacing || calls.iter().all(is_small) {
                pending.extend(calls.into_iter().filter(|&callee| single[callee]));
            }
        }
        let comments = spacing.into_iter().flat_map(|id| body(id).calls(false));
        pending.extend(comments.filter(|&id| lexical[id]).flat_map(|id| body(id).calls(false)));
        let named = grammar.rules.iter().flat_map(|rule| rule.body.calls(true));
        pending.extend(named.filter(|&id| uses[id] == 0 && lexical[id]));
        while let Some(id) = pending.pop() {
            if self.of[id] == Role::Node {
                self.of[id] = Role::Fragment;
                pending.extend(body(id).calls(false));
            }
        }
    }

    /// A rule that only a union uses joins that union's tree-type.
    fn find_unions(&mut self, grammar: &Grammar, uses: &[usize]) {
        let mut owner = vec![None; grammar.rules.len()];
        for (id, rule) in grammar.rules.iter().enumerate() {
            let is_choice = rule.body.alternatives().iter().all(|it| it.call().is_some());
            if self.of[id] == Role::Node && is_choice && self.nodes_in(&rule.body) > 1 {
                self.of[id] = Role::Union;
                let calls = rule.body.calls(false).into_iter();
                calls.filter(|&it| it != 0 && uses[it] == 1).for_each(|it| owner[it] = Some(id));
            }
        }
        // The chain of owners ends, since a cycle of unions would be a left recursion.
        for id in (0..owner.len()).filter(|&id| self.makes_node(id)).collect::<Vec<_>>() {
            let outermost = std::iter::successors(Some(id), |&id| owner[id]).last();
            self.tree[id] = outermost.filter(|&it| self.of[it] == Role::Union);
        }
    }
}

/// The most used rule that repeats a choice with a blank in it.
fn spacing(grammar: &Grammar, uses: &[usize]) -> Option<RuleId> {
    let body = |id: RuleId| &grammar.rules[id].body;
    let blank = grammar.solve(|id, blank| has_blank(body(id), blank));
    let is_spacing = |&id: &RuleId| {
        let is_optional = matches!(body(id).kind, Kind::Repeat(_, 0) | Kind::Optional(_));
        is_optional && blank[id] && uses[id] > 0
    };
    (1..grammar.rules.len()).rev().filter(is_spacing).max_by_key(|&id| uses[id])
}

/// Whether one of the things that it chooses among is white space, with the blank.
fn has_blank(expr: &Expr, rules: &[bool]) -> bool {
    if let Some(set) = expr.unit() {
        return set.count_in((0x20, 0x20)) == 1 && set.count_in((0x21, 0x7E)) == 0;
    }
    match expr.kind {
        Kind::Call(id) => rules[id],
        Kind::Choice(_) | Kind::Optional(_) | Kind::Repeat(..) => {
            expr.parts().iter().any(|part| has_blank(part, rules))
        }
        _ => false,
    }
}

fn is_call(expr: &Expr, rule: Option<RuleId>) -> bool {
    rule.is_some() && expr.call() == rule
}

/// Whether it is a terminal with one text, or a predicate.
pub(super) fn is_constant(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Text(_) => true,
        Kind::Set(set) => set.len() == 1,
        _ => expr.is_predicate(),
    }
}

/// Whether it matches one character.
fn is_single(expr: &Expr, rules: &[bool]) -> bool {
    match &expr.kind {
        Kind::Call(id) => rules[*id],
        Kind::Choice(alternatives) => alternatives.iter().all(|it| is_single(it, rules)),
        Kind::Sequence(items) => {
            let mut consuming = items.iter().filter(|item| !item.is_predicate());
            consuming.next().is_some_and(|it| is_single(it, rules)) && consuming.next().is_none()
        }
        _ => expr.unit().is_some(),
    }
}

/// Whether spacing ends each alternative, and comes nowhere else. `Key "=" Value Space` is no
/// token, since it has two parts with names of their own.
fn is_token(body: &Expr, spacing: Option<RuleId>, is_small: &dyn Fn(&RuleId) -> bool) -> bool {
    body.alternatives().iter().all(|alternative| {
        let alternative = if let Kind::Hook(it, _) = &alternative.kind { it } else { alternative };
        let Some((last, items)) = alternative.items().split_last() else { return false };
        let parts = items.iter().filter_map(Expr::call).filter(|id| !is_small(id));
        let mut inner = items.iter().flat_map(|item| item.all(false));
        is_call(last, spacing) && !inner.any(|it| is_call(it, spacing)) && parts.count() < 2
    })
}
