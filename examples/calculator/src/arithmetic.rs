//! What each operator computes. Generated nodes take methods like any other type.

use oopeg_runtime::Span;

use crate::Error;
use crate::syntax::{Negation, Number, Product, ProductChoice, Sum, SumChoice};

impl Number {
    pub(crate) fn value(&self) -> Result<i64, Error> {
        in_range(self.text.parse().ok(), self.span)
    }
}

impl Negation {
    pub(crate) fn apply(&self, operand: i64) -> Result<i64, Error> {
        in_range(operand.checked_neg(), self.span)
    }
}

impl Sum {
    pub(crate) fn apply(&self, left: i64, right: i64) -> Result<i64, Error> {
        let value = match self.choice {
            SumChoice::Add => left.checked_add(right),
            SumChoice::Subtract => left.checked_sub(right),
        };
        in_range(value, self.span)
    }
}

impl Product {
    pub(crate) fn apply(&self, left: i64, right: i64) -> Result<i64, Error> {
        let value = match self.choice {
            ProductChoice::Multiply => left.checked_mul(right),
            _ if right == 0 => return Err(Error::new(self.span, "this divides by zero")),
            ProductChoice::Divide => left.checked_div(right),
            // Only the quotient of `i64::MIN` and -1 overflows; their remainder is 0.
            ProductChoice::Remainder => Some(left.wrapping_rem(right)),
        };
        in_range(value, self.span)
    }
}

fn in_range(value: Option<i64>, span: Span) -> Result<i64, Error> {
    value.ok_or_else(|| Error::new(span, "this value does not fit in 64 bits"))
}
