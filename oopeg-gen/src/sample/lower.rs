//! Lowers a checked grammar to a [`Model`].
//!
//! Afterwards an option is a repetition, a literal list is a choice with its longest literal
//! first, and labels and macros are gone.

use std::cmp::Reverse;
use std::collections::HashMap;

use regex_syntax::hir::{self, Hir, HirKind};

use super::class::Class;
use super::model::{Id, Model, Node, Repeat};
use crate::charset::CharSet;
use crate::grammar::{Bar, Expr, ExprKind, Grammar, Literal, Regex};

/// How many ranges at each end of a class give [`Model::edges`].
const EDGE_RANGES: usize = 8;

pub(super) fn lower(grammar: &Grammar) -> Model {
    let mut model = Model::default();
    model.nodes.resize_with(grammar.rules.len(), || Node::Choice(Vec::new()));
    model.is_free.clone_from(&grammar.general);
    model.texts = (0..=grammar.texts.len()).map(|at| grammar.text(at as u32).into()).collect();
    let mut lowerer = Lowerer { grammar, model, classes: HashMap::new(), regexes: HashMap::new() };
    for (id, rule) in grammar.callable() {
        lowerer.model.nodes[id] = Node::Rule(lowerer.expr(&rule.body));
    }
    lowerer.model.find_cycles();
    lowerer.model
}

struct Lowerer<'g> {
    grammar: &'g Grammar,
    model: Model,
    classes: HashMap<CharSet, Id>,
    regexes: HashMap<&'g str, Id>,
}

impl<'g> Lowerer<'g> {
    fn add(&mut self, node: Node, is_free: bool) -> Id {
        self.model.nodes.push(node);
        self.model.is_free.push(is_free);
        self.model.nodes.len() - 1
    }

    fn expr(&mut self, expr: &'g Expr) -> Id {
        let node = match &expr.kind {
            ExprKind::Call(rule) => return *rule,
            ExprKind::Label(_, body) | ExprKind::Expansion(_, body) => return self.expr(body),
            ExprKind::Literal(literal) => return self.literal(literal),
            ExprKind::Class(class) => return self.class(&class.0),
            ExprKind::Regex(regex) => return self.regex(regex),
            ExprKind::Scan(_) => return self.scanned(),
            ExprKind::List(literals) => {
                let mut literals = Vec::from_iter(literals);
                literals.sort_by_key(|it| Reverse(it.text.chars().count()));
                Node::Choice(literals.into_iter().map(|it| self.literal(it)).collect())
            }
            ExprKind::Choice(alternatives) => {
                let ids = alternatives.iter().map(|it| self.expr(&it.expr)).collect();
                let is_free = alternatives.iter().any(|it| it.bar == Bar::Unordered);
                return self.add(Node::Choice(ids), is_free);
            }
            ExprKind::Sequence(items) => {
                Node::Sequence(items.iter().map(|it| self.expr(it)).collect())
            }
            ExprKind::Optional(body) => {
                Node::Repeat(Repeat { body: self.expr(body), min: 0, max: Some(1) })
            }
            ExprKind::Repeat { body, min, max } => {
                Node::Repeat(Repeat { body: self.expr(body), min: *min, max: *max })
            }
            ExprKind::Not(body) => Node::Not(self.expr(body)),
            ExprKind::And(body) => Node::And(self.expr(body)),
            ExprKind::Spacing(body) => Node::Spacing(self.expr(body)),
            ExprKind::Push(body) => Node::Push(self.expr(body)),
            ExprKind::Test(_, body) => Node::Hooked(self.expr(body)),
            ExprKind::Stack(op) => Node::Stack(*op),
            ExprKind::Commit => Node::Commit,
            // Only the hook knows which rule follows, so any is worth a try.
            ExprKind::Reflect { operand, .. } => {
                let entries = self.grammar.callable().filter(|(_, rule)| rule.is_entry());
                let start = self.add(Node::Choice(entries.map(|(id, _)| id).collect()), true);
                Node::Sequence(vec![self.expr(operand), start])
            }
            ExprKind::Macro(..) | ExprKind::Parameter(_) | ExprKind::Invalid => {
                Node::Choice(Vec::new())
            }
        };
        let is_free = node.children().iter().any(|&child| self.model.is_free[child]);
        self.add(node, is_free)
    }

    fn literal(&mut self, literal: &Literal) -> Id {
        let text = literal.text.clone();
        if !literal.fold {
            return self.add(Node::Text(text), false);
        }
        let letters = literal.sets().map(|set| self.class(&set)).collect();
        let letters = self.add(Node::Sequence(letters), false);
        let spellings = [text.to_lowercase(), text.to_uppercase(), text];
        self.add(Node::Folded(spellings, letters), false)
    }

    fn class(&mut self, set: &CharSet) -> Id {
        if let Some(&id) = self.classes.get(set) {
            return id;
        }
        let ranges = set.ranges().iter();
        for &(low, high) in ranges.clone().take(EDGE_RANGES).chain(ranges.rev().take(EDGE_RANGES)) {
            let (low, high) = (u32::from(low), u32::from(high));
            let edges = [low.wrapping_sub(1), low, high, high + 1];
            self.model.edges.extend(edges.into_iter().filter_map(char::from_u32));
        }
        let id = self.add(Node::Class(Box::new(Class::new(set))), false);
        self.classes.insert(set.clone(), id);
        id
    }

    /// A hook that is a terminal may match any text.
    fn scanned(&mut self) -> Id {
        let body = self.class(&CharSet::any());
        let text = self.add(Node::Repeat(Repeat { body, min: 0, max: None }), true);
        self.add(Node::Hooked(text), false)
    }

    fn regex(&mut self, regex: &'g Regex) -> Id {
        if let Some(&id) = self.regexes.get(&*regex.written) {
            return id;
        }
        let hir = regex_syntax::parse(&regex.written[1..regex.written.len() - 1]);
        let body = self.hir(&hir.unwrap_or_else(|_| Hir::fail()));
        let id = self.add(Node::Regex(regex.dfa.clone(), body), false);
        self.regexes.insert(&regex.written, id);
        id
    }

    /// Assertions and laziness are left out, since the automaton judges what is written.
    fn hir(&mut self, hir: &Hir) -> Id {
        let node = match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Node::Text(String::new()),
            HirKind::Literal(bytes) => Node::Text(String::from_utf8_lossy(&bytes.0).into()),
            HirKind::Class(hir::Class::Unicode(class)) => return self.class(&class.into()),
            HirKind::Class(hir::Class::Bytes(class)) => {
                let ranges = class.iter().map(|it| (it.start().into(), it.end().into()));
                return self.class(&CharSet::of(ranges));
            }
            HirKind::Capture(capture) => return self.hir(&capture.sub),
            HirKind::Repetition(it) => {
                Node::Repeat(Repeat { body: self.hir(&it.sub), min: it.min, max: it.max })
            }
            HirKind::Concat(items) => Node::Sequence(items.iter().map(|it| self.hir(it)).collect()),
            HirKind::Alternation(all) => Node::Choice(all.iter().map(|it| self.hir(it)).collect()),
        };
        let is_free = !matches!(node, Node::Text(_));
        self.add(node, is_free)
    }
}
