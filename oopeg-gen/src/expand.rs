//! Writes a resolved grammar as one plain file: no imports, instances or edits.
//!
//! Namespaces, macros and inline rules are kept. A name is written as briefly as it
//! still means the same. Where no path does, because an edit has brought text into
//! another namespace, a namespace or alias at the top of the file stands in.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::grammar::{
    Expr, ExprKind, Grammar, Hook, HookId, Item, Memo, NamespaceId, Rule, RuleId, RuleKind,
};
use crate::print::{self, Binding, Spelling};

/// A choice longer than this has each alternative on a line of its own.
const WIDTH: usize = 96;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Namespace,
    Rule,
    Tree,
    Hook,
}

pub(crate) fn expand(grammar: &Grammar) -> String {
    let mut writer = Writer::new(grammar);
    let mut declarations: Vec<(NamespaceId, String)> = Vec::new();
    declarations.extend(
        grammar
            .trees
            .iter()
            .map(|tree| (tree.namespace, format!("{}tree {};", docs(&tree.docs), tree.name))),
    );
    declarations.extend(grammar.hooks.iter().map(|Hook { item, .. }| {
        (item.namespace, format!("{}extern {};", docs(&item.docs), item.name))
    }));
    for id in (0..grammar.rules.len()).filter(|&id| grammar.rules[id].owner.is_none()) {
        declarations.push((grammar.rules[id].item.namespace, writer.declaration(id)));
    }
    let mut text = String::new();
    let mut documented = HashSet::new();
    for run in declarations.chunk_by(|a, b| a.0 == b.0) {
        let (namespace, lines) = (
            &grammar.namespaces[run[0].0],
            run.iter().map(|(_, text)| &**text).collect::<Vec<_>>().join("\n"),
        );
        let docs = if documented.insert(run[0].0) { docs(&namespace.docs) } else { String::new() };
        text += &block(&docs, &writer.paths[run[0].0], &lines);
    }
    while let Some(id) = writer.pending.pop() {
        let rule = writer.declaration(id);
        text += &block("", &writer.homes[&id], &rule);
    }
    text.extend(writer.helpers.into_values());
    text.trim_end().to_owned() + "\n"
}

fn docs(lines: &[String]) -> String {
    lines.iter().map(|line| format!("/// {line}").trim_end().to_owned() + "\n").collect()
}

fn block(docs: &str, path: &[String], contents: &str) -> String {
    if path.is_empty() {
        return format!("{contents}\n\n");
    }
    // The lines of a regular expression in verbose mode may be indented freely too.
    format!(
        "{docs}namespace {} {{\n    {}\n}}\n\n",
        path.join("."),
        contents.replace('\n', "\n    ")
    )
}

