//! The language's definition, followed to the letter: no memo, no tape, and state by value.

mod readings;

use std::fmt;

pub use readings::readings;

use crate::hooks::Texts;
use crate::model::{Expr, Grammar, Kind};

/// A parse that needs more steps than this, as a memo-free one may, gives no verdict.
const FUEL: usize = 20_000;

/// A node of the expected tree.
#[derive(Clone, Debug)]
pub struct Node {
    rule: usize,
    /// Its start and end.
    pub span: (usize, usize),
    choice: Option<usize>,
    /// The label that it has in its parent.
    pub label: Option<String>,
    children: Vec<Node>,
}

impl Node {
    /// This node and all below it, children first.
    pub fn post_order(&self) -> Vec<&Self> {
        self.children.iter().flat_map(Self::post_order).chain([self]).collect()
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(R{} {}..{}", self.rule, self.span.0, self.span.1)?;
        self.choice.iter().try_for_each(|choice| write!(f, " #{choice}"))?;
        self.children.iter().try_for_each(|child| write!(f, " {child}"))?;
        write!(f, ")")
    }
}

/// What the first rule does with an input.
pub struct Verdict {
    /// The tree, the end of the match and the final state of the hooks, if the start matches.
    pub matched: Option<(Node, usize, Texts)>,
    /// The spans of the nodes made inside `_`, if the start matches.
    pub trivia: Vec<(usize, usize)>,
    /// The position of the farthest failure.
    pub farthest: usize,
}

/// Parses the start of the input, unless that takes too long.
pub fn parse(grammar: &Grammar, input: &str) -> Option<Verdict> {
    let mut naive =
        Naive { grammar, input, running: Vec::new(), quiet: 0, farthest: 0, fuel: FUEL };
    let matched = naive.call(0, &State::default()).ok();
    let trivia = matched.as_ref().map_or(Vec::new(), |matched| matched.trivia.clone());
    let matched = matched
        .map(|mut matched| (matched.nodes.remove(0), matched.state.pos, matched.state.texts));
    (naive.fuel > 0).then_some(Verdict { matched, trivia, farthest: naive.farthest })
}

#[derive(Clone, Default)]
struct State {
    pos: usize,
    stack: Vec<String>,
    texts: Texts,
}

#[derive(Clone, Default)]
struct Match {
    state: State,
    nodes: Vec<Node>,
    trivia: Vec<(usize, usize)>,
    /// From the first to the last position matched outside `_`.
    span: Option<(usize, usize)>,
    choice: Option<usize>,
    committed: bool,
}

/// A failure says whether it passed a `$`.
type Outcome = Result<Match, bool>;

impl Match {
    fn empty(state: &State) -> Self {
        Self { state: state.clone(), ..Self::default() }
    }

    fn then(mut self, next: Outcome) -> Outcome {
        let next = next.map_err(|committed| committed || self.committed)?;
        self.nodes.extend(next.nodes);
        self.trivia.extend(next.trivia);
        let span = self
            .span
            .zip(next.span)
            .map(|(first, last)| (first.0, last.1))
            .or(self.span)
            .or(next.span);
        Ok(Self {
            state: next.state,
            span,
            choice: self.choice.or(next.choice),
            committed: self.committed || next.committed,
            ..self
        })
    }
}

struct Running {
    rule: usize,
    pos: usize,
    best: Option<Match>,
    used: bool,
}

struct Naive<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    running: Vec<Running>,
    quiet: usize,
    farthest: usize,
    fuel: usize,
}

fn has_choice(expr: &Expr) -> bool {
    match expr {
        Expr::Choice(_) | Expr::Union(_) | Expr::List(_) => true,
        Expr::Sequence(items) => items.iter().any(has_choice),
        Expr::Optional(body) | Expr::Label(_, body) => has_choice(body),
        _ => false,
    }
}

