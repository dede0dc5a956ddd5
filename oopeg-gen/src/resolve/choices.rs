//! Adds, replaces and removes the alternatives of a rule's recorded choice.

use std::collections::HashMap;

use super::{Mentions, macros};
use crate::ast::Word;
use crate::files::Place;
use crate::grammar::{Alternative, Bar, Expr, ExprKind, Grammar, Literal, RuleId};
use crate::report::{Report, nearest};

/// One alternative of an edit.
pub(super) enum Piece {
    New(Alternative),
    /// `...`: the alternatives that are there, or with a name one of them.
    Rest(Option<Word>),
}

/// The expression of an edit that has no `...`.
pub(super) fn whole(pieces: Vec<Piece>) -> ExprKind {
    let mut alternatives = added(pieces);
    match &alternatives[..] {
        [Alternative { name: None, .. }] => alternatives.swap_remove(0).expr.kind,
        _ => ExprKind::Choice(alternatives),
    }
}

fn added(pieces: impl IntoIterator<Item = Piece>) -> Vec<Alternative> {
    pieces
        .into_iter()
        .filter_map(|piece| if let Piece::New(new) = piece { Some(new) } else { None })
        .collect()
}

pub(super) struct Editor<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) report: &'a mut Report,
    pub(super) mentions: &'a mut Mentions,
    pub(super) rule: RuleId,
    /// The name of the rule in the edit.
    pub(super) at: Place,
}

