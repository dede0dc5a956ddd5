//! Finds what each `modify` block applies to, and applies its edits.

use std::collections::HashSet;

use super::choices::{self, Editor, Piece};
use super::exprs::Context;
use super::lookup::Sort;
use super::namespaces::Status;
use super::{Resolver, Scope, terminals};
use crate::ast::{self, DeclarationKind, Edit, ExprKind};
use crate::files::Place;
use crate::grammar::{Expr, NamespaceId};

impl<'a> Resolver<'a> {
    /// The body of each `modify` block, once for every namespace that it changes, in order.
    ///
    /// A copy has the edits that were written before it, so those apply to the copy too.
    pub(super) fn modifications(&mut self) -> Vec<(&'a [ast::Declaration], Scope)> {
        let mut found = Vec::new();
        for space in 0..self.spaces.len() {
            let (scope, here) = (self.scope_of(space), &self.spaces[space]);
            let members = if here.status == Status::Ready {
                self.blocks[here.block].members.clone()
            } else {
                Vec::new()
            };
            for member in members {
                if let DeclarationKind::Modify { target, body } = &member.declaration.kind {
                    match self.find_contents(&target.names, scope) {
                        Some(target) => found.push((member.rank, target, space, &body[..])),
                        None => {
                            body.iter().for_each(|added| self.lost.add(added));
                            self.grammar.is_partial = true;
                        }
                    }
                }
            }
        }
        let mut seen = HashSet::new();
        // A copy of a block edits a namespace outside the copy no second time, unless
        // it means something else there by having arguments.
        found.retain(|&(rank, target, space, _)| {
            seen.insert((rank, target)) || self.has_arguments(space)
        });
        let mut next = 0;
        while let Some(&(rank, target, space, body)) = found.get(next) {
            next += 1;
            for &(copy, source, _) in self.copies.iter().filter(|&&(_, _, copied)| copied > rank) {
                let twin =
                    self.twin(target, source, copy).filter(|&twin| seen.insert((rank, twin)));
                found.extend(twin.map(|twin| (rank, twin, space, body)));
            }
        }
        found.sort_by_key(|&(rank, target, ..)| (rank, target));
        let scope = |namespace, space: NamespaceId| Scope {
            namespace,
            block: Some(space),
            origin: self.spaces[space].origin,
        };
        found.into_iter().map(|(_, target, space, body)| (body, scope(target, space))).collect()
    }

    fn has_arguments(&self, space: NamespaceId) -> bool {
        std::iter::successors(Some(space), |&space| self.spaces[space].parent)
            .any(|space| !self.spaces[space].arguments.is_empty())
    }

    /// The namespace that is to `copy` as `space` is to `source`.
    fn twin(
        &self,
        space: NamespaceId,
        source: NamespaceId,
        copy: NamespaceId,
    ) -> Option<NamespaceId> {
        if space == source {
            return Some(copy);
        }
        let parent = self.twin(self.spaces[space].parent?, source, copy)?;
        let name = &self.grammar.namespaces[space].path.last()?.text;
        self.spaces[parent].members.get(&(Sort::Namespace, name)).copied()
    }

