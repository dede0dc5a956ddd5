//! A calculator for whole numbers: a generated parser, and three passes over its tree.
//!
//! | pass | trait | does |
//! |---|---|---|
//! | [`names`] | `Visitor` | binds each name to a slot, in a `NodeMap` |
//! | [`fold`] | `VisitorMut` | replaces constant expressions with their values |
//! | [`eval`] | `ExprEvaluator` | runs the program |
//!
//! ```
//! let run = example_calculator::run("x = 2 * (3 + 4); print x - 1;");
//! assert_eq!((run.printed, run.errors), (vec![13], vec![]));
//! ```

pub mod eval;
pub mod fold;
pub mod names;

/// The parser, node types and traits that `calculator.peg` generates.
pub mod syntax {
    oopeg_runtime::include_grammar!("calculator");
}

mod arithmetic;

use oopeg_runtime::{Recovered, Span};

/// A mistake in a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// Where it is.
    pub span: Span,
    /// What is wrong.
    pub message: String,
}

impl Error {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

/// What came of a program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    /// The values that it printed.
    pub printed: Vec<i64>,
    /// The mistakes that kept it from starting, in source order, or the one that stopped it.
    pub errors: Vec<Error>,
}

/// Parses, checks, folds and evaluates a program.
pub fn run(text: &str) -> Run {
    let Recovered { tree, errors } = syntax::Start::parser().parse_recovering(text);
    let mut syntax_errors: Vec<_> =
        errors.iter().map(|error| Error::new(error.span(), error.message())).collect();
    let Some(mut program) = tree else {
        return Run { printed: Vec::new(), errors: syntax_errors };
    };

    let (bindings, mut errors) = names::check(&program);
    if let Some(first) = syntax_errors.first() {
        // A broken statement is left out of the tree, and may be the one that defines a name.
        errors.retain(|error| error.span.start < first.span.start);
    }
    errors.append(&mut syntax_errors);
    if !errors.is_empty() {
        return Run { printed: Vec::new(), errors };
    }

    fold::fold(&mut program);
    eval::run(&program, &bindings)
}
