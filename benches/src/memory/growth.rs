//! How time and peak heap per byte change when one input grows tenfold.

use crate::inputs::{Input, Workload};
use crate::race::{Case, Output, race};
use crate::report::{Report, Table, Target};
use crate::suite::heap_per_byte;
use crate::{Options, Result, json};

pub fn run(options: &Options, report: &mut Report) -> Result {
    let mut table =
        Table::new(["per byte, typed tree", "1×", "10×", "growth", "target", "verdict"]);
    for workload in json::workloads(options)? {
        let input = &workload.inputs[0];
        let array = |copies| format!("[{}]", vec![&*input.text; copies].join(","));
        let texts = [1, 10].map(|copies| Input { path: input.path.clone(), text: array(copies) });
        let sizes = texts.map(Workload::single);
        let case = Case::new("typed", |text| example_json::Start::parse(text).accepted());
        growth(case, &sizes, options, report, &mut table)?;
        // What the allocator and the caches make of a larger tree, whoever builds it.
        let peer = Case::new("winnow", |text| json::with_winnow::parse(text).accepted());
        let [small, large] = times(&mut [peer], &sizes, options)?;
        let cells =
            [format!("{small:.2}"), format!("{large:.2}"), format!("{:.2}×", large / small)];
        table.row(format!("{}, ns with winnow", sizes[0].name), cells);
    }
    #[cfg(feature = "java")]
    growth(crate::java::typed(), &java_sizes(options)?, options, report, &mut table)?;
    table.print("One input, grown tenfold");
    Ok(())
}

/// A large class once and ten times over, without the lines that may only start a file.
#[cfg(feature = "java")]
fn java_sizes(options: &Options) -> Result<[Workload; 2]> {
    let path = options.corpora.join("jdk/java.base/java/util/Collections.java");
    let Input { path, text } = Input::read(path)?;
    let is_header = |line: &&str| line.starts_with("package ") || line.starts_with("import ");
    let class: String = text.split_inclusive('\n').filter(|line| !is_header(line)).collect();
    let input = |copies| Input { path: path.clone(), text: class.repeat(copies) };
    Ok([1, 10].map(input).map(Workload::single))
}

/// The nanoseconds for each byte of a small input and of a large one.
fn times(case: &mut [Case; 1], sizes: &[Workload; 2], options: &Options) -> Result<[f64; 2]> {
    let mut times = [f64::INFINITY; 2];
    for _ in 0..options.rounds {
        for (workload, best) in sizes.iter().zip(&mut times) {
            let seconds = race(case, &workload.inputs, 2)?[0];
            *best = best.min(seconds * 1e9 / workload.bytes() as f64);
        }
    }
    Ok(times)
}

/// Adds the rows for the time and the peak heap of a small input and a large one.
fn growth(
    case: Case,
    sizes: &[Workload; 2],
    options: &Options,
    report: &mut Report,
    table: &mut Table,
) -> Result {
    let mut cases = [case];
    let (time, mut heap) = (times(&mut cases, sizes, options)?, [0.0; 2]);
    for (workload, heap) in sizes.iter().zip(&mut heap) {
        *heap = heap_per_byte(&mut cases[0], workload)?;
    }
    for (unit, [small, large]) in [("ns", time), ("bytes of heap", heap)] {
        let verdict = report.judge(large / small, Target::AtMost(1.2), "×");
        let cells = [format!("{small:.2}"), format!("{large:.2}")].into_iter().chain(verdict);
        table.row(format!("{}, {unit}", sizes[0].name), cells);
    }
    Ok(())
}