    /// Applies one declaration of a `modify` block. What it adds has been declared already.
    pub(super) fn edit(&mut self, declaration: &'a ast::Declaration, mut scope: Scope) {
        let (name, edit) = match &declaration.kind {
            DeclarationKind::Edit { rule, edit } => (rule, edit),
            DeclarationKind::Rule(_) | DeclarationKind::Tree(_) | DeclarationKind::Extern(_) => {
                return;
            }
            _ => {
                let problem = self
                    .report
                    .error(scope.place(declaration.at), "this cannot stand in a `modify` block");
                problem.help("move it outside; names in the block are looked up there too");
                return;
            }
        };
        let Some(&rule) = self.spaces[scope.namespace].members.get(&(Sort::Rule, &name.text))
        else {
            if !self.lost.may_declare(&name.text) {
                self.unknown(name, Sort::Rule, Some(scope.namespace), scope);
            }
            return;
        };
        self.mention(name, Sort::Rule, rule);
        let edited = self.grammar.rules[rule].item.at;
        let edited = Place { origin: edited.origin.or(scope.origin), ..edited };
        scope.origin = Some(self.files.add_origin(edited, "the edit is of this rule".into()));
        let (context, at) = (Context { rule, declaration: rule, scope }, scope.place(name.at));

        let expr = if let Edit::Add(expr) | Edit::Replace(expr) = edit { Some(expr) } else { None };
        self.declare_inlines(&declaration.meta, expr, context);
        let pieces = expr.map_or(Vec::new(), |expr| self.pieces(expr, context));
        if let Some(stray) = expr.and_then(stray_rest) {
            self.report
                .error(scope.place(stray), "`...` can only be a whole alternative of an edit")
                .help("write the old expression out, or `. . .` for any three characters");
            self.grammar.is_partial = true;
            return;
        }
        let keeps_body = matches!((edit, &pieces[..]), (Edit::Replace(_), [Piece::Rest(None)]));
        if keeps_body || !declaration.meta.attributes.is_empty() {
            self.rule_attributes(&declaration.meta, context);
            self.grammar.rules[rule].attributes.edited_at = Some(at);
        }
        if !declaration.meta.docs.is_empty() {
            self.grammar.rules[rule].item.docs.clone_from(&declaration.meta.docs);
        }
        let mut body = std::mem::replace(&mut self.grammar.rules[rule].body, Expr::invalid(at));
        let mentions = &mut self.mentions;
        let mut editor = Editor { grammar: &self.grammar, report: self.report, mentions, rule, at };
        match edit {
            _ if keeps_body => {}
            Edit::Replace(expr) if !pieces.iter().any(|piece| matches!(piece, Piece::Rest(_))) => {
                body = Expr { kind: choices::whole(pieces), at: scope.place(expr.at) };
            }
            Edit::Replace(_) => editor.replace(&mut body, pieces),
            Edit::Add(_) => editor.add(&mut body, pieces),
            Edit::Remove(targets) => {
                for target in targets {
                    let at = scope.place(target.at);
                    if !target.text.starts_with(['\'', '"']) {
                        editor
                            .remove_named(&mut body, &ast::Word { text: target.text.clone(), at });
                    } else if let Some(text) = terminals::unquote(target, editor.report) {
                        editor.remove_literal(&mut body, &text, at);
                    }
                }
            }
        }
        self.grammar.rules[rule].body = body;
    }

    /// The alternatives of an edit.
    fn pieces(&mut self, expr: &'a ast::Expr, context: Context) -> Vec<Piece> {
        let alternatives = match &expr.kind {
            ExprKind::Choice(alternatives) => {
                alternatives.iter().map(|it| (it.name.as_ref(), it.bar, &it.expr)).collect()
            }
            _ => vec![(None, ast::Bar::None, expr)],
        };
        let piece = |(name, bar, expr): (Option<&ast::Word>, ast::Bar, &'a ast::Expr)| {
            if !expr.is_rest() {
                return Piece::New(self.alternative(name, bar, expr, context));
            }
            Piece::Rest(name.map(|name| ast::Word {
                text: name.text.clone(),
                at: context.scope.place(name.at),
            }))
        };
        alternatives.into_iter().map(piece).collect()
    }
}

/// The first `...` in the expression of an edit that is not one of its alternatives.
fn stray_rest(expr: &ast::Expr) -> Option<Place> {
    let inside = |expr: &ast::Expr| if expr.is_rest() { None } else { three_dots(expr) };
    match &expr.kind {
        ExprKind::Choice(alternatives) => alternatives.iter().find_map(|it| inside(&it.expr)),
        _ => inside(expr),
    }
}

fn three_dots(expr: &ast::Expr) -> Option<Place> {
    let mut found = match &expr.kind {
        ExprKind::Sequence(items) => items.windows(3).find_map(ast::ellipsis),
        _ => None,
    };
    expr.for_each_child(|child| found = found.or_else(|| three_dots(child)));
    found
}
