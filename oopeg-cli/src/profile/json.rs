//! The profile as JSON. Keys may be added, but none is removed or given another meaning.

use oopeg_gen::internal::probe::{Edit, Memo, Rule, Spot};
use serde_json::{Value, json};

use super::advice::Advice;
use super::limits::Limits;
use super::report::{Choice, Inputs, Report};
use super::tally::RuleCounts;

pub(super) fn report(report: &Report<'_>) -> Value {
    let Inputs { accepted, rejected, stopped, bytes } = report.inputs;
    json!({
        "start": report.start,
        "memo": match report.memo {
            Memo::Automatic => json!("attributes"),
            Memo::Never => json!("none"),
            Memo::Always(window) => json!(window),
        },
        "inputs": {"accepted": accepted, "rejected": rejected, "stopped": stopped, "bytes": bytes},
        "rules": Value::from_iter(report.rules.iter().map(|(it, counts)| rule(it, counts))),
        "choices": Value::from_iter(report.choices.iter().map(choice)),
        "advice": advice(&report.advice),
    })
}

fn place(spot: &Spot) -> Value {
    json!({"file": spot.file, "line": spot.location.line, "column": spot.location.column})
}

fn rule(rule: &Rule, counts: &RuleCounts) -> Value {
    json!({
        "name": rule.name,
        "place": place(&rule.spot),
        "left_recursive": rule.cycle.is_some(),
        "calls": counts.calls,
        "evaluations": counts.evaluations,
        "failures": counts.failures,
        "memo_hits": counts.hits,
        "rescanned_bytes": counts.rescanned,
        "window": counts.window,
    })
}

fn choice(choice: &Choice<'_>) -> Value {
    let alternatives = choice.alternatives.iter().map(|(probe, counts)| {
        json!({"text": probe.text, "wins": counts.matches, "given_back_bytes": counts.given_back})
    });
    json!({
        "rule": choice.rule.name,
        "place": place(&choice.probe.spot),
        "tries": choice.counts.tries,
        "alternatives": Value::from_iter(alternatives),
    })
}

fn edit(edit: &Edit) -> Value {
    json!({"place": place(&edit.spot), "old": edit.old, "new": edit.new})
}

fn advice(advice: &Advice) -> Value {
    let attributes = advice.attributes.iter().map(|it| {
        json!({
            "rule": it.rule,
            "attribute": it.memo.attribute(),
            "replaces": it.replaces.attribute(),
            "edit": edit(&it.edit),
        })
    });
    let commits = advice.commits.iter().map(|it| {
        let [before, after] = it.entries;
        json!({"rule": it.rule, "entries_before": before, "entries_after": after, "edit": edit(&it.edit)})
    });
    json!({
        "attributes": Value::from_iter(attributes),
        "commits": Value::from_iter(commits),
        "limits": advice.limits.map(limits),
    })
}

fn limits(Limits { storage: [tape, memo, stack, frames], depth, steps }: Limits) -> Value {
    json!({
        "tape": tape, "memo": memo, "stack": stack, "frames": frames,
        "max_depth": depth, "max_steps": steps,
    })
}
