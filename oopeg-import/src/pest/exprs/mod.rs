//! Translates the body of a form.

mod spacing;

use std::collections::{BTreeMap, HashMap, HashSet};

use super::Report;
use super::fields::Fields;
use super::forms::{FormId, Forms};
use super::naming::Naming;
use super::syntax::{Kind, Node, RuleId};
use super::terminals::{self, Chars};
use crate::model::Expr;

/// The expressions in one rule. A counted repetition writes its body twice, so nesting doubles them.
const RULE_SIZE: usize = 100_000;

/// A declaration that is added to the grammar if it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Helper {
    Newline,
    ZeroOrMore,
    OneOrMore,
}

pub(super) struct Translator<'a, 'r> {
    pub(super) fields: &'a Fields<'a>,
    pub(super) forms: &'a Forms<'a>,
    pub(super) naming: Naming,
    pub(super) helpers: BTreeMap<Helper, String>,
    pub(super) report: &'a mut Report<'r>,
    unicode: HashMap<String, Option<Chars>>,
    pub(super) called: HashSet<RuleId>,
    /// How many more expressions the rule may have.
    room: usize,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
struct Site {
    owner: FormId,
    /// Whether spacing has just been skipped.
    skipped: bool,
    in_predicate: bool,
    in_tag: bool,
    /// Whether the field of its nodes is decided further out.
    has_field: bool,
    has_comments: bool,
}

impl<'a, 'r> Translator<'a, 'r> {
    pub(super) fn new(fields: &'a Fields, naming: Naming, report: &'a mut Report<'r>) -> Self {
        let forms = fields.trees.shapes.forms;
        let called = forms.grammar.nodes().filter_map(Node::callee).chain(forms.grammar.spacing());
        let (helpers, unicode) = Default::default();
        Self { fields, forms, naming, helpers, report, unicode, called: called.collect(), room: 0 }
    }

    pub(super) fn body(&mut self, owner: FormId, has_comments: bool) -> Expr {
        let (form, rule) = (self.forms.all[owner], self.forms.rule(owner));
        let has_field = !form.is_node && self.fields.trees.shapes.bodies[owner].is_one();
        let site = Site {
            owner,
            skipped: false,
            in_predicate: false,
            in_tag: false,
            has_field,
            has_comments,
        };
        self.room = RULE_SIZE;
        let body = match &rule.body.kind {
            // As a class, these would not be the variants of an enum.
            Kind::Choice(all)
                if form.is_node && all.iter().all(|it| matches!(it.kind, Kind::Text(_))) =>
            {
                Expr::choice(all.iter().map(|it| self.plain(it, site)).collect::<Vec<_>>())
            }
            _ => self.plain(&rule.body, site),
        };
        if self.room == 0 {
            let message = format!("`{}` is too large once its spacing is written out", rule.name);
            self.report.error::<()>(&rule.name_at(), &message, Some("move a part into a rule"));
        }
        match body {
            // What no rule calls is only ever tried at the start.
            Expr::Sequence(items) if !self.called.contains(&form.rule) => {
                Expr::sequence(items.into_iter().skip_while(|it| *it == Expr::atom("@at_start")))
            }
            body => body,
        }
    }

    pub(super) fn helper(&mut self, helper: Helper) -> String {
        let wanted =
            if helper == Helper::Newline { "NEWLINE".into() } else { format!("{helper:?}") };
        self.helpers.entry(helper).or_insert_with(|| self.naming.fresh(&wanted)).clone()
    }

    /// The node, and nothing after it.
    fn plain(&mut self, node: &Node, site: Site) -> Expr {
        let Some(room) = self.room.checked_sub(1) else { return Expr::sequence([]) };
        self.room = room;
        let operand = Site { in_predicate: true, ..site };
        let expr = match &node.kind {
            Kind::Text(text) => Expr::Literal(text.clone()),
            Kind::Caseless(text) => terminals::caseless(text),
            Kind::Range(low, high) => Chars::of([*low..=*high]).class(false),
            Kind::Builtin(name) => self.builtin(name, node),
            Kind::Slice(None | Some(0), None) => Expr::atom("@peek_all"),
            Kind::Slice(low, high) => {
                let [low, high] =
                    [low, high].map(|it| it.map(|it| it.to_string()).unwrap_or_default());
                Expr::atom(format!("@peek_slice({low}..{high})"))
            }
            Kind::PushText(text) => {
                Expr::Form("push_text".into(), Expr::Literal(text.clone()).into())
            }
            Kind::Call(rule) => self.call(*rule, node, site),
            Kind::Push(body) => Expr::Form("push".into(), self.plain(body, site).into()),
            Kind::And(body) => Expr::And(self.plain(body, operand).into()),
            Kind::Not(body) => Expr::Not(self.plain(body, operand).into()),
            Kind::Tag(tag, body) => self.tagged(tag, body, site, Self::plain),
            Kind::Repeat(body, count) => self.repeat(body, *count, site),
            Kind::Sequence(items) if self.is_spaced(site) => {
                self.sequence(items, site, Self::plain)
            }
            Kind::Sequence(items) => self.tight_sequence(items, site),
            Kind::Choice(alternatives) => self.choice(node, alternatives, site),
        };
        commented(node, expr, site)
    }

    fn tight_sequence(&mut self, mut items: &[Node], site: Site) -> Expr {
        let mut exprs = Vec::new();
        while let [item, rest @ ..] = items {
            items = rest;
            if let (Kind::Not(stop), [any, rest @ ..]) = (&item.kind, rest)
                && any.is_builtin("ANY")
                && any.comment.is_none()
                && let Some(chars) = self.chars(stop, true)
            {
                exprs.push(commented(item, chars.class(true), site));
                items = rest;
            } else {
                exprs.push(self.plain(item, site));
            }
        }
        Expr::sequence(exprs)
    }

