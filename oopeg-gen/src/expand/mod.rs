//! Writes a resolved grammar as one plain file: no imports, instances or edits.
//!
//! Namespaces, macros and inline rules are kept. Each rule takes one line, for the formatter to
//! break.

mod writer;

use std::collections::HashSet;

use crate::grammar::{Grammar, Item, NamespaceId, RuleId};
use crate::print::{self, Binding};
use writer::Writer;

pub(crate) fn expand(grammar: &Grammar) -> String {
    let mut writer = Writer::new(grammar);
    let simple = |keyword: &str, item: &Item| {
        let line = format!("{keyword} {};", item.name);
        (item.namespace, docs(&item.docs).chain([line]).collect())
    };
    let trees = grammar.trees.iter().map(|tree| simple("tree", tree));
    let hooks = grammar.hooks.iter().map(|hook| simple("extern", &hook.item));
    let rules = grammar.rules.iter().enumerate().filter(|(_, rule)| rule.owner.is_none());
    let rules = rules.map(|(id, rule)| (rule.item.namespace, writer.declaration(id)));
    let declarations: Vec<(NamespaceId, Vec<String>)> = trees.chain(hooks).chain(rules).collect();

    let (mut text, mut documented) = (String::new(), HashSet::new());
    for run in declarations.chunk_by(|a, b| a.0 == b.0) {
        let namespace = run[0].0;
        if documented.insert(namespace) {
            text.extend(docs(&grammar.namespaces[namespace].docs).map(|line| line + "\n"));
        }
        text += &block(&writer.paths[namespace], run.iter().flat_map(|(_, lines)| lines));
    }
    while let Some(id) = writer.pending.pop() {
        let lines = writer.declaration(id);
        text += &block(&writer.homes[&id], lines.iter());
    }
    text.extend(writer.helpers.into_values());
    match text.trim_end() {
        // Namespaces with parameters leave nothing, and an empty file is no grammar.
        "" => "namespace Empty {}\n".into(),
        text => format!("{text}\n"),
    }
}

fn docs(lines: &[String]) -> impl Iterator<Item = String> {
    lines.iter().map(|line| format!("/// {line}").trim_end().to_owned())
}

/// A line break within one of the lines is part of a regular expression, so no indent follows it.
fn block<'a>(path: &[String], lines: impl Iterator<Item = &'a String>) -> String {
    let indent = if path.is_empty() { "" } else { "    " };
    let contents: String = lines.flat_map(|line| [indent, line, "\n"]).collect();
    match path {
        [] => contents + "\n",
        _ => format!("namespace {} {{\n{contents}}}\n\n", path.join(".")),
    }
}

impl Writer<'_> {
    fn declaration(&mut self, id: RuleId) -> Vec<String> {
        (self.declaration, self.rule) = (id, id);
        let rule = &self.grammar.rules[id];
        let mut lines: Vec<String> = docs(&rule.item.docs).collect();
        lines.extend(self.attributes(id).iter().map(|attribute| format!("#[{attribute}]")));
        let head = self.head(rule);
        lines.push(format!("{head} {};", print::expr(&rule.body, Binding::Choice, self)));
        lines
    }

    /// A rule stays private unless an edit or a macro has carried its name elsewhere.
    fn attributes(&mut self, id: RuleId) -> Vec<String> {
        let rule = &self.grammar.rules[id];
        let attributes = &rule.attributes;
        let (expected, memo) = (print::expected(attributes), print::memo(attributes.memo));
        let recover = attributes
            .recover
            .as_ref()
            .map(|expr| format!("recover({})", print::expr(expr, Binding::Choice, self)));
        let allowed = attributes.allowed.iter().map(|lint| format!("allow({})", lint.name()));
        let private = (attributes.private && !self.exposed.contains(&id)).then(|| "private".into());
        expected.chain(recover).chain(private).chain(memo).chain(allowed).collect()
    }
}
