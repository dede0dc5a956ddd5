//! Reads a half-written file: the reader takes what is sound, and the rest is read for its names.
//!
//! The reader's own recovery may skip a sound rule or a `}` after an error. So broken statements
//! are blanked out, and open blocks closed, before it runs. A broken rule keeps its head, and its
//! body becomes the names in it and then `Invalid`. What they mean is left to the resolver.

use oopeg_runtime::Span;

use super::tokens::{self, Statements, Token};
use crate::ast::{self, Declaration, DeclarationKind, Expr, ExprKind, Word};
use crate::files::{FileId, Place};
use crate::load::Syntax;
use crate::report::Report;
use crate::syntax;

/// A reader that reports nothing.
pub(super) fn read(file: FileId, text: &str, _: &mut Report) -> Syntax {
    let mut report = Report::default();
    let syntax = syntax::read(file, text, &mut report);
    if !report.has_errors() {
        return syntax;
    }
    let statements = Statements::of(text);
    let Sorted { sound, broken } = sort(text, &statements);
    let mut syntax = syntax::read(file, &sound, &mut report);
    for Broken { start, recover, tokens } in broken {
        let Some(kind) = (Salvager { file }).declaration(tokens, recover) else { continue };
        let at = Place::new(file, span(tokens));
        let meta = ast::Meta { docs: docs(&statements, start, at.span.start), attributes: vec![] };
        insert(&mut syntax.declarations, Declaration { meta, kind, at });
    }
    syntax
}

/// Whether a rule's expression could not be read.
pub(super) fn is_salvaged(body: &Expr) -> bool {
    let ExprKind::Sequence(items) = &body.kind else { return false };
    matches!(items.last(), Some(Expr { kind: ExprKind::Invalid, .. }))
}

struct Sorted<'a> {
    /// The text with spaces for all that is broken, and a further `}` for each open block.
    sound: String,
    broken: Vec<Broken<'a>>,
}

struct Broken<'a> {
    /// The end of the declaration before it.
    start: u32,
    /// What stands in its attribute of that name.
    recover: &'a [Token<'a>],
    tokens: &'a [Token<'a>],
}

fn sort<'a>(text: &str, statements: &'a Statements<'a>) -> Sorted<'a> {
    let (mut sound, mut broken) = (" ".repeat(text.len()).into_bytes(), Vec::new());
    // Whether the head of each open block is sound.
    let mut blocks: Vec<bool> = Vec::new();
    let (mut start, mut attributes) = (0, Vec::new());
    for tokens in statements.iter() {
        let at = span(tokens);
        let kept = match tokens[0].text {
            "#[" => {
                attributes.push(tokens);
                continue;
            }
            "}" => blocks.pop().unwrap_or(false).then_some(at),
            _ if tokens::opens_block(tokens) => {
                blocks.push(is_sound(&text[at], "}"));
                blocks[blocks.len() - 1].then_some(Span::new(start, at.end))
            }
            _ => is_sound(&text[at], "").then_some(Span::new(start, at.end)),
        };
        if let Some(kept) = kept {
            sound[kept.range()].copy_from_slice(text[kept].as_bytes());
            let spans = attributes.iter().map(|tokens| span(tokens));
            let spans = spans.filter(|&at| !is_sound(&text[at], "A <- .;"));
            spans.for_each(|at| sound[at.range()].fill(b' '));
        } else {
            let recover = attributes.iter().find(|it| it.len() > 2 && it[1].text == "recover");
            broken.push(Broken { start, recover: recover.map_or(&[], |it| &it[2..]), tokens });
        }
        (start, attributes) = (at.end, Vec::new());
    }
    sound.extend(blocks.into_iter().filter(|&is_sound| is_sound).flat_map(|_| *b"\n}"));
    Sorted { sound: String::from_utf8_lossy(&sound).into(), broken }
}

