//! Draws the railroad diagram of a rule.
//!
//! Each part is given the room that it may take, and wraps or forms columns to keep to that.

use oopeg_gen::internal::reference::{EntryId, Expr};
use railroad::{
    Choice, Empty, MultiChoice, Node, Optional, Repeat, Sequence, SimpleEnd, SimpleStart, Stack,
};

use super::catalog::Catalog;
use super::shapes::{Caption, Shape};

/// The pixels that a diagram should keep to, between its two ends.
const ROOM: i64 = 790;
/// However deep a part lies, it gets this much.
const LEAST_ROOM: i64 = 300;
/// What the crate puts between the items of a sequence, and around a branch or a loop.
const GAP: i64 = 10;
const BENDS: i64 = 56;
/// What a frame puts around its contents.
const BORDERS: i64 = 16;
/// More alternatives than this go in columns, if there is room.
const LONGEST_COLUMN: usize = 6;
/// The height of a box in a frame.
const TALLEST_IN_COLUMNS: i64 = 50;

/// The SVG of a rule.
pub(super) fn diagram(catalog: &Catalog<'_>, id: EntryId) -> String {
    let body = Drawer { catalog, id }.expr(&catalog.rule(id).body, ROOM);
    let track = Sequence::new(vec![Shape::of(SimpleStart), body, Shape::of(SimpleEnd)]);
    Shape::of(track).svg(&format!("Diagram of {}", catalog.entry(id).name))
}

/// A sample of each kind of part, as SVG, and what it means.
pub(super) fn legend() -> Vec<(String, &'static str)> {
    let rule = || Shape::token("rule", "Rule");
    let samples = [
        (literal("'if'"), "A literal. ␣ is a space."),
        (choice(vec![literal("'a'"), literal("'b'")], ROOM), "A choice, tried from the top down."),
        (Shape::token("pattern", "[a-z]"), "A class or a regular expression."),
        (rule(), "A rule or a macro; it is a link."),
        (row(vec![rule(), Shape::spacing(None), rule()]), "The dot is spacing, the rule _."),
        (Shape::token("tag", "<Name>"), "The name of an alternative."),
        (rule().framed("label", "name:"), "A label: the nodes go to this field."),
        (rule().framed("macro", "List<Item>"), "A macro, around its arguments."),
        (rule().framed("inline", "Name <-"), "An inline rule, around its expression."),
        (rule().aside("not", "not"), "A predicate, which looks ahead and consumes nothing."),
        (Shape::token("form", "@pop"), "A commit, an operation on the stack, or a hook."),
    ];
    samples.into_iter().map(|(shape, meaning)| (shape.svg("Sample"), meaning)).collect()
}

struct Drawer<'a> {
    catalog: &'a Catalog<'a>,
    /// The rule being drawn.
    id: EntryId,
}

