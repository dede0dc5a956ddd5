//! Small inputs: what it costs to start a parser, and what a reused one allocates.

use example_json::Start;

use crate::inputs::{Input, Workload};
use crate::json::with_peg;
use crate::race::{Case, Output, race};
use crate::report::{Report, Table, Target};
use crate::suite::Suite;
use crate::{Options, Result, heap};

const TEXT: &str = r#"{"id":7,"on":[true]}"#;
const _: () = assert!(TEXT.len() == 20);
/// Enough parses in one timing that reading the clock does not count.
const COPIES: usize = 2_000;

pub fn run(options: &Options, report: &mut Report) -> Result {
    let Suite { workloads, mut cases } = suite(options)?;
    let seconds = race(&mut cases, &workloads[0].inputs, options.rounds * 3)?;
    let mut table = Table::new([TEXT, "figure", "target", "verdict"]);
    for (case, seconds) in cases.iter().zip(&seconds) {
        table.row(&case.name, [format!("{:.0} ns", seconds * 1e9 / COPIES as f64)]);
    }
    let slowdown = report.judge(seconds[0] / seconds[2], Target::AtMost(2.0), "×");
    table.row("time of fresh over rust-peg", slowdown);
    for (name, count) in spare_allocations()? {
        table.row(name, report.judge(count as f64, Target::AtMost(0.0), ""));
    }
    table.print("Small inputs");
    Ok(())
}

pub fn suite(_: &Options) -> Result<Suite> {
    let mut parser = Start::parser();
    let cases = vec![
        Case::new("fresh", |text| Start::parse(text).accepted()),
        Case::new("reused", move |text| parser.parse(text).accepted()),
        Case::new("rust-peg", |text| with_peg::parse(text).accepted()),
    ];
    let inputs = vec![Input { path: TEXT.into(), text: TEXT.into() }; COPIES];
    Ok(Suite { workloads: vec![Workload { name: "small".into(), inputs }], cases })
}

/// What a warm parser allocates beyond its tree. The tree's own share is what a clone allocates.
fn spare_allocations() -> Result<[(&'static str, usize); 2]> {
    let mut parser = Start::parser();
    let tree = parser.parse(TEXT)?;
    parser.recognize(TEXT)?;
    let (_, own) = heap::measure(|| std::hint::black_box(tree.clone()));
    let (parsed, parsing) = heap::measure(|| parser.parse(TEXT));
    let (recognized, recognizing) = heap::measure(|| parser.recognize(TEXT));
    parsed.and(recognized)?;
    Ok([
        (
            "reused, allocations beyond the tree",
            parsing.allocations.saturating_sub(own.allocations),
        ),
        ("reused, allocations to recognize", recognizing.allocations),
    ])
}
