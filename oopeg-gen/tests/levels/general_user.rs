//! A crate without `std` that uses the parser of `general.peg`.

#![no_std]
#![deny(warnings)]

extern crate alloc;

use alloc::string::String;

use oopeg_runtime::general::{Production, Reflection};

pub mod parser;

/// Makes an operator of each suffix.
pub struct Suffixes;

impl parser::Hooks for Suffixes {
    type Checkpoint = ();

    fn checkpoint(&self) {}

    fn rollback(&mut self, (): ()) {}

    fn reflect_suffix(&self, suffix: &parser::Suffix) -> Result<Reflection, String> {
        let production = Production::of("Digit").rule("Digit").literal(&suffix.text);
        Ok(Reflection::starting_at("Sum").with(production))
    }
}

#[test]
fn reflects_and_lists_readings() {
    let mut hooks = Suffixes;
    let mut forest = parser::Sum::parser(&mut hooks).parse_forest("{!1!+2+3!!}").unwrap();
    assert_eq!(forest.trees().flatten().count(), 2);
}

#[test]
fn a_tall_tree_is_too_deep() {
    let (mut hooks, text) = (Suffixes, alloc::format!("{{!1{}}}", "!".repeat(100_000)));
    let error = parser::Sum::parser(&mut hooks).parse(&text).unwrap_err();
    assert_eq!(error.kind(), oopeg_runtime::ErrorKind::TooDeep);
}