impl Drawer<'_> {
    fn expr(&self, expr: &Expr, room: i64) -> Shape {
        let room = room.max(LEAST_ROOM);
        let inner = |body| self.expr(body, room - BORDERS);
        match expr {
            Expr::Literal(text) => literal(text),
            Expr::List(literals) => list(literals, room),
            Expr::Pattern(text) if text == "." => Shape::token("pattern", "any character"),
            Expr::Pattern(text) => Shape::token("pattern", text),
            Expr::Commit => Shape::token("form", "$ commit"),
            Expr::Spacing(Some(id)) if !self.is_dot(expr) => self.usage(*id, &[], room),
            Expr::Spacing(rule) => Shape::spacing(rule.map(|id| self.catalog.anchor(id).into())),
            Expr::Use(id, arguments) => self.usage(*id, arguments, room),
            Expr::Inline(id) => {
                let rule = self.catalog.rule(*id);
                inner(&rule.body).framed("inline", self.link(*id, "", &format!(" {}", rule.arrow)))
            }
            Expr::Parameter(name) => Shape::token("parameter", name),
            Expr::Repeat(body, min, max) => self.repeat(body, *min, *max, room),
            Expr::And(body) => inner(body).aside("and", "followed by"),
            Expr::Not(body) => inner(body).aside("not", "not"),
            Expr::Label(label, body) => inner(body).framed("label", format!("{label}:")),
            Expr::Sequence(items) => wrapped(self.items(items, room), room),
            Expr::Choice { is_ordered: true, alternatives } => self.choice(alternatives, room),
            Expr::Choice { alternatives, .. } => {
                self.choice(alternatives, room - BORDERS).framed("plain", "| each that matches")
            }
            Expr::Form(text, None) => Shape::token("form", text),
            Expr::Form(text, Some(operand)) => inner(operand).framed("form", text),
            Expr::Hook(id, None) => Shape::token("form", self.link(*id, "@", "")),
            Expr::Hook(id, Some(operand)) => match &**operand {
                Expr::Literal(text) => {
                    Shape::token("form", self.link(*id, "@", &format!("({text})")))
                }
                _ => inner(operand).framed("form", self.link(*id, "@", "")),
            },
        }
    }

    /// The name of an entry between two texts.
    fn link(&self, id: EntryId, before: &str, after: &str) -> Caption {
        let text = format!("{before}{}{after}", self.catalog.name(id, self.id));
        Caption { text, anchor: Some(self.catalog.anchor(id).into()) }
    }

    /// Whether this is the usual spacing, and not that of another namespace.
    fn is_dot(&self, expr: &Expr) -> bool {
        let is_near = |id| self.catalog.name(id, self.id) == "_";
        matches!(expr, Expr::Spacing(rule) if rule.is_none_or(is_near))
    }

    fn usage(&self, id: EntryId, arguments: &[Expr], room: i64) -> Shape {
        let parameters = &self.catalog.rule(id).parameters;
        let caption = |arguments: &str| self.link(id, "", &format!("<{arguments}>"));
        let contents = match arguments {
            [] => return Shape::token("rule", self.link(id, "", "")),
            [Expr::Literal(text)] => return Shape::token("keyword", caption(text)),
            [argument] => self.expr(argument, room - BORDERS),
            _ => {
                let named = arguments.iter().zip(parameters).map(|(argument, name)| {
                    vec![self.expr(argument, room - BENDS - 2 * BORDERS).framed("plain", name)]
                });
                wrapped(named.collect(), room - BORDERS)
            }
        };
        contents.framed("macro", caption(&parameters.join(", ")))
    }

    fn repeat(&self, body: &Expr, min: u32, max: Option<u32>, room: i64) -> Shape {
        if (min, max) == (0, Some(1)) {
            return Shape::of(Optional::new(self.expr(body, room - BENDS)));
        }
        let count = match (min, max) {
            (0 | 1, None) => None,
            (_, None) => Some(format!("{min} or more times")),
            (1, Some(1)) => Some("once".into()),
            (_, Some(max)) if max == min => Some(format!("{min} times")),
            (_, Some(max)) => Some(format!("{min} to {max} times")),
        };
        let back = count.map_or_else(|| Shape::of(Empty), |count| Shape::token("count", count));
        let room = room - if min == 0 { 2 * BENDS } else { BENDS };
        let repeat = Shape::of(Repeat::new(self.expr(body, room), back));
        if min == 0 { Shape::of(Optional::new(repeat)) } else { repeat }
    }

    fn choice(&self, alternatives: &[(Option<String>, Expr)], room: i64) -> Shape {
        let branches = alternatives.iter().map(|(name, expr)| {
            let Some(name) = name else { return self.expr(expr, room - BENDS) };
            let tag = Shape::token("tag", format!("<{name}>"));
            let rest = self.expr(expr, room - BENDS - tag.width() - GAP);
            row(vec![tag, rest])
        });
        choice(branches.collect(), room)
    }

    /// The items of a sequence, in runs that no line break may part.
    fn items(&self, mut items: &[Expr], room: i64) -> Vec<Vec<Shape>> {
        let mut runs: Vec<Vec<Shape>> = Vec::new();
        while let [item, rest @ ..] = items {
            items = rest;
            let shape = match rest.first().and_then(|next| separator(item, next)) {
                Some(separator) => {
                    items = &rest[1..];
                    // The way back runs from right to left.
                    let back = row(separator.iter().rev().map(|it| self.expr(it, room)).collect());
                    Shape::of(Repeat::new(self.expr(item, room - 2 * BENDS), back))
                }
                None => self.expr(item, room - BENDS),
            };
            match runs.last_mut() {
                Some(run) if self.is_dot(item) => run.push(shape),
                _ => runs.push(vec![shape]),
            }
        }
        runs
    }
}

