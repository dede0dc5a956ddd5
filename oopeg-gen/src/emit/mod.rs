//! Writes the Rust module of a grammar. Every decision has been made by earlier stages.

mod branches;
mod bytes;
mod docs;
mod layout;
mod lookaheads;
mod options;
mod paths;
mod rules;
mod steps;
mod tables;
mod types;
mod visitors;

use std::collections::{BTreeMap, HashMap};

use oopeg_templates::{self as view, Prelude};

use crate::Level;
use crate::assemble::Assembled;
use crate::diagnostic::Error;
use crate::grammar::{Grammar, RuleId};
use crate::infer::{Shapes, Type};
use crate::names::{Module, Name, Names, words};
use crate::pipeline::Checked;
use crate::plan::Plan;
use crate::plan::facts::Analysis;
pub(crate) use options::Options;

/// Generated code is not the user's to tidy, and they may use only a part of it.
const ALLOWED: &str = "dead_code, non_camel_case_types, non_contiguous_range_endpoints, \
    non_snake_case, unreachable_code, unreachable_patterns, unreachable_pub, \
    unused_assignments, unused_braces, unused_comparisons, unused_imports, unused_labels, unused_mut, unused_parens, unused_qualifications, unused_variables, \
    rustdoc::all, clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction";

pub(crate) struct Emitter<'a> {
    grammar: &'a Grammar,
    /// The grammar before its macros were expanded, for quoting.
    written: &'a Grammar,
    shapes: &'a Shapes,
    names: Names,
    options: &'a Options,
    /// `Visitor` and `VisitorMut`.
    visitors: [Name; 2],
    /// `NodeKind`.
    kinds: Name,
    /// `Hooks`, if the grammar has any.
    hooks: Option<Name>,
    /// For each tree-type: its visitor, mutable visitor, evaluator, and evaluator with an argument.
    traits: Vec<[Name; 4]>,
    preludes: HashMap<Module, Prelude>,
}

pub(crate) fn emit(
    checked: &Checked,
    (plan, analysis): &(Plan, Analysis),
    exact: &Assembled,
    options: &Options,
) -> Result<String, Error> {
    let Checked { grammar, shapes, .. } = checked;
    let (emitter, root) = (Emitter::new(checked, options), Module::new());
    let Emitter { visitors: [visitor, _], kinds, hooks, .. } = &emitter;

    let mut items: BTreeMap<Module, Vec<String>> = BTreeMap::new();
    let mut add =
        |name: &Name, code: String| items.entry(name.module.clone()).or_default().push(code);
    let (mut passages, mut builders, mut entries) = (Vec::new(), Vec::new(), Vec::new());
    let is_typed = options.is_typed();
    for tree in (0..grammar.trees.len()).filter(|_| is_typed) {
        add(emitter.name(Type::Tree(tree)), emitter.tree(tree));
        builders.push(emitter.tree_builder(tree));
    }
    let (rules, needs) = (rules::Rules::new(grammar, plan, analysis), checked.hooks_needed());
    for (id, rule) in grammar.callable() {
        if let Some(shape) = shapes.nodes[id].as_ref().filter(|_| is_typed) {
            add(emitter.name(Type::Node(id)), emitter.node(id, shape));
            builders.push(emitter.node_builder(id, shape));
        }
        if let Some(output) = shapes.yields[id].filter(|_| rule.is_entry()) {
            add(
                emitter.name(Type::Node(id)),
                emitter.entry(id, output, kinds, hooks.as_ref().filter(|_| !needs[id].is_empty())),
            );
            entries.push(view::Start {
                ty: emitter.private_path(Type::Node(id)),
                output: emitter.private_path(output),
                entry: exact.entries[&id],
                run: (!grammar.general[id]).then(|| rules.entry(id)),
            });
        }
    }
    if is_typed {
        emitter.passes(&mut add, &mut passages);
        builders.push(emitter.renumber());
    }

    let (variants, methods) = (emitter.kinds(), emitter.hook_methods());
    let kinds = view::Kinds { name: &kinds.ident, variants: &variants };
    let hooks = hooks.as_ref().map(|name| view::Hooks {
        prelude: emitter.prelude(&root),
        name: &name.ident,
        methods: &methods,
    });
    add(visitor, kinds.to_string());
    hooks.iter().for_each(|hooks| add(visitor, hooks.to_string()));
    let general = grammar.has_general_rules().then_some(&exact.cfg);
    let private = view::Private {
        kinds: &kinds,
        hooks: hooks.as_ref(),
        is_typed,
        extension: general.map(|cfg| cfg.extension),
        has_std: options.level == Level::Std,
        entries,
        items: builders,
        passages,
        rules: layout::RULES,
        tables: layout::TABLES,
    };
    let public = emitter.module(&root, &mut items);
    // The glob lets the including module declare or import names of its own freely.
    layout::finish(
        &format!(
            "#[allow(unused_imports, unreachable_pub, clippy::all, clippy::pedantic)] pub use self::_generated::*; #[allow({ALLOWED})] mod _generated {{ {public} {private} }}"
        ),
        rules.write(),
        &tables::tables(&exact.program, general).to_string(),
        options.features(general.is_some()),
    )
}

