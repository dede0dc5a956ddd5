//! Warnings. Each fires only where the mistake is certain.

use std::collections::HashSet;

use super::lookalikes::Lookalikes;
use super::prefixes::{Prefix, Prober};
use super::{recovery, wrapping};
use crate::charset::Bytes;
use crate::files::{Files, Place};
use crate::grammar::{Expr, ExprKind, Grammar, Literal, Rule, RuleId};
use crate::infer::Shapes;
use crate::print;
use crate::report::{Lint, Report};

/// How many earlier alternatives with the same first character each is compared with.
const MOST_RIVALS: usize = 16;

pub(crate) fn lint(grammar: &Grammar, shapes: &Shapes, files: &Files, report: &mut Report) {
    let calls = grammar.calls();
    let recursive = calls.components().cyclic;
    let tokens = calls.solve(false, |id, tokens| has_token(&grammar.rules[id].body, tokens));
    let mut linter = Linter {
        grammar,
        shapes,
        files,
        report,
        recursive: &recursive,
        tokens: &tokens,
        linted: HashSet::new(),
        lookalikes: Lookalikes::new(grammar, files),
        prober: Prober::new(grammar, &recursive),
    };
    for (id, rule) in grammar.callable() {
        let mut allowed = rule.attributes.allowed.clone();
        if grammar.general[id] {
            allowed.push(Lint::RightAssociative);
            // An extension may change the rules that its sequences call.
            allowed.extend(grammar.reflective.map(|_| Lint::GreedyRepetition));
        }
        let wanted = |lint| !allowed.contains(&lint);
        rule.exprs().for_each(|expr| linter.inside(expr, &allowed));
        if wanted(Lint::LossyCull) {
            linter.lossy_cull(rule);
        }
        if wanted(Lint::RightAssociative) {
            linter.right_associative(id, rule);
        }
    }
    unused_rules(grammar, files, report);
    recovery::lint(grammar, files, report);
}

struct Linter<'a> {
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    files: &'a Files,
    report: &'a mut Report,
    recursive: &'a [bool],
    /// Whether each rule has a terminal that consumes.
    tokens: &'a [bool],
    /// The macros without parameters that have been looked into, and what was allowed then.
    linted: HashSet<(RuleId, Vec<Lint>)>,
    lookalikes: Lookalikes<'a>,
    prober: Prober<'a>,
}

impl<'a> Linter<'a> {
    /// The lints about parts of an expression. A macro's `#[allow]` covers its expansions.
    ///
    /// Order and greed mean nothing in what is general, but they do in its tokens.
    fn inside(&mut self, expr: &'a Expr, allowed: &[Lint]) {
        let grammar = self.grammar;
        if !allowed.contains(&Lint::ForeignSyntax) {
            self.lookalikes.check(expr, self.report);
        }
        match &expr.kind {
            ExprKind::Expansion(id, body) => {
                let rule = &grammar.rules[*id];
                let allowed = [allowed, &rule.attributes.allowed].concat();
                if !rule.parameters.is_empty() || self.linted.insert((*id, allowed.clone())) {
                    self.inside(body, &allowed);
                }
                return;
            }
            ExprKind::List(literals) if !allowed.contains(&Lint::PrefixCapture) => {
                self.repeated_literals(literals, expr.at);
            }
            ExprKind::Choice(alternatives)
                if !allowed.contains(&Lint::PrefixCapture) && !grammar.is_general(expr) =>
            {
                self.prefix_capture(&alternatives.iter().map(|it| &it.expr).collect::<Vec<_>>());
            }
            ExprKind::Sequence(items) if !allowed.contains(&Lint::GreedyRepetition) => {
                for tokens in items.split(|item| grammar.is_general(item)) {
                    self.greedy_repetition(&tokens.iter().collect::<Vec<_>>());
                }
            }
            _ => {}
        }
        expr.for_each_child(|child| self.inside(child, allowed));
    }

    fn repeated_literals(&mut self, literals: &[Literal], at: Place) {
        let mut seen = HashSet::new();
        for literal in literals.iter().filter(|it| !seen.insert((&it.text, it.fold))) {
            let message =
                format!("the second `{}` of this list can never win", print::literal(literal));
            self.report.warning(Lint::PrefixCapture, at, message).help("remove one of them");
        }
    }

