//! Lets repetitions skip plain characters in runs: `(escape / [^"\\])*` becomes
//! `[^"\\]* (escape [^"\\]*)*`, and `(!'*/' .)*` searches for `*/` itself.
//!
//! A character is plain if an iteration that starts at it is sure to match just that
//! character, or a run of plain ones, and to do nothing else.

use crate::charset::{Bytes, CharSet};
use crate::plan::facts::Analysis;
use crate::plan::{Plan, Region, Step};

/// The largest item that is written twice, for the minimum count of its repetition.
const SMALL: usize = 16;

pub(super) fn run(plan: &mut Plan) -> bool {
    let analysis = Analysis::of(plan);
    let mut fired = false;
    plan.rewrite(|step| {
        if let Step::Repeat { body, min, max: None, .. } = step
            && (*min == 0 || body.size() <= SMALL)
            && !analysis.step(body).nullable()
            && let Some(scan) = scan(body, &analysis)
        {
            let required = match *min {
                0 => Step::EMPTY,
                1 => body.take(),
                min => body.take().repeat(min, Some(min)),
            };
            (*step, fired) = (Step::sequence([required, scan]), true);
        }
    });
    fired
}

fn scan(body: &Step, analysis: &Analysis) -> Option<Step> {
    if let [Step::Within(Region::Not(_), excluded), Step::Class(class)] = body.items()
        && let Step::Literal(text) = &**excluded
        && let Some(&pair) = text.as_bytes().first_chunk().filter(|_| text.is_ascii())
        && class.complement().is_empty()
    {
        return search(body, pair, text.len() > 2, analysis);
    }
    runs(body, analysis)
}

/// `(!literal .)*`, where the literal starts with `pair` and may be longer.
fn search(body: &Step, pair: [u8; 2], is_longer: bool, analysis: &Analysis) -> Option<Step> {
    let literal = Step::literal(str::from_utf8(&pair).ok()?);
    let item = Step::sequence([literal.within(Region::Not("".into())), body.items()[1].clone()]);
    let until = runs(&item, analysis)?.within(Region::Until(pair));
    let rest = is_longer.then(|| Step::sequence([body.clone(), until.clone()]).repeat(0, None));
    Some(Step::sequence(std::iter::once(until).chain(rest)))
}

fn runs(body: &Step, analysis: &Analysis) -> Option<Step> {
    let (mut plain, mut earlier, mut others) = (CharSet::default(), Bytes::NONE, Vec::new());
    for alternative in body.alternatives() {
        let contested = CharSet::starting_with(earlier);
        let whole = match alternative.items() {
            [first, Step::Run(set)]
                if first.as_class().as_ref() == Some(set)
                    && set.intersection(&contested).is_empty() =>
            {
                Some(set.clone())
            }
            _ => alternative.as_class(),
        };
        let sure = whole
            .clone()
            .unwrap_or_else(|| sure_characters(alternative, analysis))
            .without(&contested);
        plain = plain.union(&sure);
        earlier |= analysis.step(alternative).viable();
        // After a run, the next character is not plain, so a class of plain ones cannot match.
        if whole != Some(sure) {
            others.push(alternative.clone());
        }
    }
    let run = Some(Step::Run(plain.clone())).filter(|_| !plain.is_empty())?;
    Some(if others.is_empty() {
        run
    } else {
        Step::sequence([run.clone(), Step::sequence([Step::choice(others), run]).repeat(0, None)])
    })
}

/// The characters at which `!a !b class` is sure to match.
fn sure_characters(step: &Step, analysis: &Analysis) -> CharSet {
    let Some((class, predicates)) = step.items().split_last() else { return CharSet::default() };
    predicates.iter().fold(
        class.as_class().unwrap_or_default(),
        |sure, predicate| match predicate {
            Step::Within(Region::Not(_), excluded) => {
                sure.without(&CharSet::starting_with(analysis.step(excluded).viable()))
            }
            _ => CharSet::default(),
        },
    )
}