fn span(tokens: &[Token<'_>]) -> Span {
    tokens[0].span.join(tokens[tokens.len() - 1].span)
}

/// Whether the reader takes all of a statement, once `rest` has made it a whole declaration.
fn is_sound(statement: &str, rest: &str) -> bool {
    let text = [statement, rest].concat();
    let lost = syntax::read(FileId::default(), &text, &mut Report::default()).lost;
    !lost.anything && lost.names.is_empty()
}

/// Puts a declaration in its place, in the innermost block around it.
fn insert(block: &mut Vec<Declaration>, new: Declaration) {
    let at = block.partition_point(|declaration| declaration.at.span.end <= new.at.span.start);
    let holder = block.get_mut(at).filter(|next| next.at.span.start < new.at.span.start);
    match holder.map(|holder| &mut holder.kind) {
        Some(DeclarationKind::Namespace { body, .. } | DeclarationKind::Modify { body, .. }) => {
            insert(body, new);
        }
        _ => block.insert(at, new),
    }
}

/// The doc comments between two offsets.
fn docs(statements: &Statements<'_>, start: u32, end: u32) -> Vec<String> {
    let before = |offset| statements.comments.partition_point(|it| it.span.start < offset);
    let comments = &statements.comments[before(start)..before(end)];
    comments.iter().filter_map(|comment| ast::doc_line(comment.text)).collect()
}

struct Salvager {
    file: FileId,
}

impl Salvager {
    fn word(&self, token: &Token<'_>) -> Word {
        Word { text: token.text.into(), at: Place::new(self.file, token.span) }
    }

    fn words(&self, tokens: &[Token<'_>]) -> Vec<Word> {
        tokens.iter().filter(|token| token.is_word()).map(|token| self.word(token)).collect()
    }

    /// The names and dots at the start.
    fn path(&self, tokens: &[Token<'_>]) -> Option<ast::Path> {
        let names = self.words(&tokens[..tokens::list_length(tokens, ".")]);
        let span = names.first()?.at.span.join(names.last()?.at.span);
        Some(ast::Path { names, at: Place::new(self.file, span) })
    }

    /// `recover` is what stands in the attribute of that name before it.
    fn declaration(&self, tokens: &[Token<'_>], recover: &[Token<'_>]) -> Option<DeclarationKind> {
        let body = |length: usize| self.body(&[recover, &tokens[length..]].concat(), &tokens[0]);
        if let Some(length) = tokens::head_length(tokens) {
            return Some(DeclarationKind::Rule(self.rule(&tokens[..length], body(length))));
        } else if tokens::is_edit(tokens) {
            let edit = match tokens[1].text {
                "-=" => ast::Edit::Remove(self.words(&tokens[2..])),
                _ => ast::Edit::Add(body(2)),
            };
            return Some(DeclarationKind::Edit { rule: self.word(&tokens[0]), edit });
        }
        let (name, rest) = (tokens.get(1)?, &tokens[2..]);
        Some(match tokens::keyword(tokens)? {
            "import" if name.is_literal() => DeclarationKind::Import(self.word(name)),
            "tree" if name.is_word() => DeclarationKind::Tree(self.word(name)),
            "extern" if name.is_word() => DeclarationKind::Extern(self.word(name)),
            "using" if name.is_word() && rest.first().is_some_and(|next| next.text == "=") => {
                let (alias, path) = (Some(self.word(name)), self.path(&rest[1..])?);
                DeclarationKind::Using { alias, path }
            }
            "using" => DeclarationKind::Using { alias: None, path: self.path(&tokens[1..])? },
            _ => return None,
        })
    }

    fn rule(&self, head: &[Token<'_>], body: Expr) -> ast::Rule {
        let colon = head.iter().position(|token| token.text == ":");
        let kind = match head[head.len() - 1].text {
            "=" => ast::RuleKind::PassThrough,
            "==" => ast::RuleKind::Macro,
            _ => ast::RuleKind::Node {
                tree: colon.and_then(|colon| self.path(&head[colon + 1..])),
                cullable: head.iter().any(|token| token.text == "?"),
            },
        };
        let parameters = self.words(&head[1..colon.unwrap_or(head.len())]);
        ast::Rule { name: self.word(&head[0]), parameters, kind, body }
    }

    fn body(&self, mut tokens: &[Token<'_>], name: &Token<'_>) -> Expr {
        let expr = |kind, token: &Token<'_>| Expr { kind, at: Place::new(self.file, token.span) };
        let (mut items, mut previous) = (Vec::new(), "/");
        while let Some(first) = tokens.first() {
            let (kind, length) = self.item(tokens, previous);
            items.extend(kind.map(|kind| expr(kind, first)));
            (previous, tokens) = (tokens[length - 1].text, &tokens[length..]);
        }
        items.push(expr(ExprKind::Invalid, name));
        expr(ExprKind::Sequence(items), name)
    }

    /// What the first tokens declare or name, if anything, and how many they are.
    fn item(&self, tokens: &[Token<'_>], previous: &str) -> (Option<ExprKind>, usize) {
        let nothing = || self.body(&[], &tokens[0]);
        if let Some(length) = tokens::head_length(tokens).filter(|_| previous == "(") {
            let rule = Box::new(self.rule(&tokens[..length], nothing()));
            return (Some(ExprKind::Inline { docs: Vec::new(), rule }), length);
        }
        match tokens {
            [Token { text: "<", .. }, name, Token { text: ">", .. }, ..]
                if name.is_word() && ["/", "|", "(", "<-", "=", "=="].contains(&previous) =>
            {
                let (name, bar) = (Some(self.word(name)), ast::Bar::None);
                (Some(ExprKind::Choice(vec![ast::Alternative { name, bar, expr: nothing() }])), 3)
            }
            [_label, Token { text: ":", .. }, ..] => (None, 2),
            [Token { text: "}", .. }, fold @ Token { text: "i", .. }, ..]
                if tokens[0].touches(fold) =>
            {
                (None, 2)
            }
            _ => {
                let length = tokens::dotted_length(tokens);
                let kind = self.path(&tokens[..length]).map(|path| match previous {
                    "@" => ExprKind::Form { path, operand: None },
                    _ => ExprKind::Reference { path, arguments: Vec::new() },
                });
                (kind, length.max(1))
            }
        }
    }
}