struct Writer<'a> {
    grammar: &'a Grammar,
    paths: Vec<Vec<String>>,
    /// Every name that the plain grammar declares, by the path of its namespace.
    declared: HashSet<(Vec<String>, Sort, String)>,
    /// The `_` of each namespace that has its own.
    spacings: HashMap<Vec<String>, RuleId>,
    /// For an inline rule that is named outside its declaration, the namespace that it moves to.
    homes: HashMap<RuleId, Vec<String>>,
    pending: Vec<RuleId>,
    /// The inline rules and moved rules that have been written out.
    written: HashSet<RuleId>,
    /// The declarations that stand in for what cannot be named, by their names.
    helpers: BTreeMap<String, String>,
    /// The declaration being written, and the rule within it.
    declaration: RuleId,
    rule: RuleId,
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let paths: Vec<Vec<String>> = grammar
            .namespaces
            .iter()
            .map(|it| it.path.iter().map(|name| name.text.clone()).collect())
            .collect();
        let entry = |sort, item: &Item| (paths[item.namespace].clone(), sort, item.name.clone());
        let own = || grammar.rules.iter().enumerate().filter(|(_, rule)| rule.owner.is_none());
        let mut declared: HashSet<_> =
            own().map(|(_, rule)| entry(Sort::Rule, &rule.item)).collect();
        declared.extend(grammar.trees.iter().map(|tree| entry(Sort::Tree, tree)));
        declared.extend(grammar.hooks.iter().map(|hook| entry(Sort::Hook, &hook.item)));
        declared.extend(
            paths
                .iter()
                .filter_map(|path| path.split_last())
                .map(|(name, outer)| (outer.to_vec(), Sort::Namespace, name.clone())),
        );
        let spacings = own()
            .filter(|(_, rule)| rule.item.name == "_")
            .map(|(id, rule)| (paths[rule.item.namespace].clone(), id))
            .collect();
        let mut writer = Self {
            grammar,
            paths,
            declared,
            spacings,
            homes: HashMap::new(),
            pending: Vec::new(),
            written: HashSet::new(),
            helpers: BTreeMap::new(),
            declaration: 0,
            rule: 0,
        };
        writer.move_shared_inlines();
        writer
    }

    /// Moves all inline rules of a declaration out of it, if an edit has copied a use of one
    /// elsewhere or given two of them one name.
    fn move_shared_inlines(&mut self) {
        let rules = &self.grammar.rules;
        let (mut shared, mut names) = (HashSet::new(), HashMap::new());
        for (user, callees) in self.grammar.references().0.into_iter().enumerate() {
            let declaration = rules[user].owner.unwrap_or(user);
            for (id, owner) in callees.into_iter().filter_map(|id| Some((id, rules[id].owner?))) {
                if owner != declaration
                    || *names.entry((owner, &rules[id].item.name)).or_insert(id) != id
                {
                    shared.insert(owner);
                }
            }
        }
        for (id, rule) in rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.owner.is_some_and(|owner| shared.contains(&owner)))
        {
            let name = self.unused(&format!("Inline{id}"));
            self.homes.insert(
                id,
                [&self.paths[rule.item.namespace][..], std::slice::from_ref(&name)].concat(),
            );
            self.declared.insert((self.paths[rule.item.namespace].clone(), Sort::Namespace, name));
            self.declared.insert((self.homes[&id].clone(), Sort::Rule, rule.item.name.clone()));
        }
    }

    /// A name that nothing in the grammar has.
    fn unused(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.declared.iter().any(|(_, _, other)| *other == name)
            || self
                .grammar
                .rules
                .iter()
                .any(|rule| rule.item.name == name || rule.parameters.contains(&name))
        {
            name.push('X');
        }
        name
    }

    fn here(&self) -> &[String] {
        self.homes
            .get(&self.declaration)
            .unwrap_or(&self.paths[self.grammar.rules[self.declaration].item.namespace])
    }

    /// Whether a name in the declaration being written means a parameter or inline rule.
    fn is_local(&self, name: &str) -> bool {
        let mut inlines = self.grammar.rules.iter().rev().take_while(|rule| rule.owner.is_some());
        self.grammar.rules[self.rule].parameters.iter().any(|it| it == name)
            || inlines.any(|rule| rule.owner == Some(self.declaration) && rule.item.name == name)
    }

    /// The shortest way to name something from here.
    fn name(&mut self, sort: Sort, path: &[String], name: &str) -> String {
        let (here, full) = (self.here(), [path, &[name.to_owned()]].concat());
        for start in (0..full.len()).rev() {
            let first = if start == path.len() { sort } else { Sort::Namespace };
            let holder = (0..=here.len()).rev().find(|&depth| {
                self.declared.contains(&(here[..depth].to_vec(), first, full[start].clone()))
            });
            if holder.is_some_and(|depth| here[..depth] == full[..start])
                && !(first == Sort::Rule && self.is_local(name))
            {
                return full[start..].join(".");
            }
        }
        let alias = self.unused(&format!("Top_{}", full.join("_")));
        self.helpers.insert(alias.clone(), format!("using {alias} = {};\n", full.join(".")));
        alias
    }

    fn item(&mut self, sort: Sort, item: &Item) -> String {
        self.name(sort, &self.paths[item.namespace].clone(), &item.name)
    }

    fn head(&mut self, rule: &Rule) -> String {
        let parameters = if rule.parameters.is_empty() {
            String::new()
        } else {
            format!("<{}>", rule.parameters.join(", "))
        };
        let arrow = match rule.kind {
            RuleKind::Node { tree: Some(tree), cullable } => format!(
                "{}: {} <-",
                if cullable { "?" } else { "" },
                self.item(Sort::Tree, &self.grammar.trees[tree])
            ),
            RuleKind::Node { .. } => "<-".into(),
            RuleKind::PassThrough => "=".into(),
            RuleKind::Macro => "==".into(),
        };
        format!("{}{parameters} {arrow}", rule.item.name)
    }

    /// `#[private]` is left out: an edit may name a private rule from anywhere.
    fn declaration(&mut self, id: RuleId) -> String {
        (self.declaration, self.rule) = (id, id);
        let rule = &self.grammar.rules[id];
        let mut text = docs(&rule.item.docs);
        let attributes = &rule.attributes;
        let memo = match attributes.memo {
            Memo::Automatic => None,
            Memo::Always(0) => Some("memo".into()),
            Memo::Always(window) => Some(format!("memo({window})")),
            Memo::Never => Some("no_memo".into()),
        };
        let expected = attributes
            .expected
            .iter()
            .map(|name| format!("expected(\"{}\")", print::escaped(name, "\"")));
        let recover = attributes
            .recover
            .as_ref()
            .map(|expr| format!("recover({})", print::expr(expr, Binding::Choice, self)));
        let allowed = attributes.allowed.iter().map(|lint| format!("allow({})", lint.name()));
        text.extend(
            expected
                .chain(recover)
                .chain(memo)
                .chain(allowed)
                .map(|attribute| format!("#[{attribute}]\n")),
        );

        let head = self.head(rule);
        let alternatives = match &rule.body.kind {
            ExprKind::Choice(alternatives) => {
                alternatives.iter().map(|it| print::alternative(it, self)).collect()
            }
            _ => vec![print::expr(&rule.body, Binding::Choice, self)],
        };
        match alternatives.join(" / ") {
            line if head.len() + line.len() <= WIDTH || alternatives.len() == 1 => {
                format!("{text}{head} {line};")
            }
            _ => format!("{text}{head}\n      {};", alternatives.join("\n    / ")),
        }
    }
}