    /// Neighbours that are one character each become a class.
    fn choice(&mut self, node: &Node, alternatives: &[Node], mut site: Site) -> Expr {
        let trees = self.fields.trees;
        site.has_field |=
            !site.in_predicate && trees.is_variant(&trees.shapes.of(site.owner, node));
        let sets: Vec<_> = alternatives.iter().map(|it| (it, self.chars(it, false))).collect();
        let runs = sets.chunk_by(|a, b| a.1.is_some() && b.1.is_some());
        let alternative = |run: &[(&Node, Option<Chars>)]| match run {
            [(only, _)] => self.plain(only, site),
            _ => run
                .iter()
                .flat_map(|it| it.1.clone())
                .fold(Chars::default(), Chars::union)
                .class(false),
        };
        Expr::choice(runs.map(alternative).collect::<Vec<_>>())
    }

    /// The characters of a node that matches one, or with `ahead`, that looks at only one.
    fn chars(&mut self, node: &Node, ahead: bool) -> Option<Chars> {
        match &node.kind {
            _ if node.comment.is_some() => None,
            Kind::Text(text) if text.chars().count() == 1 => {
                Some(Chars::of(text.chars().map(|c| c..=c)))
            }
            Kind::Range(low, high) => Some(Chars::of([*low..=*high])),
            Kind::Builtin(name) if name == "NEWLINE" && ahead => {
                Some(Chars::of(['\n'..='\n', '\r'..='\r']))
            }
            Kind::Builtin(name) => Chars::ascii(name).or_else(|| self.unicode(name, node)),
            Kind::Choice(all) => all
                .iter()
                .try_fold(Chars::default(), |known, it| Some(known.union(self.chars(it, ahead)?))),
            _ => None,
        }
    }

    fn unicode(&mut self, name: &str, node: &Node) -> Option<Chars> {
        let look_up = || {
            let (chars, differences) = Chars::unicode(name)?;
            if let Some(first) = differences.ranges().first() {
                let count: usize = differences.iter().map(|range| range.len()).sum();
                let message = format!(
                    "pest has another version of Unicode: `{name}` differs in {count} characters, from U+{:04X} on",
                    u32::from(first.start())
                );
                self.report.note(&node.at, &message, None);
            }
            Some(chars)
        };
        self.unicode.entry(name.into()).or_insert_with(look_up).clone()
    }

    fn builtin(&mut self, name: &str, node: &Node) -> Expr {
        match name {
            "ANY" => Expr::atom("."),
            "SOI" => Expr::atom("@at_start"),
            "EOI" => Expr::Not(Expr::atom(".").into()),
            "NEWLINE" => Expr::atom(self.helper(Helper::Newline)),
            "PEEK_ALL" => Expr::atom("@peek_down"),
            "PEEK" | "POP" | "POP_ALL" | "DROP" => Expr::atom(format!("@{}", name.to_lowercase())),
            _ => {
                let message = format!("OOPEG does not know the built-in rule `{name}`");
                let chars = Chars::ascii(name).or_else(|| self.unicode(name, node));
                chars
                    .or_else(|| self.report.error(&node.at, &message, None))
                    .unwrap_or_default()
                    .class(false)
            }
        }
    }

    fn call(&mut self, rule: RuleId, node: &Node, site: Site) -> Expr {
        let call =
            Expr::atom(&self.naming.forms[self.forms.callee(site.owner, rule, site.in_predicate)]);
        if site.in_predicate || site.has_field {
            return call;
        }
        let shape = self.fields.trees.shapes.of(site.owner, node);
        let only = shape.plain.keys().next().filter(|_| shape.is_one() && shape.forms().len() == 1);
        match only.and_then(|&child| self.fields.child(site.owner, child)) {
            Some(label) => Expr::Label(label, call.into()),
            None => call,
        }
    }

    fn tagged(
        &mut self,
        tag: &str,
        body: &Node,
        site: Site,
        translate: fn(&mut Self, &Node, Site) -> Expr,
    ) -> Expr {
        if site.in_predicate || self.fields.trees.shapes.of(site.owner, body).is_none() {
            // The tag has its use in the rule's first form.
            if site.owner == self.forms.all[site.owner].rule {
                self.report.note(
                    &body.at,
                    &format!("`#{tag}` is dropped: this makes no pair"),
                    None,
                );
            }
            return translate(self, body, site);
        }
        if site.in_tag {
            let message = format!("`#{tag}` is dropped: the tag around it labels these pairs");
            self.report.note(&body.at, &message, None);
            return translate(self, body, site);
        }
        Expr::Label(
            self.fields.tag(tag),
            translate(self, body, Site { has_field: true, in_tag: true, ..site }).into(),
        )
    }
}

fn commented(node: &Node, expr: Expr, site: Site) -> Expr {
    let Some(comment) = node.comment.clone().filter(|_| site.has_comments) else { return expr };
    match expr {
        // On a whole sequence it would need parentheses, unless that is an alternative.
        Expr::Sequence(mut items)
            if !items.is_empty() && !matches!(node.kind, Kind::Sequence(_)) =>
        {
            items[0] = Expr::Comment(comment, items[0].clone().into());
            Expr::Sequence(items)
        }
        expr => Expr::Comment(comment, expr.into()),
    }
}
