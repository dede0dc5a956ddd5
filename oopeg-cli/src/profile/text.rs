//! The profile as tables and advice, for a reader.

use std::io::{self, Write};

use oopeg_gen::internal::probe::{Memo, Rule};
use oopeg_runtime::__private::printable;

use super::advice::Advice;
use super::limits::Limits;
use super::report::{Choice, Inputs, Report};
use super::tally::RuleCounts;
use crate::words::{plural, shortened};

/// How much is shown without `--all`.
const MOST_RULES: usize = 25;
const MOST_CHOICES: usize = 10;
const MOST_ALTERNATIVES: usize = 8;
const LONGEST_TEXT: usize = 60;

pub(super) fn write(out: &mut dyn Write, report: &Report<'_>, all: bool) -> io::Result<()> {
    let text = Text { report, all, namespace: shared_namespace(report) };
    text.summary(out)?;
    text.rules(out)?;
    text.choices(out)?;
    advice(out, &report.advice)
}

struct Text<'a> {
    report: &'a Report<'a>,
    all: bool,
    /// What the name of every rule starts with, and is left off.
    namespace: &'a str,
}

impl Text<'_> {
    fn most(&self, most: usize) -> usize {
        if self.all { usize::MAX } else { most }
    }

    fn name(&self, rule: &Rule) -> String {
        rule.name[self.namespace.len()..].into()
    }

    fn summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let Report { start, memo, inputs, .. } = self.report;
        let Inputs { rejected, stopped, bytes, .. } = *inputs;
        write!(
            out,
            "`{start}` on {} of {}",
            counted(inputs.count(), "input"),
            counted(bytes, "byte")
        )?;
        for (count, fate) in [(rejected, "rejected"), (stopped, "stopped early")] {
            if count > 0 {
                write!(out, ", {} {fate}", number(count))?;
            }
        }
        match memo {
            Memo::Automatic => {
                writeln!(out, ", with a full memo unless an attribute says otherwise")
            }
            Memo::Never => writeln!(out, ", with no memo"),
            Memo::Always(window) => writeln!(out, ", with a memo window of {window}"),
        }
    }

    fn rules(&self, out: &mut dyn Write) -> io::Result<()> {
        let rules = &self.report.rules;
        let called = rules.iter().filter(|(_, counts)| counts.calls > 0).count();
        let shown = if self.all { rules.len() } else { called.min(MOST_RULES) };
        let header =
            ["calls", "evaluations", "failures", "memo hits", "rescanned", "window", "rule"];
        let mut rows = vec![header.map(String::from)];
        rows.extend(rules[..shown].iter().map(|(rule, counts)| {
            let note = if rule.cycle.is_some() { " (left-recursive)" } else { "" };
            rule_row(counts, self.name(rule) + note)
        }));
        if called > shown {
            let others = counted((called - shown) as u64, "other rule");
            rows.push(rule_row(&sum(&rules[shown..]), format!("({others}; see `--all`)")));
        }
        rows.push(rule_row(&sum(rules), "(total)".into()));
        table(out, &rows)
    }

    fn choices(&self, out: &mut dyn Write) -> io::Result<()> {
        let choices = self.report.choices.iter().filter(|it| self.all || it.counts.tries > 0);
        let mut rows = vec![["wins", "share", "given back", "alternative"].map(String::from)];
        for choice in choices.clone().take(self.most(MOST_CHOICES)) {
            let (rule, tries) = (self.name(choice.rule), number(choice.counts.tries));
            rows.push(remark(format!("{rule} at {}, tries: {tries}", choice.probe.spot)));
            self.alternatives(choice, &mut rows);
        }
        if let left @ 1.. = choices.count().saturating_sub(self.most(MOST_CHOICES)) {
            rows.push(remark(format!("({}; see `--all`)", counted(left as u64, "other choice"))));
        }
        if rows.len() > 1 { table(out, &rows) } else { Ok(()) }
    }

    /// Of a long choice, those that win most are shown, in their order.
    fn alternatives(&self, choice: &Choice<'_>, rows: &mut Vec<[String; 4]>) {
        let mut ranked: Vec<_> = choice.alternatives.iter().enumerate().collect();
        ranked.sort_by_key(|(_, (_, it))| std::cmp::Reverse((it.matches, it.given_back)));
        let others = ranked.split_off(ranked.len().min(self.most(MOST_ALTERNATIVES)));
        ranked.sort_by_key(|&(index, _)| index);
        let mut row = |wins, given_back, text: &str| {
            let share = percent(wins, choice.counts.tries);
            rows.push([number(wins), share, number(given_back), format!("  {text}")]);
        };
        for (index, (probe, counts)) in ranked {
            row(counts.matches, counts.given_back, &format!("#{index} {}", self.cut(&probe.text)));
        }
        if !others.is_empty() {
            let counts = || others.iter().map(|(_, (_, counts))| counts);
            let text = format!("({})", counted(others.len() as u64, "other"));
            row(counts().map(|it| it.matches).sum(), counts().map(|it| it.given_back).sum(), &text);
        }
    }

    fn cut(&self, text: &str) -> String {
        printable(&shortened(text, self.most(LONGEST_TEXT)))
    }
}

