//! Says, as Rust text, what each rule and tree-type of a checked grammar makes.
//!
//! A struct or enum is cut out of the emitter's own output, without its attributes and `impl`s.
//! What has no declaration in Rust is said in `//` comments. No text ends with a line break.

use crate::emit::{Emitter, Options};
use crate::grammar::{RuleId, RuleKind, TreeId};
use crate::infer::{Field, Key, Quantity, Type};
use crate::names::{Name, words};
use crate::pipeline::Checked;
use crate::resolve::macros;

static OPTIONS: std::sync::LazyLock<Options> = std::sync::LazyLock::new(Options::default);

/// Making one copies the grammar's names, so keep it for several questions.
pub(crate) struct Signatures<'a> {
    checked: &'a Checked,
    emitter: Emitter<'a>,
}

impl<'a> Signatures<'a> {
    pub(crate) fn new(checked: &'a Checked) -> Self {
        Self { checked, emitter: Emitter::new(checked, &OPTIONS) }
    }

    /// The enum of a tree-type.
    pub(crate) fn tree(&self, tree: TreeId) -> String {
        self.declarations(Type::Tree(tree), &self.emitter.tree(tree))
    }

    /// The struct of a rule and the enum of its choice, or without a struct what it yields.
    pub(crate) fn rule(&self, id: RuleId) -> String {
        let rule = &self.checked.grammar.rules[id];
        let tree = rule.tree().map(|tree| self.type_of(&one(Type::Tree(tree))));
        let Some(shape) = &self.checked.shapes.nodes[id] else {
            return match tree {
                Some(tree) => format!("// Is always culled, and yields:\n{tree}"),
                None => self.yielded(id),
            };
        };
        let declarations = self.declarations(Type::Node(id), &self.emitter.node(id, shape));
        match (tree, rule.culls_to()) {
            (Some(tree), Some(_)) => {
                format!("// A variant of `{tree}`, unless it is culled.\n{declarations}")
            }
            (Some(tree), None) => format!("// A variant of `{tree}`.\n{declarations}"),
            (None, _) => declarations,
        }
    }

    /// The fields that a pass-through rule or a macro gives to its caller's node.
    fn yielded(&self, id: RuleId) -> String {
        let Checked { grammar, shapes, .. } = self.checked;
        let rule = &grammar.rules[id];
        let expanded = match rule.kind {
            RuleKind::Macro => macros::expanded(grammar, &rule.body),
            _ => None,
        };
        let line = |field: &Field| match field.key {
            Key::Label(label) => {
                format!("\n{}: {}", words::snake(&shapes.labels[label].text), self.type_of(field))
            }
            Key::Type(_) => format!("\n{}", self.type_of(field)),
        };
        let fields = shapes.yielded(grammar, expanded.as_ref().unwrap_or(&rule.body));
        let heading = match (fields.is_empty(), rule.parameters.is_empty()) {
            (true, true) => "// Yields no nodes.",
            (true, false) => "// Yields only the nodes of its arguments.",
            (false, true) => "// Makes no node of its own, and yields:",
            (false, false) => "// Yields the nodes of its arguments, and:",
        };
        std::iter::once(heading.to_owned()).chain(fields.iter().map(line)).collect()
    }

    /// The type of a field, as written at the root of the generated code.
    fn type_of(&self, field: &Field) -> String {
        self.emitter.field(&Name::default(), field, "").ty
    }

    /// The structs and enums in the code for a type.
    fn declarations(&self, ty: Type, code: &str) -> String {
        let items = syn::parse_str::<syn::File>(code).into_iter().flat_map(|file| file.items);
        let printed = items.filter_map(bare).map(|item| {
            let mut file: syn::File = syn::parse_quote!();
            file.items.push(item);
            prettyplease::unparse(&file)
        });
        let printed = printed.collect::<Vec<_>>().join("\n");
        match &self.emitter.name(ty).module[..] {
            [] => printed.trim_end().into(),
            module => format!("// In the module `{}`.\n{}", module.join("::"), printed.trim_end()),
        }
    }
}

fn one(ty: Type) -> Field {
    Field { key: Key::Type(ty), ty, quantity: Quantity::One, boxed: false, group: 0 }
}

/// A struct or an enum, without attributes and doc comments.
fn bare(mut item: syn::Item) -> Option<syn::Item> {
    match &mut item {
        syn::Item::Struct(item) => {
            item.attrs.clear();
            item.fields.iter_mut().for_each(|field| field.attrs.clear());
        }
        syn::Item::Enum(item) => {
            item.attrs.clear();
            item.variants.iter_mut().for_each(|variant| variant.attrs.clear());
        }
        _ => return None,
    }
    Some(item)
}
