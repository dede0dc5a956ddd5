//! Words what has been found, as notes that point into the grammar and the input.

use std::collections::HashSet;

use oopeg_runtime::{ParseError, Span};

use super::loosen::Turn;
use super::{Answer, Cause, Question, WrongTurn};
use crate::Diagnostic;
use crate::diagnostic::is_in_long_line;
use crate::files::{FileId, Files, Place};
use crate::grammar::Grammar;
use crate::report::Problem;

/// How many mistakes are named.
const MOST_NOTES: usize = 6;
/// How many characters of the grammar or the input are quoted.
const MOST_QUOTED: usize = 40;
const LOOSENED: &str = "with its choices unordered and its repetitions giving back";

pub(super) struct Writer<'a> {
    grammar: &'a Grammar,
    files: &'a Files,
    question: &'a Question<'a>,
    /// The input, among the files.
    input: FileId,
}

/// What there is to say of a wrong turn.
struct Words {
    cause: Cause,
    message: String,
    /// The labels of what was needed and of what was taken, in the grammar and in the input.
    needed: [&'static str; 2],
    taken: [&'static str; 2],
    help: String,
}

impl<'a> Writer<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        files: &'a mut Files,
        question: &'a Question<'a>,
    ) -> Self {
        let input = files.add(question.input.name(), question.input, false);
        Self { grammar, files, question, input }
    }

    pub(super) fn turns(&self, turns: &[WrongTurn]) -> Answer {
        let Some(first) = turns.first() else {
            let message =
                format!("the grammar accepts the input {LOOSENED}, but no one of them is at fault");
            let help = "look at left recursions through predicates, and at repetitions of what can be empty";
            return self.answer(Cause::Untraced, note(message, None, Some(help.into())));
        };
        let mut answer = self.in_full(first);
        let repeats = turns.iter().filter(|it| it.key() == first.key()).count() - 1;
        let mut lines = Vec::from_iter(
            (repeats > 0).then(|| format!("the same happens {}", more(repeats, "time"))),
        );
        let mut seen = HashSet::from([first.key()]);
        let others: Vec<&WrongTurn> = turns.iter().filter(|it| seen.insert(it.key())).collect();
        lines.extend(others.iter().take(MOST_NOTES - 1).map(|it| {
            let (at, source) = (it.needed.0, self.files.source(it.needed.0.file));
            let place = format!("{}:{}", source.name(), source.location(at.span.start));
            format!("then {} ({place})", self.words(it).message)
        }));
        let left_out = others.len().saturating_sub(MOST_NOTES - 1);
        lines.extend(
            (left_out > 0).then(|| format!("the parse goes wrong in {}", more(left_out, "way"))),
        );
        answer.notes.extend(
            lines.into_iter().map(|it| Diagnostic::note(&note(it, None, None), self.files)),
        );
        answer
    }

    pub(super) fn commits(&self, commits: &[Place]) -> Answer {
        let message =
            "a `$` kept the parser from going back: without it, the grammar accepts the input";
        let help = "move the `$` to where no other alternative can be right, or remove it";
        let mut problem = note(message.into(), commits.first().copied(), Some(help.into()));
        for (index, &at) in commits.iter().enumerate().take(MOST_NOTES) {
            problem.label(
                at,
                if index == 0 { "this closes every open choice" } else { "this has to go too" },
            );
        }
        self.answer(Cause::Commit, problem)
    }

    pub(super) fn blocked(&self, offset: u32) -> Answer {
        let message = format!(
            "order and greed are not the cause: the grammar rejects the input even {LOOSENED}"
        );
        let rest = self.question.input.get(offset as usize..).unwrap_or_default();
        let help = match offset > self.question.offset {
            false if rest.starts_with(char::is_whitespace) => {
                "spacing is skipped only where the grammar says `_`; see if one is missing here".into()
            }
            true => format!("it then gets as far as {}; if the input is wrong there, mend that and ask again", self.position(offset)),
            false => "if the input is right, look for a missing alternative, or at what stayed as it is: \
                      predicates, `_`, `@` forms, regular expressions and literal lists".into(),
        };
        self.answer(Cause::Elsewhere, note(message, None, Some(help)))
    }

    pub(super) fn limit(&self, error: &ParseError) -> Answer {
        let (position, limit) = (self.position(error.span().start), error.message());
        let message = format!(
            "the cause is not known: {LOOSENED}, the grammar meets a limit at {position}: {limit}"
        );
        let help = "cut the input down to the part that is rejected, or raise the limit";
        self.answer(Cause::Limit, note(message, None, Some(help.into())))
    }

    fn answer(&self, cause: Cause, problem: Problem) -> Answer {
        Answer { cause, notes: vec![Diagnostic::note(&problem, self.files)] }
    }

