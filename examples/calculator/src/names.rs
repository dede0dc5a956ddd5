//! The name check: a `Visitor` that decorates the tree through a `NodeMap`.

use std::collections::HashMap;

use oopeg_runtime::NodeMap;

use crate::Error;
use crate::syntax::{Assign, Start, Variable, Visitor};

/// Where the variables of a program live.
#[derive(Clone, Debug, Default)]
pub struct Bindings {
    /// The slot of each `Name` node.
    pub slots: NodeMap<usize>,
    /// How many slots there are.
    pub count: usize,
}

/// Gives each variable a slot, and reports every use of one that has no value yet.
pub fn check(program: &Start) -> (Bindings, Vec<Error>) {
    let mut checker = Checker::default();
    checker.visit_start(program);
    (Bindings { slots: checker.slots, count: checker.defined.len() }, checker.errors)
}

#[derive(Default)]
struct Checker<'ast> {
    defined: HashMap<&'ast str, usize>,
    slots: NodeMap<usize>,
    errors: Vec<Error>,
}

impl<'ast> Visitor<'ast> for Checker<'ast> {
    fn visit_assign(&mut self, assign: &'ast Assign) {
        // The value comes first, so that `x = x;` cannot define `x`.
        self.visit_expr(&assign.expr);
        let fresh = self.defined.len();
        let slot = *self.defined.entry(&assign.name.text).or_insert(fresh);
        self.slots.insert(assign.name.id, slot);
    }

    fn visit_variable(&mut self, Variable { name, .. }: &'ast Variable) {
        if let Some(&slot) = self.defined.get(&*name.text) {
            self.slots.insert(name.id, slot);
        } else {
            let message = format!("`{}` is used before it is given a value", name.text);
            self.errors.push(Error::new(name.span, message));
        }
    }
}
