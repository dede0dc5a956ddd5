//! Reports a name that means nothing, with the likeliest reason.

use super::lookup::Sort;
use super::{Resolver, Scope};
use crate::ast::Word;
use crate::grammar::NamespaceId;
use crate::report::nearest;

/// After this many problems, misspellings get no more suggestions, which take a search each.
const MOST_SUGGESTIONS: usize = 100;

impl Resolver<'_> {
    /// Reports a name that is not there, with the likeliest reason.
    pub(super) fn unknown(
        &mut self,
        name: &Word,
        sort: Sort,
        within: Option<NamespaceId>,
        scope: Scope,
    ) {
        let is_alias = |&space: &NamespaceId| self.spaces[space].aliases.contains_key(&*name.text);
        if within.is_none()
            && !self.following.is_empty()
            && self.visible(scope).iter().any(is_alias)
        {
            let message = format!("the alias `{}` leads to no {}", name.text, sort.noun());
            let help =
                "let it stand for something that is declared, not for itself or another such alias";
            self.report.error(scope.place(name.at), message).help(help);
            return;
        }
        let help = if self.report.len() < MOST_SUGGESTIONS {
            self.advice(&name.text, sort, within, scope)
        } else {
            None
        };
        let help = help.unwrap_or_else(|| match sort {
            Sort::Namespace => {
                format!("declare it with `namespace {} {{ … }}`, or import its file", name.text)
            }
            Sort::Rule if within.is_some() => {
                format!("declare it there with `{} <- …;`", name.text)
            }
            Sort::Rule => {
                format!("declare it with `{0} <- …;`, or write `'{0}'` for the text", name.text)
            }
            Sort::Tree => format!("declare it with `tree {};`", name.text),
            Sort::Hook => format!("declare it with `extern {};`", name.text),
        });
        let inside = within.and_then(|space| self.grammar.namespaces[space].path.last());
        let inside = inside.map_or(String::new(), |namespace| format!(" in `{}`", namespace.text));
        self.report
            .error(
                scope.place(name.at),
                format!("there is no {} `{}`{inside}", sort.noun(), name.text),
            )
            .help(help);
    }

    fn advice(
        &self,
        name: &str,
        sort: Sort,
        within: Option<NamespaceId>,
        scope: Scope,
    ) -> Option<String> {
        let mut spaces = within.map_or_else(|| self.visible(scope), |space| vec![space]);
        let used = spaces
            .iter()
            .filter(|_| within.is_none())
            .flat_map(|&space| self.spaces[space].used.iter().flatten().flatten());
        spaces.extend(used.copied().collect::<Vec<_>>());
        let members = || spaces.iter().flat_map(|&space| self.spaces[space].members.keys());

        if let Some((other, _)) =
            members().find(|(other, member)| *member == name && *other != sort)
        {
            let usage = match other {
                Sort::Hook => format!("; call it as `@{name}`"),
                Sort::Tree if sort == Sort::Rule => {
                    format!("; to match one, add a rule such as `{name} = A / B;`")
                }
                Sort::Rule if sort == Sort::Namespace && within.is_some() => {
                    format!("; bring one rule into scope with `using {name} = Namespace.{name};`")
                }
                _ => String::new(),
            };
            return Some(format!("`{name}` is a {}, not a {}{usage}", other.noun(), sort.noun()));
        }
        // In an instance, it is the argument that lacks the name.
        let lacking = within.is_some() && scope.origin.is_some() && scope.block.is_none();
        let holds = |&space: &NamespaceId| self.spaces[space].members.contains_key(&(sort, name));
        if let Some(space) = (0..self.spaces.len()).find(holds).filter(|_| !lacking) {
            let path: Vec<&str> = self.grammar.namespaces[space]
                .path
                .iter()
                .map(|name| &*name.text)
                .chain([name])
                .collect();
            return Some(format!("did you mean `{}`?", path.join(".")));
        }
        let inline =
            self.grammar.rules.iter().find(|rule| sort == Sort::Rule && rule.item.name == name);
        if let Some(owner) = inline.and_then(|rule| rule.owner) {
            let owner = &self.grammar.rules[owner].item.name;
            return Some(format!(
                "`{name}` is an inline rule, visible only inside `{owner}`; declare it on its own to share it"
            ));
        }
        let forms = super::FORMS.iter().map(|(name, _)| *name).filter(|_| sort == Sort::Hook);
        let candidates =
            members().filter(|(other, _)| *other == sort).map(|(_, name)| *name).chain(forms);
        let builtin = foreign_builtin(name)
            .filter(|_| sort == Sort::Rule)
            .map(|ours| format!("where other tools have `{name}`, write {ours}"));
        builtin.or_else(|| Some(format!("did you mean `{}`?", nearest(name, candidates)?)))
    }
}

/// What stands for a rule that pest or ANTLR has built in.
fn foreign_builtin(name: &str) -> Option<&'static str> {
    Some(match name {
        "ANY" => "`.`",
        "SOI" | "EOI" | "EOF" => "nothing: `parse` always matches the whole input",
        "NEWLINE" => "`('\\r\\n' / [\\r\\n])`",
        "WHITESPACE" => "`_`",
        "ASCII_DIGIT" => "`[0-9]`",
        "ASCII_HEX_DIGIT" => "`[0-9a-fA-F]`",
        "ASCII_ALPHA" => "`[a-zA-Z]`",
        "ASCII_ALPHANUMERIC" => "`[a-zA-Z0-9]`",
        _ => return None,
    })
}