/// What an edit works on.
enum Target<'e> {
    Choice(&'e mut Vec<Alternative>),
    List(&'e mut Vec<Literal>),
}

impl Editor<'_> {
    pub(super) fn add(&mut self, body: &mut Expr, mut pieces: Vec<Piece>) {
        let rests: Vec<usize> =
            (0..pieces.len()).filter(|&at| matches!(pieces[at], Piece::Rest(_))).collect();
        match (self.target(body), &rests[..]) {
            (Some(Target::List(literals)), [] | [_]) => self.add_literals(literals, pieces),
            (Some(Target::Choice(alternatives)), &[rest]) => {
                let after = pieces.split_off(rest + 1);
                let (first, last) = match pieces.pop() {
                    Some(Piece::Rest(Some(name))) => match self.mentioned(alternatives, &name) {
                        Some(at) => (at, at + 1),
                        None => return,
                    },
                    _ => (0, alternatives.len()),
                };
                alternatives.splice(last..last, added(after));
                alternatives.splice(first..first, added(pieces));
            }
            (None, _) => {}
            _ => {
                let help = "write `new / ...` to add first, `... / new` to add last, or `<Name> ...` to add beside an alternative";
                self.report
                    .error(
                        self.at,
                        "`+=` needs exactly one `...`, to say where the alternatives go",
                    )
                    .help(help);
            }
        }
    }

    fn add_literals(&mut self, literals: &mut Vec<Literal>, pieces: Vec<Piece>) {
        let fold = literals.iter().all(|literal| literal.fold);
        let has_rest = pieces.iter().any(|piece| matches!(piece, Piece::Rest(_)));
        let mut old = if has_rest { std::mem::take(literals) } else { Vec::new() };
        for piece in pieces {
            match piece {
                Piece::Rest(name) => {
                    name.into_iter().for_each(|name| self.unnamed(name.at));
                    literals.append(&mut old);
                }
                Piece::New(Alternative { name, bar, expr }) => {
                    name.into_iter().for_each(|name| self.unnamed(name.at));
                    if bar == Bar::Unordered {
                        self.report
                            .error(
                                self.at,
                                "`|` cannot add to a literal list, where the longest wins",
                            )
                            .help("write `/`, or replace the whole expression with `:=`");
                    }
                    let new = match expr.kind {
                        ExprKind::Literal(literal) => vec![literal],
                        ExprKind::List(list) => list,
                        ExprKind::Invalid => continue,
                        _ => {
                            let problem = self
                                .report
                                .error(expr.at, "only literals can be added to a literal list");
                            problem.help("replace the whole expression with `:=`");
                            continue;
                        }
                    };
                    literals.extend(
                        new.into_iter()
                            .map(|literal| Literal { fold: literal.fold || fold, ..literal }),
                    );
                }
            }
        }
    }

    pub(super) fn replace(&mut self, body: &mut Expr, pieces: Vec<Piece>) {
        let alternatives = match self.target(body) {
            Some(Target::Choice(alternatives)) => alternatives,
            Some(Target::List(_)) => return self.unnamed(self.at),
            None => return,
        };
        let mut replaced = HashMap::new();
        for piece in pieces {
            let new = match piece {
                Piece::New(new) => new,
                Piece::Rest(name) => {
                    name.and_then(|name| self.mentioned(alternatives, &name));
                    continue;
                }
            };
            let Some(name) = self.name(&new) else {
                let problem = self
                    .report
                    .error(new.expr.at, "this does not say which alternative it replaces");
                problem.help("put `<Name>` before it, or add it with `+=`");
                continue;
            };
            if let Some(at) = self.position(alternatives, &name) {
                if let Some(first) = replaced.insert(at, name.at) {
                    self.report
                        .error(name.at, format!("this edit replaces `{}` twice", name.text))
                        .label(first, "first replaced here")
                        .help("put both in parentheses after one name, or add one with `+=`");
                }
                self.mentions.add(self.declared_name(&new), self.declared_name(&alternatives[at]));
                let bar = if new.bar == Bar::None { alternatives[at].bar } else { new.bar };
                alternatives[at] = Alternative { bar, ..new };
            }
        }
    }

    pub(super) fn remove_named(&mut self, body: &mut Expr, name: &Word) {
        match self.target(body) {
            Some(Target::Choice(alternatives)) => {
                let at = self.mentioned(alternatives, name);
                self.remove(alternatives, at, name.at);
            }
            Some(Target::List(_)) => self.unnamed(name.at),
            None => {}
        }
    }

    pub(super) fn remove_literal(&mut self, body: &mut Expr, text: &str, place: Place) {
        let is_it = |alternative: &Alternative| matches!(&alternative.expr.kind, ExprKind::Literal(it) if it.text == text);
        let found = match self.target(body) {
            Some(Target::Choice(alternatives)) => {
                let at = alternatives.iter().position(is_it);
                self.remove(alternatives, at, place)
            }
            Some(Target::List(literals)) => {
                let at = literals.iter().position(|literal| literal.text == text);
                self.remove(literals, at, place)
            }
            None => true,
        };
        if !found {
            let message = format!(
                "`{}` has no literal `{}` to remove",
                self.rule_name(),
                text.escape_debug()
            );
            self.report.error(place, message).help(
                "write the literal as it stands in the rule, or name an alternative with `<Name>`",
            );
        }
    }

    /// Removes an item, unless it is the last. Says whether there was one to remove.
    fn remove<T>(&mut self, items: &mut Vec<T>, at: Option<usize>, place: Place) -> bool {
        match at {
            Some(_) if items.len() == 1 => {
                let message =
                    format!("this removes the last alternative of `{}`", self.rule_name());
                self.report
                    .error(place, message)
                    .help("replace the rule with `:=`, or remove its uses instead");
            }
            Some(at) => drop(items.remove(at)),
            None => {}
        }
        at.is_some()
    }

    fn rule_name(&self) -> &str {
        &self.grammar.rules[self.rule].item.name
    }

    fn unnamed(&mut self, at: Place) {
        let message =
            format!("`{}` is a literal list, whose literals have no names", self.rule_name());
        self.report.error(at, message).help("edit it with `+= 'literal'` and `-= 'literal'`");
    }

    /// The name that edits know an alternative by.
    fn name(&self, alternative: &Alternative) -> Option<Word> {
        alternative.name.clone().or_else(|| match alternative.expr.bare().kind {
            ExprKind::Call(rule) | ExprKind::Macro(rule, _) => Some(Word {
                text: self.grammar.rules[rule].item.name.clone(),
                at: alternative.expr.at,
            }),
            _ => None,
        })
    }

    /// Where that name is declared: before the alternative, or as the name of a rule.
    fn declared_name(&self, alternative: &Alternative) -> Place {
        match (&alternative.name, &alternative.expr.bare().kind) {
            (Some(name), _) => name.at,
            (None, &ExprKind::Call(rule) | &ExprKind::Macro(rule, _)) => {
                self.grammar.rules[rule].item.at
            }
            (None, _) => alternative.expr.at,
        }
    }

    /// The position of the alternative that an edit's `<Name>` stands for.
    fn mentioned(&mut self, alternatives: &[Alternative], name: &Word) -> Option<usize> {
        let at = self.position(alternatives, name)?;
        self.mentions.add(name.at, self.declared_name(&alternatives[at]));
        Some(at)
    }

    fn position(&mut self, alternatives: &[Alternative], wanted: &Word) -> Option<usize> {
        let names: Vec<Option<Word>> =
            alternatives.iter().map(|alternative| self.name(alternative)).collect();
        let hits: Vec<usize> = (0..names.len())
            .filter(|&at| names[at].as_ref().is_some_and(|name| name.text == wanted.text))
            .collect();
        let known: Vec<&str> = names.iter().flatten().map(|name| &*name.text).collect();
        let (amount, help) = match (&hits[..], nearest(&wanted.text, known.iter().copied())) {
            (&[only], _) => return Some(only),
            ([], _) if alternatives.iter().any(|it| matches!(it.expr.kind, ExprKind::Invalid)) => {
                return None;
            }
            ([], Some(near)) => ("no alternative", format!("did you mean `{near}`?")),
            ([], None) if known.is_empty() => {
                ("no alternative", "name one by putting `<Name>` before it in the rule".into())
            }
            ([], None) => {
                ("no alternative", format!("its alternatives are `{}`", known.join("`, `")))
            }
            _ => ("several alternatives called", "give them different names with `<Name>`".into()),
        };
        self.report
            .error(wanted.at, format!("`{}` has {amount} `{}`", self.rule_name(), wanted.text))
            .help(help);
        None
    }

    /// The recorded choice. A body with none becomes a choice of one alternative.
    fn target<'e>(&mut self, body: &'e mut Expr) -> Option<Target<'e>> {
        if matches!(body.kind, ExprKind::Invalid) {
            return None;
        }
        if !self.has_choice(body) {
            let expr = std::mem::replace(body, Expr::invalid(body.at));
            body.kind = ExprKind::Choice(vec![Alternative { name: None, bar: Bar::None, expr }]);
        }
        self.descend(body)
    }

    fn has_choice(&self, expr: &Expr) -> bool {
        macros::has_choice(self.grammar, expr)
    }

    /// Goes down to the choice. A macro that holds it is written out, so that its other users keep theirs.
    fn descend<'e>(&self, expr: &'e mut Expr) -> Option<Target<'e>> {
        while let ExprKind::Macro(id, arguments) = &expr.kind {
            *expr = macros::substitute(&self.grammar.rules[*id].body, arguments);
        }
        match &mut expr.kind {
            ExprKind::Choice(alternatives) => {
                // What earlier edits have left alone may be joined by either bar.
                if let [only] = &mut alternatives[..] {
                    only.bar = Bar::None;
                }
                Some(Target::Choice(alternatives))
            }
            ExprKind::List(literals) => Some(Target::List(literals)),
            ExprKind::Sequence(items) => {
                self.descend(items.iter_mut().find(|item| self.has_choice(item))?)
            }
            ExprKind::Optional(body) | ExprKind::Label(_, body) => self.descend(body),
            _ => None,
        }
    }
}
