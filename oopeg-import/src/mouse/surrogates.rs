//! Turns sets of UTF-16 units into sets of characters.
//!
//! To Mouse, a character above U+FFFF is two units: a high surrogate and a low one. A set with all
//! surrogates, such as `_`, takes one half at a time. What follows decides what that amounts to.

use std::mem::take;
use std::ops::Range;

use super::Report;
use super::scan::HALF_A_CHARACTER;
use super::set::{LAST_UNIT, Set};
use super::syntax::{Expr, Grammar, Kind};

const HIGH: (u32, u32) = (0xD800, 0xDBFF);
const LOW: (u32, u32) = (0xDC00, 0xDFFF);
const BOTH: (u32, u32) = (HIGH.0, LOW.1);
const WHOLE: (u32, u32) = (LAST_UNIT + 1, char::MAX as u32);
const HALVES: u32 = 0x400;

/// What becomes of the second half, once an expression has taken the first.
#[derive(Clone, Copy, PartialEq)]
enum Then {
    /// A repetition takes it in the same way, or a predicate is over.
    Passes,
    /// The next terminal refuses it.
    Fails,
    Unknown,
}

pub(super) fn translate(grammar: &mut Grammar, report: &mut Report) {
    let mut unsure = Vec::new();
    for rule in &mut grammar.rules {
        visit(&mut rule.body, Then::Unknown, &mut unsure, report);
    }
    unsure.sort_by_key(|at| at.start);
    unsure.dedup();
    let places = match unsure.len() {
        0 => return,
        1 => "here".into(),
        count => format!("in {count} places, of which this is the first,"),
    };
    let message = format!("{places} a character above U+FFFF counts once, and to Mouse twice");
    report.note(&unsure[0], message, "this matters only if the grammar counts such characters");
}

fn visit(expr: &mut Expr, then: Then, unsure: &mut Vec<Range<usize>>, report: &mut Report) {
    let then = match &mut expr.kind {
        Kind::Set(set) => {
            match set.count_in(BOTH) {
                0 => {}
                count if count < 2 * HALVES => {
                    report.error(&expr.at, "this can match half a character", HALF_A_CHARACTER);
                }
                _ if then == Then::Fails => {}
                _ => {
                    *set = set.union(&Set::new([WHOLE]));
                    unsure.extend((then == Then::Unknown).then(|| expr.at.clone()));
                }
            }
            return;
        }
        Kind::Sequence(items) => {
            *items = Expr::merge(take(items), pairs);
            let thens: Vec<_> = (0..items.len()).map(|at| after(items, at, then)).collect();
            return items
                .iter_mut()
                .zip(thens)
                .for_each(|(it, then)| visit(it, then, unsure, report));
        }
        // A half keeps Mouse from trying the later alternatives, so they must not be let in.
        Kind::Choice(alternatives) if then == Then::Fails => {
            let thens = std::iter::once(then).chain(std::iter::repeat(Then::Unknown));
            let last_first = alternatives.iter_mut().rev().zip(thens);
            return last_first.for_each(|(it, then)| visit(it, then, unsure, report));
        }
        Kind::Repeat(..) | Kind::And(_) | Kind::Not(_) => Then::Passes,
        _ => then,
    };
    expr.parts_mut().iter_mut().for_each(|part| visit(part, then, unsure, report));
}

/// What follows one item of a sequence, given what follows all of it.
fn after(items: &[Expr], at: usize, then: Then) -> Then {
    match items.get(at + 1).map(|next| &next.kind) {
        Some(Kind::Text(text)) if text.starts_with(|c: char| c.len_utf16() == 1) => Then::Fails,
        Some(Kind::Set(set)) if set.count_in(BOTH) == 0 && set.count_in(WHOLE) == 0 => Then::Fails,
        None if then == Then::Fails || items[..at].iter().all(Expr::is_predicate) => then,
        _ => Then::Unknown,
    }
}

/// The characters that high surrogates make with the low ones after them.
fn pairs(first: &Expr, second: &Expr) -> Option<Set> {
    let (Kind::Set(highs), Kind::Set(lows)) = (&first.kind, &second.kind) else { return None };
    let with = |high: u32| {
        let code = move |low: u32| WHOLE.0 + (high - HIGH.0) * HALVES + (low - LOW.0);
        lows.ranges().map(move |(from, to)| (code(from), code(to)))
    };
    (highs.count_in(HIGH) == highs.len() && lows.count_in(LOW) == lows.len())
        .then(|| Set::new(highs.ranges().flat_map(|(from, to)| from..=to).flat_map(with)))
}