    fn prefix_capture(&mut self, alternatives: &[&Expr]) {
        let mut earlier: Vec<(&Expr, Bytes)> = Vec::new();
        for &alternative in alternatives {
            let prefixes = self.prober.required(&[alternative]);
            let start =
                |prefix: &Prefix| prefix.sets.first().map_or(Bytes::ALL, |set| set.first_bytes());
            let first = prefixes.iter().fold(Bytes::NONE, |bytes, prefix| bytes | start(prefix));
            let rivals =
                earlier.iter().rev().take(MOST_RIVALS * 16).filter(|(_, other)| other.meets(first));
            let rivals: Vec<&Expr> = rivals.take(MOST_RIVALS).map(|&(rival, _)| rival).collect();
            let shadow =
                rivals.iter().find(|rival| starts_with(&alternative.items(), &rival.items()));
            let captors = || {
                prefixes
                    .iter()
                    .map(|prefix| {
                        rivals.iter().find(|rival| self.prober.surely_matches(rival, prefix))
                    })
                    .collect::<Option<Vec<_>>>()
            };
            if let Some(captors) = shadow.map(|rival| vec![rival]).or_else(captors) {
                let problem = self.report.warning(
                    Lint::PrefixCapture,
                    alternative.at,
                    "this alternative can never win",
                );
                for captor in captors {
                    problem.label(captor.at, "this matches first wherever it could");
                }
                problem.help("put the longer or more specific alternative first");
            }
            earlier.push((alternative, first));
        }
    }

    fn greedy_repetition(&mut self, items: &[&'a Expr]) {
        for (index, pair) in items.windows(2).enumerate() {
            let Some((repetition, body)) = self.final_repetition(pair[0], 0) else { continue };
            let prefixes = self.prober.required(&items[index + 1..]);
            let next = match &pair[1].items()[0].bare().kind {
                ExprKind::Repeat { body, min: 1.., .. } => body,
                _ => pair[1],
            };
            let same = starts_with(&next.items(), &body.items());
            // A repetition that only the input can make empty ends without failing.
            let consumes =
                self.prober.required(&[body]).iter().all(|prefix| !prefix.sets.is_empty());
            if consumes
                && (same || prefixes.iter().all(|prefix| self.prober.surely_matches(body, prefix)))
            {
                let culprit = if pair[0].at.span.join(repetition.span) == pair[0].at.span {
                    repetition
                } else {
                    pair[0].at
                };
                self.report
                    .warning(Lint::GreedyRepetition, pair[1].at, "this can never match")
                    .label(culprit, "this repetition has taken all that it could start with")
                    .help("a repetition never gives back; stop it in time with a predicate, as in `(!end item)* end`");
            }
        }
    }

    /// The unbounded repetition that an expression always ends with, and what that repeats.
    fn final_repetition(&self, expr: &'a Expr, depth: usize) -> Option<(Place, &'a Expr)> {
        match &expr.bare().kind {
            ExprKind::Repeat { body, max: None, .. } => Some((expr.at, body)),
            ExprKind::Sequence(items) => self.final_repetition(items.last()?, depth),
            ExprKind::Spacing(body) => self.final_repetition(body, depth),
            ExprKind::Call(id) if !self.recursive[*id] && depth < 8 => {
                self.final_repetition(&self.grammar.rules[*id].body, depth + 1)
            }
            _ => None,
        }
    }

    fn lossy_cull(&mut self, rule: &Rule) {
        let Some(tree) = rule.culls_to() else { return };
        for alternative in rule.body.alternatives() {
            let items = self.around_nodes(alternative);
            let mut with_nodes =
                (0..items.len()).filter(|&at| self.shapes.can_make_nodes(self.grammar, items[at]));
            let (Some(child), None) = (with_nodes.next(), with_nodes.next()) else { continue };
            let [before, after] = [&items[..child], &items[child + 1..]]
                .map(|side| side.iter().find(|item| has_token(item, self.tokens)));
            if let (Some(lost), None) | (None, Some(lost)) = (before, after)
                && self.shapes.is_one_of_tree(self.grammar, items[child], tree)
            {
                let kept = wrapping::as_node(self.grammar, self.files, lost);
                self.report
                    .warning(Lint::LossyCull, lost.at, format!("culling `{}` forgets that this was matched", rule.item.name))
                    .label(items[child].at, "this lone child takes the place of the node")
                    .help(format!("keep it as a node, as in `{kept}`, or give this alternative a rule that is not cullable"));
            }
        }
    }

    /// The items of a sequence. A macro or group among them that makes no node stays whole.
    fn around_nodes<'e>(&self, expr: &'e Expr) -> Vec<&'e Expr> {
        match &expr.bare().kind {
            ExprKind::Sequence(items) if self.shapes.can_make_nodes(self.grammar, expr) => {
                items.iter().flat_map(|item| self.around_nodes(item)).collect()
            }
            _ => vec![expr],
        }
    }

    fn right_associative(&mut self, id: RuleId, rule: &Rule) {
        let callee =
            |expr: &Expr| if let ExprKind::Call(id) = expr.bare().kind { Some(id) } else { None };
        for alternative in rule.body.alternatives() {
            let mut items = alternative.items();
            items.retain(|item| !is_spacing(item));
            let [first, _, .., last] = items[..] else { continue };
            let Some(head) = callee(first).filter(|&head| callee(last) == Some(head)) else {
                continue;
            };
            if head == id
                || self.grammar.rules[head]
                    .body
                    .alternatives()
                    .into_iter()
                    .any(|it| callee(it) == Some(id))
            {
                let name = &self.grammar.rules[head].item.name;
                self.report
                    .warning(Lint::RightAssociative, alternative.at, "this operator groups to the right")
                    .label(last.at, "this takes all the operators that follow")
                    .help(format!("put a tighter rule than `{name}` on the right to group to the left, or on the left if the right is meant"));
            }
        }
    }
}

