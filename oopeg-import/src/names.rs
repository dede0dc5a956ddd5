//! Names that OOPEG accepts, and that stay apart in the generated Rust.

use std::collections::HashSet;

use oopeg_gen::internal::snake_case;

/// The names that have been given out in one namespace.
#[derive(Default)]
pub(crate) struct Names(HashSet<String>);

impl Names {
    /// The name as it is, or else the nearest that is valid and free. Ask first for those that
    /// are to be kept.
    pub(crate) fn take(&mut self, wanted: &str) -> String {
        let valid = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let valid = match valid.trim_start_matches('_') {
            rest if rest.starts_with(|c: char| c.is_ascii_alphabetic()) => rest.to_owned(),
            rest => format!("rule_{rest}"),
        };
        let numbered = (2_usize..).map(|number| format!("{valid}{number}"));
        let mut candidates = std::iter::once(valid.clone()).chain(numbered);
        let is_free = |name: &String| self.0.insert(snake_case(name).replace('_', ""));
        candidates.find(is_free).expect("there is no end of numbers")
    }
}
