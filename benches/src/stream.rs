//! A gigabyte of JSON lines as a stream, beside the same lines parsed where they lie in memory.

use std::hint::black_box;
use std::io::{self, Read};
use std::time::Instant;

use example_json::Start;
use serde_json::Value;

use crate::report::{Report, Table, Target};
use crate::{Options, Result, heap, json};

const TOTAL_BYTES: usize = 1_000_000_000;
/// A longer array or object gives lines of its members.
const LONGEST_LINE: usize = 16 << 10;

pub fn run(options: &Options, report: &mut Report) -> Result {
    let text = text(options)?;
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let copies = TOTAL_BYTES.div_ceil(text.len());
    let (items, usage) = heap::measure(|| streamed(&text, copies));
    let (items, expected) = (items?, lines.len() * copies);
    if items != expected {
        return Err(format!("the stream gives {items} items for {expected} lines").into());
    }
    let mut best = [f64::INFINITY; 2];
    for _ in 0..options.rounds {
        best[0] = best[0].min(seconds(|| in_memory(&lines, copies))?);
        best[1] = best[1].min(seconds(|| streamed(&text, copies))?);
    }
    let megabytes = (text.len() * copies) as f64 / 1e6;
    let mut table = Table::new(["typed trees", "figure", "target", "verdict"]);
    for (name, seconds) in ["in memory", "stream"].into_iter().zip(best) {
        table.row(name, [format!("{:.1} MB/s", megabytes / seconds)]);
    }
    table.row("stream / in memory", report.judge(best[0] / best[1], Target::AtLeast(0.7), "×"));
    let peak = report.judge(usage.peak as f64 / 1e6, Target::AtMost(32.0), " MB");
    table.row("stream, peak heap", peak);
    table.print(&format!("JSON, {items} lines of {megabytes:.0} MB in all"));
    Ok(())
}

/// The JSON files, cut into one value for each line.
fn text(options: &Options) -> Result<String> {
    let mut text = String::new();
    for input in json::workloads(options)?.iter().flat_map(|workload| &workload.inputs) {
        add_lines(&serde_json::from_str(&input.text)?, &mut text);
    }
    Ok(text)
}

fn add_lines(value: &Value, text: &mut String) {
    let line = value.to_string();
    match (value, line.len() > LONGEST_LINE) {
        (Value::Array(items), true) => items.iter().for_each(|item| add_lines(item, text)),
        (Value::Object(items), true) => items.values().for_each(|item| add_lines(item, text)),
        _ => text.extend([&line, "\n"]),
    }
}

fn in_memory(lines: &[&str], copies: usize) -> Result {
    let mut parser = Start::parser();
    for line in (0..copies).flat_map(|_| lines) {
        black_box(&parser.parse(black_box(line))?);
    }
    Ok(())
}

/// Returns the number of items.
fn streamed(text: &str, copies: usize) -> Result<usize> {
    let mut items = 0;
    for item in Start::parser().stream(Repeated { text: text.as_bytes(), rest: &[], copies }) {
        black_box(&item?);
        items += 1;
    }
    Ok(items)
}

fn seconds<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let start = Instant::now();
    work()?;
    Ok(start.elapsed().as_secs_f64())
}

/// Reads as `rest`, and then so many copies of `text`.
struct Repeated<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    copies: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.copies > 0 {
            (self.rest, self.copies) = (self.text, self.copies - 1);
        }
        self.rest.read(buffer)
    }
}