fn is_spacing(expr: &Expr) -> bool {
    matches!(expr.bare().kind, ExprKind::Spacing(_))
}

/// Whether an expression has a terminal that can consume, outside `_`.
fn has_token(expr: &Expr, rules: &[bool]) -> bool {
    match &expr.kind {
        ExprKind::Literal(literal) => !literal.text.is_empty(),
        ExprKind::List(_) | ExprKind::Class(_) | ExprKind::Regex(_) | ExprKind::Scan(_) => true,
        ExprKind::Stack(op) => op.consumes(),
        ExprKind::Call(id) => rules[*id],
        ExprKind::Spacing(_)
        | ExprKind::And(_)
        | ExprKind::Not(_)
        | ExprKind::Repeat { max: Some(0), .. } => false,
        _ => {
            let mut found = false;
            expr.for_each_child(|child| found |= has_token(child, rules));
            found
        }
    }
}

fn starts_with(items: &[&Expr], prefix: &[&Expr]) -> bool {
    prefix.len() <= items.len() && prefix.iter().zip(items).all(|(a, b)| same(a, b))
}

/// Whether two expressions are plainly the same. `false` proves nothing.
fn same(a: &Expr, b: &Expr) -> bool {
    match (&a.bare().kind, &b.bare().kind) {
        (ExprKind::Call(a), ExprKind::Call(b)) => a == b,
        (ExprKind::Literal(a), ExprKind::Literal(b)) => a == b,
        (ExprKind::Class(a), ExprKind::Class(b)) => a.0 == b.0,
        (ExprKind::Regex(a), ExprKind::Regex(b)) => a.written == b.written,
        (ExprKind::Spacing(a), ExprKind::Spacing(b))
        | (ExprKind::Optional(a), ExprKind::Optional(b)) => same(a, b),
        (
            ExprKind::Repeat { body: a, min, max },
            ExprKind::Repeat { body: b, min: low, max: high },
        ) => (min, max) == (low, high) && same(a, b),
        _ => false,
    }
}

/// The names of the rules that are used, unless any rule may be. A rule that only a copy of its
/// namespace uses is used. So is what a rule with `#[allow(unused_rule)]` reaches, since parses
/// may start there.
pub(crate) fn used_rules(grammar: &Grammar) -> Option<HashSet<Place>> {
    let starts: Vec<RuleId> = grammar
        .callable()
        .filter(|(_, rule)| rule.owner.is_none() && rule.item.name == "Start")
        .map(|(id, _)| id)
        .collect();
    // An extension can name any rule.
    if starts.is_empty() || grammar.reflective.is_some() {
        return None;
    }
    let is_allowed =
        |&id: &RuleId| grammar.rules[id].attributes.allowed.contains(&Lint::UnusedRule);
    let allowed = (0..grammar.rules.len()).filter(is_allowed);
    let reached = grammar.references().reachable(starts.into_iter().chain(allowed));
    let used = grammar.rules.iter().zip(reached).filter(|&(_, reached)| reached);
    Some(used.map(|(rule, _)| rule.item.at.as_written()).collect())
}

/// Imported files are libraries, whose rules need not be used.
fn unused_rules(grammar: &Grammar, files: &Files, report: &mut Report) {
    let Some(used) = used_rules(grammar) else { return };
    for rule in grammar
        .rules
        .iter()
        .filter(|rule| rule.owner.is_none() && !used.contains(&rule.item.at.as_written()))
    {
        if !files.is_imported(rule.item.at.file) {
            report
                .warning(
                    Lint::UnusedRule,
                    rule.item.at,
                    format!("`{}` cannot be reached from `Start`", rule.item.name),
                )
                .help(
                    "use it or remove it; if parses start from it, write `#[allow(unused_rule)]`",
                );
        }
    }
}
