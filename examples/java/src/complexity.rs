//! A pass that measures the cyclomatic complexity of each method.

use crate::{
    And, Body, Case, Catch, Conditional, Constructor, Do, Enum, For, ForEach, If, Method, Name, Or,
    Start, Visitor, While,
};

/// The complexity of one method or constructor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Complexity<'ast> {
    /// The name in its declaration.
    pub name: &'ast Name,
    /// One, plus one for each `if`, loop, `case` label, `catch`, `?:`, `&&` and `||`.
    pub score: usize,
}

/// Measures every method and constructor that has a body, in source order.
///
/// A lambda counts towards the method that holds it. A class inside a method does not.
///
/// ```
/// let file = example_java::Start::parse("class A { int abs(int x) { return x < 0 ? -x : x; } }")?;
/// assert_eq!(example_java::complexities(&file)[0].score, 2);
/// # Ok::<(), oopeg_runtime::ParseError>(())
/// ```
pub fn complexities(file: &Start) -> Vec<Complexity<'_>> {
    let mut counter = Counter::default();
    counter.visit_start(file);
    counter.methods.sort_by_key(|method| method.name.span.start);
    counter.methods
}

#[derive(Default)]
struct Counter<'ast> {
    methods: Vec<Complexity<'ast>>,
    branches: usize,
}

impl<'ast> Counter<'ast> {
    /// Counts the branches that `walk` meets, apart from those around it.
    fn count(&mut self, walk: impl FnOnce(&mut Self)) -> usize {
        let outer = std::mem::take(&mut self.branches);
        walk(self);
        std::mem::replace(&mut self.branches, outer)
    }

    fn measure(&mut self, name: &'ast Name, walk: impl FnOnce(&mut Self)) {
        let score = 1 + self.count(walk);
        self.methods.push(Complexity { name, score });
    }
}

/// Overrides the visits of nodes that add one branch.
macro_rules! branches {
    ($($visit:ident, $walk:ident: $node:ty;)*) => {$(
        fn $visit(&mut self, node: &'ast $node) {
            self.branches += 1;
            self.$walk(node);
        }
    )*};
}

impl<'ast> Visitor<'ast> for Counter<'ast> {
    fn visit_method(&mut self, node: &'ast Method) {
        if node.body.is_some() {
            self.measure(&node.name, |counter| counter.walk_method(node));
        }
    }

    fn visit_constructor(&mut self, node: &'ast Constructor) {
        self.measure(&node.name, |counter| counter.walk_constructor(node));
    }

    fn visit_body(&mut self, node: &'ast Body) {
        self.count(|counter| counter.walk_body(node));
    }

    fn visit_enum(&mut self, node: &'ast Enum) {
        self.count(|counter| counter.walk_enum(node));
    }

    fn visit_case(&mut self, node: &'ast Case) {
        self.branches += node.labels.len();
        self.walk_case(node);
    }

    branches! {
        visit_if, walk_if: If;
        visit_while, walk_while: While;
        visit_do, walk_do: Do;
        visit_for, walk_for: For;
        visit_for_each, walk_for_each: ForEach;
        visit_catch, walk_catch: Catch;
        visit_conditional, walk_conditional: Conditional;
        visit_and, walk_and: And;
        visit_or, walk_or: Or;
    }
}
