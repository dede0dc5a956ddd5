//! Breaks one declaration into lines, in a single pass.
//!
//! What fits stays on its line. What does not hangs under its own start, or, where too little of
//! the line is left for that, goes to the next line and is indented.

mod pen;

use super::cursor::Token;
use super::node::{Enclosed, Kind, Node, Rule, Size, fills_lines};
use super::{INDENT, WIDTH};
use pen::Gap;

/// Up to this column, everything hangs.
const LAST_HOOK: usize = 50;
/// A line break that gains no more columns than this is not worth a line.
const NEAR: usize = 8;
/// The columns of a bar and its space.
const BAR: usize = 2;

/// It has line feeds where a token or a comment has.
#[derive(Default)]
pub(super) struct Line {
    pub(super) code: String,
    /// The comments at its end.
    pub(super) comment: String,
}

/// Where a node stands.
#[derive(Clone, Copy)]
struct Frame {
    /// The column at which it goes on after a break.
    hook: usize,
    /// The column from which what does not hang is indented.
    margin: usize,
    /// The columns of what has to follow it on its last line.
    tail: usize,
}

impl Frame {
    fn at(self, column: usize) -> Self {
        Self { hook: column, margin: column, ..self }
    }

    fn with_tail(self, tail: usize) -> Self {
        Self { tail, ..self }
    }
}

struct Printer {
    lines: Vec<Line>,
    line: Line,
    /// The indentation of the declaration.
    base: usize,
    column: usize,
    /// The column after the latest token, before its comments.
    token_end: usize,
    gap: Gap,
    /// By how many columns the tokens pass the end of their lines.
    overflow: usize,
}

/// The lines of an attribute, or of a declaration that is no rule.
pub(super) fn plain(node: &Node<'_>, indent: usize) -> Vec<Line> {
    let (mut printer, frame) = Printer::new(indent);
    printer.node(node, frame);
    printer.finish()
}

/// The lines of a rule or an edit. Its expression starts beside the head, unless starting below
/// it saves a line, or spares a sequence from being broken.
pub(super) fn rule(rule: &Rule<'_>, end: &Token<'_>, indent: usize) -> Vec<Line> {
    let print = |is_lowered| {
        let (mut printer, frame) = Printer::new(indent);
        let hook = printer.rule(rule, is_lowered, frame.with_tail(1));
        printer.token(end, hook, if rule.body.is_choice() { hook - BAR } else { hook });
        printer
    };
    let beside = print(false);
    let is_short = rule.head().flat < NEAR;
    if is_short || (indent + 1).saturating_add(rule.size().flat) <= WIDTH {
        return beside.finish();
    }
    let below = print(true);
    let cost = |printer: &Printer| (printer.overflow, printer.lines.len());
    let wins_tie =
        below.lines.len() == 1 || rule.body.size.starts_line || rule.arrow.size.ends_line;
    let is_better = cost(&below) < cost(&beside) || (cost(&below) == cost(&beside) && wins_tie);
    if is_better { below } else { beside }.finish()
}

impl Printer {
    fn new(base: usize) -> (Self, Frame) {
        let line = Line { code: " ".repeat(base), ..Line::default() };
        let (lines, gap) = (Vec::new(), Gap::None);
        let printer = Self { lines, line, base, column: base, token_end: base, gap, overflow: 0 };
        (printer, Frame { hook: base + INDENT, margin: base, tail: 0 })
    }

    fn finish(mut self) -> Vec<Line> {
        self.lines.push(self.line);
        self.lines
    }

    fn node(&mut self, node: &Node<'_>, frame: Frame) {
        let is_flat = self.fits(node.size, frame);
        match &node.kind {
            Kind::Token(token) => self.token(token, frame.hook, frame.hook),
            Kind::Space => self.owe(Gap::Space),
            Kind::Joined(parts) => self.joined(parts, frame),
            Kind::Filled(items) => self.filled(items, frame),
            Kind::Stacked(items) | Kind::Choice(items) if is_flat => {
                self.row(items, Gap::Space, frame)
            }
            Kind::Stacked(items) => self.row(items, Gap::Break, frame.at(frame.hook)),
            Kind::Choice(parts) => self.choice(parts, frame),
            Kind::Group(it) if is_flat => {
                self.row([&it.open, &it.body, &it.close], Gap::None, frame)
            }
            Kind::Group(group) => self.group(group, frame),
            Kind::List(it) if is_flat => {
                self.row([&it.open, &it.body, &it.close], Gap::Space, frame)
            }
            Kind::List(list) => {
                self.node(&list.open, frame.with_tail(0));
                self.indented(list, frame);
            }
            Kind::Rule(rule) => {
                let start = self.start(node.size, frame);
                let hook = start.saturating_add(rule.head().flat).saturating_add(1);
                let frame = Frame { margin: frame.margin.max(start - 1), ..frame };
                self.rule(rule, !is_flat && !can_hang(&rule.body, hook), frame);
            }
        }
    }

