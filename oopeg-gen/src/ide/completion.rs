//! Suggests what to write at an offset.
//!
//! The tokens before it say which sorts of word fit, and the resolver says which are in scope.

use std::path::Path;

use oopeg_runtime::__private::printable;
use oopeg_runtime::Span;

use super::tokens::{self, KEYWORDS, Statements, Token};
use super::{Index, Kind};
use crate::ast::Word;
use crate::files::Place;
use crate::report::Lint;
use crate::resolve::{ATTRIBUTES, FORMS, Sort, survey};

/// A word that can stand at an offset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    /// The word.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// How its declaration starts, if it has one.
    pub head: String,
    /// Its doc comment.
    pub docs: String,
}

/// What fits at an offset.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Nothing,
    /// A keyword, or in a `modify` block a rule to edit.
    Declaration,
    Attribute,
    Lint,
    /// What follows `@`.
    Form,
    /// Names of these sorts, and namespaces.
    Names(&'static [Sort]),
}

impl Index {
    /// The words that can stand at an offset, whatever has been typed of one.
    pub fn suggest(&self, file: &Path, offset: u32) -> Vec<Suggestion> {
        let Some(file) = self.paths.file(file) else { return Vec::new() };
        let Some(text) = self.checked.files.source(file).get(..offset as usize) else {
            return Vec::new();
        };
        let statements = Statements::of(text);
        let statement = statements.iter().last().unwrap_or_default();
        let mut last = statement.last().into_iter().chain(statements.comments.last());
        if last.any(|token| token.is_open && token.span.end == offset) {
            return Vec::new();
        }
        let statement = if is_finished(statement) { &[] } else { statement };
        let (before, qualifier) = split_name(statement, offset);
        // Here a dot is any character, and an editor should not open a list after it.
        if qualifier.is_empty() && text.ends_with('.') {
            return Vec::new();
        }
        let word = |token: &Token<'_>| Word { text: token.text.into(), at: Place::default() };
        let qualifier: Vec<Word> = qualifier.iter().step_by(2).map(word).collect();
        let start = statement.first().map_or(offset, |first| first.span.start);
        let at = Place::new(file, Span::new(start, start));

        let names = |sorts: &[Sort], own| self.names(at, &qualifier, sorts, own);
        match wanted(before) {
            Wanted::Nothing => Vec::new(),
            Wanted::Declaration if is_in_modify(&statements) => {
                [names(&[Sort::Rule], true), built_in(["tree", "extern"], Kind::Keyword)].concat()
            }
            Wanted::Declaration => built_in(KEYWORDS, Kind::Keyword),
            Wanted::Attribute => built_in(ATTRIBUTES.map(|(name, _)| name), Kind::BuiltIn),
            Wanted::Lint => built_in(Lint::ALL.map(Lint::name), Kind::BuiltIn),
            Wanted::Form => {
                let forms = FORMS.iter().map(|(name, _)| *name).filter(|_| qualifier.is_empty());
                [names(&[Sort::Hook], false), built_in(forms, Kind::BuiltIn)].concat()
            }
            Wanted::Names(sorts) => names(sorts, false),
        }
    }

    fn names(&self, at: Place, qualifier: &[Word], sorts: &[Sort], own: bool) -> Vec<Suggestion> {
        let names =
            survey::nameable(&self.syntax, &mut self.checked.files.clone(), at, qualifier, own);
        let fits = |sort: &Sort| sorts.contains(sort) || (*sort == Sort::Namespace && !own);
        let suggestion = |((_, name), at): ((Sort, String), Place)| {
            let symbol = self.declaration(&self.paths.locate(at)?)?;
            let docs: Vec<String> = symbol.docs.iter().map(|line| printable(line)).collect();
            let (kind, head) = (symbol.kind, symbol.head.clone());
            Some(Suggestion { name, kind, head, docs: docs.join("\n") })
        };
        names.into_iter().filter(|((sort, _), _)| fits(sort)).filter_map(suggestion).collect()
    }
}

fn built_in<'a>(names: impl IntoIterator<Item = &'a str>, kind: Kind) -> Vec<Suggestion> {
    let suggestion = |name: &str| Suggestion {
        name: name.into(),
        kind,
        head: String::new(),
        docs: String::new(),
    };
    names.into_iter().map(suggestion).collect()
}

fn is_finished(statement: &[Token<'_>]) -> bool {
    let Some((first, last)) = statement.first().zip(statement.last()) else { return true };
    matches!((first.text, last.text), (_, ";") | ("}", _) | ("#[", "]"))
        || tokens::opens_block(statement)
}

/// Whether the innermost block that is still open is a `modify` block.
fn is_in_modify(statements: &Statements<'_>) -> bool {
    let mut open = Vec::new();
    for statement in statements.iter() {
        if tokens::opens_block(statement) {
            open.push(statement[0].text);
        } else if statement[0].text == "}" {
            open.pop();
        }
    }
    open.last() == Some(&"modify")
}

/// The tokens before the name that is being typed, and its namespaces with their dots.
fn split_name<'a, 't>(
    mut tokens: &'a [Token<'t>],
    offset: u32,
) -> (&'a [Token<'t>], &'a [Token<'t>]) {
    let mut start = offset;
    if let [rest @ .., typed] = tokens
        && typed.is_word()
        && typed.span.end == offset
    {
        (tokens, start) = (rest, typed.span.start);
    }
    let mut before = tokens;
    while let [rest @ .., name, dot] = before
        && (name.is_word() && name.text != "_" && dot.text == ".")
        && (name.touches(dot) && dot.span.end == start)
    {
        (before, start) = (rest, name.span.start);
    }
    tokens.split_at(before.len())
}

/// What fits after the start of a statement.
fn wanted(before: &[Token<'_>]) -> Wanted {
    let texts: Vec<&str> = before.iter().map(|token| token.text).collect();
    let has_expression = tokens::head_length(before).is_some() || tokens::is_edit(before);
    match texts[..] {
        [] => Wanted::Declaration,
        [.., "@"] => Wanted::Form,
        ["#["] => Wanted::Attribute,
        ["#[", "allow", "(", ..] => Wanted::Lint,
        ["#[", "recover", "(", ..] => Wanted::Names(&[Sort::Rule]),
        ["using", _, "="] => Wanted::Names(&[Sort::Rule, Sort::Tree, Sort::Hook]),
        ["using" | "modify" | "namespace"] => Wanted::Names(&[]),
        ["namespace", ..] if !has_expression && texts.contains(&"=") => Wanted::Names(&[]),
        [_, ":"] | [.., "?", ":"] => Wanted::Names(&[Sort::Tree]),
        _ if !has_expression => Wanted::Nothing,
        // An inline rule starts as a label does.
        [.., "(", _, ":"] => Wanted::Names(&[Sort::Rule, Sort::Tree]),
        [_, "-=", ..] | [.., "/" | "|" | "(" | "<-" | "=" | "==" | "+=" | ":=", "<"] => {
            Wanted::Nothing
        }
        _ => Wanted::Names(&[Sort::Rule]),
    }
}
