//! Chooses the labels: those for tags, and those that keep a field exact and its name its own.

use std::collections::{BTreeSet, HashMap};

use oopeg_gen::internal::{plural, snake_case};

use super::forms::FormId;
use super::naming::Naming;
use super::trees::Trees;

pub(super) struct Fields<'a> {
    pub(super) trees: &'a Trees<'a>,
    /// For each form, what a field of its type is called.
    names: Vec<String>,
    /// The labels of forms that have the plural of a sibling's name.
    apart: HashMap<FormId, String>,
    /// The labels of tags, by their snake case.
    tags: HashMap<String, String>,
}

impl<'a> Fields<'a> {
    pub(super) fn new(trees: &'a Trees<'a>, naming: &mut Naming) -> Self {
        let shapes = trees.shapes;
        let names = shapes.forms.all.iter().map(|form| snake_case(&naming.forms[form.rule]));
        let mut fields =
            Self { trees, names: names.collect(), apart: HashMap::new(), tags: HashMap::new() };
        for shape in &shapes.bodies {
            let own = shape.plain.keys().map(|&form| fields.names[form].clone());
            let enums = shape.plain.keys().filter_map(|&form| trees.of[form]);
            let singulars: BTreeSet<_> =
                own.chain(enums.map(|it| snake_case(&naming.trees[it]))).collect();
            let plurals: BTreeSet<_> = singulars.iter().map(|name| plural(name)).collect();
            for &form in shape.plain.keys().filter(|&&form| plurals.contains(&fields.names[form])) {
                let label = || naming.fresh(&format!("{}_node", fields.names[form]));
                fields.apart.entry(form).or_insert_with(label);
            }
            for tag in shape.tagged.keys() {
                let is_name = tag.starts_with(|c: char| c.is_ascii_alphabetic());
                if !is_name || singulars.contains(tag) || plurals.contains(tag) {
                    fields
                        .tags
                        .entry(tag.clone())
                        .or_insert_with(|| naming.fresh(&format!("{tag}_tag")));
                }
            }
        }
        fields
    }

    pub(super) fn tag(&self, tag: &str) -> String {
        let tag = snake_case(tag);
        self.tags.get(&tag).cloned().unwrap_or(tag)
    }

    /// The label for a child. Without one, a member of a tree-type would have the enum's type.
    pub(super) fn child(&self, owner: FormId, child: FormId) -> Option<String> {
        let exact = || match self.trees.shapes.bodies[owner].has_many(child) {
            true => plural(&self.names[child]),
            false => self.names[child].clone(),
        };
        self.apart.get(&child).cloned().or_else(|| self.trees.of[child].map(|_| exact()))
    }
}
