//! Infers the shape of every node: its fields, their types and counts, and its recorded choice.

mod boxing;
mod children;
mod openness;
mod order;
mod tags;

use std::collections::HashMap;

use children::{Children, Count, Counter, Filler, MANY};
pub(crate) use openness::Openness;
pub(crate) use tags::Tags;

use crate::ast::Word;
use crate::grammar::{Expr, ExprKind, Grammar, Reflective, RuleId, RuleKind, TreeId};
use crate::report::Report;

/// A generated struct or enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Type {
    Node(RuleId),
    Tree(TreeId),
}

/// What decides the field that a child goes to: its label, or without one its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Key {
    Label(usize),
    Type(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    One,
    Optional,
    Array(u8),
    Many,
}

pub(crate) struct Field {
    pub(crate) key: Key,
    pub(crate) ty: Type,
    pub(crate) quantity: Quantity,
    pub(crate) boxed: bool,
    /// Neighbouring fields with the same number have children that may alternate.
    pub(crate) group: usize,
}

/// The struct of a rule.
pub(crate) struct Shape {
    /// In source order.
    pub(crate) fields: Vec<Field>,
    /// The alternatives that a node can record, if there are at least two.
    pub(crate) variants: Vec<usize>,
    /// Whether a node can also record none.
    pub(crate) choice_is_optional: bool,
    /// Whether its variant in its tree-type is boxed.
    pub(crate) boxed: bool,
}

/// What culling does to a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Kept,
    /// It is always culled, and the child has no label to lose.
    Vanishes,
    /// It has to be looked at.
    Checked {
        labelled: bool,
    },
}

pub(crate) struct Shapes {
    /// For each rule, its struct, unless it never makes a node.
    pub(crate) nodes: Vec<Option<Shape>>,
    /// The rules of each tree-type that have a struct. `Extension` is last, where it is one.
    pub(crate) members: Vec<Vec<RuleId>>,
    /// For each rule, the type of the one node that it always yields.
    pub(crate) yields: Vec<Option<Type>>,
    /// For each rule, the fate of any match, then of those that record each alternative.
    pub(crate) fates: Vec<Vec<Fate>>,
    /// For each rule, what an extension may do with it.
    pub(crate) openness: Vec<Openness>,
    /// The first use of each label.
    pub(crate) labels: Vec<Word>,
    pub(crate) label_ids: HashMap<String, usize>,
    pub(crate) tags: Tags,
    bodies: Vec<Children>,
}

pub(crate) fn infer(grammar: &Grammar, report: &mut Report) -> Shapes {
    let (labels, label_ids) = collect_labels(grammar);
    let mut passes = grammar.calls();
    for (rule, edges) in grammar.rules.iter().zip(&mut passes.0) {
        edges.retain(|&id| {
            rule.kind != RuleKind::Macro && grammar.rules[id].kind == RuleKind::PassThrough
        });
    }
    let bodies = passes.solve(Children::default(), |id, rules| match grammar.rules[id].kind {
        RuleKind::Macro => Children::default(),
        _ if grammar.is_extension(id) => Children::list_of(grammar.trees.len() - 1),
        _ => Counter { grammar, labels: &label_ids, rules }.count(&grammar.rules[id].body),
    });
    let counter = Counter { grammar, labels: &label_ids, rules: &bodies };
    check_labels(counter, report);

    let mut groups = order::groups(counter, &passes);
    if let Some(Reflective { extension, any }) = grammar.reflective {
        groups[extension] = vec![vec![Key::Type(Type::Tree(any))]];
    }
    let shape = |id| shape(counter, id, &groups[id], &labels, report);
    let (mut nodes, fates): (Vec<_>, Vec<_>) = (0..grammar.rules.len()).map(shape).unzip();
    let mut members = vec![Vec::new(); grammar.trees.len()];
    for (id, rule) in grammar.callable().filter(|&(id, _)| nodes[id].is_some()) {
        rule.tree().into_iter().for_each(|tree| members[tree].push(id));
    }
    let openness = openness::decide(counter, &nodes, report);
    for (tree, members) in members.iter_mut().enumerate() {
        let is_open = || openness.contains(&Openness::Open(tree));
        members.extend(grammar.reflective.filter(|_| is_open()).map(|types| types.extension));
    }
    boxing::decide(&mut nodes, &members, grammar.reflective);
    let yields = (0..grammar.rules.len()).map(|id| match counter.call(id).only()? {
        Filler::Exact(rule, _) if rule == id => Some(Type::Node(id)),
        Filler::Mixed(..) => None,
        filler => Some(filler.general()),
    });
    let (yields, tags) =
        (yields.collect(), Tags::assign(grammar, &nodes, &members, &labels, report));
    Shapes { nodes, members, yields, fates, openness, labels, label_ids, tags, bodies }
}

