//! Generated code as a public library, held to the strictest lints that a user might turn on.

#![deny(warnings, missing_docs, clippy::pedantic)]

macro_rules! grammars {
    ($($module:ident $name:literal)*) => {$(
        #[doc = concat!("The grammar `", $name, "`.")]
        pub mod $module {
            ::oopeg_runtime::include_grammar!($name);
        }
    )*};
}

grammars! {
    context "context"
    deep "deep"
    general "general"
    hostile_entries "hostile_entries"
    hostile_labels "hostile_labels"
    hostile_namespaces "hostile_namespaces"
    hostile_reflection "hostile_reflection"
    hostile_rules "hostile_rules"
    hostile_trees "hostile_trees"
    items "items"
    linear "linear"
    long_chain "long_chain"
    prose "prose"
    recovery "recovery"
    reflective "reflective"
    shapes "shapes"
}
