//! Evaluation: an evaluator for each tree-type.
//!
//! Evaluators have no default methods, so a new rule in the grammar is a compile error here.

use crate::names::Bindings;
use crate::syntax::{
    Assign, ExprEvaluator, Negation, Number, Print, Product, Start, StatementEvaluator, Sum,
    Variable,
};
use crate::{Error, Run};

/// Runs a program up to its first error.
///
/// # Panics
/// If the bindings are not from a name check of this program that found no errors.
pub fn run(program: &Start, bindings: &Bindings) -> Run {
    let mut machine = Machine { bindings, values: vec![0; bindings.count], printed: Vec::new() };
    let outcome = program.statements.iter().try_for_each(|step| step.evaluate(&mut machine));
    Run { printed: machine.printed, errors: outcome.err().into_iter().collect() }
}

struct Machine<'a> {
    bindings: &'a Bindings,
    values: Vec<i64>,
    printed: Vec<i64>,
}

impl StatementEvaluator<'_> for Machine<'_> {
    type Output = Result<(), Error>;

    fn eval_print(&mut self, print: &Print) -> Self::Output {
        let value = print.expr.evaluate(self)?;
        self.printed.push(value);
        Ok(())
    }

    fn eval_assign(&mut self, assign: &Assign) -> Self::Output {
        let value = assign.expr.evaluate(self)?;
        self.values[self.bindings.slots[assign.name.id]] = value;
        Ok(())
    }
}

impl ExprEvaluator<'_> for Machine<'_> {
    type Output = Result<i64, Error>;

    fn eval_sum(&mut self, sum: &Sum) -> Self::Output {
        let [left, right] = &sum.exprs;
        sum.apply(left.evaluate(self)?, right.evaluate(self)?)
    }

    fn eval_product(&mut self, product: &Product) -> Self::Output {
        let [left, right] = &product.exprs;
        product.apply(left.evaluate(self)?, right.evaluate(self)?)
    }

    fn eval_negation(&mut self, negation: &Negation) -> Self::Output {
        negation.apply(negation.expr.evaluate(self)?)
    }

    fn eval_variable(&mut self, variable: &Variable) -> Self::Output {
        Ok(self.values[self.bindings.slots[variable.name.id]])
    }

    fn eval_number(&mut self, number: &Number) -> Self::Output {
        number.value()
    }
}
