//! What each pass of the optimiser is worth: the speed without it, beside the speed with all.

use crate::inputs::Workload;
use crate::race::{Case, Output};
use crate::report::{Report, Table};
use crate::suite::{Suite, geometric_mean};
use crate::{Options, Result};

/// The two cases of a parser.
macro_rules! cases {
    ($name:expr, $start:ty) => {
        [
            Case::new($name, |text| <$start>::parse(text).accepted()),
            Case::new($name, |text| <$start>::recognize(text).accepted()),
        ]
    };
}

/// Takes the build script's list of parsers, and defines `cases`.
macro_rules! variants {
    ($($variant:ident $grammar:literal $start:ty,)*) => {
        $(mod $variant {
            oopeg_runtime::include_grammar!($grammar);
        })*

        pub fn cases() -> Vec<[Case; 2]> {
            vec![$(cases!(stringify!($variant).replace('_', " "), $start)),*]
        }
    };
}

mod json {
    use super::{Case, Output};
    include!(concat!(env!("OUT_DIR"), "/json_variants.rs"));
}

#[cfg(feature = "java")]
mod java {
    use super::{Case, Output};
    include!(concat!(env!("OUT_DIR"), "/java_variants.rs"));
}

pub fn run(options: &Options, _: &mut Report) -> Result {
    let all = cases!("all", example_json::Start);
    compare("JSON", crate::json::workloads(options)?, all, json::cases(), options)?;
    #[cfg(feature = "java")]
    {
        let all = cases!("all", example_java::Start);
        compare("Java", vec![crate::java::workload(options)?], all, java::cases(), options)?;
    }
    Ok(())
}

fn compare(
    language: &str,
    workloads: Vec<Workload>,
    all: [Case; 2],
    variants: Vec<[Case; 2]>,
    options: &Options,
) -> Result {
    let cases = [all].into_iter().chain(variants).flatten().collect();
    let mut suite = Suite { workloads, cases };
    let speeds: Vec<_> = suite.speeds(options)?.iter().map(|each| geometric_mean(each)).collect();
    let mut table = Table::new(["passes", "typed, MB/s", "time", "recognize, MB/s", "time"]);
    for (cases, pair) in suite.cases.chunks(2).zip(speeds.chunks(2)) {
        let cells = |(speed, all)| [format!("{speed:.1}"), format!("{:.2}×", all / speed)];
        table.row(&cases[0].name, pair.iter().copied().zip(speeds.iter().copied()).flat_map(cells));
    }
    table.print(&format!("{language}: the optimiser's passes"));
    Ok(())
}
