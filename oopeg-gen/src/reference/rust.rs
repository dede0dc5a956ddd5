//! Finds the generated types that a signature names, so that they can be links.

use std::collections::HashMap;

use super::EntryId;
use crate::grammar::Hook;
use crate::infer::Type;
use crate::pipeline::Checked;

pub(super) struct Linker<'a> {
    checked: &'a Checked,
    /// The structs and enums, by their paths from the root of the generated code.
    entries: HashMap<Vec<&'a str>, EntryId>,
}

impl<'a> Linker<'a> {
    pub(super) fn new(checked: &'a Checked, rules: &[Option<EntryId>]) -> Self {
        let trees = (0..checked.written.trees.len()).map(|tree| (Type::Tree(tree), tree));
        let structs = checked.shapes.structs();
        let structs = structs.filter_map(|(id, _)| Some((Type::Node(id), (*rules.get(id)?)?)));
        let entries = trees.chain(structs).map(|(ty, entry)| {
            let name = &checked.names.types[&ty];
            (name.module.iter().chain([&name.ident]).map(|it| &**it).collect(), entry)
        });
        Self { checked, entries: entries.collect() }
    }

    /// Cuts the signature of `ty` into pieces, with each type that it uses as one of them.
    pub(super) fn pieces(&self, ty: Type, signature: &str) -> Vec<(String, Option<EntryId>)> {
        let is_declared = !matches!(ty, Type::Node(id) if self.checked.shapes.nodes[id].is_none());
        let module = if is_declared { &self.checked.names.types[&ty].module[..] } else { &[] };
        let is_in_path = |byte: &u8| byte.is_ascii_alphanumeric() || b"_:#".contains(byte);
        let mut pieces = Vec::new();
        for line in signature.split_inclusive('\n') {
            // Comments name types from the root.
            let (module, mut at) = (if line.starts_with("//") { &[] } else { module }, 0);
            for run in line.as_bytes().chunk_by(|a, b| is_in_path(a) == is_in_path(b)) {
                let (before, text) = (&line[..at], &line[at..at + run.len()]);
                let entry = self.find(module, text).filter(|_| is_use(before));
                pieces.push((text.to_owned(), entry));
                at += run.len();
            }
        }
        pieces
    }

    fn find(&self, module: &[String], path: &str) -> Option<EntryId> {
        let mut full: Vec<&str> = module.iter().map(|name| &**name).collect();
        for name in path.split("::") {
            match name {
                "super" => drop(full.pop()?),
                _ => full.push(name),
            }
        }
        self.entries.get(&full).copied()
    }
}

/// Whether a name after this start of a line is that of a type in use, and not of a variant, of
/// the type being declared, or a word of a comment.
fn is_use(before: &str) -> bool {
    match before {
        "    " | "pub struct " | "pub enum " => false,
        _ => !before.starts_with("//") || before.ends_with('`'),
    }
}

/// The method of a hook.
pub(super) fn hook(hook: &Hook, method: &str) -> String {
    let rest = if hook.is_terminal() { "rest: &str) -> Scan" } else { "text: &str) -> bool" };
    format!("// A method of the trait `Hooks`.\nfn {method}(&mut self, {rest};")
}
