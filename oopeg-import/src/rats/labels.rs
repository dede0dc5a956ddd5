//! Names the fields and inline rules of one production.

use oopeg_gen::internal::{camel_case, plural, snake_case};

use super::facts::is_recursive;
use super::naming::free;
use super::rules::Writer;
use super::shapes::{Shape, marker};
use super::syntax::{Alternative, RuleId, Term, matched};
use crate::model::Expr;

/// The names that a production has given out, in all its layers.
#[derive(Default)]
pub(super) struct Local {
    inline_rules: Vec<String>,
    /// Each label, with the family of its nodes.
    labels: Vec<(String, RuleId)>,
}

impl Writer<'_> {
    /// Labels the translation of a term, if its nodes are all of one type.
    pub(super) fn labelled(&mut self, wanted: &str, term: &Term, expr: Expr) -> Expr {
        let shapes = self.plan.shapes;
        let children = shapes.children(term, self.rule);
        let mut families = children.iter().map(|&it| shapes.families.of(it));
        let family = families.next().filter(|&first| families.all(|it| it == first));
        let Some(family) = family.filter(|_| self.plan.has_labels) else { return expr };
        let labels = &mut self.local.labels;
        let is_taken = |name: &String| labels.iter().any(|it| it.0 == *name && it.1 != family);
        let name = free(&snake_case(wanted).replace('.', "_"), is_taken);
        labels.push((name.clone(), family));
        Expr::Label(name, expr.into())
    }

    /// The label for a reference, where its tree-type would make a poor name for the field.
    pub(super) fn field(&self, target: RuleId) -> Option<String> {
        let (plan, shapes) = (self.plan, self.plan.shapes);
        let tree = plan.naming.tree(shapes.families.of(target))?;
        let name = &plan.naming.rules[target];
        if camel_case(name) == tree && shapes.shapes[target] != Shape::Node {
            return None;
        }
        let count = |term: &Term| {
            shapes.children(term, self.rule).iter().filter(|&&it| it == target).count()
        };
        let is_many = |it: &Alternative| {
            let is_repeated = |it: &&Term| matches!(it, Term::Repeat(_, _, None)) && count(it) > 0;
            it.terms.iter().map(count).sum::<usize>() > 1
                || matched(&it.terms).iter().any(is_repeated)
        };
        let is_many = plan.grammar.rules[self.rule].history.iter().any(is_many);
        Some(if is_many { plural(&snake_case(name)) } else { name.clone() })
    }

    /// The labels of the operands of a left-recursive alternative, by their index in it.
    pub(super) fn operands(&self, alternative: &Alternative) -> Vec<(usize, &'static str)> {
        if !is_recursive(alternative, self.rule) {
            return Vec::new();
        }
        let family = &self.plan.shapes.families;
        let is_operand =
            |it: &Term| matches!(it, Term::Rule(it) if family.of(*it) == family.of(self.rule));
        let last = alternative.terms.iter().rposition(|it| !matches!(it, Term::Marker(_)));
        match last.filter(|&last| last > 0 && is_operand(&alternative.terms[last])) {
            Some(last) => vec![(0, "left"), (last, "right")],
            None => vec![(0, "operand")],
        }
    }

    /// The name for the node of an alternative: its marker, or else made from its own name.
    pub(super) fn kind_name(&mut self, alternative: &Alternative) -> String {
        let owner = &self.plan.naming.rules[self.rule];
        let kind = camel_case(marker(alternative).unwrap_or(owner));
        let tag = camel_case(alternative.name.as_deref().unwrap_or_default());
        let ending = camel_case(snake_case(&kind).rsplit('_').next().unwrap_or_default());
        let qualified = if tag.is_empty() {
            format!("{kind}Node")
        } else {
            format!("{}{tag}", camel_case(owner))
        };
        let short =
            (!tag.is_empty() && tag != ending && ending != kind).then(|| format!("{tag}{ending}"));
        let wrapper = self.plan.shapes.wraps(alternative, self.rule).then(|| format!("{tag}Case"));
        let wishes = marker(alternative).map(String::from).into_iter().chain(wrapper).chain(short);
        let mut wishes = wishes.filter(|it| !self.is_rule_name(it));
        let wanted = wishes.next().unwrap_or(qualified);
        self.inline_name(&wanted)
    }

    /// A name for an inline rule that hides no other rule.
    pub(super) fn inline_name(&mut self, wanted: &str) -> String {
        let name = free(&camel_case(wanted), |it| self.is_rule_name(it));
        self.local.inline_rules.push(name.clone());
        name
    }

    fn is_rule_name(&self, name: &str) -> bool {
        let naming = &self.plan.naming;
        let rules = naming.members.iter().flatten().chain(naming.trees.iter().map(|it| &it.1));
        rules.chain(&self.local.inline_rules).any(|it| it.eq_ignore_ascii_case(name))
    }
}
