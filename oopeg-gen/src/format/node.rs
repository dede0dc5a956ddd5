//! The tokens of a file, grouped by how they break into lines.
//!
//! A node is measured when it is made, so the printer never looks ahead.

use super::cursor::Token;

/// The width of what cannot stand on one line.
const ENDLESS: usize = usize::MAX;
/// A choice of more words than this fills its lines.
const MOST_STACKED_WORDS: usize = 12;
/// The columns that are enough for what fills its lines.
const ROOM_TO_FILL: usize = 60;

/// What a file or a block is a list of.
pub(super) enum Entry<'a> {
    Blank,
    Comment(String),
    Attribute {
        node: Node<'a>,
        is_alone: bool,
    },
    /// A declaration that is neither of the next two.
    Plain(Node<'a>),
    /// A rule or an edit.
    Rule {
        rule: Box<Rule<'a>>,
        end: Token<'a>,
    },
    Block {
        head: Node<'a>,
        entries: Vec<Entry<'a>>,
        end: Token<'a>,
    },
}

pub(super) struct Rule<'a> {
    /// With its parameters.
    pub(super) name: Node<'a>,
    /// `: Tree` or `?: Tree`
    pub(super) member: Option<Node<'a>>,
    pub(super) arrow: Node<'a>,
    pub(super) body: Node<'a>,
}

/// Something in parentheses, angle brackets or braces.
pub(super) struct Enclosed<'a> {
    pub(super) open: Node<'a>,
    pub(super) body: Node<'a>,
    pub(super) close: Node<'a>,
}

