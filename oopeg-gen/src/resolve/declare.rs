//! Gives every rule, tree-type and hook its index and its name in a namespace.

use super::lookup::Sort;
use super::namespaces::Status;
use super::{Resolver, Scope};
use crate::ast::{self, DeclarationKind, Word};
use crate::grammar::{Attributes, Expr, Hook, Item, Rule, RuleId, RuleKind};
use crate::limits;

/// A rule that has an index but no body yet.
pub(super) type Declared<'a> = (&'a ast::Declaration, &'a ast::Rule, Scope);

impl<'a> Resolver<'a> {
    /// Declares all members, those that `modify` blocks add too. Returns the rules
    /// in order of their indices, or `None` if there are too many.
    pub(super) fn declare_members(
        &mut self,
        modifications: &[(&'a [ast::Declaration], Scope)],
    ) -> Option<Vec<Declared<'a>>> {
        let mut members: Vec<(&'a ast::Declaration, Scope)> = Vec::new();
        for (id, space) in
            self.spaces.iter().enumerate().filter(|(_, space)| space.status == Status::Ready)
        {
            members.extend(
                self.blocks[space.block]
                    .members
                    .iter()
                    .map(|member| (member.declaration, self.scope_of(id))),
            );
        }
        members.sort_by_key(|(declaration, _)| declaration.at);
        members.extend(
            modifications
                .iter()
                .flat_map(|&(body, scope)| body.iter().map(move |added| (added, scope))),
        );

        let mut rules = Vec::new();
        for (declaration, scope) in members {
            match &declaration.kind {
                DeclarationKind::Rule(rule) => {
                    if self.claim(Sort::Rule, &rule.name, self.grammar.rules.len(), scope) {
                        self.add_rule(rule, &declaration.meta.docs, None, scope);
                        rules.push((declaration, rule, scope));
                    }
                    if rules.len() > limits::RULES {
                        let message = format!(
                            "the grammar has more than the limit of {} rules",
                            limits::RULES
                        );
                        self.report
                            .error(scope.place(rule.name.at), message)
                            .help("split it into several grammars");
                        return None;
                    }
                    continue;
                }
                DeclarationKind::Tree(name)
                    if self.claim(Sort::Tree, name, self.grammar.trees.len(), scope) =>
                {
                    self.grammar.trees.push(item(name, &declaration.meta.docs, scope));
                }
                DeclarationKind::Extern(name)
                    if super::FORMS.iter().any(|(form, _)| *form == name.text) =>
                {
                    self.report
                        .error(scope.place(name.at), format!("`@{}` is built in", name.text))
                        .help("give the hook another name");
                }
                DeclarationKind::Extern(name)
                    if self.claim(Sort::Hook, name, self.grammar.hooks.len(), scope) =>
                {
                    self.grammar.hooks.push(Hook {
                        item: item(name, &declaration.meta.docs, scope),
                        scans: None,
                        reflects: None,
                    });
                }
                DeclarationKind::Edit { .. } => continue,
                _ => {}
            }
            for attribute in &declaration.meta.attributes {
                let help = "put it before a rule, or for `allow` before a namespace";
                self.report
                    .error(scope.place(attribute.at), "this declaration takes no attributes")
                    .help(help);
            }
        }
        Some(rules)
    }

    /// Enters a name in its namespace, unless it is taken or is no name.
    fn claim(&mut self, sort: Sort, name: &'a Word, id: usize, scope: Scope) -> bool {
        if sort != Sort::Rule && self.check_name(name).is_none() {
            return false;
        }
        let first = *self.spaces[scope.namespace].members.entry((sort, &name.text)).or_insert(id);
        if first != id {
            self.defined_twice(sort, name, first, scope);
        }
        first == id
    }

    pub(super) fn defined_twice(&mut self, sort: Sort, name: &Word, first: usize, scope: Scope) {
        let help = match (sort, scope.block) {
            (Sort::Rule, Some(_)) => "write `:=` to replace the rule, or `+=` to add alternatives",
            (Sort::Rule, None) => "rename one, or join the two expressions with `/`",
            _ => "rename or remove one of them",
        };
        let first = self.declared_at(sort, first);
        self.report
            .error(
                scope.place(name.at),
                format!("the {} `{}` is defined twice", sort.noun(), name.text),
            )
            .label(first, "first defined here")
            .help(help);
    }

    /// Refuses `_` where it cannot mean spacing.
    pub(super) fn check_name(&mut self, name: &Word) -> Option<()> {
        if name.text == "_" {
            self.report
                .error(name.at, "`_` is spacing, and cannot be a name here")
                .help("start the name with a letter");
            return None;
        }
        Some(())
    }

    pub(super) fn check_parameters(&mut self, parameters: &[Word]) {
        for (index, parameter) in parameters.iter().enumerate() {
            self.check_name(parameter);
            if parameters[..index].iter().any(|earlier| earlier.text == parameter.text) {
                let message = format!("the parameter `{}` is declared twice", parameter.text);
                self.report.error(parameter.at, message).help("rename one of them");
            }
        }
    }

    /// Adds a rule whose body is still to be resolved.
    pub(super) fn add_rule(
        &mut self,
        rule: &ast::Rule,
        docs: &[String],
        owner: Option<RuleId>,
        scope: Scope,
    ) -> RuleId {
        let at = scope.place(rule.name.at);
        let mut kind = match rule.kind {
            ast::RuleKind::Node { cullable, .. } => RuleKind::Node { tree: None, cullable },
            ast::RuleKind::PassThrough => RuleKind::PassThrough,
            ast::RuleKind::Macro => RuleKind::Macro,
        };
        if rule.name.text == "_"
            && (matches!(kind, RuleKind::Node { .. }) || !rule.parameters.is_empty())
        {
            self.report
                .error(at, "`_` can neither make a node nor have parameters")
                .help("define it as `_ = …;`");
            kind = RuleKind::PassThrough;
        } else if kind != RuleKind::Macro && !rule.parameters.is_empty() {
            self.report.error(at, "only a macro can have parameters").help("define it with `==`");
            kind = RuleKind::Macro;
        }
        self.check_parameters(&rule.parameters);
        self.parameters.push(rule.parameters.iter().map(|parameter| parameter.at).collect());
        self.grammar.rules.push(Rule {
            item: item(&rule.name, docs, scope),
            owner,
            kind,
            parameters: rule.parameters.iter().map(|parameter| parameter.text.clone()).collect(),
            attributes: Attributes::default(),
            body: Expr::invalid(at),
        });
        self.grammar.rules.len() - 1
    }
}

fn item(name: &Word, docs: &[String], scope: Scope) -> Item {
    Item {
        name: name.text.clone(),
        at: scope.place(name.at),
        namespace: scope.namespace,
        docs: docs.into(),
    }
}
