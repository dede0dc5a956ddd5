//! A coverage in, the report of what no case reached out.
//!
//! What lies within something unreached is counted, but not listed.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::io::{self, Write};

use oopeg_gen::internal::probe::{Probe, Role, Rule, Spot};
use oopeg_runtime::__private::printable;

use super::coverage::Coverage;
use crate::words::shortened;

/// How many lines each list has, and how many characters a text in it, without `--all`.
const MOST_LINES: usize = 30;
const MOST_CHARACTERS: usize = 60;
/// How many literals of one list are named without `--all`.
const MOST_LITERALS: usize = 6;

pub(super) fn write(out: &mut dyn Write, coverage: &Coverage<'_>, all: bool) -> io::Result<()> {
    let (rules, alternatives) = (coverage.rules(), coverage.alternatives());
    let (missed_rules, missed) = (missed(&rules), missed(&alternatives));
    let lines = missed_rules.iter().map(|rule| (&rule.spot, rule.name.clone()));
    write_list(out, "Rules that no case reached:", lines.collect(), all)?;

    let owner = |probe: &Probe| &coverage.probed.rules[probe.rule];
    let listed: HashSet<(&str, &Spot)> = missed_rules.iter().map(|rule| identity(rule)).collect();
    let others = missed.iter().copied().filter(|it| !listed.contains(&identity(owner(it))));
    let groups = outermost(others.collect());
    let lines = groups.iter().map(|group| {
        (&group[0].spot, format!("{}: {}", owner(group[0]).name, printable(&text(group, all))))
    });
    write_list(out, "Alternatives that no case reached:", lines.collect(), all)?;

    let share = |all: usize, missed: usize| format!("{} of {all}", all - missed);
    write!(out, "reached {} rules", share(rules.len(), missed_rules.len()))?;
    write!(out, " and {} alternatives", share(alternatives.len(), missed.len()))?;
    match coverage.probed.rules.len() - rules.len() {
        0 => writeln!(out),
        hooked => writeln!(out, "; rules left out for their hooks: {hooked}"),
    }
}

fn missed<'a, T>(goals: &[(&'a T, bool)]) -> Vec<&'a T> {
    goals.iter().filter(|(_, is_reached)| !is_reached).map(|&(goal, _)| goal).collect()
}

/// The instances of a namespace share a spot, and two inline rules can share a name.
fn identity(rule: &Rule) -> (&str, &Spot) {
    (&rule.name, &rule.spot)
}

/// The alternatives that lie in no other, each alone, and the literals of each such list together.
fn outermost(mut probes: Vec<&Probe>) -> Vec<Vec<&Probe>> {
    probes.sort_by_key(|it| {
        let Spot { file, location, .. } = &it.spot;
        (it.rule, file, *location, Reverse(it.spot.length()), it.role == Role::Literal)
    });
    let mut groups: Vec<Vec<&Probe>> = Vec::new();
    for probe in probes {
        let holds = |outer: &Probe| outer.rule == probe.rule && outer.spot.contains(&probe.spot);
        match groups.last_mut().filter(|group| holds(group[0])) {
            Some(group) if group[0].role == Role::Literal => group.push(probe),
            Some(_) => {}
            None => groups.push(vec![probe]),
        }
    }
    groups
}

fn text(group: &[&Probe], all: bool) -> String {
    let shorten =
        |probe: &&Probe| shortened(&probe.text, if all { usize::MAX } else { MOST_CHARACTERS });
    let most = if all { usize::MAX } else { MOST_LITERALS };
    let texts = group.iter().take(most).map(shorten).collect::<Vec<_>>().join(", ");
    match group.len().saturating_sub(most) {
        0 => texts,
        more => format!("{texts} and {more} more"),
    }
}

fn write_list(
    out: &mut dyn Write,
    title: &str,
    mut lines: Vec<(&Spot, String)>,
    all: bool,
) -> io::Result<()> {
    if lines.is_empty() {
        return Ok(());
    }
    lines.sort_by_key(|&(spot, _)| (&spot.file, spot.location));
    let more = if all { 0 } else { lines.len().saturating_sub(MOST_LINES) };
    lines.truncate(lines.len() - more);
    let width = lines.iter().map(|(spot, _)| spot.to_string().chars().count()).max().unwrap_or(0);
    writeln!(out, "{title}")?;
    for (spot, text) in lines {
        writeln!(out, "  {:width$}  {text}", spot.to_string())?;
    }
    if more > 0 {
        writeln!(out, "  and {more} more, which `--all` lists")?;
    }
    writeln!(out)
}