/// The `S` of `item (S item)*`, if it is a box or two, so that the whole can be one loop.
fn separator<'e>(item: &Expr, next: &'e Expr) -> Option<&'e [Expr]> {
    let Expr::Repeat(body, 0, None) = next else { return None };
    let Expr::Sequence(round) = &**body else { return None };
    let (last, separator) = round.split_last()?;
    let is_box = |expr: &Expr| match expr {
        Expr::Use(_, arguments) => arguments.is_empty(),
        _ => matches!(expr, Expr::Literal(_) | Expr::Spacing(_) | Expr::Parameter(_)),
    };
    (last == item && separator.len() <= 2 && separator.iter().all(is_box)).then_some(separator)
}

/// A literal without its quotes, unless it is empty.
fn literal(text: &str) -> Shape {
    let folded = text.strip_suffix('i');
    let quoted = folded.unwrap_or(text);
    let shape = match &quoted[1..quoted.len() - 1] {
        "" => Shape::token("count", "nothing"),
        bare => Shape::token("literal", bare.replace("\\'", "'").replace(' ', "␣")),
    };
    if folded.is_some() { shape.framed("plain", "any case") } else { shape }
}

fn list(literals: &[String], room: i64) -> Shape {
    let folded: Option<Vec<&str>> = literals.iter().map(|text| text.strip_suffix('i')).collect();
    let (caption, shapes) = match folded {
        Some(bare) => ("longest of, any case", bare.into_iter().map(literal).collect()),
        None => ("longest of", literals.iter().map(|text| literal(text)).collect()),
    };
    choice(shapes, room - BORDERS).framed("plain", caption)
}

fn row(shapes: Vec<Shape>) -> Shape {
    Shape::of(Sequence::new(shapes))
}

/// A sequence on as many lines as it needs.
fn wrapped(runs: Vec<Vec<Shape>>, room: i64) -> Shape {
    let runs: Vec<Shape> = runs.into_iter().map(row).collect();
    if runs.len() < 2 || runs.iter().map(|run| run.width() + GAP).sum::<i64>() <= room + GAP {
        return row(runs);
    }
    let (mut lines, mut used) = (Vec::<Vec<Shape>>::new(), 0);
    for run in runs {
        used += run.width() + GAP;
        match lines.last_mut() {
            Some(line) if used <= room - BENDS => line.push(run),
            _ => {
                used = run.width() + GAP;
                lines.push(vec![run]);
            }
        }
    }
    Shape::of(Stack::new(lines.into_iter().map(row).collect()))
}

/// Branches from the top down, and if they are many and low, then from left to right.
fn choice(mut branches: Vec<Shape>, room: i64) -> Shape {
    let width = |length: usize| -> i64 {
        let widest = |column: &[Shape]| column.iter().map(Shape::width).max().unwrap_or(0);
        branches.chunks(length).map(|column| widest(column) + BENDS + GAP).sum()
    };
    let most = branches.len().div_ceil(LONGEST_COLUMN).min((room / BENDS) as usize);
    let mut lengths = (2..=most).rev().map(|columns| branches.len().div_ceil(columns));
    let are_low = branches.iter().all(|branch| branch.height() <= TALLEST_IN_COLUMNS);
    let Some(length) = lengths.find(|&length| are_low && width(length) + GAP <= room) else {
        return Shape::of(Choice::new(branches));
    };
    let mut columns = Vec::new();
    while !branches.is_empty() {
        columns.push(branches.drain(..length.min(branches.len())).collect());
    }
    Shape::of(MultiChoice::new(columns))
}