pub(super) enum Kind<'a> {
    Token(Token<'a>),
    Space,
    /// Parts that stay together, with nothing between them.
    Joined(Vec<Node<'a>>),
    /// Items that fill lines.
    Filled(Vec<Node<'a>>),
    /// Items that share one line, or have one each.
    Stacked(Vec<Node<'a>>),
    /// Alternatives, with a bar between each two.
    Choice(Vec<Node<'a>>),
    Group(Box<Enclosed<'a>>),
    List(Box<Enclosed<'a>>),
    Rule(Box<Rule<'a>>),
}

pub(super) struct Node<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) size: Size,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    /// The columns that it takes on one line.
    pub(super) flat: usize,
    /// The columns that it needs to look well on several.
    pub(super) broken: usize,
    /// Whether comments stand above its first token.
    pub(super) starts_line: bool,
    /// Whether a comment ends the line of its last token.
    pub(super) ends_line: bool,
}

impl Size {
    /// The size of nodes in a row, with `gap` columns between each two.
    fn of<'n, 'a: 'n>(nodes: impl IntoIterator<Item = &'n Node<'a>>, gap: usize) -> Self {
        let sizes = nodes.into_iter().map(|node| node.size);
        sizes.reduce(|left, right| left.then(gap, right)).unwrap_or_default()
    }

    /// If both can break, the left does.
    fn then(self, gap: usize, next: Self) -> Self {
        let is_cut = self.ends_line || next.starts_line;
        let with = |width: usize| self.flat.saturating_add(gap).saturating_add(width);
        Self {
            flat: if is_cut { ENDLESS } else { with(next.flat) },
            broken: if is_cut || self.broken < self.flat { self.broken } else { with(next.broken) },
            starts_line: self.starts_line,
            ends_line: next.ends_line,
        }
    }

    /// The columns that it takes on one line, if it can stand on one.
    pub(super) fn width(self) -> Option<usize> {
        (self.flat != ENDLESS).then_some(self.flat)
    }

    /// The columns that it needs if it has lines of its own.
    fn alone(self) -> usize {
        self.width().unwrap_or(self.broken)
    }
}

pub(super) fn columns(text: &str) -> usize {
    text.chars().count()
}

impl<'a> From<Token<'a>> for Node<'a> {
    fn from(token: Token<'a>) -> Self {
        let has_inner_comment = !token.after.is_empty() && !token.ends_line;
        let comment = if has_inner_comment { columns(&token.after) + 2 } else { 0 };
        let (flat, broken) = match token.text.split_once('\n') {
            Some((first, _)) => (ENDLESS, columns(first)),
            None => (columns(token.text) + comment, columns(token.text) + comment),
        };
        let (starts_line, ends_line) = (!token.above.is_empty(), token.ends_line);
        Self { size: Size { flat, broken, starts_line, ends_line }, kind: Kind::Token(token) }
    }
}

impl<'a> Node<'a> {
    pub(super) fn space() -> Self {
        Self { kind: Kind::Space, size: Size { flat: 1, broken: 1, ..Size::default() } }
    }

    pub(super) fn joined(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = Vec::from_iter(parts);
        Self { size: Size::of(&parts, 0), kind: Kind::Joined(parts) }
    }

    /// Parts that stay together, with a space between each two.
    pub(super) fn spaced(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(parts.into_iter().flat_map(|part| [Self::space(), part]).skip(1))
    }

    pub(super) fn filled(mut items: Vec<Self>) -> Self {
        if items.len() == 1 {
            return items.remove(0);
        }
        let size = Size::of(&items, 1);
        let broken = size.width().unwrap_or(ROOM_TO_FILL);
        Self { size: Size { broken, ..size }, kind: Kind::Filled(items) }
    }

    pub(super) fn stacked(mut items: Vec<Self>) -> Self {
        if items.len() == 1 {
            return items.remove(0);
        }
        Self {
            size: Size { broken: widest(&items), ..Size::of(&items, 1) },
            kind: Kind::Stacked(items),
        }
    }

    /// A comment above the first alternative or after the last is about that one alone, so it
    /// keeps the alternatives apart.
    pub(super) fn choice(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let size = Size::of(&parts, 1);
        let flat = if size.starts_line || size.ends_line { ENDLESS } else { size.flat };
        let broken = if fills_lines(&parts) { ROOM_TO_FILL } else { widest(&parts) };
        Self { size: Size { flat, broken, ..size }, kind: Kind::Choice(parts) }
    }

    pub(super) fn group(open: Self, body: Self, close: Self) -> Self {
        let size = Size::of([&open, &body, &close], 0);
        let padding = usize::from(body.is_choice());
        let broken = size.flat.min(open.size.alone() + padding + body.size.broken + 1);
        let kind = Kind::Group(Box::new(Enclosed { open, body, close }));
        Self { size: Size { broken, ..size }, kind }
    }

    pub(super) fn list(open: Self, body: Self, close: Self) -> Self {
        let size = Size { broken: open.size.alone(), ..Size::of([&open, &body, &close], 1) };
        Self { size, kind: Kind::List(Box::new(Enclosed { open, body, close })) }
    }

    pub(super) fn rule(rule: Rule<'a>) -> Self {
        Self { size: rule.size(), kind: Kind::Rule(Box::new(rule)) }
    }

    pub(super) fn is_choice(&self) -> bool {
        matches!(self.kind, Kind::Choice(_))
    }

    pub(super) fn is_token(&self, text: &str) -> bool {
        matches!(&self.kind, Kind::Token(token) if token.text == text)
    }
}

impl Rule<'_> {
    /// The size of all before the expression.
    pub(super) fn head(&self) -> Size {
        Size::of([&self.name].into_iter().chain(&self.member).chain([&self.arrow]), 1)
    }

    pub(super) fn size(&self) -> Size {
        self.head().then(1, self.body.size)
    }
}

fn widest(nodes: &[Node<'_>]) -> usize {
    nodes.iter().map(|node| node.size.alone()).max().unwrap_or_default()
}

/// Whether the parts of a choice are many words, and have no comments.
pub(super) fn fills_lines(parts: &[Node<'_>]) -> bool {
    let is_word = |part: &Node<'_>| matches!(&part.kind, Kind::Token(token) if token.above.is_empty() && token.after.is_empty());
    parts.len().div_ceil(2) > MOST_STACKED_WORDS && parts.iter().all(is_word)
}