    fn in_full(&self, turn: &WrongTurn) -> Answer {
        let Words { cause, message, needed, taken, help } = self.words(turn);
        let cuts = cause == Cause::Greed && self.is_in_word(turn.needed.1.start);
        let doubt =
            if cuts { "this cuts a word in two, so the input may be at fault; " } else { "" };
        let help = format!("{doubt}if the input is right, {help}");
        let mut problem = note(message, Some(turn.needed.0), Some(help));
        let sides = [(Some(turn.needed), needed), (turn.taken, taken)];
        for (side, [in_grammar, in_input]) in sides {
            let Some((at, span)) = side else { continue };
            let marks = [(at, in_grammar), (self.in_input(span), in_input)];
            for (at, label) in marks {
                if !label.is_empty() && !is_in_long_line(self.files, at) {
                    problem.label(at, label);
                }
            }
        }
        self.answer(cause, problem)
    }

    fn words(&self, it: &WrongTurn) -> Words {
        let (rule, position) =
            (&self.grammar.rules[it.rule].item.name, self.position(it.needed.1.start));
        let written = |at: Place| quote(self.files.text(at));
        let matched = |span: Span| quote(&self.question.input[span]);
        let (needed, wanted) = (written(it.needed.0), matched(it.needed.1));
        let (taken, got) =
            it.taken.map(|(at, span)| (written(at), matched(span))).unwrap_or_default();
        let greed = |what: &str, help: String| Words {
            cause: Cause::Greed,
            message: format!(
                "{what} in `{rule}` took too much: at {position} it matched {got}, which what follows needs"
            ),
            needed: ["this never gives back", ""],
            taken: ["", "it had to stop before this"],
            help,
        };
        let guard = || format!("put a predicate before {taken} that stops it there, as in `!Next`");
        match it.turn {
            Turn::Alternative => Words {
                cause: Cause::Order,
                message: format!("a choice in `{rule}` took the wrong way: at {position}, {taken} matched {got}, so {needed} was not tried"),
                needed: ["this was needed", "what was needed matches this"],
                taken: ["this won", "what won matched this"],
                help: format!("put {needed} before {taken}, or make {taken} fail there with a predicate"),
            },
            Turn::Option => greed(&format!("the option {needed}"), guard()),
            Turn::Repetition { .. } => greed(&format!("the repetition {needed}"), guard()),
            Turn::Spacing => greed("the spacing", "leave out this `_`, or declare one that does not match that".into()),
            Turn::Round => Words {
                cause: Cause::LeftRecursion,
                needed: ["this grows for as long as it can", ""],
                taken: ["this went on", "it had to stop before this"],
                ..greed("the left recursion", format!("add a predicate to {taken} that stops it there"))
            },
            Turn::Growth => Words {
                cause: Cause::LeftRecursion,
                message: match it.taken {
                    Some(_) => format!("the left recursion of `{rule}` took the wrong way: at {position} it matched {got}, where {wanted} was needed"),
                    None => format!("the left recursion of `{rule}` failed at {position}, where it had to match {wanted}"),
                },
                needed: ["each round takes the first alternative that matches", "this was needed"],
                taken: ["", "it matched this"],
                help: "put the longest left-recursive alternatives first, or stop the recursion with a predicate".into(),
            },
        }
    }

    fn is_in_word(&self, offset: u32) -> bool {
        let (before, after) = self.question.input.split_at(offset as usize);
        before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric)
    }

    fn position(&self, offset: u32) -> String {
        format!("{}:{}", self.question.input.name(), self.question.input.location(offset))
    }

    /// The first line of a stretch of the input, without the spacing after it.
    fn in_input(&self, span: Span) -> Place {
        let start = Files::tidy(&self.question.input[..span.start as usize]).len();
        let line = self.question.input[span].split(['\r', '\n']).next().unwrap_or_default();
        let length = if line.trim_end().is_empty() { line.len() } else { line.trim_end().len() };
        let text = self.files.source(self.input);
        let clamp = |at: usize| {
            (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0) as u32
        };
        Place::new(self.input, Span::new(clamp(start), clamp(start + length)))
    }
}

fn note(message: String, at: Option<Place>, help: Option<String>) -> Problem {
    Problem { lint: None, message, at, labels: Vec::new(), help }
}

fn more(count: usize, what: &str) -> String {
    format!("{count} more {what}{}", if count == 1 { "" } else { "s" })
}

/// The start of a text, on one line and in backquotes.
fn quote(text: &str) -> String {
    if text.is_empty() {
        return "nothing".into();
    }
    let mut words: Vec<&str> = text.split_whitespace().take(MOST_QUOTED).collect();
    let blanks: String = text.chars().take(MOST_QUOTED).flat_map(char::escape_debug).collect();
    if words.is_empty() {
        words.push(&blanks);
    }
    let text = words.join(" ");
    match text.char_indices().nth(MOST_QUOTED) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}
