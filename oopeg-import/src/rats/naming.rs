//! The names of namespaces, rules, macros and tree-types in the translation.

use std::collections::HashMap;

use oopeg_gen::internal::{camel_case, snake_case};

use super::link::{Grammar, SpaceId};
use super::matches::Matches;
use super::shapes::{Shape, Shapes};
use super::syntax::RuleId;
use crate::names::Names;

pub(super) struct Naming {
    pub(super) spaces: Vec<String>,
    pub(super) rules: Vec<String>,
    pub(super) twins: HashMap<RuleId, String>,
    pub(super) macros: HashMap<RuleId, String>,
    /// The tree-type of each family that has one, in order.
    pub(super) trees: Vec<(RuleId, String)>,
    /// For each space, the names of all its rules and macros.
    pub(super) members: Vec<Vec<String>>,
}

impl Naming {
    pub(super) fn of(grammar: &Grammar, shapes: &Shapes, matches: &Matches) -> Self {
        let mut namespaces = Names::default();
        let spaces = (0..grammar.spaces.len()).map(|it| namespaces.take(&space_name(it, grammar)));
        let spaces: Vec<_> = spaces.collect();
        let mut taken: Vec<_> = spaces.iter().map(|_| Names::default()).collect();
        let mut members = vec![Vec::new(); spaces.len()];
        let mut take = |id: RuleId, suffix: &str| {
            let rule = &grammar.rules[id];
            let name = taken[rule.space].take(&format!("{}{suffix}", rule.name.text));
            members[rule.space].push(name.clone());
            name
        };
        let rules: Vec<_> = grammar.ids().map(|id| take(id, "")).collect();
        let twinned = grammar.ids().filter(|&id| shapes.shapes[id] == Shape::Twinned);
        let twins = twinned.map(|id| (id, take(id, "Token"))).collect();
        let mut macros = HashMap::new();
        for &id in matches.macros.keys() {
            let members = &mut members[grammar.rules[id].space];
            let name = free(&snake_case(&rules[id]).to_uppercase(), |it| members.contains(it));
            members.push(name.clone());
            macros.insert(id, name);
        }
        let trees = trees(grammar, shapes, &rules);
        Self { spaces, rules, twins, macros, trees, members }
    }

    pub(super) fn tree(&self, family: RuleId) -> Option<&str> {
        self.trees.iter().find(|it| it.0 == family).map(|it| &*it.1)
    }
}

/// The name itself, or else with the lowest number that is not taken.
pub(super) fn free(name: &str, is_taken: impl Fn(&String) -> bool) -> String {
    let numbered = (2_usize..).map(|number| format!("{name}{number}"));
    let mut candidates = std::iter::once(name.to_owned()).chain(numbered);
    candidates.find(|it| !is_taken(it)).expect("there is no end of numbers")
}

pub(super) fn last_part(qualified: &str) -> &str {
    qualified.rsplit('.').next().unwrap_or(qualified)
}

/// The last part of a module's name, with the part before it where two are alike.
fn space_name(space: SpaceId, grammar: &Grammar) -> String {
    let name = &grammar.spaces[space].name;
    let alike = grammar.spaces.iter().filter(|it| last_part(&it.name) == last_part(name)).count();
    match name.rsplit_once('.') {
        Some((qualifier, last)) if alike > 1 => camel_case(last_part(qualifier)) + last,
        _ => last_part(name).into(),
    }
}

fn trees(grammar: &Grammar, shapes: &Shapes, rules: &[String]) -> Vec<(RuleId, String)> {
    let mut taken = Names::default();
    for reserved in ["Start", "Hooks", "Visitor"] {
        taken.take(reserved);
    }
    let mut trees = Vec::new();
    for family in grammar.ids().filter(|&id| shapes.families.of(id) == id) {
        let members: Vec<_> =
            grammar.ids().filter(|&id| shapes.families.of(id) == family).collect();
        let culls = members.iter().any(|&id| shapes.shapes[id] == Shape::Cullable);
        if culls || members.iter().map(|&id| shapes.kinds(id)).sum::<usize>() > 1 {
            let head = members.iter().find_map(|&id| shapes.families.heads[id]);
            let open = members.iter().copied().find(|&id| shapes.shapes[id] != Shape::Node);
            let names: Vec<_> = members.iter().map(|&id| &*rules[id]).collect();
            let named = |id: RuleId| camel_case(&rules[id]);
            let name = head.map(named).or_else(|| common_ending(&names));
            let name = name.unwrap_or_else(|| named(open.unwrap_or(family)));
            let is_node = |id: RuleId| shapes.shapes[id] != Shape::PassThrough && named(id) == name;
            let suffix = if grammar.ids().any(is_node) { "Node" } else { "" };
            trees.push((family, taken.take(&format!("{name}{suffix}"))));
        }
    }
    trees
}

/// The word in which most of the names end.
fn common_ending(names: &[&str]) -> Option<String> {
    let ending = |name: &&str| camel_case(snake_case(name).rsplit('_').next().unwrap_or(name));
    let mut endings: Vec<_> = names.iter().map(ending).collect();
    endings.sort();
    let longest = endings.chunk_by(|a, b| a == b).max_by_key(|run| run.len())?;
    (longest.len() > 1 && longest.len() * 2 >= names.len()).then(|| longest[0].clone())
}
