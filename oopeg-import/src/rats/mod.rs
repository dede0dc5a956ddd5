//! Imports a Rats! grammar, with all its modules, as one file.
//!
//! [`load`] and [`link`] build the grammar that Rats! would see. A [`Plan`] is made for the whole
//! of it, and [`namespaces`] then writes it out in its original parts.

mod check;
mod facts;
mod families;
mod hooks;
mod java;
mod labels;
mod link;
mod load;
mod matches;
mod namespaces;
mod naming;
mod proof;
mod read;
mod rules;
mod shapes;
mod syntax;
mod terms;

mod parser {
    oopeg_runtime::include_grammar!("rats");
}

use std::path::{Path, PathBuf};

use crate::layout::lay_out;
use crate::model::{Expr, Item};
use crate::problems::{FileId, Problems};
use facts::Facts;
use link::Grammar;
use matches::Matches;
use namespaces::Namespaces;
use naming::Naming;
use shapes::{Shape, Shapes};
use syntax::{Term, walk};

/// All that is decided before anything is written.
struct Plan<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    shapes: &'a Shapes<'a>,
    matches: &'a Matches,
    naming: &'a Naming,
    has_labels: bool,
}

/// Translates the top module, which was read from `path`.
pub(crate) fn import(
    file: FileId,
    path: &Path,
    search_path: &[PathBuf],
    problems: &mut Problems,
) -> Option<Vec<Item>> {
    let instances = load::load(file, path, search_path, problems)?;
    let grammar = &link::link(&instances, problems)?;
    let facts = &Facts::of(grammar);
    check::check(grammar, facts, problems);
    if problems.has_errors() {
        return None;
    }
    let (shapes, matches) = (&Shapes::of(grammar, facts), &Matches::of(grammar, facts));
    let naming = &Naming::of(grammar, shapes, matches);
    let plan = Plan { grammar, facts, shapes, matches, naming, has_labels: true };
    note_differences(&plan, problems);
    let items = write(&plan, problems);
    if oopeg_gen::internal::check_str(&lay_out(&items).text).is_ok() {
        return Some(items);
    }
    // A label can collide with the name of another field, and the language needs none.
    let items = write(&Plan { has_labels: false, ..plan }, problems);
    if oopeg_gen::internal::check_str(&lay_out(&items).text).is_ok() {
        problems.note(None, "bindings do not become labels, as some would collide".into(), None);
    }
    Some(items)
}

fn write(plan: &Plan, problems: &mut Problems) -> Vec<Item> {
    let mut items = Vec::from_iter(start(plan));
    items.push(Item::Blank);
    items.extend(plan.naming.trees.iter().map(|it| Item::Line(format!("tree {};", it.1))));
    let mut namespaces = Namespaces::new(plan);
    for space in 0..plan.grammar.spaces.len() {
        items.push(Item::Blank);
        items.extend(namespaces.space(space));
    }
    items.push(Item::Blank);
    items.extend(namespaces.hooks.declarations(plan.grammar));
    namespaces.hooks.report(problems);
    for (at, message) in namespaces.notes {
        problems.note(Some(at), message.into(), None);
    }
    items
}

/// `Start`, for the first public production.
fn start(Plan { grammar, naming, shapes, .. }: &Plan) -> Option<Item> {
    let id = grammar.entries().next()?;
    let is_node = shapes.shapes[id] != Shape::PassThrough;
    let name = naming.twins.get(&id).unwrap_or(&naming.rules[id]);
    let head = if is_node { "Start =" } else { "Start <-" };
    let body = Expr::atom(format!("{}.{name}", naming.spaces[0]));
    Some(rules::rule(head.into(), body, grammar.rules[id].name.at))
}

/// Tells of the ways in which the two tools read the same grammar differently.
fn note_differences(Plan { grammar, naming, .. }: &Plan, problems: &mut Problems) {
    let at_end = Term::Not(Term::Any.into());
    let ends_input = facts::fixed_point(grammar, false, |id, table| {
        grammar.rules[id].alternatives.iter().all(|it| {
            let last = it
                .terms
                .iter()
                .rfind(|it| !matches!(it, Term::Code(syntax::Role::Action, _) | Term::Marker(_)));
            last.is_some_and(|it| {
                *it == at_end || matches!(it.unbound(), Term::Rule(id) if table[*id])
            })
        })
    });
    if let Some(id) = grammar.entries().next().filter(|&id| !ends_input[id]) {
        let message =
            "Rats! lets this production match a prefix, but `parse` needs the whole input";
        let help = "`parse_prefix` does as Rats! does";
        problems.note(Some(grammar.rules[id].name.at), message.into(), Some(help.into()));
    }
    let is_wide = |term: &&Term| match term {
        Term::Class(ranges) => ranges.iter().any(|it| it.1 == char::MAX),
        _ => matches!(term, Term::Any | Term::Category(_)),
    };
    let takes_wide = |it: &&link::Rule| walk(it.terms(), |it| *it != at_end).iter().any(is_wide);
    if let Some(rule) = grammar.rules.iter().find(takes_wide) {
        let message = "a character beyond U+FFFF is one character to OOPEG, and two to Rats!";
        problems.note(Some(rule.name.at), message.into(), None);
    }
    for (rule, name) in grammar.rules.iter().zip(&naming.rules) {
        if rule.name.text != *name {
            let message = format!("renamed to `{name}`, to keep it apart from another in Rust");
            problems.note(Some(rule.name.at), message, None);
        }
    }
}
