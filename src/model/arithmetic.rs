//! The meaning of the arithmetic symbols, on numbers.

use crate::term::{Interpreted, Op, Rational};

/// The most bits in a number that arithmetic may make.
const MOST_BITS: u64 = 8_000_000;

pub(super) enum Calculated {
    Number(Rational),
    Truth(bool),
    /// The standard leaves the result to the model.
    ByZero,
    TooLarge,
}

/// One step of a sum, a difference, a product or a quotient.
pub(super) fn operate(op: Op, left: &Rational, right: &Rational) -> Calculated {
    Calculated::Number(match op {
        _ if left.bits() + right.bits() > MOST_BITS => return Calculated::TooLarge,
        Op::Plus => left + right,
        Op::Minus => left - right,
        Op::Times => left * right,
        _ if right.is_zero() => return Calculated::ByZero,
        _ => left / right,
    })
}

/// `None` if the symbol is none of arithmetic's.
pub(super) fn interpret(head: Interpreted, numbers: &[&Rational]) -> Option<Calculated> {
    use Calculated::{ByZero, Number, Truth};
    let size = |number: &Rational| if number.is_negative() { -number } else { number.clone() };
    Some(match (head, numbers) {
        (Interpreted::Less, [left, right]) => Truth(left < right),
        (Interpreted::AtMost, [left, right]) => Truth(left <= right),
        (Interpreted::Greater, [left, right]) => Truth(left > right),
        (Interpreted::AtLeast, [left, right]) => Truth(left >= right),
        (Interpreted::Div | Interpreted::Mod, [_, divisor]) if divisor.is_zero() => ByZero,
        (Interpreted::Div, &[left, right]) => Number(&(left - &left.modulo(&size(right))) / right),
        (Interpreted::Mod, [left, right]) => Number(left.modulo(&size(right))),
        (Interpreted::Abs, [number]) => Number(size(number)),
        (Interpreted::Maximum, &[left, right]) => Number(left.max(right).clone()),
        (Interpreted::Minimum, &[left, right]) => Number(left.min(right).clone()),
        (Interpreted::ToInt, [number]) => Number(number.floor()),
        (Interpreted::IsInt, [number]) => Truth(number.is_integer()),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remainder_is_never_negative() {
        for (left, right) in [(7, 2), (-7, 2), (7, -2), (-7, -2), (-6, 3), (0, -5)] {
            let result = |head| match interpret(head, &[&Rational::from(left), &Rational::from(right)]) {
                Some(Calculated::Number(number)) => number.to_i64(),
                _ => None,
            };
            assert_eq!(result(Interpreted::Div), Some(i64::div_euclid(left, right)));
            assert_eq!(result(Interpreted::Mod), Some(i64::rem_euclid(left, right)));
        }
    }
}
