//! Turns the Java that can change a verdict into hooks, and keeps the list of them.

use oopeg_gen::internal::snake_case;

use super::java;
use super::link::Grammar;
use super::syntax::{Role, Term, VALUE, Word, walk};
use crate::model::{Expr, Item};
use crate::names::Names;
use crate::problems::{Origin, Problems};

pub(super) struct Hooks {
    hooks: Vec<Hook>,
    names: Names,
    /// The fields that modules add to the parser, through which actions can have effects.
    fields: Vec<String>,
    /// The actions that only build values.
    dropped: Vec<Origin>,
}

struct Hook {
    name: String,
    /// What is the same for all of its uses.
    key: String,
    purpose: String,
    original: Option<String>,
    at: Origin,
}

impl Hooks {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let bodies = grammar.instances().filter_map(|it| it.module.body.as_ref());
        let fields = bodies.flat_map(|it| java::fields(&it.text)).map(String::from).collect();
        let mut names = Names::default();
        for reserved in ["checkpoint", "rollback"] {
            names.take(reserved);
        }
        Self { hooks: Vec::new(), names, fields, dropped: Vec::new() }
    }

    /// Whether an action can go: it builds a value that no later test looks at, and touches no
    /// state. If so it is counted.
    pub(super) fn drops(&mut self, action: &Word, later: &[Term]) -> bool {
        let tokens = java::tokens(&action.text);
        let is_state = |it: &&str| *it == "yyState" || self.fields.iter().any(|field| field == it);
        let is_test = |it: &&Term| matches!(it, Term::Code(Role::Predicate | Role::Scan, _));
        let is_tested = walk(later, |_| true).iter().any(is_test);
        let is_pure = tokens.contains(&VALUE) && !tokens.iter().any(is_state) && !is_tested;
        if is_pure && !self.dropped.contains(&action.at) {
            self.dropped.push(action.at);
        }
        is_pure || tokens.is_empty()
    }

    /// The hook for a piece of Java in a production. It gets the text that covers `variables`.
    pub(super) fn code(
        &mut self,
        role: Role,
        code: &Word,
        variables: &[&str],
        owner: &str,
    ) -> String {
        let tokens = java::tokens(&code.text);
        let call = tokens.windows(3).find(|it| it[..2] == ["yyState", "."]).map(|it| it[2]);
        let (verb, sign, purpose) = match role {
            Role::Predicate => ("check", "&", "A predicate"),
            Role::Action => ("after", "", "An action, which always accepts,"),
            Role::Scan => ("scan", "^", "A parser action, which gets the rest of the input,"),
        };
        let wanted = match (&tokens[..], call) {
            (&[name], _) | (_, Some(name)) => snake_case(name),
            _ => format!("{verb}_{}", snake_case(owner)),
        };
        let text = match variables {
            [] => String::new(),
            [only] => format!(" Its text is that of `{only}`."),
            [first, ..] => format!(" Its text starts with that of `{first}`."),
        };
        // Code that differs only in the name of its one variable shares a hook.
        let anonymous: Vec<_> =
            tokens.iter().map(|&it| if [it] == variables { "#" } else { it }).collect();
        let key = format!("{sign} {} {}", anonymous.join(" "), variables.len());
        let original = format!("{sign}{{{}}}", unindented(&code.text));
        self.add(
            &wanted,
            key,
            format!("{purpose} first used in `{owner}`.{text}"),
            Some(original),
            code.at,
        )
    }

    /// A hook that stands for no Java of the grammar's own.
    pub(super) fn described(&mut self, wanted: &str, purpose: String, at: Origin) -> String {
        self.add(wanted, purpose.clone(), purpose, None, at)
    }

    fn add(
        &mut self,
        wanted: &str,
        key: String,
        purpose: String,
        original: Option<String>,
        at: Origin,
    ) -> String {
        if let Some(hook) = self.hooks.iter().find(|it| it.key == key) {
            return hook.name.clone();
        }
        let name = self.names.take_hook(wanted);
        self.hooks.push(Hook { name: name.clone(), key, purpose, original, at });
        name
    }

    /// The end of the file: the hooks, and the Java that they may rely on.
    pub(super) fn declarations(&self, grammar: &Grammar) -> Vec<Item> {
        if self.hooks.is_empty() {
            return Vec::new();
        }
        let mut items = vec![Item::Comment("The hooks to supply.".into())];
        for Hook { name, purpose, original, .. } in &self.hooks {
            items.push(Item::Blank);
            items.extend(original.clone().map(Item::Comment));
            items.extend([Item::Doc(purpose.clone()), Item::Line(format!("extern {name};"))]);
        }
        for module in grammar.instances().map(|it| &it.module) {
            let Some(body) = &module.body else { continue };
            let (name, body) = (&module.name.text, unindented(&body.text));
            let comment = Item::Comment(format!("`{name}` adds this to the parser:\n{{{body}}}"));
            if !items.contains(&comment) {
                items.extend([Item::Blank, comment]);
            }
        }
        items
    }

    pub(super) fn report(&self, problems: &mut Problems) {
        if let Some(&first) = self.dropped.iter().min() {
            let message = match self.dropped.len() {
                1 => "dropped this action, which only builds a value".into(),
                count => format!("dropped {count} actions like this one, which only build values"),
            };
            problems.note(Some(first), message, Some("build the values from the tree".into()));
        }
        for Hook { name, at, .. } in &self.hooks {
            problems.note(Some(*at), format!("this needs the hook `{name}`"), None);
        }
        if !self.hooks.is_empty() {
            let names: Vec<_> = self.hooks.iter().map(|it| format!("`{}`", it.name)).collect();
            let help = "backtracking undoes what a hook does, where Rats! undoes only what a \
                        failed `stateful` production did";
            problems.note(
                None,
                format!("hooks to supply: {}", names.join(", ")),
                Some(help.into()),
            );
        }
    }
}

/// `@name('')`, a call that consumes nothing.
pub(super) fn call(name: String) -> Expr {
    Expr::Form(name, Expr::sequence([]).into())
}

/// Code to stand between braces: on one line, or indented on lines of its own.
fn unindented(code: &str) -> String {
    let code = code.replace('\t', "        ");
    let lines: Vec<_> = code.lines().filter(|it| !it.trim().is_empty()).collect();
    if let [only] = lines[..] {
        return format!(" {} ", only.trim());
    }
    let margin = lines.iter().map(|it| it.len() - it.trim_start_matches(' ').len()).min();
    let lines = lines.iter().map(|it| ["\n    ", &it[margin.unwrap_or(0)..]].concat());
    lines.collect::<String>() + "\n"
}
