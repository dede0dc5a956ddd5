//! Follows the one step of pest's optimiser that changes the language.
//!
//! It turns a closing `(a ~ b)* ~ a` into `a ~ (b ~ a)*`, which also matches the `a` of `ab`. By
//! then it has unrolled counted repetitions, fused texts and factored alternatives, all of which
//! decide where it finds that pattern.

use super::Report;
use super::read::joined;
use super::syntax::{Count, Grammar, Kind, Modifier, Node};

pub(super) fn turn(grammar: &mut Grammar, report: &mut Report) {
    for rule in &mut grammar.rules {
        let mut turner = Turner { modifier: rule.modifier, has_extras: grammar.has_extras, report };
        turner.node(&mut rule.body, false);
    }
}

struct Turner<'a, 'r> {
    modifier: Modifier,
    has_extras: bool,
    report: &'a mut Report<'r>,
}

impl Turner<'_, '_> {
    /// `is_split` says that factoring parts the node's last item from the others.
    fn node(&mut self, node: &mut Node, is_split: bool) {
        let mut splits = vec![false; node.children().len()];
        if let (Kind::Choice(_), [.., a, b]) = (&node.kind, node.children()) {
            splits.splice(splits.len() - 2.., self.splits(items(a), items(b)));
        }
        for (child, is_split) in node.children_mut().iter_mut().zip(splits) {
            self.node(child, is_split);
        }
        let Kind::Sequence(items) = &mut node.kind else { return };
        let [.., list, last] = &mut items[..] else { return };
        let Kind::Repeat(body, Count { min: 0, max: None, .. }) = &mut list.kind else { return };
        let Some((first, mut rest)) = self.unrolled(body) else { return };
        if is_split || first != *bare(last) || (self.modifier == Modifier::Atomic && is_fused(body))
        {
            return;
        }
        rest.push(first);
        **body = joined(rest, Kind::Sequence).expect("there are two");
        let message = "pest reads `(a ~ b)* ~ a` as `a ~ (b ~ a)*`, and so does the translation";
        self.report.note(&list.at, message, None);
        std::mem::swap(list, last);
    }

    /// pest factors out what the last two alternatives start with.
    fn splits(&self, a: &[Node], b: &[Node]) -> [bool; 2] {
        let shared = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        let makes_option = matches!(self.modifier, Modifier::Atomic | Modifier::Compound);
        let is_whole = |it: &[Node]| shared == it.len();
        let first = shared + 1 == a.len() && (!is_whole(b) || makes_option);
        let second = shared + 1 == b.len();
        [first, second].map(|is_split| is_split || a == b)
    }

    /// The first item and the others of what pest has as a sequence.
    fn unrolled(&self, node: &Node) -> Option<(Node, Vec<Node>)> {
        match &bare(node).kind {
            Kind::Sequence(items) => Some((bare(&items[0]).clone(), items[1..].to_vec())),
            Kind::Repeat(body, count @ Count { min: 1.., .. })
                if !(count.is_plus && self.has_extras) =>
            {
                let max = count.max.map(|max| max - 1);
                let rest = Count { min: count.min - 1, max, is_plus: false, cap: None };
                let rest = Node::new(Kind::Repeat(body.clone(), rest), node.at.clone());
                Some((bare(body).clone(), vec![rest]))
            }
            _ => None,
        }
    }
}

/// `e` for `e{1}`.
fn bare(node: &Node) -> &Node {
    match &node.kind {
        Kind::Repeat(body, Count { min: 1, max: Some(1), .. }) => bare(body),
        _ => node,
    }
}

fn items(node: &Node) -> &[Node] {
    if let Kind::Sequence(items) = &bare(node).kind { items } else { std::slice::from_ref(node) }
}

/// Whether, in an atomic rule, pest makes one step of a repetition's body.
fn is_fused(body: &Node) -> bool {
    let is_text = |it: &Node| matches!(it.kind, Kind::Text(_));
    let is_stop = |it: &Node| is_text(it) || matches!(it.kind, Kind::Choice(_) | Kind::Call(_));
    let is_scan = matches!(items(body), [Node { kind: Kind::Not(stop), .. }, any]
        if any.is_builtin("ANY") && stop.all().all(is_stop));
    let is_glue = |it: &Node| match it.kind {
        Kind::Repeat(_, count) => count.max == Some(count.min),
        _ => matches!(it.kind, Kind::Sequence(_)),
    };
    let parts = || body.all().filter(|it| !is_glue(it));
    is_scan || parts().all(is_text) || parts().all(|it| matches!(it.kind, Kind::Caseless(_)))
}
