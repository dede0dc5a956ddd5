//! Memory: the heap and the memo on Java, and how the costs per byte change as one input grows.

mod growth;
#[cfg(feature = "java")]
mod peaks;

use crate::report::Report;
use crate::{Options, Result};

pub fn run(options: &Options, report: &mut Report) -> Result {
    #[cfg(feature = "java")]
    peaks::run(options, report)?;
    growth::run(options, report)
}