/// The namespaces, each with its dot, that all rules are in.
fn shared_namespace<'a>(report: &Report<'a>) -> &'a str {
    let mut prefixes = report.start.rmatch_indices('.').map(|(dot, _)| &report.start[..=dot]);
    prefixes
        .find(|prefix| report.rules.iter().all(|(rule, _)| rule.name.starts_with(prefix)))
        .unwrap_or("")
}

fn sum(rules: &[(&Rule, &RuleCounts)]) -> RuleCounts {
    rules.iter().fold(RuleCounts::default(), |sum, (_, it)| RuleCounts {
        calls: sum.calls + it.calls,
        evaluations: sum.evaluations + it.evaluations,
        failures: sum.failures + it.failures,
        hits: sum.hits + it.hits,
        rescanned: sum.rescanned + it.rescanned,
        window: sum.window.max(it.window),
        ..sum
    })
}

fn rule_row(counts: &RuleCounts, name: String) -> [String; 7] {
    [
        number(counts.calls),
        number(counts.evaluations),
        number(counts.failures),
        percent(counts.hits, counts.calls),
        number(counts.rescanned),
        if counts.window == 0 { "-".into() } else { number(counts.window.into()) },
        name,
    ]
}

fn remark(text: String) -> [String; 4] {
    [String::new(), String::new(), String::new(), text]
}

/// Every column but the last is aligned to the right.
fn table<const N: usize>(out: &mut dyn Write, rows: &[[String; N]]) -> io::Result<()> {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    writeln!(out)?;
    for row in rows {
        for (cell, width) in row[..N - 1].iter().zip(widths) {
            write!(out, "{cell:>width$}  ")?;
        }
        writeln!(out, "{}", row[N - 1])?;
    }
    Ok(())
}

fn advice(out: &mut dyn Write, advice: &Advice) -> io::Result<()> {
    writeln!(out, "\nAdvice for these inputs; others may need more, or be rejected by a `$`.\n")?;
    match advice.attributes.len() {
        0 => writeln!(out, "No rule needs another memo attribute.")?,
        _ => writeln!(out, "Memo attributes that lose no hit:")?,
    }
    for it in &advice.attributes {
        let note = it.replaces.attribute().map(|old| format!("  // in place of {old}"));
        writeln!(out, "  {}\n    {}{}", it.edit.spot, it.edit.new, note.unwrap_or_default())?;
    }
    match advice.commits.len() {
        0 => writeln!(out, "\nNo `$` was found that releases much and changes no result.")?,
        _ => writeln!(out, "\nCommits that release memory and change no tree or error:")?,
    }
    for it in &advice.commits {
        let ([before, after], spot) = (it.entries.map(number), &it.edit.spot);
        writeln!(out, "  {spot}: a full memo holds at most {after} entries, not {before}")?;
        writeln!(out, "    {}", it.edit.new)?;
    }
    let Some(Limits { storage: [tape, memo, stack, frames], depth, steps }) = advice.limits else {
        return Ok(());
    };
    let is_edited = !advice.attributes.is_empty() || !advice.commits.is_empty();
    let when = if is_edited { ", both before and after all these edits" } else { "" };
    writeln!(out, "\nStorage and limits that suffice{when}:")?;
    writeln!(out, "    Storage<{tape}, {memo}, {stack}, {frames}>")?;
    writeln!(out, "    .max_depth({depth}).max_steps({steps})")
}

/// With commas between the thousands.
pub(super) fn number(value: u64) -> String {
    match value {
        0..1000 => value.to_string(),
        _ => format!("{},{:03}", number(value / 1000), value % 1000),
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", number(count), plural(count))
}

fn percent(part: u64, whole: u64) -> String {
    if part == 0 { "-".into() } else { format!("{:.1}%", part as f64 * 100.0 / whole as f64) }
}
