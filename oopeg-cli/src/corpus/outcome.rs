//! The result of a parse, or an expectation as it is written, in; one form of both out.
//!
//! That form is what is compared, shown in a diff and written by `--update`. Nothing here
//! recurses, and the indent is bounded, so a deep tree costs only its size.

use std::ops::Range;

use oopeg_gen::internal::escaped;
use oopeg_runtime::__private::printable;
use oopeg_runtime::{FlatTree, Recovered};

use super::cases::Line;
use super::{Mistake, escapes};
use crate::walk::{Event, walk};

const DEEPEST_INDENT: usize = 32;
const ERROR: &str = "error:";
/// Stands for a tree that has no nodes.
const NO_NODES: &str = "()";
const FORM: &str = "a node is `(Name #choice children…)` or `(Name #choice \"text\")`, with no \
                    span, and an error is a line `error: 1:2: message`; or remove the \
                    expectation and run `--update`";

/// A tree, errors, or after recovery both.
#[derive(PartialEq, Eq)]
pub(super) struct Outcome {
    /// A line for each node, and then one for each error.
    pub(super) text: String,
    pub(super) is_accepted: bool,
}

impl Outcome {
    pub(super) fn of(parsed: &Recovered<FlatTree<'_>>) -> Self {
        let mut draft = Draft::default();
        if let Some(tree) = &parsed.tree {
            draft.tree(tree);
        }
        parsed.errors.iter().for_each(|error| draft.error(&error.to_string()));
        draft.finish()
    }
}

#[derive(Default)]
struct Draft {
    tree: String,
    errors: String,
    depth: usize,
}

impl Draft {
    fn tree(&mut self, tree: &FlatTree<'_>) {
        let _infallible = walk(tree, |event| {
            match event {
                Event::Enter { node, .. } => {
                    self.open(node.name());
                    node.choice().into_iter().for_each(|choice| self.choice(choice));
                    if node.children().next().is_none() {
                        self.text(node.text());
                    }
                }
                Event::Leave => self.close(),
            }
            Ok(())
        });
        if self.tree.is_empty() {
            self.tree = format!("{NO_NODES}\n");
        }
    }

    fn open(&mut self, name: &str) {
        let indent = 2 * self.depth.min(DEEPEST_INDENT);
        self.tree += &format!("{}{:indent$}({name}", if self.depth > 0 { "\n" } else { "" }, "");
        self.depth += 1;
    }

    fn choice(&mut self, choice: usize) {
        self.tree += &format!(" #{choice}");
    }

    fn text(&mut self, text: &str) {
        self.tree += &format!(" \"{}\"", escaped(text, "\""));
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.tree += if self.depth > 0 { ")" } else { ")\n" };
    }

    fn error(&mut self, error: &str) {
        self.errors += &format!("{ERROR} {}\n", printable(error).trim());
    }

    fn finish(self) -> Outcome {
        Outcome { is_accepted: self.errors.is_empty(), text: self.tree + &self.errors }
    }
}

/// What follows the divider of a case.
#[derive(Default)]
pub(super) struct Expectation {
    /// `None` if nothing is expected yet.
    pub(super) outcome: Option<Outcome>,
    /// From the start of its first line to the end of its last; with none, the divider's end.
    pub(super) at: Range<usize>,
    /// The comments within that.
    pub(super) comments: Vec<Range<usize>>,
}

impl Expectation {
    pub(super) fn read(divider: Line<'_>, lines: &[Line<'_>]) -> Result<Self, Mistake> {
        let (mut reader, mut comments, mut at) = (Reader::default(), Vec::new(), None);
        for &line in lines {
            let mut rest = line.after(0);
            while !rest.text.is_empty() && !rest.text.starts_with(';') {
                rest = rest.after(reader.token(rest)?);
                at.get_or_insert(line.range()).end = line.end();
            }
            comments.extend((!rest.text.is_empty()).then(|| rest.range()));
        }
        if let Some(&open) = reader.open.last() {
            return Err(Mistake::new(open..open + 1, "this `(` is not closed", FORM));
        }
        let outcome = at.is_some().then(|| reader.draft.finish());
        let at = at.unwrap_or(divider.end()..divider.end());
        comments.retain(|comment| at.contains(&comment.start));
        Ok(Self { outcome, at, comments })
    }
}

/// The latest part of an expectation that has been read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Part {
    Paren,
    Name,
    Choice,
    Text,
    /// A whole node or error, or nothing yet.
    #[default]
    Whole,
}

#[derive(Default)]
struct Reader {
    draft: Draft,
    latest: Part,
    /// Where each `(` stands that is not closed yet.
    open: Vec<usize>,
}

impl Reader {
    /// Reads the first token of the rest of a line, and returns its length.
    fn token(&mut self, rest: Line<'_>) -> Result<usize, Mistake> {
        let is_end = |c: char| c.is_whitespace() || "()\";#".contains(c);
        let end = rest.text.char_indices().skip(1).find(|&(_, c)| is_end(c));
        let word = &rest.text[..end.map_or(rest.text.len(), |(at, _)| at)];
        let length;
        (self.latest, length) = match (self.latest, rest.text.as_bytes()[0]) {
            (Part::Name | Part::Choice | Part::Whole, b'(') => {
                self.open.push(rest.start);
                (Part::Paren, 1)
            }
            (Part::Paren, b'A'..=b'Z' | b'a'..=b'z') if word.bytes().all(is_in_name) => {
                self.draft.open(word);
                (Part::Name, word.len())
            }
            (Part::Name, b'#') => {
                let digits = Some(&word[1..]).filter(|digits| !digits.starts_with('+'));
                let choice = digits.and_then(|digits| digits.parse().ok());
                self.draft.choice(choice.ok_or_else(|| unexpected(rest, word))?);
                (Part::Choice, word.len())
            }
            (Part::Name | Part::Choice, b'"') => {
                let text = quoted(rest)?;
                self.draft.text(&escapes::decode(text)?);
                (Part::Text, text.text.len() + 2)
            }
            (latest, b')')
                if self.open.len() == 1 || (latest != Part::Paren && self.is_in_node()) =>
            {
                self.close();
                (Part::Whole, 1)
            }
            _ if !self.is_in_node() && rest.text.starts_with(ERROR) => {
                self.draft.error(&rest.text[ERROR.len()..]);
                (Part::Whole, rest.text.len())
            }
            _ => return Err(unexpected(rest, word)),
        };
        Ok(length)
    }

    fn is_in_node(&self) -> bool {
        !self.open.is_empty()
    }

    fn close(&mut self) {
        self.open.pop();
        match self.latest {
            Part::Paren => self.draft.tree += &format!("{NO_NODES}\n"),
            _ => self.draft.close(),
        }
    }
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn unexpected(rest: Line<'_>, word: &str) -> Mistake {
    let at = rest.start..rest.start + word.len();
    Mistake::new(at, "this does not belong here in an expectation", FORM)
}

/// What stands between the quote that the rest of a line starts with and its partner.
fn quoted(rest: Line<'_>) -> Result<Line<'_>, Mistake> {
    let (inside, mut is_escaped) = (&rest.text[1..], false);
    let length = inside.bytes().position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    let help = "end it with `\"` on the same line; a line break in it is `\\n`";
    let length = length.ok_or_else(|| Mistake::new(rest.range(), "this text has no end", help))?;
    Ok(Line { start: rest.start + 1, text: &inside[..length] })
}
