//! The ways into a parser, and the private code behind them.

use askama::Template;

use crate::Prelude;

/// The functions of a rule that a parse can start from.
#[derive(Template)]
#[template(path = "entry.rs.jinja", escape = "none")]
pub struct Entry<'a> {
    /// The names in its module.
    pub prelude: &'a Prelude,
    /// The type that has the functions.
    pub name: &'a str,
    /// Whether there are node types, and so an allocator.
    pub is_typed: bool,
    /// The doc comment of that type, if it is a unit struct to be declared here.
    pub unit_docs: Option<String>,
    /// The type that a parse gives.
    pub output: String,
    /// The path of `NodeKind`.
    pub kinds: String,
    /// The path of `Hooks`, if the rule reaches one.
    pub hooks: Option<String>,
}

/// The enum of the kinds of node.
#[derive(Template)]
#[template(path = "kinds.rs.jinja", escape = "none")]
pub struct Kinds<'a> {
    /// Its name.
    pub name: &'a str,
    /// For each kind of the program, its variant and the qualified name of its rule.
    pub variants: &'a [(String, String)],
}

impl Kinds<'_> {
    /// Only `Extension` stands for several kinds.
    fn distinct(&self) -> impl Iterator<Item = &(String, String)> {
        let mut seen = std::collections::HashSet::new();
        self.variants.iter().filter(move |(variant, _)| seen.insert(variant))
    }
}

/// A hook.
pub struct HookMethod {
    /// Its doc comment.
    pub docs: String,
    /// Its name.
    pub name: String,
    /// Whether it is a terminal rather than a test.
    pub scans: bool,
    /// If it is that of `@reflect`, the path of the type that it gets.
    pub reflects: Option<String>,
}

/// The `Hooks` trait.
#[derive(Template)]
#[template(path = "hooks.rs.jinja", escape = "none")]
pub struct Hooks<'a> {
    /// The names in its module.
    pub prelude: &'a Prelude,
    /// Its name.
    pub name: &'a str,
    /// Its methods.
    pub methods: &'a [HookMethod],
}

impl Hooks<'_> {
    /// The hooks of `@reflect` come last.
    fn reflects(&self) -> bool {
        self.methods.last().is_some_and(|method| method.reflects.is_some())
    }
}

/// How a type is built from a record of the tape.
#[derive(Template)]
#[template(path = "builder.rs.jinja", escape = "none")]
pub struct Builder {
    /// The path of the type.
    pub ty: String,
    /// The range of its tags.
    pub tags: String,
    /// Whether it is a struct with fields for children.
    pub has_children: bool,
    /// For a struct, each field and the expression that builds it.
    pub fields: Option<Vec<(String, String)>>,
    /// For an enum, each variant and the range of its tags.
    pub variants: Vec<(String, String)>,
}

/// Static tables, in their final layout.
#[derive(Template)]
#[template(path = "tables.rs.jinja", escape = "none")]
pub struct Tables {
    /// The name, item type and items of each.
    pub arrays: Vec<(String, &'static str, Vec<String>)>,
}

/// A rule that a parse can start from.
pub struct Start {
    /// The path of its type.
    pub ty: String,
    /// The path of the type that it yields.
    pub output: String,
    /// Its first instruction, or its nonterminal.
    pub entry: u32,
    /// The code that runs it, unless it is general.
    pub run: Option<String>,
}

/// The module that users do not look into.
#[derive(Template)]
#[template(path = "private.rs.jinja", escape = "none")]
pub struct Private<'a> {
    /// The enum of the kinds of node.
    pub kinds: &'a Kinds<'a>,
    /// The `Hooks` trait, if there are hooks.
    pub hooks: Option<&'a Hooks<'a>>,
    /// Whether there are node types, and so an allocator.
    pub is_typed: bool,
    /// Whether the code is for `std`.
    pub has_std: bool,
    /// If there are general rules, the tag of an added node.
    pub extension: Option<u16>,
    /// The entry rules.
    pub entries: Vec<Start>,
    /// The builders and `Node` implementations, rendered.
    pub items: Vec<String>,
    /// The adapters that take visitors through other types, rendered.
    pub passages: Vec<String>,
    /// What stands for the compiled rules.
    pub rules: &'a str,
    /// What stands for the tables of the engine's program.
    pub tables: &'a str,
}
