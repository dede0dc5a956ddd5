//! What a hook makes of the tree that `@reflect` gives it.

use alloc::string::String;
use alloc::vec::Vec;

use crate::Span;

/// A change to the grammar, and the rule to match in the grammar so changed.
///
/// Rules go by their names in the grammar file; namespaces may be left off where only one rule
/// fits. A production for a name that is new makes a new rule.
///
/// ```
/// use oopeg_runtime::general::{Production, Reflection};
///
/// let sum = Production::of("Expr").named("Sum").rule("Atom").literal("+").spacing().rule("Expr");
/// let reflection = Reflection::starting_at("Expr").with(sum).without("Expr", "Call");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Reflection {
    pub(super) start: String,
    pub(super) start_at: Option<Span>,
    pub(super) changes: Vec<(Change, Option<Span>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Change {
    Add(Production),
    Remove { rule: String, name: String },
}

impl Reflection {
    /// A reflection that changes nothing yet, and goes on with this rule.
    pub fn starting_at(rule: &str) -> Self {
        Self { start: rule.into(), start_at: None, changes: Vec::new() }
    }

    /// Adds a production, unless its rule has been given the very same one already.
    pub fn with(mut self, production: Production) -> Self {
        self.changes.push((Change::Add(production), None));
        self
    }

    /// Removes the productions of a rule that have this name. An alternative of the grammar file
    /// has the name in its `<…>`, or else that of the rule which it consists of.
    pub fn without(mut self, rule: &str, name: &str) -> Self {
        self.changes.push((Change::Remove { rule: rule.into(), name: name.into() }, None));
        self
    }

    /// Says where the latest change is written, or before any change the start rule. An error about
    /// it then points there rather than at the whole extension.
    pub fn at(mut self, span: Span) -> Self {
        *self.changes.last_mut().map_or(&mut self.start_at, |(_, at)| at) = Some(span);
        self
    }
}

/// A further alternative for a rule: a sequence, which is at first empty.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Production {
    pub(super) rule: String,
    pub(super) rule_at: Option<Span>,
    pub(super) name: String,
    pub(super) parts: Vec<(Part, Option<Span>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Rule(String),
    Literal(String),
    Spacing,
    Reflect(String),
}

impl Production {
    /// A production of this rule.
    pub fn of(rule: &str) -> Self {
        Self { rule: rule.into(), rule_at: None, name: rule.into(), parts: Vec::new() }
    }

    /// Sets the name that its nodes have. The default is that of its rule.
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Appends a call of a rule.
    pub fn rule(self, rule: &str) -> Self {
        self.then(Part::Rule(rule.into()))
    }

    /// Appends a literal.
    pub fn literal(self, text: &str) -> Self {
        self.then(Part::Literal(text.into()))
    }

    /// Appends `_`, as it is where the `@reflect` stands.
    pub fn spacing(self) -> Self {
        self.then(Part::Spacing)
    }

    /// Appends `@reflect(rule)`. The grammar file must reflect that rule somewhere too.
    pub fn reflect(self, rule: &str) -> Self {
        self.then(Part::Reflect(rule.into()))
    }

    /// Says where the latest part is written, or before any part the rule's name, for errors.
    pub fn at(mut self, span: Span) -> Self {
        *self.parts.last_mut().map_or(&mut self.rule_at, |(_, at)| at) = Some(span);
        self
    }

    fn then(mut self, part: Part) -> Self {
        self.parts.push((part, None));
        self
    }
}
