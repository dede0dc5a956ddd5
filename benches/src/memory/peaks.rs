//! The most heap that a typed parse of Java holds, and the most memo that recognising holds.

use std::path::{Path, PathBuf};

use crate::inputs::{self, Input};
use crate::report::{Report, Table, Target};
use crate::{Options, Result, heap, java};

/// In a shorter file, the parser's first buffers outweigh the tree.
const LONG_FILE: usize = 10_000;

pub fn run(options: &Options, report: &mut Report) -> Result {
    let mut table = Table::new(["Java", "figure", "target", "verdict", "file"]);
    heap_rows(options, report, &mut table)?;
    memo_row(options, report, &mut table)?;
    table.print("Memory");
    Ok(())
}

fn heap_rows(options: &Options, report: &mut Report, table: &mut Table) -> Result {
    let (workload, mut case) = (java::workload(options)?, java::typed());
    let (mut peaks, mut worst) = (0, (0.0, Path::new("")));
    for input in &workload.inputs {
        let (result, usage) = heap::measure(|| case.run(std::slice::from_ref(input)));
        result?;
        peaks += usage.peak;
        let per_byte = usage.peak as f64 / input.text.len() as f64;
        if input.text.len() >= LONG_FILE && per_byte > worst.0 {
            worst = (per_byte, &input.path);
        }
    }
    let overall = report.judge(peaks as f64 / workload.bytes() as f64, Target::AtMost(10.0), "");
    table.row("typed, peak heap per input byte, java.base", overall);
    let cells = [format!("{:.2}", worst.0), String::new(), String::new(), file_name(worst.1)];
    table.row(format!("the same, worst file from {} kB", LONG_FILE / 1000), cells);
    Ok(())
}

/// Reads one file at a time, and gives each a fresh parser.
fn memo_row(options: &Options, report: &mut Report, table: &mut Table) -> Result {
    let paths = inputs::find(&options.corpora.join("jdk"), "java", options, java::ADVICE)?;
    let name = format!("recognize, most memo of {} files", paths.len());
    let mut worst = (0, PathBuf::new());
    for path in paths {
        let Input { path, text } = Input::read(path)?;
        let mut parser = example_java::Start::parser();
        parser.recognize(&text).map_err(|error| format!("{}:{error}", path.display()))?;
        worst = worst.max((parser.memo_bytes(), path));
    }
    let verdict = report.judge(worst.0 as f64 / 1e3, Target::AtMost(1000.0), " kB");
    table.row(name, verdict.into_iter().chain([file_name(&worst.1)]));
    Ok(())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
