//! Runs the parsers of one language on its workloads, and prints how they compare.

use crate::inputs::Workload;
use crate::race::{Case, race};
use crate::report::{Report, Table, Target};
use crate::{Options, Result, heap};

/// Every case runs on every workload.
pub struct Suite {
    pub workloads: Vec<Workload>,
    pub cases: Vec<Case>,
}

/// How many times as fast as a peer one of our cases should be.
pub struct Ratio {
    ours: &'static str,
    peer: &'static str,
    target: Target,
}

impl Ratio {
    pub const fn at_least(ours: &'static str, peer: &'static str, target: f64) -> Self {
        Self { ours, peer, target: Target::AtLeast(target) }
    }
}

impl Suite {
    /// Prints throughput, peak heap and ratios.
    pub fn run(
        mut self,
        title: &str,
        ratios: &[Ratio],
        options: &Options,
        report: &mut Report,
    ) -> Result {
        let speeds = self.speeds(options)?;
        let files: usize = self.workloads.iter().map(|workload| workload.inputs.len()).sum();
        let megabytes = self.workloads.iter().map(Workload::bytes).sum::<usize>() as f64 / 1e6;
        self.throughput(&speeds)?.print(&format!(
            "{title}, {files} files of {megabytes:.1} MB in all: MB/s, and peak heap per input byte"
        ));
        self.ratios(&speeds, ratios, report).print(&format!("{title}: our speed over the peer's"));
        Ok(())
    }

    /// Megabytes per second, by case and then by workload.
    pub fn speeds(&mut self, options: &Options) -> Result<Vec<Vec<f64>>> {
        let mut speeds = vec![Vec::new(); self.cases.len()];
        for workload in &self.workloads {
            let seconds = race(&mut self.cases, &workload.inputs, options.rounds)?;
            for (speeds, seconds) in speeds.iter_mut().zip(seconds) {
                speeds.push(workload.bytes() as f64 / 1e6 / seconds);
            }
        }
        Ok(speeds)
    }

    /// Runs one case over all inputs a fixed number of times, for a profiler.
    pub fn repeat(mut self, name: &str, times: usize) -> Result {
        let Some(case) = self.cases.iter_mut().find(|case| case.name == name) else {
            let names: Vec<_> = self.cases.iter().map(|case| &*case.name).collect();
            return Err(format!("no case is called `{name}`; try {}", names.join(", ")).into());
        };
        profiled(case, &self.workloads, times)?;
        let bytes: usize = self.workloads.iter().map(Workload::bytes).sum();
        println!("{name}: {times} × {bytes} bytes");
        Ok(())
    }

    fn names(&self) -> impl Iterator<Item = String> {
        self.workloads.iter().map(|workload| workload.name.clone())
    }

    fn throughput(&mut self, speeds: &[Vec<f64>]) -> Result<Table> {
        let heaps = self.names().map(|name| format!("heap, {name}"));
        let mut table = Table::new(["case".into()].into_iter().chain(self.names()).chain(heaps));
        for (case, speeds) in self.cases.iter_mut().zip(speeds) {
            let mut cells: Vec<_> = speeds.iter().map(|speed| format!("{speed:.1}")).collect();
            for workload in &self.workloads {
                cells.push(match case.counted {
                    true => format!("{:.2}", heap_per_byte(case, workload)?),
                    false => "not counted".into(),
                });
            }
            table.row(&case.name, cells);
        }
        Ok(table)
    }

    fn ratios(&self, speeds: &[Vec<f64>], ratios: &[Ratio], report: &mut Report) -> Table {
        let speeds_of = |name| {
            let index = self.cases.iter().position(|case| case.name == name);
            &speeds[index.expect("a ratio names cases of its suite")]
        };
        // A single workload is its own mean.
        let shown = if self.workloads.len() > 1 { self.workloads.len() } else { 0 };
        let last = [if shown > 0 { "geometric mean" } else { "ratio" }, "target", "verdict"];
        let header = ["cases".into()].into_iter().chain(self.names().take(shown));
        let mut table = Table::new(header.chain(last.map(String::from)));
        for Ratio { ours, peer, target } in ratios {
            let pairs = speeds_of(*ours).iter().zip(speeds_of(*peer));
            let each: Vec<_> = pairs.map(|(ours, peer)| ours / peer).collect();
            let cells = each.iter().take(shown).map(|ratio| format!("{ratio:.2}×"));
            let verdict = report.judge(geometric_mean(&each), *target, "×");
            table.row(format!("{ours} / {peer}"), cells.chain(verdict));
        }
        table
    }
}

/// A function of its own, so that a profiler can count it alone.
#[inline(never)]
fn profiled(case: &mut Case, workloads: &[Workload], times: usize) -> Result {
    (0..times).flat_map(|_| workloads).try_for_each(|workload| case.run(&workload.inputs))
}

/// The peaks of all inputs, added up, over their bytes.
pub fn heap_per_byte(case: &mut Case, workload: &Workload) -> Result<f64> {
    let mut peaks = 0;
    for input in workload.inputs.chunks(1) {
        let (result, usage) = heap::measure(|| case.run(input));
        result?;
        peaks += usage.peak;
    }
    Ok(peaks as f64 / workload.bytes() as f64)
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
