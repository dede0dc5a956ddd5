//! Translates the expressions of a production.

use oopeg_gen::internal::{escaped, of_literal, snake_case};

use super::hooks::call;
use super::java;
use super::link::Value;
use super::matches::{Proven, prove};
use super::proof::Guard;
use super::rules::Writer;
use super::shapes::{has_text, marker};
use super::syntax::{Alternative, Role, RuleId, Term, VALUE, Word, matched, walk};
use crate::model::Expr;

/// What becomes of the values of terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// They are not wanted.
    Silent,
    /// They go on as they are.
    Passed,
    /// They become the fields of a node.
    Fields,
}

impl Writer<'_> {
    pub(super) fn sequence(&mut self, alternative: &Alternative, how: Use) -> Expr {
        let operands = if how == Use::Fields { self.operands(alternative) } else { Vec::new() };
        self.sequence_with(&alternative.terms, |this, index, term| {
            match operands.iter().find(|it| it.0 == index && matches!(term, Term::Rule(_))) {
                Some((_, label)) => this.under_label(label, term),
                None => this.term(term, how),
            }
        })
    }

    /// Translates terms with `translate`, and puts each hook around the bindings that it needs.
    pub(super) fn sequence_with(
        &mut self,
        terms: &[Term],
        translate: impl Fn(&mut Self, usize, &Term) -> Expr,
    ) -> Expr {
        // Each expression, with the index of the first term in it.
        let mut done: Vec<(usize, Expr)> = Vec::new();
        for (index, term) in terms.iter().enumerate() {
            let (before, later) = (&terms[..index], &terms[index + 1..]);
            match term {
                Term::Code(Role::Action, code) if self.hooks.drops(code, later) => {}
                Term::Code(role @ (Role::Action | Role::Predicate), code) => {
                    let needed = bindings_in(code, before);
                    let variables: Vec<_> = needed.iter().map(|it| it.1).collect();
                    let hook = self.hooks.code(*role, code, &variables, self.name());
                    let start = needed
                        .first()
                        .and_then(|first| done.iter().rposition(|it| it.0 <= first.0));
                    let covered = done.split_off(start.unwrap_or(done.len()));
                    let first = covered.first().map_or(index, |it| it.0);
                    let operand = Expr::sequence(covered.into_iter().map(|it| it.1));
                    done.push((first, Expr::Form(hook, operand.into())));
                }
                Term::Any if before.last().and_then(excluded).is_some() => {
                    done.pop();
                    done.extend(before.last().and_then(excluded).map(|class| (index - 1, class)));
                }
                _ => {
                    let expr = translate(self, index, term);
                    done.push((index, self.remembered(term, later, expr)));
                }
            }
        }
        Expr::sequence(done.into_iter().map(|it| it.1))
    }

    /// Hands the text of a binding to a hook, if later code needs it and cannot enclose it.
    fn remembered(&mut self, term: &Term, later: &[Term], expr: Expr) -> Expr {
        let Term::Bind(variable, _) = term else { return expr };
        let distant =
            later.iter().filter(|it| !matches!(it, Term::Code(Role::Action | Role::Predicate, _)));
        let needs = |term: &&Term| match term {
            Term::Code(role, code) if java::tokens(&code.text).contains(&&**variable) => {
                *role != Role::Action || !self.hooks.drops(code, &[])
            }
            _ => false,
        };
        let Some(Term::Code(_, code)) = walk(distant, |_| true).into_iter().find(needs) else {
            return expr;
        };
        let purpose =
            format!("Keeps `{variable}` for a later hook in `{}`, and accepts.", self.name());
        let hook =
            self.hooks.described(&format!("keep_{}", snake_case(variable)), purpose, code.at);
        Expr::Form(hook, expr.into())
    }

    pub(super) fn term(&mut self, term: &Term, how: Use) -> Expr {
        if how == Use::Fields
            && let Some(field) = self.as_field(term)
        {
            return field;
        }
        match term {
            Term::Character(c) => Expr::Literal(c.to_string()),
            Term::Text(text) => Expr::Literal(text.clone()),
            Term::Class(ranges) => match ranges[..] {
                [(low, high)] if low == high => Expr::Literal(low.into()),
                _ => Expr::class(ranges.iter().map(|it| it.0..=it.1), false),
            },
            Term::Category(category) => Expr::atom(category.class()),
            Term::Any => Expr::atom("."),
            Term::Null | Term::Marker(_) => Expr::sequence([]),
            Term::Name(_) => never(),
            Term::Rule(id) => self.reference(*id, how),
            Term::Code(Role::Scan, code) => {
                Expr::atom(format!("@{}", self.hooks.code(Role::Scan, code, &[], self.name())))
            }
            Term::Code(role, code) => call(self.hooks.code(*role, code, &[], self.name())),
            Term::Group(alternatives) => self.group(alternatives, how),
            Term::Repeat(body, min, max) => self.term(body, how).repeat(*min, *max),
            Term::And(body) => Expr::And(self.term(body, Use::Silent).into()),
            Term::Not(body) => Expr::Not(self.term(body, Use::Silent).into()),
            Term::Void(body) => self.term(body, Use::Silent),
            Term::Bind(_, body) => self.term(body, how),
            Term::Match(text, operand) => self.string_match(text, operand),
        }
    }

    fn group(&mut self, alternatives: &[Alternative], how: Use) -> Expr {
        let translate = |alternative: &Alternative| {
            let mut body = self.sequence_with(&alternative.terms, |this, _, it| this.term(it, how));
            if let Some(marker) = marker(alternative).filter(|_| how == Use::Fields) {
                body = Expr::Inline(format!("{} <-", self.inline_name(marker)), body.into());
            }
            match alternative.name.clone().filter(|_| alternatives.len() > 1) {
                Some(name) => Expr::Named(name, body.into()),
                None => body,
            }
        };
        Expr::choice(alternatives.iter().map(translate).collect::<Vec<_>>())
    }

    /// A term that needs a label or an inline rule to be a field.
    fn as_field(&mut self, term: &Term) -> Option<Expr> {
        let (rule, shapes) = (&self.plan.grammar.rules[self.rule], self.plan.shapes);
        let has_children = |term: &Term| !shapes.children(term, self.rule).is_empty();
        let has_marker = matched([term]).iter().any(|it| matches!(it, Term::Marker(_)));
        let is_text =
            !has_children(term) && has_text([term]) && rule.written_terms().any(has_children);
        match term {
            _ if has_marker => None,
            Term::Bind(name, body) if name != VALUE && has_children(body) => {
                Some(self.under_label(name, body))
            }
            Term::Bind(name, body) if name != VALUE && is_text => Some(self.text_node(body, name)),
            Term::Repeat(..) | Term::Group(_) if is_text && rule.value == Value::Generic => {
                Some(self.text_node(term, &token_name(term)))
            }
            _ => {
                let inner = if let Term::Repeat(body, ..) = term { body } else { term };
                let &Term::Rule(target) = inner else { return None };
                let label = self.field(target)?;
                Some(self.under_label(&label, term))
            }
        }
    }

    fn under_label(&mut self, label: &str, term: &Term) -> Expr {
        let expr = self.term(term, Use::Passed);
        self.labelled(label, term, expr)
    }

    /// An inline rule for a value that is mere text. Tokens and options are nodes one by one.
    fn text_node(&mut self, term: &Term, name: &str) -> Expr {
        if let Term::Repeat(body, min, max) = term
            && (max.is_some() || matched([term]).iter().any(|it| matches!(it, Term::Match(..))))
        {
            return self.text_node(body, name).repeat(*min, *max);
        }
        let head = format!("{} <-", self.inline_name(name));
        Expr::Inline(head, self.term(term, Use::Silent).into())
    }

    pub(super) fn reference(&self, id: RuleId, how: Use) -> Expr {
        let plan = self.plan;
        if plan.facts.is_spacing(&Term::Rule(id), &plan.grammar.rules[self.rule]) {
            return Expr::atom("_");
        }
        let twin = plan.naming.twins.get(&id).filter(|_| how != Use::Silent);
        Expr::atom(self.path(id, twin.unwrap_or(&plan.naming.rules[id])))
    }

    fn string_match(&mut self, text: &Word, operand: &Term) -> Expr {
        let plan = self.plan;
        let rule = &plan.grammar.rules[self.rule];
        let Some(Proven { path, guard, ignore_case }) =
            prove(&text.text, operand, rule, plan.grammar, plan.facts)
        else {
            return self.unproven_match(text, operand);
        };
        if guard.is_empty() {
            self.notes.push((text.at, "the operand never has this value, so the match fails"));
            return never();
        }
        let literal =
            if ignore_case { any_case(&text.text) } else { Expr::Literal(text.text.clone()) };
        let is_shared = path.last().is_some_and(|it| plan.matches.macros[&it.0].guard.is_some());
        let pinned =
            if is_shared { literal } else { Expr::sequence([literal, self.guard(&guard)]) };
        match path.first() {
            Some(&(id, _)) => Expr::Macro(self.path(id, &plan.naming.macros[&id]), vec![pinned]),
            None => pinned,
        }
    }

    fn unproven_match(&mut self, text: &Word, operand: &Term) -> Expr {
        let plan = self.plan;
        let how = if plan.grammar.ignores_case(&plan.grammar.rules[self.rule]) {
            ", in any case"
        } else {
            ""
        };
        let subject = match operand {
            Term::Rule(id) => plan.naming.rules[*id].clone(),
            _ => "operand".into(),
        };
        let purpose = format!(
            "Accepts if the value of this `{subject}` is `\"{}\"`{how}.",
            escaped(&text.text, "\"")
        );
        let wanted = format!("is_{}", snake_case(word(&text.text).unwrap_or(&subject)));
        let hook = self.hooks.described(&wanted, purpose, text.at);
        Expr::Form(hook, self.term(operand, Use::Silent).into())
    }

    pub(super) fn guard(&mut self, guard: &Guard) -> Expr {
        let mut predicates =
            |terms: &Vec<Term>| Expr::sequence(terms.iter().map(|it| self.term(it, Use::Silent)));
        match &guard[..] {
            [only] => predicates(only),
            // In a predicate, the choice cannot be taken for the rule's recorded one.
            _ => Expr::And(Expr::choice(guard.iter().map(predicates)).into()),
        }
    }
}

