//! Words the error of an input that has several readings.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::census;
use super::chart::{COMPLETE, Chart, Family, NONE};
use super::syntax::Refusal;
use crate::engine::cfg::Symbol;
use crate::engine::program::Program;
use crate::excerpt::printable;
use crate::{ErrorKind, Span};

/// A text of more characters than this is quoted by its two ends.
const MOST_QUOTED: usize = 40;
/// A reading shows at most this many parts.
const MOST_PARTS: usize = 12;

/// A token or a named rule within a reading.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Part {
    rule: Option<u32>,
    start: u32,
    end: u32,
}

struct Describer<'d> {
    chart: &'d Chart,
    program: &'d Program,
    input: &'d str,
}

/// Shows the smallest node below `root` that has several families, as the first two make it.
pub(super) fn describe(chart: &mut Chart, program: &Program, input: &str, root: u32) -> Refusal {
    let nodes = census::below(chart, root).into_iter();
    let size = |&node: &u32| (chart.stretch(node).1 - chart.stretch(node).0, chart.stretch(node).0);
    let node = nodes.filter(|&node| chart.families(node).nth(1).is_some()).min_by_key(size);
    Describer { chart, program, input }.refusal(node.unwrap_or(root))
}

impl Describer<'_> {
    fn refusal(&self, node: u32) -> Refusal {
        let families: Vec<Family> = self.chart.families(node).take(2).collect();
        let [a, b] = [0, families.len() - 1].map(|at| self.parts(node, families[at]));
        let [a_shown, b_shown] = differing(&a, &b);
        let ends = |parts: &[Part]| Some((parts.first()?.start, parts.last()?.end));
        let (start, end) = ends(a_shown).or(ends(b_shown)).unwrap_or(self.chart.stretch(node));
        let span = self.trimmed(start, end);
        let rule = self.chart.call(self.chart.node(node).call).rule;
        let (rule, text) = (self.chart.syntax.name(self.program, rule), self.quote(span));
        let [a, b] = [a_shown, b_shown].map(|parts| self.show(parts));
        let what = if span.is_empty() { "the empty text here".into() } else { format!("`{text}`") };
        let message = match a == b {
            true => format!("{what} is ambiguous: `{rule}` reads it as {a} in two ways"),
            false => format!("{what} is ambiguous: `{rule}` reads it as {a} and as {b}"),
        };
        Refusal { kind: ErrorKind::Ambiguous, span, message }
    }

    /// The tokens and named rules of a family, in order.
    fn parts(&self, node: u32, family: Family) -> Vec<Part> {
        let (chart, mut parts) = (self.chart, Vec::new());
        let mut pending = alloc::vec![(node, Some(family))];
        while let Some((id, chosen)) = pending.pop() {
            let (node, (start, end)) = (chart.node(id), chart.stretch(id));
            let rule = chart.call(node.call).rule;
            let is_named = node.symbol == COMPLETE && chart.syntax.rules[rule as usize].is_rule;
            if is_named && chosen.is_none() {
                parts.push(Part { rule: Some(rule), start, end });
            } else if let Some(Family { left, right, .. }) = chosen.or(chart.families(id).next()) {
                if node.symbol != COMPLETE && right == NONE {
                    let is_token =
                        !matches!(chart.symbol(chart.node(left).symbol), Symbol::Rule(_));
                    let token = Part { rule: None, start: chart.node(left).end, end };
                    parts.extend((is_token && token.start < end).then_some(token));
                }
                pending.extend(
                    [left, right].into_iter().filter(|&it| it != NONE).map(|it| (it, None)),
                );
            }
        }
        parts.reverse();
        parts
    }

    fn trimmed(&self, start: u32, end: u32) -> Span {
        let text = &self.input[Span::new(start, end)];
        if text.trim().is_empty() {
            return Span::new(start, end);
        }
        let start = end - text.trim_start().len() as u32;
        Span::new(start, start + text.trim().len() as u32)
    }

    fn quote(&self, span: Span) -> String {
        let words: Vec<&str> = self.input[span].split_whitespace().collect();
        let text: Vec<char> = words.join(" ").chars().collect();
        let text: String = match text.len().checked_sub(MOST_QUOTED) {
            Some(cut @ 1..) => text[..MOST_QUOTED / 2]
                .iter()
                .chain(&['…'])
                .chain(&text[MOST_QUOTED / 2 + cut..])
                .collect(),
            _ => text.iter().collect(),
        };
        printable(&text)
    }

    fn show(&self, parts: &[Part]) -> String {
        let show = |part: &Part| {
            let text = self.quote(Span::new(part.start, part.end));
            let name = |rule| printable(self.chart.syntax.name(self.program, rule));
            part.rule.map_or(text.clone(), |rule| format!("{}({text})", name(rule)))
        };
        let mut shown: Vec<String> = parts.iter().take(MOST_PARTS).map(show).collect();
        shown.retain(|part| !part.is_empty());
        shown.extend((parts.len() > MOST_PARTS).then(|| "…".into()));
        if shown.is_empty() { "nothing".into() } else { format!("`{}`", shown.join(" ")) }
    }
}

/// Two readings without the parts that both start or end with, unless that is all of them.
fn differing<'p>(a: &'p [Part], b: &'p [Part]) -> [&'p [Part]; 2] {
    if a == b {
        return [a, b];
    }
    let front = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let (a, b) = (&a[front..], &b[front..]);
    let back = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
    [&a[..a.len() - back], &b[..b.len() - back]]
}
