//! Modules, and the structs and enums of a tree.

use askama::Template;

/// How one module spells the names that a grammar's own types may hide.
#[derive(Default)]
pub struct Prelude {
    /// Each name that is hidden, with its full path.
    pub hidden: Vec<(&'static str, String)>,
    /// The way from the module to the root of the generated code: nothing, or `super::` repeated.
    pub root: String,
}

impl Prelude {
    /// The spelling of a name from the prelude or the runtime, or of a type parameter.
    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.hidden.iter().find(|(hidden, _)| *hidden == name).map_or(name, |(_, path)| path)
    }
}

/// The contents of a module.
#[derive(Template)]
#[template(path = "module.rs.jinja", escape = "none")]
pub struct Module {
    /// What it imports from the runtime.
    pub imports: Vec<&'static str>,
    /// Whether it imports `Vec`, which only the prelude of `std` has.
    pub imports_vec: bool,
    /// Its items, rendered.
    pub items: Vec<String>,
    /// The doc comment, name and contents of each module inside.
    pub modules: Vec<(String, String, String)>,
}

/// The enum of all types of node, in a grammar with `@reflect`.
#[derive(Template)]
#[template(path = "any.rs.jinja", escape = "none")]
pub struct Any<'a> {
    /// The names in its module.
    pub prelude: &'a Prelude,
    /// Its doc comment and attributes.
    pub header: String,
    /// Its name.
    pub name: &'a str,
    /// Its variants: structs, which are boxed, and enums.
    pub variants: &'a [Variant],
}

/// A field of a struct.
pub struct Field {
    /// Its doc comment.
    pub docs: String,
    /// Its name.
    pub name: String,
    /// Its type.
    pub ty: String,
}

/// The struct of a rule.
#[derive(Template)]
#[template(path = "node.rs.jinja", escape = "none")]
pub struct Node<'a> {
    /// The names in its module.
    pub prelude: &'a Prelude,
    /// Its doc comment and attributes.
    pub header: String,
    /// Its name.
    pub name: &'a str,
    /// Its fields, apart from `span` and `id`.
    pub fields: Vec<Field>,
    /// Whether it implements `Hash`.
    pub hash: bool,
    /// Whether it implements `PartialOrd` and `Ord`.
    pub ord: bool,
}

/// The enum of a recorded choice.
#[derive(Template)]
#[template(path = "choice.rs.jinja", escape = "none")]
pub struct Choice<'a> {
    /// Its doc comment and attributes.
    pub header: String,
    /// Its name.
    pub name: &'a str,
    /// The doc comment, name and index in the grammar of each variant.
    pub variants: Vec<(String, &'a str, usize)>,
}

/// A variant of a tree-type.
pub struct Variant {
    /// Its doc comment.
    pub docs: String,
    /// Its name.
    pub name: String,
    /// The struct that it holds.
    pub node: String,
    /// Whether that is boxed.
    pub boxed: bool,
}

/// The enum of a tree-type.
#[derive(Template)]
#[template(path = "tree.rs.jinja", escape = "none")]
pub struct Tree<'a> {
    /// The names in its module.
    pub prelude: &'a Prelude,
    /// Its doc comment and attributes.
    pub header: String,
    /// Its name.
    pub name: &'a str,
    /// Its variants.
    pub variants: &'a [Variant],
    /// What follows `visit_` and `eval_` for the enum itself.
    pub method: &'a str,
    /// Its traits: the visitor, the mutable one, the evaluator and the one with an argument.
    pub traits: [&'a str; 4],
    /// For each variant, what follows `eval_`.
    pub methods: Vec<&'a str>,
}
