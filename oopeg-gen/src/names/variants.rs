//! Names the variants of a choice enum.

use std::collections::{HashMap, HashSet};

use super::words;
use crate::grammar::{Expr, ExprKind, Grammar};

/// Something in an alternative that it could be named after. Rules come first.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Mention<'a> {
    Rule(&'a str),
    Literal(&'a str),
}

/// The names of the alternatives `kept` of a recorded choice.
pub(super) fn name(grammar: &Grammar, choice: &Expr, kept: &[usize]) -> Vec<String> {
    let (mut written, mut mentions) = (Vec::new(), Vec::new());
    for &index in kept {
        let mut found = Vec::new();
        match &choice.kind {
            ExprKind::Choice(alternatives) => {
                written
                    .push(alternatives[index].name.as_ref().map(|name| words::camel(&name.text)));
                collect(grammar, &alternatives[index].expr, &mut found);
            }
            ExprKind::List(literals) => {
                written.push(None);
                found.push(Mention::Literal(&literals[index].text));
            }
            _ => return Vec::new(),
        }
        found.sort_by_key(|mention| matches!(mention, Mention::Literal(_)));
        mentions.push(found);
    }
    let sharing = tally(mentions.iter().flat_map(|found| found.iter().collect::<HashSet<_>>()));
    let guess =
        |found: &Vec<Mention<'_>>| match found.iter().find(|mention| sharing[mention] == 1)? {
            Mention::Rule(name) => Some(words::camel(name)),
            Mention::Literal(text) => words::of_literal(text),
        };
    let wanted: Vec<Option<String>> = written
        .iter()
        .zip(&mentions)
        .map(|(name, found)| name.clone().or_else(|| guess(found)))
        .collect();

    let (all, explicit) = (tally(wanted.iter().flatten()), tally(written.iter().flatten()));
    let unique = |at: usize| {
        let rivals = if written[at].is_some() { &explicit } else { &all };
        wanted[at].clone().filter(|name| rivals[name] == 1)
    };
    number_the_rest((0..kept.len()).map(unique).collect(), kept)
}

/// Names by its index each alternative that has no name, and then each whose name that takes.
fn number_the_rest(mut names: Vec<Option<String>>, kept: &[usize]) -> Vec<String> {
    let mut holders: HashMap<String, usize> =
        names.iter().enumerate().filter_map(|(at, name)| Some((name.clone()?, at))).collect();
    let mut nameless: Vec<usize> = (0..names.len()).filter(|&at| names[at].is_none()).collect();
    while let Some(at) = nameless.pop() {
        let name = format!("Alt{}", kept[at]);
        nameless.extend(holders.remove(&name));
        names[at] = Some(name);
    }
    names.into_iter().flatten().collect()
}

fn tally<T: Eq + std::hash::Hash>(items: impl Iterator<Item = T>) -> HashMap<T, usize> {
    let mut counts = HashMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

fn collect<'a>(grammar: &'a Grammar, expr: &'a Expr, found: &mut Vec<Mention<'a>>) {
    match &expr.kind {
        ExprKind::Spacing(_) | ExprKind::And(_) | ExprKind::Not(_) => return,
        ExprKind::Call(id) => found.push(Mention::Rule(&grammar.rules[*id].item.name)),
        // A macro with parameters says less about an alternative than its arguments do.
        ExprKind::Expansion(id, _) if grammar.rules[*id].parameters.is_empty() => {
            return found.push(Mention::Rule(&grammar.rules[*id].item.name));
        }
        ExprKind::Literal(literal) => found.push(Mention::Literal(&literal.text)),
        _ => {}
    }
    expr.for_each_child(|child| collect(grammar, child, found));
}
