//! Fills the views of visitors and evaluators.

use oopeg_templates::{self as view, Prelude};

use super::{Emitter, paths};
use crate::grammar::{RuleId, TreeId};
use crate::graph::Graph;
use crate::infer::{Quantity, Type};
use crate::names::Module;

/// Where a walk is written, and how it visits a child of each type, if at all.
struct Site<'a> {
    module: &'a Module,
    prelude: &'a Prelude,
    mutable: bool,
    call: &'a dyn Fn(Type) -> Option<String>,
}

fn suffix(mutable: bool) -> &'static str {
    if mutable { "_mut" } else { "" }
}

impl Emitter<'_> {
    /// Every struct and enum.
    fn types(&self) -> impl Iterator<Item = Type> {
        self.shapes
            .structs()
            .map(|(id, _)| Type::Node(id))
            .chain((0..self.grammar.trees.len()).map(Type::Tree))
    }

    fn visit(&self, ty: Type, method: String, site: &Site<'_>) -> view::Visit {
        let path = paths::path(site.module, self.name(ty));
        let call = |ty, guarded| Some(view::Call { start: (site.call)(ty)?, guarded });
        let mut walk = view::Walk {
            outcome: site.prelude.of("R").into(),
            some: site.prelude.of("Some").into(),
            groups: Vec::new(),
            arms: Vec::new(),
            has_others: false,
        };
        match ty {
            Type::Tree(tree) => {
                let variants = self.variants(tree);
                let arm = |(name, ty, is_boxed): &(String, Type, bool)| {
                    Some((format!("{path}::{name}"), call(*ty, *is_boxed)?))
                };
                walk.arms = variants.iter().filter_map(arm).collect();
                walk.has_others = walk.arms.len() < variants.len();
            }
            Type::Node(id) => {
                let mut last_group = None;
                for (field, name) in self.shapes.nodes[id]
                    .iter()
                    .flat_map(|shape| &shape.fields)
                    .zip(&self.names.fields[&id])
                {
                    let Some(call) = call(field.ty, field.boxed) else { continue };
                    if last_group.replace(field.group) != Some(field.group) {
                        walk.groups.push(Vec::new());
                    }
                    let visited = view::VisitedField {
                        borrow: format!("&{} node.{name}", if site.mutable { "mut" } else { "" }),
                        name: name.clone(),
                        is_optional: field.quantity == Quantity::Optional,
                        is_list: matches!(field.quantity, Quantity::Array(_) | Quantity::Many),
                        call,
                    };
                    walk.groups
                        .last_mut()
                        .into_iter()
                        .zip([visited])
                        .for_each(|(group, visited)| group.push(visited));
                }
            }
        }
        view::Visit { method, ty: path, walk }
    }

    /// `Visitor` or `VisitorMut`.
    pub(super) fn grammar_visitor(&self, mutable: bool) -> String {
        let name = &self.visitors[usize::from(mutable)];
        let call = |ty| Some(format!("self.visit_{}{}(", self.names.methods[&ty], suffix(mutable)));
        let site = Site {
            module: &name.module,
            prelude: self.prelude(&name.module),
            mutable,
            call: &call,
        };
        let visits =
            self.types().map(|ty| self.visit(ty, self.names.methods[&ty].clone(), &site)).collect();
        view::Visitor { prelude: site.prelude, name: &name.ident, tree: None, mutable, visits }
            .to_string()
    }

    /// Which types each type holds, by `Type::index`.
    pub(super) fn containment(&self) -> Graph {
        let rules = self.grammar.rules.len();
        let fields = self.shapes.nodes.iter().map(|shape| {
            shape
                .iter()
                .flat_map(|shape| &shape.fields)
                .map(|field| field.ty.index(rules))
                .collect()
        });
        let variants = (0..self.grammar.trees.len())
            .map(|tree| self.variants(tree).iter().map(|(_, ty, _)| ty.index(rules)).collect());
        Graph(fields.chain(variants).collect())
    }

    /// The visitors of a tree-type, and the adapter that takes them through other types if they need one.
    pub(super) fn tree_visitors(
        &self,
        tree: TreeId,
        holds: &Graph,
        held_by: &Graph,
    ) -> (String, Option<String>) {
        let (rules, methods, name) =
            (self.grammar.rules.len(), &self.names.tree_methods[tree], self.name(Type::Tree(tree)));
        let (prelude, members) = (self.prelude(&name.module), &self.shapes.members[tree]);
        let (below, above) =
            (holds.reachable(members.iter().copied()), held_by.reachable(members.iter().copied()));
        let is_passed = |ty: Type| {
            below[ty.index(rules)] && above[ty.index(rules)] && !methods.contains_key(&ty)
        };
        let adapter = format!("{}_parser::{}", prelude.root, self.passage_name(tree));

        let mut code = String::new();
        for mutable in [false, true] {
            let walker = paths::path(&name.module, &self.visitors[usize::from(mutable)]);
            let call = |ty: Type| match methods.get(&ty) {
                Some(method) => Some(format!("self.visit_{method}{}(", suffix(mutable))),
                None => is_passed(ty).then(|| {
                    let method = &self.names.methods[&ty];
                    format!("{walker}::visit_{method}{}(&mut {adapter}(self), ", suffix(mutable))
                }),
            };
            let site = Site { module: &name.module, prelude, mutable, call: &call };
            let own =
                std::iter::once(Type::Tree(tree)).chain(members.iter().map(|&id| Type::Node(id)));
            code += &view::Visitor {
                prelude,
                name: &self.traits[tree][usize::from(mutable)].ident,
                tree: Some(&name.ident),
                mutable,
                visits: own.map(|ty| self.visit(ty, methods[&ty].clone(), &site)).collect(),
            }
            .to_string();
        }
        (code, self.passage(tree, holds, &is_passed))
    }

    fn passage_name(&self, tree: TreeId) -> String {
        let ident = |tree| &self.name(Type::Tree(tree)).ident;
        // No name from a grammar has two underscores in a row.
        match (0..tree).any(|earlier| ident(earlier) == ident(tree)) {
            true => format!("Through{}__{tree}", ident(tree)),
            false => format!("Through{}", ident(tree)),
        }
    }

    /// The grammar's own walks lead through the types that are passed, up to any other type.
    fn passage(
        &self,
        tree: TreeId,
        holds: &Graph,
        is_passed: &dyn Fn(Type) -> bool,
    ) -> Option<String> {
        let (rules, methods) = (self.grammar.rules.len(), &self.names.tree_methods[tree]);
        let mut is_met = vec![false; holds.0.len()];
        for ty in self.types().filter(|&ty| is_passed(ty)) {
            holds.0[ty.index(rules)].iter().for_each(|&held| is_met[held] = true);
        }
        let exits: Vec<_> = self
            .types()
            .filter(|&ty| is_met[ty.index(rules)] && !is_passed(ty))
            .filter(|ty| methods.contains_key(ty) || !holds.0[ty.index(rules)].is_empty())
            .map(|ty| (self.private_member(ty), methods.get(&ty).map(String::as_str)))
            .collect();
        let side = |mutable: bool| view::Side {
            visitor: paths::path(&paths::private(), &self.traits[tree][usize::from(mutable)]),
            walker: paths::path(&paths::private(), &self.visitors[usize::from(mutable)]),
            mutable,
        };
        (!exits.is_empty()).then(|| {
            let (name, sides) = (&self.passage_name(tree), vec![side(false), side(true)]);
            view::Passage { name, tree: &self.name(Type::Tree(tree)).ident, sides, exits }
                .to_string()
        })
    }

    /// An evaluator of a tree-type.
    pub(super) fn evaluator(&self, tree: TreeId, with_argument: bool) -> String {
        let name = self.name(Type::Tree(tree));
        let member = |&id: &RuleId| view::Member {
            method: self.names.tree_methods[tree][&Type::Node(id)].clone(),
            ty: paths::path(&name.module, self.name(Type::Node(id))),
        };
        view::Evaluator {
            prelude: self.prelude(&name.module),
            name: &self.traits[tree][2 + usize::from(with_argument)].ident,
            tree: &name.ident,
            with_argument,
            members: &self.shapes.members[tree].iter().map(member).collect::<Vec<_>>(),
        }
        .to_string()
    }

    fn private_member(&self, ty: Type) -> view::Member {
        view::Member { method: self.names.methods[&ty].clone(), ty: self.private_path(ty) }
    }

    pub(super) fn renumber(&self) -> String {
        let member = |ty| self.private_member(ty);
        let of = |structs: bool| {
            self.types().filter(|ty| matches!(ty, Type::Node(_)) == structs).map(member).collect()
        };
        view::Renumber {
            visitor: paths::path(&paths::private(), &self.visitors[1]),
            structs: of(true),
            enums: of(false),
        }
        .to_string()
    }
}
