//! How one module of the generated code names things in others.

use std::collections::HashSet;

use oopeg_templates::Prelude;

use crate::names::{Module, Name};

/// What a module imports from the runtime, unless the grammar has a type of that name.
pub(super) fn imports(is_typed: bool) -> impl Iterator<Item = &'static str> {
    const TYPED: [&str; 9] =
        ["Boxed", "FlatTree", "NodeId", "Outcome", "ParseError", "Parser", "Scan", "Span", "Text"];
    if is_typed { &TYPED[..] } else { &["ParseError", "Parser", "Scan"] }.iter().copied()
}

const STANDARD: [(&str, &str); 7] = [
    ("From", "::core::convert::From"),
    ("Option", "::core::option::Option"),
    ("PartialEq", "::core::cmp::PartialEq"),
    ("Result", "::core::result::Result"),
    ("Sized", "::core::marker::Sized"),
    ("Some", "::core::option::Option::Some"),
    ("Vec", "_rt::Vec"),
];
const PARAMETERS: [&str; 4] = ["Arg", "E", "H", "R"];

/// The spellings for a module that declares these types.
pub(super) fn prelude(module: &Module, types: &HashSet<String>) -> Prelude {
    let imports = imports(true).map(|name| (name, format!("::oopeg_runtime::{name}")));
    let standard = STANDARD.map(|(name, path)| (name, path.to_owned()));
    // A type from a grammar ends in an underscore only if it is `Self_`.
    let parameters = PARAMETERS.map(|name| (name, format!("{name}_")));
    let hidden =
        imports.chain(standard).chain(parameters).filter(|(name, _)| types.contains(*name));
    Prelude { hidden: hidden.collect(), root: "super::".repeat(module.len()) }
}

/// The path of a type or trait, as written in `from`.
pub(super) fn path(from: &Module, to: &Name) -> String {
    let shared = from.iter().zip(&to.module).take_while(|(a, b)| a == b).count();
    let down: String = to.module[shared..].iter().map(|name| format!("{name}::")).collect();
    format!("{}{down}{}", "super::".repeat(from.len() - shared), to.ident)
}

/// The module of the private code.
pub(super) fn private() -> Module {
    vec!["_parser".into()]
}
