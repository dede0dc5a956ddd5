//! Finds the general rules, checks what they may hold, and adds what `@reflect` needs.
//!
//! Afterwards the operand of each `@reflect` is its rule followed by the node `Extension`.

use std::collections::{HashSet, VecDeque};

use crate::files::Place;
use crate::grammar::{
    Attributes, Bar, Expr, ExprKind, Grammar, Hook, Item, Literal, Reflective, Rule, RuleId,
    RuleKind,
};
use crate::limits;
use crate::names::words::snake;
use crate::report::{Problem, Report};

pub(crate) fn prepare(grammar: &mut Grammar, report: &mut Report) {
    let calls = grammar.calls();
    let is_root = |&id: &RuleId| {
        grammar.rules[id].kind != RuleKind::Macro && is_general(&grammar.rules[id].body, &|_| false)
    };
    grammar.general = calls.reversed().reachable((0..grammar.rules.len()).filter(is_root));
    for (id, rule) in grammar.callable().filter(|&(id, _)| grammar.general[id]) {
        rule.body.walk(&mut |expr| check(grammar, id, expr, report));
    }
    for (id, rule) in grammar.callable() {
        if let Some(recover) = &rule.attributes.recover
            && (grammar.general[id] || grammar.is_general(recover))
        {
            let culprit = if grammar.general[id] { &rule.body } else { recover };
            blame(
                report.error(recover.at, "recovery does not work with general rules"),
                grammar,
                culprit,
            )
            .help("remove `#[recover]`, or write `/` for `|`");
        }
    }
    for id in 0..grammar.rules.len() {
        if grammar.general[id] && grammar.rules[id].kind != RuleKind::Macro {
            let mut body = grammar.rules[id].body.clone();
            reflect(grammar, &mut body, report);
            grammar.rules[id].body = body;
        }
    }
}

/// Whether an expression has `|` or `@reflect`, or calls a rule that passes `rules`.
pub(crate) fn is_general(expr: &Expr, rules: &dyn Fn(RuleId) -> bool) -> bool {
    let mut found = match &expr.kind {
        ExprKind::Call(id) => rules(*id),
        ExprKind::Choice(alternatives) => alternatives.iter().any(|it| it.bar == Bar::Unordered),
        kind => matches!(kind, ExprKind::Reflect { .. }),
    };
    expr.for_each_child(|child| found = found || is_general(child, rules));
    found
}

fn check(grammar: &Grammar, id: RuleId, expr: &Expr, report: &mut Report) {
    let what = match &expr.kind {
        ExprKind::Commit => {
            let Rule { item, body, .. } = &grammar.rules[id];
            let message = format!("`$` cannot stand in the general rule `{}`", item.name);
            blame(report.error(expr.at, message), grammar, body)
                .help("remove it, or write `/` for `|` if the first match is to win");
            return;
        }
        ExprKind::Repeat { body, min, max } => {
            if max.unwrap_or(*min) > limits::GENERAL_REPEATS && grammar.is_general(body) {
                let limit = limits::GENERAL_REPEATS;
                report
                    .error(expr.at, format!("a general repetition may count to a limit of {limit}"))
                    .help("write `*` or `+`, and check the count in a pass");
            }
            return;
        }
        ExprKind::Choice(alternatives) => {
            let has = |bar| alternatives.iter().any(|it| it.bar == bar);
            if has(Bar::Ordered) && has(Bar::Unordered) {
                mixed_bars(expr.at, report);
            }
            if has(Bar::Unordered) {
                return;
            }
            "`/`"
        }
        ExprKind::And(_) | ExprKind::Not(_) => "a predicate",
        ExprKind::Push(_) | ExprKind::Test(..) => "an `@` form",
        ExprKind::Spacing(_) => "`_`",
        _ => return,
    };
    let mut culprit = None;
    expr.for_each_child(|child| culprit = culprit.or(grammar.is_general(child).then_some(child)));
    if let Some(culprit) = culprit {
        blame(report.error(expr.at, format!("{what} takes only PEG operands")), grammar, culprit)
            .label(culprit.at, "this is general")
            .help("write `/` for `|` if the first match is to win, or else `|` for `/`");
    }
}

/// Points at the nearest `|` or `@reflect` that makes an expression general.
fn blame<'a>(problem: &'a mut Problem, grammar: &Grammar, expr: &Expr) -> &'a mut Problem {
    let (mut queue, mut seen) = (VecDeque::from([expr]), HashSet::new());
    while let Some(expr) = queue.pop_front() {
        match &expr.kind {
            ExprKind::Choice(all) if all.iter().any(|it| it.bar == Bar::Unordered) => {
                return problem.label(expr.at, "this `|` makes all that reaches it general");
            }
            ExprKind::Reflect { .. } => {
                return problem.label(expr.at, "this makes all that reaches it general");
            }
            &ExprKind::Call(id) if grammar.general[id] && seen.insert(id) => {
                queue.push_back(&grammar.rules[id].body);
            }
            _ => expr.for_each_child(|child| queue.push_back(child)),
        }
    }
    problem
}

fn reflect(grammar: &mut Grammar, expr: &mut Expr, report: &mut Report) {
    let ExprKind::Reflect { operand, .. } = &mut expr.kind else {
        return expr.for_each_child_mut(|child| reflect(grammar, child, report));
    };
    let ExprKind::Call(gram) = operand.bare().kind else {
        if !matches!(operand.bare().kind, ExprKind::Invalid) {
            report
                .error(operand.at, "`@reflect` takes the name of one rule")
                .help("declare a rule with `<-` for this, and name that");
        }
        expr.kind = ExprKind::Invalid;
        return;
    };
    let extension = grammar.reflective.unwrap_or_else(|| add_types(grammar, expr.at)).extension;
    if !grammar.hooks.iter().any(|hook| hook.reflects == Some(gram)) {
        let rule = &grammar.rules[gram].item;
        let (name, docs) = (format!("reflect_{}", snake(&rule.name)), Vec::new());
        let item = Item { name, at: expr.at, namespace: rule.namespace, docs };
        grammar.hooks.push(Hook { item, scans: None, reflects: Some(gram) });
    }
    let extension = Expr { kind: ExprKind::Call(extension), at: expr.at };
    operand.kind = ExprKind::Sequence(vec![(**operand).clone(), extension]);
}

fn add_types(grammar: &mut Grammar, at: Place) -> Reflective {
    let item = |name: &str, docs: &str| Item {
        name: name.into(),
        at,
        namespace: 0,
        docs: docs.lines().map(String::from).collect(),
    };
    let types = Reflective { extension: grammar.rules.len(), any: grammar.trees.len() };
    grammar.trees.push(item("AnyNode", "A node of any type, as an [`Extension`] may hold."));
    grammar.rules.push(Rule {
        item: item(
            "Extension",
            "A node made by a production that the input has added.\n\n\
             One also holds what `@reflect` has matched in the extended grammar.",
        ),
        owner: None,
        kind: RuleKind::Node { tree: None, cullable: false },
        parameters: Vec::new(),
        attributes: Attributes { private: true, ..Attributes::default() },
        body: Expr { kind: ExprKind::Literal(Literal { text: String::new(), fold: false }), at },
    });
    grammar.general.push(false);
    *grammar.reflective.insert(types)
}

pub(crate) fn mixed_bars(at: Place, report: &mut Report) {
    report
        .error(at, "`|` and `/` do not mix without parentheses")
        .help("write `/` throughout if the first match is to win, or `|` if all are to count");
}
