//! Spells the names of a plain grammar.
//!
//! A name is written as briefly as it still means the same. Where no path does, because an edit
//! has brought text into another namespace, a namespace or alias at the top of the file stands in.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::grammar::{Expr, ExprKind, Grammar, HookId, Item, Rule, RuleId, RuleKind};
use crate::print::{self, Binding, Spelling};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Namespace,
    Rule,
    Tree,
    Hook,
}

pub(super) struct Writer<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) paths: Vec<Vec<String>>,
    /// Every name that the plain grammar declares, by the path of its namespace.
    declared: HashSet<(Vec<String>, Sort, String)>,
    /// Every name of a declaration, inline rule or parameter.
    taken: HashSet<String>,
    /// The names of each declaration's inline rules.
    inlines: HashSet<(RuleId, &'a str)>,
    /// The rules that are named from outside their namespace.
    pub(super) exposed: HashSet<RuleId>,
    /// The `_` of each namespace that has its own.
    spacings: HashMap<Vec<String>, RuleId>,
    /// For an inline rule that is named outside its declaration, the namespace that it moves to.
    pub(super) homes: HashMap<RuleId, Vec<String>>,
    pub(super) pending: Vec<RuleId>,
    /// The inline rules and moved rules that have been written out.
    written: HashSet<RuleId>,
    /// The declarations that stand in for what cannot be named, by their names.
    pub(super) helpers: BTreeMap<String, String>,
    /// The declaration being written, and the rule within it.
    pub(super) declaration: RuleId,
    pub(super) rule: RuleId,
}

impl<'a> Writer<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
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
        let locals =
            grammar.rules.iter().flat_map(|rule| rule.parameters.iter().chain([&rule.item.name]));
        let taken = declared.iter().map(|(_, _, name)| name).chain(locals).cloned().collect();
        let inlines =
            grammar.rules.iter().filter_map(|rule| Some((rule.owner?, &*rule.item.name))).collect();
        let mut writer = Self {
            grammar,
            exposed: exposed(grammar, &paths),
            paths,
            declared,
            taken,
            inlines,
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
        while self.taken.contains(&name) {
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
        self.grammar.rules[self.rule].parameters.iter().any(|it| it == name)
            || self.inlines.contains(&(self.declaration, name))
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
        let meaning = format!(" = {};\n", full.join("."));
        let mut alias = self.unused(&format!("Top_{}", full.join("_")));
        while self.helpers.get(&alias).is_some_and(|other| !other.ends_with(&meaning)) {
            alias = self.unused(&(alias + "X"));
        }
        self.helpers.insert(alias.clone(), format!("using {alias}{meaning}"));
        alias
    }

    fn item(&mut self, sort: Sort, item: &Item) -> String {
        self.name(sort, &self.paths[item.namespace].clone(), &item.name)
    }

    pub(super) fn head(&mut self, rule: &Rule) -> String {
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
}

/// The rules that are named from outside their namespace.
fn exposed(grammar: &Grammar, paths: &[Vec<String>]) -> HashSet<RuleId> {
    let path = |id: RuleId| &paths[grammar.rules[id].item.namespace];
    let uses = grammar.references().0.into_iter().enumerate();
    uses.flat_map(|(user, used)| {
        used.into_iter().filter(move |&id| !path(user).starts_with(path(id)))
    })
    .collect()
}

impl Spelling for Writer<'_> {
    fn grammar(&self) -> &Grammar {
        self.grammar
    }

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
