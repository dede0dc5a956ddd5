//! Computes its arguments, as in `cargo run -- '2 * (3 + 4)'`.

use std::process::ExitCode;

use syntax::{ExprEvaluator, Number, Product, Start, Sum, SumChoice};

/// The parser and the types that `grammar.peg` gives.
///
/// `cargo doc --open` lists them in the inner module `_generated`.
mod syntax {
    oopeg_runtime::include_grammar!("grammar");
}

/// A pass that computes a value. A new kind of `Expr` will not compile until it has a method here.
struct Calculator;

impl ExprEvaluator<'_> for Calculator {
    type Output = f64;

    fn eval_sum(&mut self, sum: &Sum) -> f64 {
        let (left, right) = (sum.left.evaluate(self), sum.right.evaluate(self));
        match sum.choice {
            SumChoice::Add => left + right,
            SumChoice::Subtract => left - right,
        }
    }

    fn eval_product(&mut self, product: &Product) -> f64 {
        product.left.evaluate(self) * product.right.evaluate(self)
    }

    fn eval_number(&mut self, number: &Number) -> f64 {
        number.text.parse().unwrap_or(f64::NAN)
    }
}

fn main() -> ExitCode {
    let mut text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    if text.is_empty() {
        text.push_str("2 * (20 + 1)");
    }
    match Start::parse(&text) {
        Ok(start) => {
            println!("{text} = {}", start.expr.evaluate(&mut Calculator));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprint!("{}", error.render("<arguments>", &text));
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_come_first_and_sums_group_to_the_left() {
        let start = Start::parse("10 - 2 * 3 - 1").unwrap();
        assert_eq!(start.expr.evaluate(&mut Calculator), 3.0);
    }
}
