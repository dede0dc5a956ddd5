//! Gives a regular expression a short cut for its commonest kind of match, such as a plain name:
//! `~…~` becomes `First Rest* &Stop / ~…~`, which is scanned a vector at a time.
//!
//! The three classes are read off the automaton. On `First Rest*` it is in one of two states, and
//! from each a `Stop` reports a match and leaves no way on. Any other input is left to it.

use std::collections::BTreeMap;

use oopeg_runtime::__private::Dfa;

use crate::charset::{Bytes, CharSet};
use crate::plan::{Plan, Region, Step};

pub(super) fn run(plan: &mut Plan) -> bool {
    let short_cuts: Vec<_> = plan.regexes.iter().map(|regex| short_cut(&regex.dfa)).collect();
    let mut fired = false;
    plan.rewrite(|step| {
        if let Step::Regex(index) = *step
            && let Some(short_cut) = short_cuts[index].clone()
        {
            (*step, fired) = (Step::choice([short_cut, step.take()]), true);
        }
    });
    fired
}

fn short_cut(dfa: &Dfa) -> Option<Step> {
    let row = |state: usize| &dfa.next[state * dfa.stride..][..dfa.stride];
    let step = |state, byte: u8| row(state)[usize::from(dfa.columns[usize::from(byte)])];
    let target = |state, byte| usize::from(step(state, byte) / 2);
    let is_finished = |state| row(state).iter().all(|&step| step == 0);
    let ends = |state, byte| step(state, byte) & 1 == 1 && is_finished(target(state, byte));
    let ways = |state, is_wanted: &dyn Fn(usize, u8) -> bool| {
        let mut ways = BTreeMap::<usize, Bytes>::new();
        for (byte, to) in (0..0x80).map(|byte| (byte, target(state, byte))) {
            if !is_finished(to) && is_wanted(to, byte) {
                *ways.entry(to).or_default() |= Bytes::one(byte);
            }
        }
        ways.into_iter()
    };
    let classes = |(begun, first)| {
        let loops = ways(begun, &|to, byte| target(to, byte) == to);
        let (looping, rest) = loops.max_by_key(|(_, bytes)| bytes.len())?;
        let stops = (0..0x80).filter(|&byte| ends(begun, byte) && ends(looping, byte));
        Some([first, rest, stops.map(Bytes::one).reduce(|all, one| all | one)?])
    };
    let commonest = ways(1, &|_, _| true).filter_map(classes).max_by_key(|[first, ..]| first.len());
    let [first, rest, stop] = commonest?.map(CharSet::starting_with);
    let stop = Step::Class(stop).within(Region::And("".into()));
    Some(Step::Sequence(vec![Step::Class(first), Step::Run(rest), stop]))
}
