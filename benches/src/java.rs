//! Java: the module `java.base` of the JDK, beside tree-sitter.

use std::path::Path;

use example_java::Start;
use oopeg_runtime::Storage;
use oopeg_runtime::engine::Grammar;

use crate::inputs::{self, Workload};
use crate::race::{Case, Output};
use crate::report::Report;
use crate::suite::{Ratio, Suite};
use crate::{Options, Result};

pub const ADVICE: &str = "run scripts/corpora.py, or give `--corpora DIR`";

/// The entries that each memoized rule has in the case `windows`.
const WINDOW: u32 = 16;

/// The memory of the case `storage`. Recognising needs no tape.
type Fixed = Storage<0, 256, 64, 512>;

const RATIOS: &[Ratio] = &[
    Ratio::at_least("typed", "tree-sitter", 10.0),
    Ratio::at_least("recognize", "tree-sitter", 20.0),
    Ratio::at_least("engine", "tree-sitter", 1.0),
    Ratio::at_least("windows", "recognize", 0.8),
    Ratio::at_least("storage", "recognize", 0.8),
];

/// Leaves out the files in which tree-sitter finds errors, as its recovery would slow it.
pub fn run(options: &Options, report: &mut Report) -> Result {
    let mut suite = suite(options)?;
    let mut peer = tree_sitter()?;
    suite.workloads[0].keep_accepted("tree-sitter", |text| {
        peer.parse(text, None).is_some_and(|tree| !tree.root_node().has_error())
    })?;
    suite.run("Java", RATIOS, options, report)
}

pub fn suite(options: &Options) -> Result<Suite> {
    let workloads = vec![workload(options)?];
    let (grammar, mut peer) = (load()?, tree_sitter()?);
    let engine = move |text: &str| {
        grammar.parser("Start").is_ok_and(|mut parser| parser.parse_flat(text).accepted())
    };
    let windows = |text: &str| Start::parser().memo_window(WINDOW).recognize(text).accepted();
    let fixed = |text: &str| Start::parser().recognize_in(&mut Fixed::new(), text).accepted();
    let cases = vec![
        typed(),
        Case::new("flat", |text| Start::parse_flat(text).accepted()),
        Case::new("recognize", |text| Start::recognize(text).accepted()),
        Case::new("windows", windows),
        Case::new("storage", fixed),
        Case::new("engine", engine),
        Case::new("tree-sitter", move |text| peer.parse(text, None).accepted()).uncounted(),
    ];
    Ok(Suite { workloads, cases })
}

pub fn typed() -> Case {
    Case::new("typed", |text| Start::parse(text).accepted())
}

pub fn workload(options: &Options) -> Result<Workload> {
    let inputs = inputs::read(&options.corpora.join("jdk/java.base"), "java", options, ADVICE)?;
    Ok(Workload { name: "java.base".into(), inputs })
}

fn load() -> Result<Grammar> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/java/java.peg");
    Ok(oopeg_gen::Config::new().load(path)?)
}

/// One parser serves all files.
fn tree_sitter() -> Result<tree_sitter::Parser> {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_java::LANGUAGE.into())?;
    Ok(parser)
}
