//! Arithmetic, comparison and hashing. Each has an inlined path for machine words, and one for the rest.

use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use rustc_hash::FxBuildHasher;

use super::Representation::{Big, Small, SmallFraction};
use super::{Rational, big_gcd};

macro_rules! operation {
    ($operator:ident, $method:ident, $on_words:expr, $otherwise:ident) => {
        impl $operator for &Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, other: Self) -> Rational {
                if let (Small(left), Small(right)) = (&self.0, &other.0)
                    && let Some(result) = $on_words(*left, *right)
                {
                    return Rational(Small(result));
                }
                self.$otherwise(other)
            }
        }
    };
}

operation!(Add, add, i64::checked_add, add_slowly);
operation!(Sub, sub, i64::checked_sub, subtract_slowly);
operation!(Mul, mul, i64::checked_mul, multiply_slowly);
// The divisor must not be zero.
operation!(Div, div, exact_quotient, divide_slowly);

#[inline]
fn exact_quotient(dividend: i64, divisor: i64) -> Option<i64> {
    match divisor {
        1 | -1 => dividend.checked_mul(divisor),
        _ => (dividend % divisor == 0).then(|| dividend / divisor),
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        self.to_i64().and_then(i64::checked_neg).map_or_else(|| self.negate_slowly(), Rational::from)
    }
}

impl Hash for Rational {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.to_i64().map_or_else(|| self.hash_slowly(), |value| value as u64));
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Small(left), Small(right)) => left.cmp(right),
            _ => self.compare_slowly(other),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Rational {
    fn big_reduced(numerator: &BigInt, denominator: &BigInt) -> Self {
        let (quotient, remainder) = numerator.div_rem(denominator);
        if remainder.is_zero() {
            return quotient.into();
        }
        let common = big_gcd(denominator, &remainder) * denominator.signum();
        BigRational::new_raw(numerator / &common, denominator / &common).into()
    }

    /// `BigRational` would hash a continued fraction, which is slow, and recurses on the number's length.
    #[inline(never)]
    fn hash_slowly(&self) -> u64 {
        match self.small_parts() {
            Some(parts) => FxBuildHasher.hash_one(parts),
            None => FxBuildHasher.hash_one(self.big_parts()),
        }
    }

    #[inline(never)]
    fn add_slowly(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.small_parts(), other.small_parts()) {
            return Self::reduced(a * d + c * b, b * d);
        }
        let ((a, b), (c, d)) = (self.big_parts(), other.big_parts());
        if self.is_integer() && other.is_integer() {
            return (&*a + &*c).into();
        }
        Self::big_reduced(&(&*a * &*d + &*c * &*b), &(&*b * &*d))
    }

    #[inline(never)]
    fn subtract_slowly(&self, other: &Self) -> Self {
        self + &-other
    }

    #[inline(never)]
    fn multiply_slowly(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.small_parts(), other.small_parts()) {
            return Self::reduced(a * c, b * d);
        }
        if self.is_one() || other.is_one() {
            return if self.is_one() { other } else { self }.clone();
        }
        let ((a, b), (c, d)) = (self.big_parts(), other.big_parts());
        if self.is_integer() && other.is_integer() {
            return (&*a * &*c).into();
        }
        Self::big_reduced(&(&*a * &*c), &(&*b * &*d))
    }

    #[inline(never)]
    fn divide_slowly(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.small_parts(), other.small_parts()) {
            return Self::reduced(a * d, b * c);
        }
        if other.is_one() {
            return self.clone();
        }
        let ((a, b), (c, d)) = (self.big_parts(), other.big_parts());
        if self.is_integer() && other.is_integer() {
            return Self::big_reduced(&a, &c);
        }
        Self::big_reduced(&(&*a * &*d), &(&*b * &*c))
    }

    #[inline(never)]
    fn negate_slowly(&self) -> Self {
        let (numerator, denominator) = match &self.0 {
            Big(value) => return (-&**value).into(),
            SmallFraction(numerator, denominator) if *numerator != i64::MIN => {
                return Self(SmallFraction(-numerator, *denominator));
            }
            _ => self.to_big().into_raw(),
        };
        BigRational::new_raw(-numerator, denominator).into()
    }

    #[inline(never)]
    fn compare_slowly(&self, other: &Self) -> Ordering {
        if let (Some((a, b)), Some((c, d))) = (self.small_parts(), other.small_parts()) {
            return (a * d).cmp(&(c * b));
        }
        let ((a, b), (c, d)) = (self.big_parts(), other.big_parts());
        (&*a * &*d).cmp(&(&*c * &*b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_stops_at_the_first_number_within_the_limit() {
        let halved = |limit: i64| Rational::from(12).halved_down_to(&limit.into());
        assert_eq!([13, 12, 11, 3].map(halved), [12, 12, 6, 3].map(Rational::from));
        assert_eq!(halved(2), &Rational::from(3) / &2.into());
    }

    #[test]
    fn results_leave_and_reenter_the_machine_word() {
        let (least, two) = (Rational::from(i64::MIN), Rational::from(2));
        assert_eq!(&(&least * &two) / &two, least);
        assert_eq!(&least / &Rational::MINUS_ONE, -&least);
        assert!(-&least > Rational::from(i64::MAX));
        assert_eq!(&(&Rational::ONE / &two) * &two, Rational::ONE);
    }

    #[test]
    fn agrees_with_big_rationals_at_the_borders_of_each_representation() {
        let sizes = [1i128, 2, 3, 6, (1 << 32) - 1, 1 << 32, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, 3 << 100];
        let mut numbers = vec![BigRational::zero()];
        for (numerator, denominator) in sizes.iter().flat_map(|&above| sizes.map(|below| (above, below))) {
            numbers.extend(
                [numerator, -numerator].map(|above| BigRational::new(above.into(), denominator.into())),
            );
        }
        for (x, y) in numbers.iter().flat_map(|x| numbers.iter().map(move |y| (x, y))) {
            let (a, b) = (Rational::from(x.clone()), Rational::from(y.clone()));
            assert_eq!(
                [&a + &b, &a - &b, &a * &b, -&a, a.floor()],
                [x + y, x - y, x * y, -x, x.floor()].map(Rational::from)
            );
            assert_eq!(a.cmp(&b), x.cmp(y));
            assert_eq!(a.numerator().gcd(&b.numerator()), x.numer().gcd(y.numer()).into());
            if !y.is_zero() {
                assert_eq!(&a / &b, (x / y).into());
            }
            if y.is_positive() {
                assert_eq!(a.modulo(&b), (x - (x / y).floor() * y).into());
            }
        }
    }
}
