//! Puts the translated rules and the comments between them in the order of the original.

use super::comments::Comment;
use super::exprs::{Helper, Translator};
use super::forms::FormId;
use super::syntax::RuleId;
use crate::model::{Expr, Item, Rule};

const SECOND_FORMS: &str = "\
A name that ends in `atomic` or `compound` is the rule above it as pest runs it inside `@{…}` or
`${…}`. If nothing calls the rule above and you never start at it, you can delete that.";

pub(super) fn items(translator: Translator, comments: &[Comment], text: &str) -> Vec<Item> {
    let rules = &translator.forms.grammar.rules;
    let mut writer = Writer { translator, text, items: Vec::new(), done: 0 };
    let mut comments = comments.iter().peekable();
    for (id, rule) in rules.iter().enumerate() {
        while let Some(comment) = comments.next_if(|it| it.at.start < rule.at.end) {
            writer.advance(comment.at.start.min(rule.at.start), comment.at.end.min(rule.at.start));
            let item = if comment.is_doc { Item::Doc } else { Item::Comment };
            writer.items.push(item(comment.text.clone()));
        }
        writer.advance(rule.at.start, rule.at.end);
        let beside = comments.next_if(|it| {
            let is_next = text[rule.at.end..it.at.start].trim_matches([' ', '\t']).is_empty();
            is_next && !it.is_doc && !it.text.contains('\n')
        });
        writer.done = beside.map_or(writer.done, |it| it.at.end);
        writer.rule(id, beside.map(|it| it.text.clone()));
    }
    for comment in comments {
        writer.advance(comment.at.start, comment.at.end);
        writer.items.push(Item::Comment(comment.text.clone()));
    }
    writer.helpers();
    writer.items
}

struct Writer<'a, 'r> {
    translator: Translator<'a, 'r>,
    text: &'a str,
    items: Vec<Item>,
    /// How far the original has been written.
    done: usize,
}

impl Writer<'_, '_> {
    /// Passes a stretch of the original, and keeps an empty line before it.
    fn advance(&mut self, start: usize, end: usize) {
        if self.text[self.done..start].matches('\n').count() > 1 {
            self.items.push(Item::Blank);
        }
        self.done = end;
    }

    fn rule(&mut self, id: RuleId, mut comment: Option<String>) {
        let (forms, trees) = (self.translator.forms, self.translator.fields.trees);
        let owned = trees.all.iter().zip(&self.translator.naming.trees);
        let owned = owned.filter(|(tree, _)| forms.all[tree.owner].rule == id);
        let is_about_rule = |item: &&Item| matches!(item, Item::Doc(_) | Item::Comment(_));
        let at = self.items.len() - self.items.iter().rev().take_while(is_about_rule).count();
        self.items.splice(at..at, owned.map(|(_, name)| Item::Line(format!("tree {name};"))));

        // A second form with the same body holds it for both.
        let is_twin = |&form: &FormId| {
            forms.all[form].mode == forms.all[id].mode
                && !forms.all[form].is_node
                && trees.shapes.bodies[id].is_none()
        };
        let twin = forms.of_rule[id][1..].iter().copied().find(is_twin);
        for &form in &forms.of_rule[id] {
            let body = match twin {
                Some(twin) if form == id => Expr::atom(&self.translator.naming.forms[twin]),
                _ => self.translator.body(form, form == twin.unwrap_or(id)),
            };
            self.form(form, body, comment.take());
        }
        self.root(id);
        let spacing = forms.grammar.spacing();
        if spacing.iter().max() == Some(&id) {
            let names = spacing.iter().map(|&rule| Expr::atom(&self.translator.naming.forms[rule]));
            self.push("_ =".into(), Expr::choice(names).repeat(0, None), None, Some(id));
        }
    }

    /// Rust can only start at a rule that gives one node, so a silent start rule gets one around it.
    fn root(&mut self, id: RuleId) {
        let Translator { forms, fields, naming, called, .. } = &mut self.translator;
        let shape = &fields.trees.shapes.bodies[id];
        let is_start = forms.rule(id).body.matched().any(|node| node.is_builtin("SOI"))
            || (!called.contains(&id) && (id == 0 || !shape.is_none()));
        if is_start && !forms.all[id].is_node && !shape.is_one() {
            let (head, body) = (naming.derived(id, "root") + " <-", Expr::atom(&naming.forms[id]));
            self.push(head, body, Some("to start at from Rust".into()), Some(id));
        }
    }

    fn form(&mut self, id: FormId, body: Expr, comment: Option<String>) {
        let Translator { forms, fields, naming, .. } = &self.translator;
        let (form, name) = (forms.all[id], &naming.forms[id]);
        let tree = fields.trees.of[id].map(|tree| format!(" : {}", naming.trees[tree]));
        let node_head = format!("{}{} <-", naming.forms[form.rule], tree.unwrap_or_default());
        let (head, body) = match form.is_node {
            true if id == form.rule => (node_head, body),
            // As an inline rule, the node has the name that pest's pair has.
            true => (format!("{name} ="), Expr::Inline(node_head, body.into())),
            false => (format!("{name} ="), looped(name, &body).unwrap_or(body)),
        };
        self.push(head, body, comment, Some(id));
    }

    fn push(&mut self, head: String, body: Expr, comment: Option<String>, from: Option<FormId>) {
        let Translator { forms, report, .. } = &self.translator;
        let origin = from.map(|form| report.file.at(forms.rule(form).name_at()));
        self.items.push(Item::Rule(Rule { head, body, comment, origin }));
    }

    fn helpers(&mut self) {
        self.items.push(Item::Blank);
        for (helper, name) in std::mem::take(&mut self.translator.helpers) {
            self.items.push(Item::Line(match helper {
                Helper::Newline => format!(r"{name} = '\n' / '\r\n' / '\r';"),
                Helper::ZeroOrMore => format!("{name}<X> == (X (_ X)*)?;"),
                Helper::OneOrMore if self.translator.forms.grammar.has_extras => {
                    format!("{name}<X> == X (_ X)*;")
                }
                Helper::OneOrMore => {
                    format!("{name}<X> == X _ (X (_ X)*)?; // as in pest, takes the spacing after a lone X")
                }
            }));
        }
        if self.translator.forms.all.len() > self.translator.forms.grammar.rules.len() {
            self.items.extend([Item::Blank, Item::Comment(SECOND_FORMS.into())]);
        }
    }
}

/// `x (y x)*` for a rule `x (y itself)?` that makes no node of its own. It is how pest grammars
/// read the escapes of a string, and a long one would otherwise meet the limit on depth.
fn looped(name: &str, body: &Expr) -> Option<Expr> {
    let Expr::Sequence(items) = body else { return None };
    let [first @ .., Expr::Repeat(more, 0, Some(1))] = &items[..] else { return None };
    let Expr::Sequence(more) = &**more else { return None };
    let between = more.strip_suffix(&[Expr::atom(name)])?;
    let again = Expr::sequence(between.iter().chain(first).cloned()).repeat(0, None);
    Some(Expr::sequence(first.iter().cloned().chain([again])))
}
