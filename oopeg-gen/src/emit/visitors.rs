//! Fills the views of visitors and evaluators.

use oopeg_templates::{self as view, Prelude};

use super::{Emitter, paths};
use crate::grammar::TreeId;
use crate::graph::Graph;
use crate::infer::{Quantity, Type};
use crate::names::{Module, Name};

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
                let arm = |&member: &usize| {
                    Some((
                        format!("{path}::{}", self.variant(tree, member)),
                        call(Type::Node(member), self.is_boxed(member))?,
                    ))
                };
                walk.arms = self.shapes.members[tree].iter().filter_map(arm).collect();
                walk.has_others = walk.arms.len() < self.shapes.members[tree].len();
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
    pub(super) fn grammar_visitor(&self, name: &Name, mutable: bool) -> String {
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
        Graph(fields.chain(self.shapes.members.iter().cloned()).collect())
    }

    /// The traits of a tree-type. The functions that take its visitors through other types go to `passages`.
    pub(super) fn tree_traits(
        &self,
        tree: TreeId,
        holds: &Graph,
        held_by: &Graph,
        passages: &mut Vec<String>,
    ) -> String {
        let (rules, methods, name) =
            (self.grammar.rules.len(), &self.names.tree_methods[tree], self.name(Type::Tree(tree)));
        let (prelude, members) = (self.prelude(&name.module), &self.shapes.members[tree]);
        let (below, above) =
            (holds.reachable(members.iter().copied()), held_by.reachable(members.iter().copied()));
        let is_passed = |ty: Type| {
            below[ty.index(rules)] && above[ty.index(rules)] && !methods.contains_key(&ty)
        };
        let own =
            || std::iter::once(Type::Tree(tree)).chain(members.iter().map(|&id| Type::Node(id)));

        let mut code = String::new();
        for (visitor, mutable) in self.traits[tree].iter().zip([false, true]) {
            let passage = |ty: Type| {
                format!(
                    "{}__through_{}{}",
                    self.names.methods[&Type::Tree(tree)],
                    self.names.methods[&ty],
                    if mutable { "__mut" } else { "" }
                )
            };
            let call = |ty: Type, receiver: &str, module: &str| match methods.get(&ty) {
                Some(method) => Some(format!("{receiver}.visit_{method}{}(", suffix(mutable))),
                None => is_passed(ty).then(|| format!("{module}{}({receiver}, ", passage(ty))),
            };
            let private = format!("{}_parser::", prelude.root);
            let site = Site {
                module: &name.module,
                prelude,
                mutable,
                call: &|ty| call(ty, "self", &private),
            };
            let visits = own().map(|ty| self.visit(ty, methods[&ty].clone(), &site)).collect();
            code += &view::Visitor {
                prelude,
                name: &visitor.ident,
                tree: Some(&name.ident),
                mutable,
                visits,
            }
            .to_string();

            let site = Site {
                module: &paths::private(),
                prelude: &Prelude::default(),
                mutable,
                call: &|ty| call(ty, "visitor", ""),
            };
            passages.extend(self.types().filter(|&ty| is_passed(ty)).map(|ty| {
                view::Passage {
                    visitor: paths::path(site.module, visitor),
                    mutable,
                    visit: self.visit(ty, passage(ty), &site),
                }
                .to_string()
            }));
        }
        let member = |ty| view::Member {
            method: methods[&ty].clone(),
            ty: paths::path(&name.module, self.name(ty)),
        };
        let members: Vec<view::Member> = own().skip(1).map(member).collect();
        for (evaluator, with_argument) in self.traits[tree][2..].iter().zip([false, true]) {
            code += &view::Evaluator {
                prelude,
                name: &evaluator.ident,
                tree: &name.ident,
                with_argument,
                members: &members,
            }
            .to_string();
        }
        code
    }

    pub(super) fn renumber(&self, visitor: &Name) -> String {
        let member = |ty| view::Member {
            method: self.names.methods[&ty].clone(),
            ty: self.private_path(ty),
        };
        let of = |structs: bool| {
            self.types().filter(|ty| matches!(ty, Type::Node(_)) == structs).map(member).collect()
        };
        view::Renumber {
            visitor: paths::path(&paths::private(), visitor),
            structs: of(true),
            enums: of(false),
        }
        .to_string()
    }
}
