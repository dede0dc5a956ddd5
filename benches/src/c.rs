//! C: the preprocessed sources of Lua, beside lang-c.

use example_c::{Scopes, Start};
use lang_c::driver::{Config, parse_preprocessed};

use crate::inputs::{self, Workload};
use crate::race::{Case, Output};
use crate::report::Report;
use crate::suite::{Ratio, Suite};
use crate::{Options, Result};

/// Leaves out the files that lang-c rejects; it does not know labels as values.
pub fn run(options: &Options, report: &mut Report) -> Result {
    let mut suite = suite(options)?;
    let is_accepted = |text: &str| parse_preprocessed(&Config::with_gcc(), text.into()).is_ok();
    suite.workloads[0].keep_accepted("lang-c", is_accepted)?;
    suite.run("C", &[Ratio::at_least("typed", "lang-c", 5.0)], options, report)
}

pub fn suite(options: &Options) -> Result<Suite> {
    let advice = "run scripts/corpora.py, or give `--corpora DIR`";
    let inputs = inputs::read(&options.corpora.join("c/lua"), "c", options, advice)?;
    let recognize = |text: &str| Start::parser(&mut Scopes::default()).recognize(text).accepted();
    let cases = vec![
        Case::new("typed", |text| example_c::parse(text).accepted()),
        Case::new("recognize", recognize),
        lang_c(),
    ];
    Ok(Suite { workloads: vec![Workload { name: "lua".into(), inputs }], cases })
}

/// lang-c takes its text by value and hands it back, so one buffer serves all files. Filling that
/// is far quicker than parsing it.
fn lang_c() -> Case {
    let (config, mut buffer) = (Config::with_gcc(), String::new());
    Case::new("lang-c", move |text| {
        text.clone_into(&mut buffer);
        let Ok(parse) = parse_preprocessed(&config, std::mem::take(&mut buffer)) else {
            return false;
        };
        buffer = parse.source;
        Some(parse.unit).accepted()
    })
}
