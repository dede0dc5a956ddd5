//! The parser of grammars is the same whichever reader it is generated with.

use std::fs;
use std::path::Path;

use oopeg_bootstrap::{SYNTAX, generate, trim};

const STALE: &str = "parser.rs is out of date; run `cargo run -p oopeg-bootstrap`";

fn read(name: &str) -> String {
    fs::read_to_string(Path::new(SYNTAX).join(name)).unwrap().replace("\r\n", "\n")
}

#[test]
fn stage_zero_generates_the_checked_in_parser() {
    assert!(trim(&generate(&read("oopeg.peg")).unwrap()) == read("parser.rs"), "{STALE}");
}

#[test]
fn the_checked_in_parser_generates_itself_without_warnings() {
    let generated = oopeg_gen::Config::new()
        .level(oopeg_gen::Level::Alloc)
        .generate(Path::new(SYNTAX).join("oopeg.peg"))
        .unwrap();
    assert!(trim(&generated.code) == read("parser.rs"), "{STALE}");
    assert_eq!(generated.warnings, []);
}

#[test]
fn stage_zero_says_where_it_stops() {
    let error = generate("Start <- 'a';\nNext <- label:Start;").unwrap_err();
    assert!(error.to_string().contains("cannot read the grammar at 2:14"), "{error}");
}
