//! Refuses what pest refuses, and the left recursion that it overlooks.

use pest_meta::parser::{self, Rule as Token};

use super::syntax::{Grammar, Kind, Node, RuleId};
use super::{Report, read, solve};

/// The steps that pest's validation may take. Their number can be exponential in the rules.
const EFFORT: usize = 5_000_000;

pub(super) fn validate(grammar: &Grammar, text: &str, report: &mut Report) -> Option<()> {
    let empty = Emptiness::new(grammar);
    let mut search = Search { grammar, empty, paths: vec![Paths::Unknown; grammar.rules.len()] };
    let mut effort = 0_usize;
    for (id, rule) in grammar.rules.iter().enumerate() {
        let paths = search.paths(id, report)?;
        let size = rule.body.all().count();
        effort = effort.saturating_add(paths.saturating_add(size * size));
    }
    // What that validation finds would either be harmless or be refused by OOPEG too.
    if effort > EFFORT {
        return Some(());
    }
    let text = without_extras(grammar, text);
    let pairs = parser::parse(Token::grammar_rules, &text).map_err(|error| vec![error]);
    read::accepted(pairs.and_then(parser::consume_rules), report).map(drop)
}

/// The text with a plain `PUSH` for each `PUSH_LITERAL`. The feature that allows those is not
/// turned on, since that would change `+` for every user of `pest_meta` in a build.
fn without_extras(grammar: &Grammar, text: &str) -> String {
    let mut text = text.to_owned();
    for node in grammar.nodes().filter(|node| matches!(node.kind, Kind::PushText(_))) {
        let keyword = node.at.start..node.at.start + "PUSH_LITERAL".len();
        text.replace_range(keyword, "PUSH        ");
    }
    text
}

/// What might succeed without consuming input. `false` is a guarantee.
pub(super) struct Emptiness {
    rules: Vec<bool>,
    /// Whether an entry of the stack might be empty.
    entries: bool,
}

impl Emptiness {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let given = |entries| {
            let body =
                |id: RuleId, rules: &[bool]| is_empty(&grammar.rules[id].body, rules, entries);
            Self { rules: solve(grammar.rules.len(), false, body), entries }
        };
        let hopeful = given(false);
        let is_push = |node: &&Node| match &node.kind {
            Kind::PushText(text) => text.is_empty(),
            kind => matches!(kind, Kind::Push(_)),
        };
        if grammar.nodes().filter(is_push).any(|it| hopeful.of(it)) { given(true) } else { hopeful }
    }

    pub(super) fn of(&self, node: &Node) -> bool {
        is_empty(node, &self.rules, self.entries)
    }
}

fn is_empty(node: &Node, rules: &[bool], entries: bool) -> bool {
    let inner = |node| is_empty(node, rules, entries);
    match &node.kind {
        Kind::Text(text) | Kind::Caseless(text) => text.is_empty(),
        Kind::Range(..) => false,
        Kind::Builtin(name) => match &**name {
            "PEEK" | "POP" => entries,
            name => matches!(name, "SOI" | "EOI" | "DROP" | "PEEK_ALL" | "POP_ALL"),
        },
        Kind::Slice(..) | Kind::PushText(_) | Kind::And(_) | Kind::Not(_) => true,
        Kind::Call(rule) => rules[*rule],
        Kind::Repeat(body, count) => count.min == 0 || inner(body),
        Kind::Choice(alternatives) => alternatives.iter().any(inner),
        Kind::Push(_) | Kind::Tag(..) | Kind::Sequence(_) => node.children().iter().all(inner),
    }
}

/// How many chains of calls may start where a rule starts.
#[derive(Clone, Copy)]
enum Paths {
    Unknown,
    Open,
    Known(usize),
}

struct Search<'a> {
    grammar: &'a Grammar,
    empty: Emptiness,
    paths: Vec<Paths>,
}

impl Search<'_> {
    fn paths(&mut self, rule: RuleId, report: &mut Report) -> Option<usize> {
        if let Paths::Known(paths) = self.paths[rule] {
            return Some(paths);
        }
        self.paths[rule] = Paths::Open;
        let paths = self.below(&self.grammar.rules[rule].body, report)?;
        self.paths[rule] = Paths::Known(paths);
        Some(paths)
    }

    fn below(&mut self, node: &Node, report: &mut Report) -> Option<usize> {
        if let Some(rule) = node.callee() {
            if let Paths::Open = self.paths[rule] {
                let name = &self.grammar.rules[rule].name;
                let message = format!("`{name}` is left-recursive, which pest does not support");
                let help = "import the grammar without this call, then add it: OOPEG allows it";
                return report.error(&node.at, &message, Some(help));
            }
            return self.paths(rule, report);
        }
        let mut paths = 1_usize;
        for child in node.children() {
            paths = paths.saturating_add(self.below(child, report)?);
            if matches!(node.kind, Kind::Sequence(_)) && !self.empty.of(child) {
                break;
            }
        }
        Some(paths)
    }
}
