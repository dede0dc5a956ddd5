//! Fills the views of the structs and enums, and of how they are built.

use std::collections::HashMap;
use std::ops::Range;

use oopeg_templates as view;

use super::{Emitter, docs, paths};
use crate::grammar::{ExprKind, RuleId, RuleKind, TreeId};
use crate::infer::{Field, Key, Quantity, Shape, Tags, Type};
use crate::names::{Name, words};
use crate::print::{self, Binding, Plain};

/// Derives that a struct implements field by field instead, to ignore `span` and `id` as `==` does.
const BY_HAND: [&str; 4] = ["PartialEq", "Hash", "PartialOrd", "Ord"];

impl Emitter<'_> {
    fn derives(&self, name: &str) -> bool {
        self.options.derives.iter().any(|derive| last_segment(derive) == name)
    }

    /// The attributes of a type that derives `own`, and implements `by_hand` another way.
    fn attributes(&self, own: &[&str], by_hand: &[&str]) -> String {
        let ordered = self.derives("PartialOrd") || self.derives("Ord");
        let order = ["PartialOrd", "Ord"].into_iter().filter(|_| ordered);
        let serde = ["_rt::serde::Serialize", "_rt::serde::Deserialize"]
            .into_iter()
            .filter(|_| self.options.serde);
        let mut derives: Vec<&str> = Vec::new();
        for derive in own
            .iter()
            .copied()
            .chain(order)
            .chain(serde)
            .chain(self.options.derives.iter().map(|it| &**it))
        {
            if !derives
                .iter()
                .chain(by_hand)
                .any(|other| last_segment(other) == last_segment(derive))
            {
                derives.push(derive);
            }
        }
        let serde = if self.options.serde {
            "#[serde(crate = \"::oopeg_runtime::__private::serde\")]"
        } else {
            ""
        };
        format!(
            "#[derive({})] {serde} {}",
            derives.join(", "),
            self.options.attributes.join("\n") + "\n"
        )
    }

    /// A rule's doc comment, and the rule itself.
    pub(super) fn rule_docs(&self, id: RuleId, fallback: &str) -> String {
        let Some(rule) = self.written.rules.get(id) else {
            return docs::written(&self.grammar.rules[id].item.docs, fallback);
        };
        let tree = rule.tree().map_or("", |tree| &self.written.trees[tree].name);
        let arrow = match rule.kind {
            RuleKind::Node { tree: None, .. } => "<-".into(),
            RuleKind::Node { cullable, .. } => {
                format!("{}: {tree} <-", if cullable { "?" } else { "" })
            }
            _ => "=".into(),
        };
        let body = print::expr(&rule.body, Binding::Choice, &mut Plain(self.written));
        docs::written(&rule.item.docs, fallback)
            + &docs::quotation(&format!("{} {arrow} {body};", rule.item.name))
    }

    pub(crate) fn node(&self, id: RuleId, shape: &Shape) -> String {
        let (name, rule) = (self.name(Type::Node(id)), &self.grammar.rules[id]);
        let prelude = self.prelude(&name.module);
        let own = |name: &str, docs: &str, ty: String| view::Field {
            docs: docs::line(docs),
            name: name.into(),
            ty,
        };
        let choice =
            self.names.choices.get(&id).map(|(choice, _)| match shape.choice_is_optional {
                true => own(
                    "choice",
                    "Which alternative matched, if any.",
                    format!("{}<{}>", prelude.of("Option"), choice.ident),
                ),
                false => own("choice", "Which alternative matched.", choice.ident.clone()),
            });
        let text = self.shapes.is_leaf(id).then(|| {
            own(
                "text",
                "The text that this node matched, without outer spacing.",
                prelude.of("Text").into(),
            )
        });
        let text = text.or_else(|| {
            let docs = "The name of its production, or of the rule that `@reflect` went on with.";
            self.grammar.is_extension(id).then(|| own("name", docs, prelude.of("Text").into()))
        });
        let children = shape
            .fields
            .iter()
            .zip(&self.names.fields[&id])
            .map(|(field, ident)| self.field(name, field, ident));
        let docs = self.rule_docs(id, &format!("A node made by the rule `{}`.", rule.item.name));
        let node = view::Node {
            prelude,
            header: docs + &self.attributes(&["Clone", "Debug", "Eq"], &BY_HAND),
            name: &name.ident,
            fields: choice.into_iter().chain(text).chain(children).collect(),
            hash: self.derives("Hash"),
            ord: self.derives("PartialOrd") || self.derives("Ord"),
        };
        node.to_string() + &self.choice(id, shape).unwrap_or_default()
    }

    pub(crate) fn field(&self, owner: &Name, field: &Field, ident: &str) -> view::Field {
        let prelude = self.prelude(&owner.module);
        let path = paths::path(&owner.module, self.name(field.ty));
        let item = if field.boxed { format!("{}<{path}>", prelude.of("Boxed")) } else { path };
        let label = if let Key::Label(label) = field.key {
            format!(" labelled `{}`", self.shapes.labels[label].text)
        } else {
            String::new()
        };
        let what = &field.ty.item(self.grammar).name;
        let (ty, docs) = match field.quantity {
            Quantity::One => (item, format!("The `{what}`{label}.")),
            Quantity::Optional => (
                format!("{}<{item}>", prelude.of("Option")),
                format!("The `{what}`{label}, if there is one."),
            ),
            Quantity::Array(count) => (
                format!("[{item}; {count}]"),
                format!("The {count} `{what}` nodes{label}, in source order."),
            ),
            Quantity::Many => (
                format!("{}<{item}>", prelude.of("Vec")),
                format!("The `{what}` nodes{label}, in source order."),
            ),
        };
        view::Field { docs: docs::line(&docs), name: ident.into(), ty }
    }

    fn choice(&self, id: RuleId, shape: &Shape) -> Option<String> {
        let (name, variants) = self.names.choices.get(&id)?;
        let recorded = self.grammar.rules[id].body.recorded_choice()?;
        let text = |index: usize| match &recorded.kind {
            ExprKind::Choice(alternatives) => {
                print::expr(&alternatives[index].expr, Binding::Choice, &mut Plain(self.grammar))
            }
            ExprKind::List(literals) => print::literal(&literals[index]),
            _ => String::new(),
        };
        let docs =
            docs::line(&format!("The alternatives of [`{}`].", self.name(Type::Node(id)).ident));
        let choice = view::Choice {
            header: docs
                + &self.attributes(&["Clone", "Copy", "Debug", "PartialEq", "Eq", "Hash"], &[]),
            name: &name.ident,
            variants: variants
                .iter()
                .zip(&shape.variants)
                .map(|(name, &index)| (docs::alternative(&text(index)), &**name, index))
                .collect(),
        };
        Some(choice.to_string())
    }

    /// The variants of an enum: each one's name and type, and whether it is boxed.
    pub(super) fn variants(&self, tree: TreeId) -> Vec<(String, Type, bool)> {
        let name = |ty: Type, methods: &HashMap<Type, String>| {
            words::variant(&ty.item(self.grammar).name, &methods[&ty])
        };
        let member = |&id: &RuleId| {
            let is_boxed = self.shapes.nodes[id].as_ref().is_some_and(|shape| shape.boxed);
            (name(Type::Node(id), &self.names.tree_methods[tree]), Type::Node(id), is_boxed)
        };
        if !self.grammar.is_any(tree) {
            return self.shapes.members[tree].iter().map(member).collect();
        }
        let trees = (0..tree).filter(|&tree| !self.shapes.members[tree].is_empty()).map(Type::Tree);
        let plain =
            self.shapes.structs().filter(|&(id, _)| self.grammar.rules[id].tree().is_none());
        let types = trees.chain(plain.map(|(id, _)| Type::Node(id)));
        types.map(|ty| (name(ty, &self.names.methods), ty, matches!(ty, Type::Node(_)))).collect()
    }

    pub(crate) fn tree(&self, tree: TreeId) -> String {
        let (name, item, methods) = (
            self.name(Type::Tree(tree)),
            &self.grammar.trees[tree],
            &self.names.tree_methods[tree],
        );
        let variant = |(variant, ty, boxed): (String, Type, bool)| {
            let node = paths::path(&name.module, self.name(ty));
            view::Variant {
                docs: docs::line(&format!("See [`{node}`].")),
                name: variant,
                node,
                boxed,
            }
        };
        let variants: &Vec<_> = &self.variants(tree).into_iter().map(variant).collect();
        let docs = docs::written(&item.docs, &format!("A node of the tree-type `{}`.", item.name));
        let header = docs + &self.attributes(&["Clone", "Debug", "PartialEq", "Eq"], &[]);
        let prelude = self.prelude(&name.module);
        if self.grammar.is_any(tree) {
            return view::Any { prelude, header, name: &name.ident, variants }.to_string();
        }
        let view = view::Tree {
            prelude,
            header,
            name: &name.ident,
            variants,
            method: &methods[&Type::Tree(tree)],
            traits: self.traits[tree].each_ref().map(|name| &*name.ident),
            methods: self.shapes.members[tree]
                .iter()
                .map(|&member| &*methods[&Type::Node(member)])
                .collect(),
        };
        view.to_string()
    }

    pub(super) fn tree_builder(&self, tree: TreeId) -> String {
        // The last variant takes whatever tags are left, as `Extension` has several.
        let variant = |(name, ty, _): (String, Type, bool)| match ty {
            Type::Node(id) => (name, pattern(&self.shapes.tags.rules[id])),
            Type::Tree(id) => (name, pattern(&self.shapes.tags.trees[id])),
        };
        let (ty, tags) =
            (self.private_path(Type::Tree(tree)), format!("{:?}", self.shapes.tags.trees[tree]));
        view::Builder {
            ty,
            tags,
            has_children: false,
            fields: None,
            variants: self.variants(tree).into_iter().map(variant).collect(),
        }
        .to_string()
    }

    pub(super) fn node_builder(&self, id: RuleId, shape: &Shape) -> String {
        let tags = &self.shapes.tags.rules[id];
        let choice = self.names.choices.get(&id).map(|(choice, variants)| {
            let path = paths::path(&paths::private(), choice);
            let value = |variant| {
                if shape.choice_is_optional {
                    format!("Some({path}::{variant})")
                } else {
                    format!("{path}::{variant}")
                }
            };
            let mut arms: Vec<(usize, String)> = shape
                .variants
                .iter()
                .map(|index| usize::from(tags.start) + 1 + index)
                .zip(variants.iter().map(value))
                .collect();
            let last = if shape.choice_is_optional { None } else { arms.pop() };
            let arms: String =
                arms.iter().map(|(tag, value)| format!("{tag} => {value},")).collect();
            (
                "choice".into(),
                format!(
                    "match node.tag() {{ {arms} _ => {} }}",
                    last.map_or("None".into(), |(_, value)| value)
                ),
            )
        });
        let text = self.shapes.is_leaf(id).then(|| ("text".into(), "node.text()".into()));
        let text = text.or_else(|| {
            self.grammar.is_extension(id).then(|| ("name".into(), "node.name()".into()))
        });
        // Children are taken from the end. Past fields that may alternate, each has to search.
        let mut is_mixed = false;
        let fields = shape.fields.iter().zip(&self.names.fields[&id]).enumerate().rev();
        let children = fields.map(|(at, (field, name))| {
            is_mixed |= at > 0 && shape.fields[at - 1].group == field.group;
            let selector = match field.key {
                _ if at == 0 && !is_mixed => "ANY".into(),
                Key::Label(label) => Tags::label(label).to_string(),
                Key::Type(_) => "UNLABELLED".into(),
            };
            let from = if is_mixed { "rest.mixed()" } else { "rest" };
            let value = match field.quantity {
                Quantity::One => {
                    format!(
                        "Build::build({from}.one::<{}>({selector}))",
                        self.private_path(field.ty)
                    )
                }
                Quantity::Optional => format!("{from}.optional({selector})"),
                Quantity::Array(_) => format!("{from}.array({selector})"),
                Quantity::Many => format!("{from}.many({selector})"),
            };
            (name.clone(), value)
        });
        let fields = Some(children.chain(choice).chain(text).collect());
        view::Builder {
            ty: self.private_path(Type::Node(id)),
            tags: format!("{tags:?}"),
            has_children: !shape.fields.is_empty(),
            fields,
            variants: Vec::new(),
        }
        .to_string()
    }
}

/// A pattern for some tags. rustc makes one jump of single numbers, but tests each range in turn.
fn pattern(tags: &Range<u16>) -> String {
    match tags.len() {
        1..=32 => tags.clone().map(|tag| tag.to_string()).collect::<Vec<_>>().join(" | "),
        _ => format!("{tags:?}"),
    }
}

fn last_segment(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path).trim()
}