impl Spelling for Writer<'_> {
    fn rule(&mut self, id: RuleId) -> String {
        let rule = &self.grammar.rules[id];
        if rule.owner.is_none() {
            return self.item(Sort::Rule, &rule.item);
        }
        let is_new = self.written.insert(id);
        if let Some(home) = self.homes.get(&id).cloned() {
            self.pending.extend(is_new.then_some(id));
            return self.name(Sort::Rule, &home, &rule.item.name);
        }
        if !is_new {
            return rule.item.name.clone();
        }
        let outer = std::mem::replace(&mut self.rule, id);
        let text =
            format!("({} {})", self.head(rule), print::expr(&rule.body, Binding::Choice, self));
        self.rule = outer;
        text
    }

    fn hook(&mut self, id: HookId) -> String {
        self.item(Sort::Hook, &self.grammar.hooks[id].item)
    }

    fn parameter(&mut self, index: usize) -> String {
        self.grammar.rules[self.rule].parameters[index].clone()
    }

    fn spacing(&mut self, body: &Expr) -> String {
        let wanted = if let ExprKind::Call(id) | ExprKind::Macro(id, _) = body.kind {
            Some(id)
        } else {
            None
        };
        let here = self.here();
        if (0..=here.len()).rev().find_map(|depth| self.spacings.get(&here[..depth]).copied())
            == wanted
        {
            return "_".into();
        }
        let path = wanted
            .map_or(Vec::new(), |id| self.paths[self.grammar.rules[id].item.namespace].clone());
        if let Some((name, outer)) = path.split_last() {
            return self.name(Sort::Namespace, outer, name) + "._";
        }
        let name = self.unused(if wanted.is_some() { "TopSpacing" } else { "DefaultSpacing" });
        // An empty namespace at the top has the spacing of the top.
        let contents = if wanted.is_some() {
            String::new()
        } else {
            format!(" _ == {}; ", print::expr(body, Binding::Choice, self))
        };
        self.helpers.insert(name.clone(), format!("namespace {name} {{{contents}}}\n"));
        name + "._"
    }
}
