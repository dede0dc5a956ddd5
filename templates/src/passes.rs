//! Visitors and evaluators.

use askama::Template;

use crate::Prelude;

/// A call that visits one child.
pub struct Call {
    /// The call, up to where the child goes as its last argument.
    pub start: String,
    /// Whether it crosses a box, and so checks the stack.
    pub guarded: bool,
}

impl Call {
    fn on(&self, child: &str) -> String {
        if self.guarded {
            format!("_rt::guard(|| {}{child}))", self.start)
        } else {
            format!("{}{child})", self.start)
        }
    }
}

/// A field that a walk goes into.
pub struct VisitedField {
    /// A borrow of it.
    pub borrow: String,
    /// Its name.
    pub name: String,
    /// Whether it is an `Option`.
    pub is_optional: bool,
    /// Whether it is an array or a `Vec`.
    pub is_list: bool,
    /// What is done with each child.
    pub call: Call,
}

impl VisitedField {
    fn visit_all(&self, outcome: &str) -> String {
        if self.is_optional || self.is_list {
            format!("{outcome}::each({}, |child| {})", self.borrow, self.call.on("child"))
        } else {
            self.call.on(&self.borrow)
        }
    }

    fn visit_at_index(&self) -> String {
        self.call.on(&format!("{}[index]", self.borrow))
    }
}

/// The body of a function that visits the children of `node`.
#[derive(Template)]
#[template(path = "walk.rs.jinja", escape = "none")]
pub struct Walk {
    /// The type parameter that visits return.
    pub outcome: String,
    /// How `Some` is spelt.
    pub some: String,
    /// For a struct, its fields in source order. Those of one group are merged by position.
    pub groups: Vec<Vec<VisitedField>>,
    /// For an enum, the path of each variant that is visited.
    pub arms: Vec<(String, Call)>,
    /// Whether the enum has further variants.
    pub has_others: bool,
}

/// A pair of methods of a visitor.
pub struct Visit {
    /// What follows `visit_` and `walk_`.
    pub method: String,
    /// The type of the node.
    pub ty: String,
    /// The body of the walk.
    pub walk: Walk,
}

/// A visitor trait.
#[derive(Template)]
#[template(path = "visitor.rs.jinja", escape = "none")]
pub struct Visitor<'a> {
    /// The names in its module.
    pub prelude: &'a Prelude,
    /// Its name.
    pub name: &'a str,
    /// The tree-type that it is for, unless it is for the whole grammar.
    pub tree: Option<&'a str>,
    /// Whether it may change the tree.
    pub mutable: bool,
    /// Its methods.
    pub visits: Vec<Visit>,
}

/// An adapter that takes a tree-type's visitors through nodes of other types, by being a visitor
/// of the whole grammar.
#[derive(Template)]
#[template(path = "passage.rs.jinja", escape = "none")]
pub struct Passage<'a> {
    /// Its name.
    pub name: &'a str,
    /// The tree-type.
    pub tree: &'a str,
    /// The visitors that it adapts.
    pub sides: Vec<Side>,
    /// The types at which it stops walking, each with the method of the tree-type's visitor that
    /// takes over, unless there is nothing for that to find.
    pub exits: Vec<(Member, Option<&'a str>)>,
}

/// The shared or the mutable side of a [`Passage`].
pub struct Side {
    /// The path of the tree-type's visitor.
    pub visitor: String,
    /// The path of the whole grammar's visitor.
    pub walker: String,
    /// Whether they may change the tree.
    pub mutable: bool,
}

/// A type, with what follows `visit_` or `eval_` for it.
pub struct Member {
    /// The end of the method's name.
    pub method: String,
    /// The path of the type.
    pub ty: String,
}

/// An evaluator trait.
#[derive(Template)]
#[template(path = "evaluator.rs.jinja", escape = "none")]
pub struct Evaluator<'a> {
    /// The names in its module.
    pub prelude: &'a Prelude,
    /// Its name.
    pub name: &'a str,
    /// The tree-type that it is for.
    pub tree: &'a str,
    /// Whether its methods take an argument.
    pub with_argument: bool,
    /// The members of the tree-type.
    pub members: &'a [Member],
}

/// The implementations of `Node`, and the visitor that numbers a tree for them.
#[derive(Template)]
#[template(path = "renumber.rs.jinja", escape = "none")]
pub struct Renumber {
    /// The path of the whole grammar's `VisitorMut`.
    pub visitor: String,
    /// Every struct.
    pub structs: Vec<Member>,
    /// Every enum.
    pub enums: Vec<Member>,
}

impl Renumber {
    /// The types, and what follows `span` and `id` to read those from each.
    fn types(&self) -> [(&[Member], &str); 2] {
        [(&self.structs, ""), (&self.enums, "()")]
    }
}