impl<'a> Emitter<'a> {
    pub(crate) fn new(checked: &'a Checked, options: &'a Options) -> Self {
        let Checked { grammar, written, shapes, .. } = checked;
        let (mut names, root) = (checked.names.clone(), Module::new());
        let visitors = ["Visitor", "VisitorMut"].map(|name| names.fresh(&root, name));
        let kinds = names.fresh(&root, "NodeKind");
        let hooks = (!grammar.hooks.is_empty()).then(|| names.fresh(&root, "Hooks"));
        let traits = (0..grammar.trees.len()).map(|tree| {
            let Name { module, ident } = names.types[&Type::Tree(tree)].clone();
            ["Visitor", "VisitorMut", "Evaluator", "EvaluatorWith"]
                .map(|role| names.fresh(&module, &format!("{}{role}", ident.trim_end_matches('_'))))
        });
        let traits = traits.collect();
        let preludes = names
            .taken
            .iter()
            .map(|(module, types)| (module.clone(), paths::prelude(module, types)))
            .collect();
        Self { grammar, written, shapes, names, options, visitors, kinds, hooks, traits, preludes }
    }

    pub(crate) fn name(&self, ty: Type) -> &Name {
        &self.names.types[&ty]
    }

    fn prelude(&self, module: &Module) -> &Prelude {
        &self.preludes[module]
    }

    fn private_path(&self, ty: Type) -> String {
        paths::path(&paths::private(), self.name(ty))
    }

    /// Adds the visitors and evaluators, and the adapters that they need.
    fn passes(&self, add: &mut impl FnMut(&Name, String), passages: &mut Vec<String>) {
        let holds = self.containment();
        let held_by = holds.reversed();
        for tree in (0..self.grammar.trees.len()).filter(|&tree| !self.grammar.is_any(tree)) {
            let name = self.name(Type::Tree(tree));
            let (visitors, passage) = self.tree_visitors(tree, &holds, &held_by);
            add(name, visitors);
            passages.extend(passage);
            add(name, self.evaluator(tree, false));
            add(name, self.evaluator(tree, true));
        }
        add(&self.visitors[0], self.grammar_visitor(false));
        add(&self.visitors[0], self.grammar_visitor(true));
    }

    fn entry(&self, id: RuleId, output: Type, kinds: &Name, hooks: Option<&Name>) -> String {
        let name = self.name(Type::Node(id));
        let gives_self = self.name(output) == name;
        let is_typed = self.options.is_typed();
        let fallback = || {
            let remark = if is_typed { ", which makes no node of its own" } else { "" };
            format!("The rule `{}`{remark}.", self.grammar.rules[id].item.name)
        };
        let entry = view::Entry {
            prelude: self.prelude(&name.module),
            name: &name.ident,
            is_typed,
            unit_docs: (!is_typed || (self.shapes.nodes[id].is_none() && !gives_self))
                .then(|| self.rule_docs(id, &fallback())),
            output: if gives_self {
                "Self".into()
            } else {
                paths::path(&name.module, self.name(output))
            },
            kinds: paths::path(&name.module, kinds),
            hooks: hooks.map(|hooks| paths::path(&name.module, hooks)),
        };
        entry.to_string()
    }

    fn kinds(&self) -> Vec<(String, String)> {
        let variant = |&(id, _): &(RuleId, u16)| {
            let (item, method) =
                (&self.grammar.rules[id].item, &self.names.methods[&Type::Node(id)]);
            (words::variant(&item.name, method), self.grammar.qualified(item))
        };
        self.shapes.tags.kinds.iter().map(variant).collect()
    }

    fn hook_methods(&self) -> Vec<view::HookMethod> {
        let method = |(hook, name): (&crate::grammar::Hook, &String)| {
            let gram = hook.reflects.and_then(|id| Some((id, self.shapes.yields[id]?)));
            let fallback = match (gram, hook.is_terminal()) {
                (Some((id, _)), _) => format!(
                    "`@reflect({})`: makes an extension of its tree, or says why there can be none.",
                    self.grammar.rules[id].item.name
                ),
                (None, true) => {
                    format!("`@{}`: says how much of the remaining input matches.", hook.item.name)
                }
                (None, false) => format!(
                    "`@{}(e)`: accepts or rejects the text that `e` matched.",
                    hook.item.name
                ),
            };
            view::HookMethod {
                docs: docs::written(&hook.item.docs, &fallback),
                name: name.clone(),
                scans: hook.is_terminal(),
                reflects: gram.map(|(_, ty)| paths::path(&Module::new(), self.name(ty))),
            }
        };
        self.grammar.hooks.iter().zip(&self.names.hooks).map(method).collect()
    }

    /// The contents of a module, with the modules inside it. Takes them out of `items`.
    fn module(&self, module: &Module, items: &mut BTreeMap<Module, Vec<String>>) -> String {
        let own = items.remove(module).unwrap_or_default();
        let mut modules = Vec::new();
        while let Some(inner) = items
            .keys()
            .next()
            .filter(|path| path.starts_with(module))
            .map(|path| path[..=module.len()].to_vec())
        {
            let (written, fallback) = &self.names.modules[&inner];
            modules.push((
                docs::written(written, fallback),
                inner[module.len()].clone(),
                self.module(&inner, items),
            ));
        }
        let is_free =
            |name: &&str| self.preludes.get(module).is_none_or(|prelude| prelude.of(name) == *name);
        view::Module {
            imports: paths::imports(self.options.is_typed()).filter(is_free).collect(),
            imports_vec: self.options.level == Level::Alloc && is_free(&"Vec"),
            items: own,
            modules,
        }
        .to_string()
    }
}
