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

/// The comments of a text that pest accepts.
fn comments(text: &str) -> Vec<Comment> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(skipped) = text[at..].find(['/', '"', '\'']) {
        let (start, rest) = (at + skipped, &text[at + skipped..]);
        let (len, words) = if rest.starts_with("/*") {
            let len = block_len(rest.as_bytes());
            (len, Some(block_text(&rest[2..len - 2])))
        } else if let Some(line) = rest.strip_prefix("//") {
            let line = line.split('\n').next().unwrap_or_default();
            let words = line.strip_prefix(['/', '!']).unwrap_or(line);
            (line.len() + 2, Some(words.strip_prefix(' ').unwrap_or(words).trim_end().to_owned()))
        } else {
            (quoted_len(rest.as_bytes()), None)
        };
        at = start + len;
        let is_doc = rest.starts_with("///") && !rest.starts_with("////");
        found.extend(words.map(|text| Comment { text, is_doc, at: start..at }));
    }
    found
}

fn quoted_len(text: &[u8]) -> usize {
    let mut at = 1;
    while text.get(at).is_some_and(|&byte| byte != text[0]) {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

/// Block comments nest, but an opening that is never closed is plain text, as in `/* a/*/`.
fn block_len(text: &[u8]) -> usize {
    let (mut openings, mut at) = (vec![0], 2);
    while let Some(&innermost) = openings.last() {
        at = match text.get(at..at + 2) {
            Some(b"/*") => {
                openings.push(at);
                at + 2
            }
            Some(b"*/") => {
                openings.pop();
                at + 2
            }
            Some(_) => at + 1,
            None => {
                openings.pop();
                innermost + 1
            }
        };
    }
    at
}

fn block_text(inside: &str) -> String {
    let lines = inside.lines().map(|line| line.trim().trim_start_matches('*').trim_start());
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}
