//! Groups the tokens of expressions. Whatever allows no spacing inside is one token: `A.B`,
//! `'x'i`, `Name<` and `@form(`.

use std::mem::discriminant;

use crate::ast::{Alternative, Expr, ExprKind, Word};
use crate::format::cursor::{Cursor, Mark};
use crate::format::node::Node;

impl<'a> Cursor<'a> {
    /// The tree has no parentheses, but an expression starts after its own.
    pub(super) fn expr(&mut self, expr: &'a Expr) -> Node<'a> {
        if self.at < expr.at.span.start as usize && self.is_at("(") {
            return Node::group(self.node("("), self.expr(expr), self.node(")"));
        }
        self.marks.push(Mark::Expr(discriminant(&expr.kind)));
        let node = self.bare(&expr.kind);
        self.marks.push(Mark::End);
        node
    }

    fn bare(&mut self, kind: &'a ExprKind) -> Node<'a> {
        match kind {
            ExprKind::Literal { text, fold } | ExprKind::Class { text, fold } => {
                self.folded(&text.text, *fold)
            }
            ExprKind::List { literals, fold } => {
                let open = self.node("{");
                let items = self.commas(literals, |this, (it, fold)| this.folded(&it.text, *fold));
                Node::list(open, Node::filled(items), self.folded("}", *fold))
            }
            ExprKind::Regex(text) => self.word(text),
            ExprKind::Any => self.node("."),
            ExprKind::Commit => self.node("$"),
            ExprKind::Reference { path, arguments } if arguments.is_empty() => {
                self.node(&path.text())
            }
            ExprKind::Reference { path, arguments } => {
                let open = self.node(&(path.text() + "<"));
                let body = Node::stacked(self.commas(arguments, Self::expr));
                Node::group(open, body, self.node(">"))
            }
            ExprKind::Form { path, operand: None } => self.node(&format!("@{}", path.text())),
            ExprKind::Form { path, operand: Some(operand) } => {
                let open = self.node(&format!("@{}(", path.text()));
                Node::group(open, self.expr(operand), self.node(")"))
            }
            ExprKind::Slice(low, high) => {
                let low = low.as_ref().map(|low| self.word(low));
                let parts = [low, Some(self.node("..")), high.as_ref().map(|high| self.word(high))];
                Node::joined(parts.into_iter().flatten())
            }
            ExprKind::Inline { docs, rule } => {
                self.marks.push(Mark::Docs(docs));
                Node::group(self.node("("), Node::rule(self.rule(rule)), self.node(")"))
            }
            ExprKind::Optional(body) | ExprKind::Repeat { body, .. } => {
                Node::joined([self.expr(body), self.suffix()])
            }
            ExprKind::And(body) | ExprKind::Not(body) => {
                Node::joined([self.take_one(&["&", "!"]).into(), self.expr(body)])
            }
            ExprKind::Label(name, body) => {
                Node::joined([self.word(name), self.node(":"), self.expr(body)])
            }
            ExprKind::Sequence(items) => self.sequence(items),
            ExprKind::Choice(alternatives) => self.choice(alternatives),
            ExprKind::Invalid => Node::space(),
        }
    }

    fn folded(&mut self, text: &str, fold: bool) -> Node<'a> {
        if fold { self.node(&format!("{text}i")) } else { self.node(text) }
    }

    fn suffix(&mut self) -> Node<'a> {
        let Some(open) = self.take_if("{") else { return self.take_one(&["?", "*", "+"]).into() };
        let count = [self.take_digits(), self.take_if(","), self.take_digits(), self.take_if("}")];
        Node::joined([open].into_iter().chain(count.into_iter().flatten()).map(Node::from))
    }

    /// A `_` stays on the line of the item that it follows.
    fn sequence(&mut self, items: &'a [Expr]) -> Node<'a> {
        let mut units: Vec<Vec<Node<'a>>> = Vec::new();
        for (item, touches) in items.iter().zip(touching(items)) {
            self.marks.extend(touches.then_some(Mark::Touch));
            let node = self.expr(item);
            let is_spacing = node.is_token("_") && !node.size.starts_line;
            let takes_spacing = |last: &Node<'_>| !last.size.ends_line && !last.is_token("_");
            match units.last_mut() {
                Some(unit) if touches => unit.push(node),
                Some(unit) if is_spacing && unit.last().is_some_and(takes_spacing) => {
                    unit.extend([Node::space(), node]);
                }
                _ => units.push(vec![node]),
            }
        }
        Node::filled(units.into_iter().map(Node::joined).collect())
    }

    fn choice(&mut self, alternatives: &'a [Alternative]) -> Node<'a> {
        let mut parts = Vec::new();
        for Alternative { name, expr, .. } in alternatives {
            if !parts.is_empty() {
                parts.push(self.take_one(&["/", "|"]).into());
            }
            parts.push(match name {
                Some(name) => self.named(name, expr),
                None => self.expr(expr),
            });
        }
        Node::choice(parts)
    }

    fn named(&mut self, name: &Word, expr: &'a Expr) -> Node<'a> {
        match self.take_if("(") {
            Some(open) => Node::group(open.into(), self.named(name, expr), self.node(")")),
            None => Node::spaced([self.tag(name), self.expr(expr)]),
        }
    }
}

/// For each item, whether it has to go on touching the one before it. The `...` of an edit does,
/// and so does `'a'..'z'`, or else the warning about it would be lost.
fn touching(items: &[Expr]) -> Vec<bool> {
    let touch = |pair: &[Expr]| pair[0].at.span.end == pair[1].at.span.start;
    let is_dot = |item: &Expr| matches!(item.kind, ExprKind::Any);
    let dots = items.windows(2).map(|pair| touch(pair) && pair.iter().all(is_dot));
    let mut touching: Vec<bool> = [false].into_iter().chain(dots).collect();
    for (start, range) in items.windows(4).enumerate() {
        if range.windows(2).all(touch)
            && range[1..3].iter().all(is_dot)
            && is_quoted(&range[0])
            && is_quoted(&range[3])
        {
            touching[start + 1..start + 4].fill(true);
        }
    }
    touching
}

/// Whether an item is a literal, with or without a suffix.
fn is_quoted(item: &Expr) -> bool {
    match &item.kind {
        ExprKind::Optional(body) | ExprKind::Repeat { body, .. } => is_quoted(body),
        kind => matches!(kind, ExprKind::Literal { .. }),
    }
}
