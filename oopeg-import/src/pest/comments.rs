//! Finds the comments, of which pest keeps only the docs.

use std::ops::Range;

use super::syntax::{Grammar, Kind, Node};

pub(super) struct Comment {
    pub(super) text: String,
    pub(super) is_doc: bool,
    pub(super) at: Range<usize>,
}

/// Gives each comment inside a rule to the part that it is about. Returns the others.
pub(super) fn attach(grammar: &mut Grammar, text: &str) -> Vec<Comment> {
    let mut others = Vec::new();
    for comment in comments(text) {
        let next = grammar.rules.partition_point(|rule| rule.at.end <= comment.at.start);
        let rule = grammar.rules.get_mut(next).filter(|rule| rule.at.start < comment.at.start);
        // One that ends a line is about that line, and any other about what follows.
        let line = text[..comment.at.start].rfind('\n').map_or(0, |at| at + 1);
        let ends_line = text[comment.at.end..].trim_start_matches([' ', '\r']).starts_with('\n');
        let from = if ends_line { line } else { comment.at.end };
        match rule.and_then(|rule| part_from(&mut rule.body, from)) {
            Some(Node { comment: Some(earlier), .. }) => *earlier += &format!("\n{}", comment.text),
            Some(part) => part.comment = Some(comment.text),
            None => others.push(comment),
        }
    }
    others
}

/// The first alternative or item of a sequence that starts at or after an offset.
fn part_from(node: &mut Node, from: usize) -> Option<&mut Node> {
    let is_list = matches!(node.kind, Kind::Sequence(_) | Kind::Choice(_));
    node.children_mut().iter_mut().find_map(|child| {
        if is_list && child.at.start >= from { Some(child) } else { part_from(child, from) }
    })
}

/// The text with no opening left inside a block comment. It means the same to pest, which can take
/// time that is exponential in their number.
pub(super) fn flattened(text: &str) -> String {
    let mut flat = text.to_owned();
    for at in extents(text).filter(|at| text[at.clone()].starts_with("/*")) {
        let inside = at.start + 2..if at.len() == 2 { text.len() } else { at.end - 2 };
        flat.replace_range(inside.clone(), &text[inside].replace(['/', '*'], " "));
    }
    flat
}

/// The comments of a text that pest accepts.
fn comments(text: &str) -> impl Iterator<Item = Comment> {
    extents(text).map(|at| {
        let whole = &text[at.clone()];
        let text = match whole.strip_prefix("//") {
            Some(line) => {
                let words = line.strip_prefix(['/', '!']).unwrap_or(line);
                words.strip_prefix(' ').unwrap_or(words).trim_end().to_owned()
            }
            None => block_text(&whole[2..whole.len() - 2]),
        };
        Comment { text, is_doc: whole.starts_with("///") && !whole.starts_with("////"), at }
    })
}

/// Where the comments stand. One that is never closed is the last, and is just its `/*`.
fn extents(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (ends, mut at) = (block_ends(text.as_bytes()), 0);
    std::iter::from_fn(move || {
        loop {
            let start = at + text[at..].find(['/', '"', '\''])?;
            let rest = &text[start..];
            if rest.starts_with("/*") {
                at = ends[start + 2].unwrap_or(text.len());
                return Some(start..ends[start + 2].unwrap_or(start + 2));
            }
            if rest.starts_with("//") {
                at = start + rest.find('\n').unwrap_or(rest.len());
                return Some(start..at);
            }
            at = start + quoted_len(rest.as_bytes());
        }
    })
}

fn quoted_len(text: &[u8]) -> usize {
    let mut at = 1;
    while text.get(at).is_some_and(|&byte| byte != text[0]) {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

/// For each offset, the end of a block comment that is open there, if it has one. Block comments
/// nest, but an opening that is never closed is plain text, as in `/* a/*/`.
fn block_ends(text: &[u8]) -> Vec<Option<usize>> {
    let mut ends = vec![None; text.len() + 1];
    for (at, pair) in text.windows(2).enumerate().rev() {
        ends[at] = match (pair, ends[at + 2]) {
            (b"*/", _) => Some(at + 2),
            (b"/*", Some(inner)) => ends[inner],
            _ => ends[at + 1],
        };
    }
    ends
}

fn block_text(inside: &str) -> String {
    let lines = inside.lines().map(|line| line.trim().trim_start_matches('*').trim_start());
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}
