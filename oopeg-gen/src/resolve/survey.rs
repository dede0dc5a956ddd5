//! Runs the resolver for an editor: to learn what each name stands for, and what can be named.
//!
//! A namespace with parameters and no instance is resolved too, as if it had one whose arguments
//! are unknown. The grammar that comes of that is of no use, and is dropped.

use std::collections::{BTreeMap, BTreeSet};

use super::namespaces::Status;
use super::{Mentions, Resolver, Scope, Sort};
use crate::ast::{Declaration, DeclarationKind, Word};
use crate::files::{Files, Place};
use crate::grammar::{NamespaceId, RuleId};
use crate::limits;
use crate::load::Syntax;
use crate::report::Report;

/// Names, each with where it is declared.
pub(crate) type Nameable = BTreeMap<(Sort, String), Place>;

/// Each name that has a meaning, with the name in the declaration that it stands for.
pub(crate) fn mentions(
    syntax: &Syntax,
    files: &mut Files,
    report: &mut Report,
) -> BTreeSet<(Place, Place)> {
    let mut resolver = Resolver::new(syntax, files, report);
    resolver.mentions = Mentions(Some(BTreeSet::new()));
    resolver.survey(syntax);
    resolver.mentions.0.unwrap_or_default()
}

/// What can be named in the declaration at a place: after the namespaces of `qualifier` and a
/// dot, or if there are none alone. With `own`, only what its namespace itself holds.
pub(crate) fn nameable(
    syntax: &Syntax,
    files: &mut Files,
    at: Place,
    qualifier: &[Word],
    own: bool,
) -> Nameable {
    let mut report = Report::default();
    let mut resolver = Resolver::new(syntax, files, &mut report);
    let mut names = Nameable::new();
    if !resolver.survey(syntax) {
        return names;
    }
    let (scope, rule) = resolver.scope_at(&syntax.declarations, at);
    if own {
        resolver.add_members(scope.namespace, scope, &mut names);
    } else if qualifier.is_empty() {
        rule.into_iter().for_each(|rule| resolver.add_locals(rule, &mut names));
        resolver.add_visible(scope, &mut names);
    } else if let Some(space) = resolver.find_contents(qualifier, scope) {
        resolver.add_members(space, scope, &mut names);
    }
    names
}

fn add(names: &mut Nameable, sort: Sort, name: &str, at: Place) {
    names.entry((sort, name.into())).or_insert(at.as_written());
}

impl<'a> Resolver<'a> {
    /// Returns false if a limit was exceeded.
    fn survey(&mut self, syntax: &'a Syntax) -> bool {
        if !self.build_namespaces(&syntax.declarations) {
            return false;
        }
        let mut next = 0;
        while next < self.spaces.len() && self.spaces.len() < limits::NAMESPACES {
            self.make(next);
            let template = &self.spaces[next];
            if template.status == Status::Template && self.filled_from(template.block).is_none() {
                let instance = self.add_space(template.parent, template.block);
                self.spaces[instance].status = Status::Ready;
                self.fill(instance);
            }
            next += 1;
        }
        self.resolve_members()
    }

    /// The first namespace that has the contents of a block.
    fn filled_from(&self, block: usize) -> Option<NamespaceId> {
        self.spaces.iter().position(|space| space.status == Status::Ready && space.block == block)
    }

    /// The scope at a place, and the rule that is declared or edited there.
    fn scope_at(&mut self, mut body: &'a [Declaration], at: Place) -> (Scope, Option<RuleId>) {
        let holds = |it: &&Declaration| {
            it.at.file == at.file && it.at.span.range().contains(&(at.span.start as usize))
        };
        let mut scope = self.scope_of(0);
        while let Some(declaration) = body.iter().find(holds) {
            let (inner, inner_body) = match &declaration.kind {
                // What the head of a block names is looked up around the block.
                _ if declaration.at.span.start == at.span.start && is_block(declaration) => break,
                DeclarationKind::Namespace { path, body, .. } => {
                    let block = path
                        .names
                        .iter()
                        .try_fold(self.spaces[scope.namespace].block, |block, name| {
                            self.blocks[block].by_name.get(&*name.text).copied()
                        });
                    let space = block.and_then(|block| self.filled_from(block));
                    (space.map(|space| self.scope_of(space)), body)
                }
                DeclarationKind::Modify { target, body } => {
                    let (target, block) =
                        (self.find_contents(&target.names, scope), Some(scope.namespace));
                    (target.map(|namespace| Scope { namespace, block, ..scope }), body)
                }
                DeclarationKind::Rule(crate::ast::Rule { name, .. })
                | DeclarationKind::Edit { rule: name, .. } => {
                    let members = &self.spaces[scope.namespace].members;
                    return (scope, members.get(&(Sort::Rule, &name.text)).copied());
                }
                _ => break,
            };
            (scope, body) = (inner.unwrap_or(scope), inner_body);
        }
        (scope, None)
    }

    fn add_locals(&self, rule: RuleId, names: &mut Nameable) {
        for (name, &at) in self.grammar.rules[rule].parameters.iter().zip(&self.parameters[rule]) {
            add(names, Sort::Rule, name, at);
        }
        for (name, &id) in self.inlines.get(&rule).into_iter().flatten() {
            add(names, Sort::Rule, name, self.declared_at(Sort::Rule, id));
        }
    }

    fn add_visible(&mut self, scope: Scope, names: &mut Nameable) {
        for space in self.visible(scope) {
            self.add_members(space, scope, names);
            for parameter in self.blocks[self.spaces[space].block].parameters {
                add(names, Sort::Namespace, &parameter.text, parameter.at);
            }
            for (alias, path) in self.spaces[space].aliases.clone().into_values() {
                for sort in Sort::ALL {
                    self.following.push((space, &alias.text));
                    if self.find(sort, path, self.scope_of(space)).is_some() {
                        add(names, sort, &alias.text, alias.at);
                    }
                    self.following.pop();
                }
            }
            for used in self.used(space).into_iter().flatten() {
                self.add_members(used, scope, names);
            }
        }
    }

    fn add_members(&self, space: NamespaceId, from: Scope, names: &mut Nameable) {
        for (&(sort, name), &id) in &self.spaces[space].members {
            if sort != Sort::Rule || self.may_name(id, from) {
                add(names, sort, name, self.declared_at(sort, id));
            }
        }
    }
}

fn is_block(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Namespace { .. } | DeclarationKind::Modify { .. })
}
