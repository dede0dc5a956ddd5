//! Reads a half-written file: what the reader takes, and the names in what it has to skip.
//!
//! Blocks that are still open are closed first. A broken rule keeps its head, and its body
//! becomes the names in it and then `Invalid`. What they mean is left to the resolver.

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
    let mut syntax = syntax::read(file, &closed(text, &statements), &mut report);
    let (salvager, mut attributes, mut end) = (Salvager { file }, Vec::new(), 0);
    for statement in statements.iter() {
        if statement[0].text == "#[" {
            attributes.extend(statement.get(2..).filter(|_| statement[1].text == "recover"));
            continue;
        }
        let span = statement[0].span.join(statement[statement.len() - 1].span);
        if let Some((block, at)) = gap(&mut syntax.declarations, span)
            && let Some(kind) = salvager.declaration(statement, &attributes.concat())
        {
            let meta = ast::Meta { docs: docs(&statements, end, span.start), attributes: vec![] };
            block.insert(at, Declaration { meta, kind, at: Place::new(file, span) });
        }
        (attributes, end) = (Vec::new(), span.end);
    }
    syntax
}

/// Whether a rule's expression could not be read.
pub(super) fn is_salvaged(body: &Expr) -> bool {
    let ExprKind::Sequence(items) = &body.kind else { return false };
    matches!(items.last(), Some(Expr { kind: ExprKind::Invalid, .. }))
}

/// The text without a comment that never ends, and with a `}` for each block that is open.
fn closed(text: &str, statements: &Statements<'_>) -> String {
    let endless = statements.comments.last().filter(|it| it.is_open && it.text.starts_with("/*"));
    let open = statements.iter().fold(0_usize, |open, statement| match statement[0].text {
        "}" => open.saturating_sub(1),
        _ => open + usize::from(tokens::opens_block(statement)),
    });
    let kept = endless.map_or(text.len(), |comment| comment.span.start as usize);
    [&text[..kept], &" ".repeat(text.len() - kept), &"\n}".repeat(open)].concat()
}

/// The block that a statement belongs in and its index there, unless it has been read.
fn gap(block: &mut Vec<Declaration>, span: Span) -> Option<(&mut Vec<Declaration>, usize)> {
    let at = block.partition_point(|declaration| declaration.at.span.end <= span.start);
    if block.get(at).is_none_or(|next| next.at.span.start > span.start) {
        return Some((block, at));
    }
    let holder = &mut block[at];
    match &mut holder.kind {
        DeclarationKind::Namespace { body, .. } | DeclarationKind::Modify { body, .. }
            if holder.at.span.start < span.start =>
        {
            gap(body, span)
        }
        _ => None,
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
