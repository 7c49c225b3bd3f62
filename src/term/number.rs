//! Exact rationals, with a machine-word path in front of num-bigint.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// A number has one representation, so equality and hashing are structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Rational {
    Small(i64),
    /// A fraction, or an integer past 64 bits.
    Big(Box<BigRational>),
}

impl Rational {
    pub const ZERO: Self = Self::Small(0);
    pub const ONE: Self = Self::Small(1);
    pub const MINUS_ONE: Self = Self::Small(-1);

    pub fn to_big(&self) -> BigRational {
        match self {
            Self::Small(value) => BigRational::from_integer((*value).into()),
            Self::Big(value) => (**value).clone(),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Small(_) => true,
            Self::Big(value) => value.is_integer(),
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(value) => *value < 0,
            Self::Big(value) => value.is_negative(),
        }
    }

    /// The size of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Small(value) => u64::from(64 - value.unsigned_abs().leading_zeros()),
            Self::Big(value) => value.numer().bits().max(value.denom().bits()),
        }
    }

    /// Integers skip the gcd with which `BigRational` reduces every result.
    #[cold]
    fn combine_big(
        &self,
        other: &Self,
        integers: fn(BigInt, BigInt) -> BigInt,
        fractions: fn(BigRational, BigRational) -> BigRational,
    ) -> Self {
        let (left, right) = (self.to_big(), other.to_big());
        if left.is_integer() && right.is_integer() {
            integers(left.into_raw().0, right.into_raw().0).into()
        } else {
            fractions(left, right).into()
        }
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::Small(value)
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        match value.numer().to_i64() {
            Some(small) if value.is_integer() => Self::Small(small),
            _ => Self::Big(Box::new(value)),
        }
    }
}

macro_rules! ring_operation {
    ($operator:ident, $method:ident, $checked:ident) => {
        impl $operator for &Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, other: Self) -> Rational {
                if let (Rational::Small(left), Rational::Small(right)) = (self, other)
                    && let Some(result) = left.$checked(*right)
                {
                    return Rational::Small(result);
                }
                self.combine_big(other, $operator::$method, $operator::$method)
            }
        }
    };
}

ring_operation!(Add, add, checked_add);
ring_operation!(Sub, sub, checked_sub);
ring_operation!(Mul, mul, checked_mul);

impl Div for &Rational {
    type Output = Rational;

    /// The divisor must not be zero.
    fn div(self, other: Self) -> Rational {
        if let (Rational::Small(left), Rational::Small(right)) = (self, other)
            && let Some(quotient) = left.checked_div(*right)
            && Integer::is_multiple_of(left, right)
        {
            return Rational::Small(quotient);
        }
        (self.to_big() / other.to_big()).into()
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        &Rational::ZERO - self
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(left), Self::Small(right)) => left.cmp(right),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_leave_and_reenter_the_machine_word() {
        let (least, two) = (Rational::from(i64::MIN), Rational::from(2));
        assert_eq!(&(&least * &two) / &two, least);
        assert_eq!(&least / &Rational::MINUS_ONE, -&least);
        assert!(-&least > Rational::from(i64::MAX));
        assert_eq!(&(&Rational::ONE / &two) * &two, Rational::ONE);
    }
}