impl Shapes {
    fn count(&self, grammar: &Grammar, expr: &Expr) -> Children {
        Counter { grammar, labels: &self.label_ids, rules: &self.bodies }.count(expr)
    }

    pub(crate) fn can_make_nodes(&self, grammar: &Grammar, expr: &Expr) -> bool {
        self.count(grammar, expr).has_nodes()
    }

    /// The fields that an expression gives to the node that it stands in.
    #[cfg(feature = "tools")]
    pub(crate) fn yielded(&self, grammar: &Grammar, expr: &Expr) -> Vec<Field> {
        let field = |(key, (count, filler)): (Key, (Count, Filler))| Field {
            key,
            ty: filler.in_field(key),
            quantity: quantity(count),
            boxed: false,
            group: 0,
        };
        self.count(grammar, expr).bag().fields.into_iter().map(field).collect()
    }

    /// Whether an expression always makes exactly one node, of this tree-type.
    pub(crate) fn is_one_of_tree(&self, grammar: &Grammar, expr: &Expr, tree: TreeId) -> bool {
        let mut children = self.count(grammar, expr);
        !children.cull(tree).is_empty() && !children.is_possible()
    }

    /// The tree-type of the one node that a rule always yields, if that never has a label.
    pub(crate) fn plain_tree(&self, grammar: &Grammar, id: RuleId) -> Option<TreeId> {
        let children = Counter { grammar, labels: &self.label_ids, rules: &self.bodies }.call(id);
        match children.bag().fields.keys().collect::<Vec<_>>()[..] {
            [&Key::Type(Type::Tree(tree))] => children.only().map(|_| tree),
            _ => None,
        }
    }

    /// Whether a rule can never have a child.
    pub(crate) fn is_leaf(&self, id: RuleId) -> bool {
        !self.bodies[id].has_nodes()
    }

    /// The rules that have a struct, with it.
    pub(crate) fn structs(&self) -> impl Iterator<Item = (RuleId, &Shape)> {
        self.nodes.iter().enumerate().filter_map(|(id, shape)| Some((id, shape.as_ref()?)))
    }
}

fn collect_labels(grammar: &Grammar) -> (Vec<Word>, HashMap<String, usize>) {
    let (mut labels, mut ids) = (Vec::new(), HashMap::new());
    for expr in grammar.rules.iter().flat_map(|rule| rule.exprs()) {
        expr.walk(&mut |expr| {
            if let ExprKind::Label(label, _) = &expr.kind {
                ids.entry(label.text.clone()).or_insert_with(|| {
                    labels.push(label.clone());
                    labels.len() - 1
                });
            }
        });
    }
    (labels, ids)
}

fn check_labels(counter: Counter<'_>, report: &mut Report) {
    for expr in counter.grammar.callable().flat_map(|(_, rule)| rule.exprs()) {
        expr.walk(&mut |expr| {
            if let ExprKind::Label(label, body) = &expr.kind
                && let children = counter.count(body)
                && children.is_possible()
                && !children.has_nodes()
                && !children.doubtful
            {
                let name = heck::AsUpperCamelCase(&label.text);
                report
                    .error(label.at, format!("the label `{}` is over no nodes", label.text))
                    .label(body.at, "this makes no node to put in the field")
                    .help(format!("keep the text with an inline rule: `({name} <- …)`"));
            }
        });
    }
}

