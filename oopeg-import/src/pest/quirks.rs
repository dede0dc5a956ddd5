//! Rewrites what pest does not take at its word, and what OOPEG would refuse as it stands.

use super::checks::Emptiness;
use super::read::joined;
use super::syntax::{Count, Grammar, Kind, Node, RuleId};
use super::{Report, solve};

/// How often OOPEG repeats what may be empty, at most.
const EMPTY_REPEATS: u32 = 1_000;

pub(super) fn adapt(grammar: &mut Grammar, report: &mut Report) {
    super::lists::turn(grammar, report);
    note_extras(grammar, report);
    note_lost_entries(grammar, report);
    bound_stack_loops(grammar, report);
    end_endless_rules(grammar, report);
    if !grammar.nodes().any(|node| node.is_builtin("EOI")) {
        let message = "with no `EOI`, pest accepts any input that starts with a match";
        let help = "`parse` takes the whole input; call `parse_prefix` to leave a rest";
        report.note(&grammar.rules[0].name_at(), message, Some(help));
    }
}

fn note_extras(grammar: &Grammar, report: &mut Report) {
    let is_plus = |node: &&Node| matches!(node.kind, Kind::Repeat(_, count) if count.is_plus);
    if grammar.has_extras
        && !grammar.spacing().is_empty()
        && let Some(first) = grammar.nodes().find(is_plus)
    {
        let message =
            "the grammar uses `grammar-extras`, so every `+` has the meaning that it has there";
        let help = "without that feature, pest also skips the spacing after a lone item";
        report.note(&first.at, message, Some(help));
    }
}

/// For each rule, whether it reaches a node of some sort.
fn reaching(grammar: &Grammar, is_wanted: impl Fn(&Node) -> bool) -> Vec<bool> {
    solve(grammar.rules.len(), false, |id, rules| {
        reaches(&grammar.rules[id].body, rules, &is_wanted)
    })
}

fn reaches(node: &Node, rules: &[bool], is_wanted: impl Fn(&Node) -> bool) -> bool {
    node.all().any(|it| is_wanted(it) || it.callee().is_some_and(|rule| rules[rule]))
}

/// pest does not put back what a failed `POP_ALL` has taken, unless a sequence fails with it.
fn note_lost_entries(grammar: &Grammar, report: &mut Report) {
    let loses = |node: &Node, rules: &[bool]| {
        node.walk(|it| !it.is_predicate() && !matches!(it.kind, Kind::Sequence(_)))
            .any(|it| it.is_builtin("POP_ALL") || it.callee().is_some_and(|rule| rules[rule]))
    };
    let rules =
        solve(grammar.rules.len(), false, |id, rules| loses(&grammar.rules[id].body, rules));
    let tried = grammar.nodes().flat_map(|node| match &node.kind {
        Kind::Choice(alternatives) => &alternatives[..alternatives.len() - 1],
        Kind::Repeat(_, count) if count.max != Some(count.min) => node.children(),
        _ => &[],
    });
    for node in tried.filter(|node| loses(node, &rules)) {
        let message =
            "if `POP_ALL` fails here, pest may lose entries of the stack; OOPEG keeps them";
        report.note(&node.at, message, None);
    }
}

/// A loop such as `DROP*` gets on without consuming, which only a counted one does in OOPEG.
fn bound_stack_loops(grammar: &mut Grammar, report: &mut Report) {
    let pops = |node: &Node| ["POP", "POP_ALL", "DROP"].iter().any(|name| node.is_builtin(name));
    let (popping, empty) = (reaching(grammar, pops), Emptiness::new(grammar));
    let mut pending: Vec<_> = grammar.rules.iter_mut().map(|rule| &mut rule.body).collect();
    while let Some(node) = pending.pop() {
        if let Kind::Repeat(body, count @ Count { max: None, .. }) = &mut node.kind
            && empty.of(body)
            && reaches(body, &popping, pops)
        {
            count.cap = Some(EMPTY_REPEATS);
            let message =
                format!("this may consume nothing, so it stops after {EMPTY_REPEATS} rounds");
            report.note(&node.at, &message, None);
        }
        pending.extend(node.children_mut());
    }
}

/// Gives a rule that always needs itself a way out that never matches.
fn end_endless_rules(grammar: &mut Grammar, report: &mut Report) {
    loop {
        let rules = &grammar.rules;
        let finishing = solve(rules.len(), false, |id, known| finishes(&rules[id].body, known));
        let Some(mut id) = finishing.iter().position(|finishes| !finishes) else { return };
        // After so many steps from one such rule to the next, this is on a cycle.
        for _ in 0..rules.len() {
            id = blocker(&rules[id].body, &finishing).unwrap_or(id);
        }
        let rule = &mut grammar.rules[id];
        let message =
            format!("`{}` never matches: every way to match it needs it again", rule.name);
        report.note(&rule.name_at(), &message, None);
        let never = Node::new(Kind::Range('1', '0'), rule.body.at.clone());
        rule.body = joined(vec![rule.body.clone(), never], Kind::Choice).expect("there are two");
    }
}

fn finishes(node: &Node, rules: &[bool]) -> bool {
    blocker(node, rules).is_none()
}

/// A rule that does not finish, and keeps the node from doing so.
fn blocker(node: &Node, rules: &[bool]) -> Option<RuleId> {
    let mut blockers = node.children().iter().map(|child| blocker(child, rules));
    match node.kind {
        Kind::Call(rule) => (!rules[rule]).then_some(rule),
        Kind::Not(_) | Kind::Repeat(_, Count { min: 0, .. }) => None,
        Kind::Choice(_) => blockers.reduce(Option::and)?,
        _ => blockers.find_map(|it| it),
    }
}
