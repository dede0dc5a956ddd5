//! Names that OOPEG accepts, and that stay apart in the generated Rust.

use std::collections::HashSet;

use oopeg_gen::internal::{camel_case, snake_case};

/// The first words of the `@` forms that OOPEG has itself.
const FORMS: [&str; 6] = ["push", "peek", "pop", "drop", "at", "reflect"];

/// The names that have been given out in one namespace.
#[derive(Default)]
pub(crate) struct Names(HashSet<String>);

impl Names {
    /// The name as it is, or else the nearest that is valid and free. Ask first for those that
    /// are to be kept.
    pub(crate) fn take(&mut self, wanted: &str) -> String {
        let valid = valid(wanted);
        let numbered = (2_usize..).map(|number| format!("{valid}{number}"));
        let mut candidates = std::iter::once(valid.clone()).chain(numbered);
        let is_free = |name: &String| self.0.insert(camel_case(name));
        candidates.find(is_free).expect("there is no end of numbers")
    }

    /// The same for a hook, whose name is in snake case and is not that of a built-in form.
    pub(crate) fn take_hook(&mut self, wanted: &str) -> String {
        let wanted = valid(&snake_case(wanted));
        let is_form = FORMS.iter().any(|&form| wanted.split('_').next() == Some(form));
        self.take(&if is_form { format!("on_{wanted}") } else { wanted })
    }
}

fn valid(wanted: &str) -> String {
    let valid = wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    match valid.trim_start_matches('_') {
        rest if rest.starts_with(|c: char| c.is_ascii_alphabetic()) => rest.to_owned(),
        rest => format!("rule_{rest}"),
    }
}

#[test]
fn a_name_changes_only_if_it_must() {
    let mut names = Names::default();
    let wanted =
        ["Superclass", "SuperClass", "super_class", "_x", "x", "3d", "é", "", "a.b", "self"];
    let given = "Superclass SuperClass super_class2 x x2 rule_3d rule_ rule_2 a_b self";
    assert_eq!(wanted.map(|name| names.take(name)).join(" "), given);
}