    /// Nodes with the same gap between each two.
    fn row<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node<'n>>, gap: Gap, frame: Frame) {
        let mut nodes = nodes.into_iter().peekable();
        while let Some(node) = nodes.next() {
            let is_last = nodes.peek().is_none();
            self.node(node, if is_last { frame } else { frame.with_tail(0) });
            self.owe(if is_last { Gap::None } else { gap });
        }
    }

    fn joined(&mut self, parts: &[Node<'_>], frame: Frame) {
        let tails = parts.iter().rev().scan(frame.tail, |tail, part| {
            let before = part.size.width().filter(|_| part.size.broken == part.size.flat);
            Some(std::mem::replace(tail, before.map_or(0, |width| width + *tail)))
        });
        for (part, tail) in parts.iter().zip(Vec::from_iter(tails).into_iter().rev()) {
            self.node(part, frame.with_tail(tail));
        }
    }

    fn filled(&mut self, items: &[Node<'_>], mut frame: Frame) {
        for (index, item) in items.iter().enumerate() {
            let is_last = index + 1 == items.len();
            let tail = if is_last { frame.tail } else { 0 };
            if index > 0 {
                self.owe(Gap::Space);
                if !self.stays(item.size, frame.with_tail(tail)) {
                    self.owe(Gap::Break);
                    frame = frame.at(frame.hook);
                }
            }
            let is_broken = !self.fits(item.size, frame.with_tail(tail));
            self.node(item, frame.with_tail(tail));
            // What follows a broken item would seem a part of it, unless its bracket stands alone.
            if is_broken && !is_last && !self.is_after_bracket() {
                self.owe(Gap::Break);
            }
        }
    }

    /// Whether an item starts on the current line. If it has to be broken wherever it starts, it
    /// does when there is room for that, or when the next line has hardly more.
    fn stays(&self, size: Size, frame: Frame) -> bool {
        let start = self.start(size, frame);
        let fits_below = frame.hook.saturating_add(size.flat).saturating_add(frame.tail) <= WIDTH;
        let breaks_here = start + size.broken <= WIDTH && size.broken < size.flat;
        let is_cut = self.gap == Gap::Break || size.starts_line;
        let has_room = breaks_here || start <= frame.hook + NEAR;
        !is_cut && (self.fits(size, frame) || (has_room && !fits_below))
    }

    /// Whether the current line starts with a closing bracket.
    fn is_after_bracket(&self) -> bool {
        self.line.code.trim_start().starts_with([')', '>', '}'])
    }

    /// The alternatives start at the hook, with their bars to the left of it.
    fn choice(&mut self, parts: &[Node<'_>], frame: Frame) {
        let (frame, fills) = (frame.at(frame.hook), fills_lines(parts));
        self.node(&parts[0], frame.with_tail(0));
        for (index, pair) in parts[1..].chunks(2).enumerate() {
            let [Node { kind: Kind::Token(bar), .. }, alternative] = pair else { continue };
            let frame = if 2 * index + 3 == parts.len() { frame } else { frame.with_tail(0) };
            self.owe(Gap::Space);
            if !fills || !self.fits(alternative.size, frame.with_tail(frame.tail + BAR)) {
                self.owe(Gap::Break);
            }
            self.token(bar, frame.hook, frame.hook.saturating_sub(BAR));
            self.owe(Gap::Space);
            self.node(alternative, frame);
        }
    }

    fn group(&mut self, group: &Enclosed<'_>, frame: Frame) {
        let Enclosed { open, body, close } = group;
        self.node(open, frame.with_tail(0));
        let hook = self.token_end + usize::from(body.is_choice());
        let has_own_breaks =
            matches!(body.kind, Kind::Choice(_) | Kind::Filled(_) | Kind::Stacked(_));
        let is_cramped = !can_hang(body, hook) && hook > frame.margin + INDENT + BAR;
        let starts_below = open.size.ends_line || body.size.starts_line;
        if (has_own_breaks && is_cramped) || (starts_below && !body.is_choice()) {
            return self.indented(group, frame);
        }
        let frame = Frame { hook, ..frame };
        if let Kind::Choice(parts) = &body.kind {
            self.owe(Gap::Space);
            self.choice(parts, frame.with_tail(0));
            self.owe(Gap::Break);
            self.close(close, hook, hook - BAR);
        } else {
            self.node(body, frame.with_tail(frame.tail + close.size.broken));
            self.close(close, hook, hook - 1);
        }
    }

    /// The body on lines of its own, and the closing bracket on the next.
    fn indented(&mut self, Enclosed { body, close, .. }: &Enclosed<'_>, frame: Frame) {
        let hook = frame.margin + INDENT + if body.is_choice() { BAR } else { 0 };
        self.owe(Gap::Break);
        self.broken(body, frame.at(hook).with_tail(0));
        self.owe(Gap::Break);
        self.close(close, hook, frame.margin);
    }

    fn close(&mut self, bracket: &Node<'_>, hook: usize, column: usize) {
        if let Kind::Token(token) = &bracket.kind {
            self.token(token, hook, column);
        }
    }

    /// Breaks a choice even if it fits.
    fn broken(&mut self, node: &Node<'_>, frame: Frame) {
        match &node.kind {
            Kind::Choice(parts) => self.choice(parts, frame),
            _ => self.node(node, frame),
        }
    }

    /// Returns the hook of the expression. A choice that is lowered takes its arrow along.
    fn rule(&mut self, rule: &Rule<'_>, is_lowered: bool, frame: Frame) -> usize {
        let below = frame.at(frame.margin + INDENT);
        self.row([&rule.name].into_iter().chain(&rule.member), Gap::Space, frame.with_tail(0));
        let lowers_arrow = is_lowered && rule.body.is_choice();
        self.owe(if lowers_arrow { Gap::Break } else { Gap::Space });
        self.node(&rule.arrow, below);
        let frame = if is_lowered && !lowers_arrow {
            self.owe(Gap::Break);
            below
        } else {
            self.owe(Gap::Space);
            let beside = Frame { hook: self.token_end + 1, ..frame };
            let is_cut = self.gap == Gap::Break || rule.body.size.starts_line;
            if is_cut { beside.at(beside.hook) } else { beside }
        };
        if is_lowered {
            self.broken(&rule.body, frame)
        } else {
            self.node(&rule.body, frame)
        }
        frame.hook
    }
}

fn can_hang(body: &Node<'_>, hook: usize) -> bool {
    hook <= LAST_HOOK || hook.saturating_add(body.size.broken) <= WIDTH
}