impl Naive<'_> {
    fn fail(&mut self, pos: usize, committed: bool) -> Outcome {
        if self.quiet == 0 {
            self.farthest = self.farthest.max(pos);
        }
        Err(committed)
    }

    fn token(&mut self, state: &State, length: Option<usize>) -> Outcome {
        let Some(length) = length else { return self.fail(state.pos, false) };
        let span = (length > 0).then_some((state.pos, state.pos + length));
        Ok(Match {
            state: State { pos: state.pos + length, ..state.clone() },
            span,
            ..Match::default()
        })
    }

    fn quietly(&mut self, expr: &Expr, state: &State) -> Outcome {
        self.quiet += 1;
        let outcome = self.eval(expr, state, false);
        self.quiet -= 1;
        outcome
    }

    fn call(&mut self, rule: usize, state: &State) -> Outcome {
        if let Some(running) =
            self.running.iter_mut().find(|it| it.rule == rule && it.pos == state.pos)
        {
            running.used = true;
            return running
                .best
                .clone()
                .map(|best| Match { committed: false, ..best })
                .ok_or(false);
        }
        let at = self.running.len();
        self.running.push(Running { rule, pos: state.pos, best: None, used: false });
        let outcome = loop {
            let round = oopeg_runtime::__private::guard(|| self.body(rule, state));
            let running = &mut self.running[at];
            match (round, running.best.take()) {
                (Err(true), _) => break Err(true),
                (Ok(round), best)
                    if best.as_ref().is_none_or(|best| round.state.pos > best.state.pos) =>
                {
                    let round = Match {
                        committed: round.committed || best.is_some_and(|best| best.committed),
                        ..round
                    };
                    if !std::mem::take(&mut running.used) {
                        break Ok(round);
                    }
                    running.best = Some(round);
                }
                (_, best) => break best.ok_or(false),
            }
        };
        self.running.pop();
        outcome
    }

    fn body(&mut self, rule: usize, state: &State) -> Outcome {
        let rules = &self.grammar.rules;
        let Some(definition) = rules.get(rule) else {
            let default = Expr::Repeat(Box::new(Expr::Class(" ", false)), 0, None);
            return self.eval(self.grammar.spacing.as_ref().unwrap_or(&default), state, false);
        };
        let matched = self.eval(&definition.body, state, true)?;
        Ok(self.finish(rule, state, matched))
    }

    /// Makes the node of a rule whose expression has matched.
    fn finish(&self, rule: usize, state: &State, mut matched: Match) -> Match {
        let (rules, choice) = (&self.grammar.rules, matched.choice.take());
        match (rules[rule].kind, &mut matched.nodes[..]) {
            (Kind::PassThrough, _) => {}
            (Kind::Cullable(tree), [child]) if rules[child.rule].kind.tree() == Some(tree) => {
                child.label = None
            }
            _ => {
                let span = *matched.span.get_or_insert((state.pos, state.pos));
                matched.nodes =
                    vec![Node { rule, span, choice, label: None, children: matched.nodes }];
            }
        }
        matched
    }

    /// `records` says that the rule's recorded choice may be in this expression.
    fn eval(&mut self, expr: &Expr, state: &State, records: bool) -> Outcome {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 || self.running.len() > 100 {
            self.fuel = 0;
            return Err(true);
        }
        let rest = &self.input[state.pos..];
        let (literal, next) =
            (|text: &str| rest.starts_with(text).then_some(text.len()), rest.chars().next());
        match expr {
            Expr::Literal(text) => self.token(state, literal(text)),
            Expr::Folded(text) => {
                self.token(state, rest.to_lowercase().starts_with(text).then_some(text.len()))
            }
            Expr::Class(members, negated) => self.token(
                state,
                next.filter(|&c| members.contains(c) != *negated).map(char::len_utf8),
            ),
            Expr::Any => self.token(state, next.map(char::len_utf8)),
            Expr::Regex => {
                let run = rest.len() - rest.trim_start_matches('a').len();
                self.token(
                    state,
                    if run > 0 {
                        Some(run + usize::from(rest[run..].starts_with('b')))
                    } else {
                        literal("c")
                    },
                )
            }
            Expr::List(texts) => {
                let longest = texts
                    .iter()
                    .enumerate()
                    .rev()
                    .filter(|(_, text)| rest.starts_with(**text))
                    .max_by_key(|(_, text)| text.len());
                let matched = self.token(state, longest.map(|(_, text)| text.len()))?;
                Ok(Match { choice: longest.map(|(index, _)| index).filter(|_| records), ..matched })
            }
            Expr::Scan => self.token(state, state.texts.counted(rest)),
            Expr::Stack(form) => {
                let (text, stack) = stack_form(form, &state.stack, rest.len() == self.input.len());
                let mut matched = self.token(state, text.and_then(|text| literal(&text)))?;
                matched.state.stack = stack;
                Ok(matched)
            }
            Expr::Union(_) => unreachable!("only the lister reads general rules"),
            Expr::Call(rule) => self.call(*rule, state),
            Expr::Commit => Ok(Match { committed: true, ..Match::empty(state) }),
            Expr::Spacing => self.spacing(state),
            Expr::Sequence(items) => {
                let holder = items.iter().position(has_choice).filter(|_| records);
                items.iter().enumerate().try_fold(Match::empty(state), |matched, (at, item)| {
                    let next = self.eval(item, &matched.state, Some(at) == holder);
                    matched.then(next)
                })
            }
            Expr::Choice(alternatives) => {
                for (index, alternative) in alternatives.iter().enumerate() {
                    match self.eval(alternative, state, false) {
                        Err(false) => {}
                        outcome => {
                            return outcome.map(|matched| Match {
                                choice: records.then_some(index),
                                ..matched
                            });
                        }
                    }
                }
                Err(false)
            }
            Expr::Optional(body) => self
                .eval(body, state, records)
                .or_else(|committed| if committed { Err(true) } else { Ok(Match::empty(state)) }),
            Expr::Repeat(body, min, max) => self.repeat(body, *min, *max, state),
            Expr::And(body) | Expr::Not(body) => {
                let holds = self.quietly(body, state).is_ok() == matches!(expr, Expr::And(_));
                self.token(state, holds.then_some(0))
            }
            Expr::Label(label, body) => {
                let mut matched = self.eval(body, state, records)?;
                matched.nodes.iter_mut().for_each(|node| node.label = Some(label.clone()));
                Ok(matched)
            }
            Expr::Push(body) => {
                let mut matched = self.eval(body, state, false)?;
                matched.state.stack.push(self.input[state.pos..matched.state.pos].into());
                Ok(matched)
            }
            Expr::Test(hook, body) => {
                let mut matched = self.eval(body, state, false)?;
                let text = matched.span.map_or("", |(start, end)| &self.input[start..end]);
                if matched.state.texts.test(hook, text) {
                    Ok(matched)
                } else {
                    self.fail(state.pos, matched.committed)
                }
            }
        }
    }

    fn spacing(&mut self, state: &State) -> Outcome {
        match self.quietly(&Expr::Call(self.grammar.rules.len()), state) {
            Ok(inner) => {
                let is_outermost = |span: &&(usize, usize)| {
                    !inner.nodes.iter().any(|node| node.span.0 <= span.0 && span.1 <= node.span.1)
                };
                let mut trivia: Vec<_> = inner
                    .trivia
                    .iter()
                    .filter(is_outermost)
                    .copied()
                    .chain(inner.nodes.iter().map(|node| node.span))
                    .collect();
                trivia.sort_unstable();
                Ok(Match { trivia, committed: inner.committed, ..Match::empty(&inner.state) })
            }
            Err(committed) => self.fail(state.pos, committed),
        }
    }

    fn repeat(&mut self, body: &Expr, min: u32, max: Option<u32>, state: &State) -> Outcome {
        let mut matched = Match::empty(state);
        for count in 0..max.unwrap_or(u32::MAX) {
            match self.eval(body, &matched.state, false) {
                Err(false) if count >= min => break,
                Ok(item)
                    if item.state.pos == matched.state.pos && max.is_none() && count >= min =>
                {
                    break;
                }
                item => matched = matched.then(item)?,
            }
        }
        Ok(matched)
    }
}

/// The text that a form has to match, unless it fails at once, and the stack after it.
fn stack_form(form: &str, stack: &[String], at_start: bool) -> (Option<String>, Vec<String>) {
    let (length, popped) = (stack.len(), stack[..stack.len().saturating_sub(1)].to_vec());
    let downward = || Some(stack.iter().rev().cloned().collect());
    let text = match form {
        "pop" => return (stack.last().cloned(), popped),
        "drop" => return (stack.last().map(|_| String::new()), popped),
        "pop_all" => return (downward(), Vec::new()),
        "push_text('ab')" => return (Some(String::new()), [stack, &["ab".into()]].concat()),
        "peek" => stack.last().cloned(),
        "peek_all" => Some(stack.concat()),
        "peek_down" => downward(),
        "peek_slice(1..)" => stack.get(1..).map(<[String]>::concat),
        "peek_slice(-2..1)" => length.checked_sub(2).map(|low| stack[low.min(1)..1].concat()),
        "peek_slice(..-1)" => length.checked_sub(1).map(|high| stack[..high].concat()),
        "at_start" => at_start.then(String::new),
        _ => unreachable!("no random grammar has `@{form}`"),
    };
    (text, stack.to_vec())
}
