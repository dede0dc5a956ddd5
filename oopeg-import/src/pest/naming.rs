//! Names the forms and the tree-types. A rule keeps its name wherever OOPEG and Rust allow.

use std::collections::HashSet;

use oopeg_gen::internal::{plural, snake_case};

use super::Report;
use super::forms::{Form, Mode};
use super::trees::{Reason, Tree, Trees};
use crate::names::Names;

pub(super) struct Naming {
    pub(super) forms: Vec<String>,
    pub(super) trees: Vec<String>,
    given: Names,
    /// The names in the original.
    written: HashSet<String>,
}

impl Naming {
    pub(super) fn new(trees: &Trees, report: &mut Report) -> Self {
        let forms = trees.shapes.forms;
        let names: Vec<_> = forms.grammar.rules.iter().map(|rule| rule.name.clone()).collect();
        let written = names.iter().cloned().collect();
        let mut naming = Self { forms: names, trees: Vec::new(), given: Names::default(), written };
        naming.rules(trees, report);
        for &Form { rule, is_node, mode } in &forms.all[forms.grammar.rules.len()..] {
            let is_compound = is_node || mode == Mode::Compound;
            let name = naming.derived(rule, if is_compound { "compound" } else { "atomic" });
            naming.forms.push(name);
        }
        naming.trees = trees.all.iter().map(|tree| naming.tree(tree, trees)).collect();
        naming
    }

    /// A name that nothing else has.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let mut names = std::iter::repeat_with(|| self.given.take(wanted));
        names.find(|name| !self.written.contains(name)).expect("there is no end of names")
    }

    fn rules(&mut self, trees: &Trees, report: &mut Report) {
        let (forms, shapes) = (trees.shapes.forms, trees.shapes);
        let has_type = |id: usize| forms.all[id].is_node || shapes.bodies[id].is_one();
        let mut order: Vec<_> = forms.grammar.rules.iter().enumerate().collect();
        order.sort_by_key(|&(id, it)| {
            (it.name.starts_with('_'), !forms.all[id].is_node, !has_type(id))
        });
        for (id, rule) in order {
            let name = self.given.take(&rule.name);
            // `COMMENT` and `comment` can stand side by side, unless both are types.
            if name == rule.name || !(has_type(id) || rule.name.starts_with('_')) {
                continue;
            }
            self.forms[id] =
                if self.written.contains(&name) { self.fresh(&rule.name) } else { name };
            let why = match rule.name.starts_with('_') {
                true => "a name starts with a letter",
                false => "another rule has the same name in Rust",
            };
            let message = format!("`{}` is now `{}`: {why}", rule.name, self.forms[id]);
            report.note(&rule.name_at(), &message, None);
        }
    }

    fn tree(&mut self, Tree { owner, reason }: &Tree, trees: &Trees) -> String {
        let name = snake_case(&self.forms[*owner]);
        // A list of another type would have the same name as a field of this one.
        let is_plural = || self.forms.iter().any(|other| plural(&snake_case(other)) == name);
        match reason {
            Reason::Rule if trees.shapes.forms.all[*owner].is_node || is_plural() => {
                self.derived(*owner, "kind")
            }
            Reason::Rule => self.forms[*owner].clone(),
            Reason::Tag(tag) => self.derived(*owner, tag),
            Reason::Choice => self.derived(*owner, "item"),
        }
    }

    /// The name of a form with a word after it, in the same style.
    pub(super) fn derived(&mut self, form: usize, word: &str) -> String {
        let name = self.forms[form].trim_end_matches('_');
        let wanted = match (name.contains(char::is_uppercase), name.contains(char::is_lowercase)) {
            (true, false) => format!("{name}_{}", word.to_uppercase()),
            (true, true) if !name.contains('_') && !word.is_empty() => {
                format!("{name}{}{}", word[..1].to_uppercase(), &word[1..])
            }
            _ => format!("{name}_{word}"),
        };
        self.fresh(&wanted)
    }
}