/// The bindings among terms that code mentions, with their indices.
fn bindings_in<'a>(code: &Word, terms: &'a [Term]) -> Vec<(usize, &'a str)> {
    let tokens = java::tokens(&code.text);
    let mentioned = |(index, term): (usize, &'a Term)| match term {
        Term::Bind(name, _) if tokens.contains(&&**name) => Some((index, &**name)),
        _ => None,
    };
    terms.iter().enumerate().filter_map(mentioned).collect()
}

/// The class that a predicate on one character leaves for a `_` after it.
fn excluded(term: &Term) -> Option<Expr> {
    let Term::Not(term) = term else { return None };
    match &**term {
        Term::Character(c) => Some(Expr::class([*c..=*c], true)),
        Term::Class(ranges) => Some(Expr::class(ranges.iter().map(|it| it.0..=it.1), true)),
        _ => None,
    }
}

/// An empty class. Unlike `!''`, it may be repeated, and guards a recursion after it.
fn never() -> Expr {
    Expr::class([], false)
}

/// A text that can serve as a name.
fn word(text: &str) -> Option<&str> {
    let word = text.trim_matches('_');
    let is_name = word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    (is_name && word.starts_with(|c: char| c.is_ascii_alphabetic())).then_some(word)
}

/// A name for a term, after the one text that it looks for.
fn token_name(term: &Term) -> String {
    let mut texts = matched([term]).into_iter().filter_map(|it| match it {
        Term::Text(text) | Term::Match(Word { text, .. }, _) => Some(text),
        _ => None,
    });
    texts
        .next()
        .filter(|_| texts.next().is_none())
        .and_then(|it| of_literal(word(it).unwrap_or(it)))
        .filter(|it| word(it) == Some(it))
        .unwrap_or_else(|| "Token".into())
}

/// ASCII text in either case. The suffix `i` would add letters beyond ASCII to `k` and `s`.
fn any_case(text: &str) -> Expr {
    let is_special = |c: &u8| b"kKsS".contains(c);
    let piece = |piece: &[u8]| match *piece {
        [c] if is_special(&c) => Expr::class(
            [c.to_ascii_lowercase(), c.to_ascii_uppercase()].map(|c| c.into()..=c.into()),
            false,
        ),
        _ => Expr::atom(format!("'{}'i", escaped(&String::from_utf8_lossy(piece), "'"))),
    };
    Expr::sequence(text.as_bytes().chunk_by(|a, b| !is_special(a) && !is_special(b)).map(piece))
}