fn fate(mut children: Children, tree: Option<TreeId>) -> (Fate, Children) {
    let culled = tree.map_or(Vec::new(), |tree| children.cull(tree));
    let labelled = culled.iter().any(|key| matches!(key, Key::Label(_)));
    let fate = match (culled.is_empty(), labelled || children.is_possible()) {
        (true, _) => Fate::Kept,
        (false, false) => Fate::Vanishes,
        (false, true) => Fate::Checked { labelled },
    };
    (fate, children)
}

fn shape(
    counter: Counter<'_>,
    id: RuleId,
    groups: &order::Groups,
    labels: &[Word],
    report: &mut Report,
) -> (Option<Shape>, Vec<Fate>) {
    let rule = &counter.grammar.rules[id];
    if !rule.makes_node() {
        return (None, Vec::new());
    }
    let (overall, kept) = fate(counter.rules[id].clone(), rule.culls_to());
    let case = |pick| fate(counter.count_with(&rule.body, pick), rule.culls_to());
    let (mut fates, mut variants) = (vec![overall], Vec::new());
    for pick in 0..rule.body.recorded_count() {
        let (fate, survives) = if overall == Fate::Kept {
            (overall, true)
        } else {
            let (fate, kept) = case(Some(pick));
            (fate, kept.is_possible())
        };
        fates.push(fate);
        variants.extend(survives.then_some(pick));
    }
    if overall != Fate::Kept && !kept.is_possible() {
        return (None, fates);
    }
    if variants.len() < 2 {
        variants.clear();
    }
    let choice_is_optional = !variants.is_empty() && case(None).1.is_possible();

    let bag = kept.bag();
    let keys = groups
        .iter()
        .enumerate()
        .flat_map(|(group, keys)| keys.iter().map(move |&key| (group, key)));
    let fields = keys.filter_map(|(group, key)| {
        let &(count, filler) = bag.fields.get(&key)?;
        if let (Key::Label(label), Filler::Mixed(first, second)) = (key, filler) {
            report_mixed(counter.grammar, id, &labels[label].text, [first, second], report);
        }
        Some(Field {
            key,
            ty: filler.in_field(key),
            quantity: quantity(count),
            boxed: false,
            group,
        })
    });
    (Some(Shape { fields: fields.collect(), variants, choice_is_optional, boxed: false }), fates)
}

fn quantity(count: Count) -> Quantity {
    match (count.min, count.max) {
        (1, 1) => Quantity::One,
        (0, 1) => Quantity::Optional,
        (min, max) if min == max && max < MANY => Quantity::Array(max),
        _ => Quantity::Many,
    }
}

impl Type {
    /// The declaration that the type comes from.
    pub(crate) fn item(self, grammar: &Grammar) -> &crate::grammar::Item {
        match self {
            Self::Node(id) => &grammar.rules[id].item,
            Self::Tree(id) => &grammar.trees[id],
        }
    }

    /// Whether `@reflect` has added it to the grammar.
    pub(crate) fn is_added(self, grammar: &Grammar) -> bool {
        match self {
            Self::Node(id) => grammar.is_extension(id),
            Self::Tree(id) => grammar.is_any(id),
        }
    }

    /// The type's number when all rules are counted first, then all tree-types.
    pub(crate) fn index(self, rules: usize) -> usize {
        match self {
            Self::Node(id) => id,
            Self::Tree(id) => rules + id,
        }
    }
}

fn report_mixed(grammar: &Grammar, id: RuleId, label: &str, types: [Type; 2], report: &mut Report) {
    if grammar.is_partial {
        return;
    }
    let rule = &grammar.rules[id];
    let mut uses = Vec::new();
    rule.body.walk(&mut |expr| {
        uses.extend(
            matches!(&expr.kind, ExprKind::Label(it, _) if it.text == label).then_some(expr.at),
        )
    });
    let [first, second] = types.map(|ty| ty.item(grammar));
    let message = format!(
        "the label `{label}` is over unrelated types, `{}` and `{}`",
        first.name, second.name
    );
    report
        .error(uses.first().copied().unwrap_or(rule.item.at), message)
        .label(first.at, "one is declared here")
        .label(second.at, "the other here")
        .help("make them members of one `tree`, or wrap them in an inline rule");
}
