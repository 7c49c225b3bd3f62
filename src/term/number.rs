//! Exact rationals, with a machine-word path in front of num-bigint.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};
use rustc_hash::FxBuildHasher;

/// A number takes the first representation that fits, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rational(Representation);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Representation {
    Small(i64),
    SmallFraction(i64, u32),
    Big(Box<BigInt>),
    BigFraction(Box<BigRational>),
}

use Representation::{Big, BigFraction, Small, SmallFraction};

impl Rational {
    pub const ZERO: Self = Self(Small(0));
    pub const ONE: Self = Self(Small(1));
    pub const MINUS_ONE: Self = Self(Small(-1));

    pub fn to_big(&self) -> BigRational {
        let (numerator, denominator) = self.big_parts();
        BigRational::new_raw(numerator.into_owned(), denominator.into_owned())
    }

    /// The number, if it is an integer of 64 bits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Small(value) => Some(value),
            _ => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1))
    }

    /// Whether this is 1 or -1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.0, Small(1 | -1))
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        matches!(self.0, Small(_) | Big(_))
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(numerator) | SmallFraction(numerator, _) => *numerator < 0,
            Big(value) => value.is_negative(),
            BigFraction(value) => value.is_negative(),
        }
    }

    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The size of the longer of numerator and denominator.
    #[inline]
    pub fn bits(&self) -> u64 {
        let bits = |value: u64| u64::from(64 - value.leading_zeros());
        match &self.0 {
            Small(value) => bits(value.unsigned_abs()),
            SmallFraction(numerator, denominator) => bits(numerator.unsigned_abs() | u64::from(*denominator)),
            Big(value) => value.bits(),
            BigFraction(value) => value.numer().bits().max(value.denom().bits()),
        }
    }

    #[inline]
    pub fn numerator(&self) -> Self {
        match &self.0 {
            Small(numerator) | SmallFraction(numerator, _) => Self(Small(*numerator)),
            _ => self.big_parts().0.into_owned().into(),
        }
    }

    /// Always positive.
    #[inline]
    pub fn denominator(&self) -> Self {
        match &self.0 {
            Small(_) | Big(_) => Self::ONE,
            SmallFraction(_, denominator) => Self(Small((*denominator).into())),
            BigFraction(value) => value.denom().clone().into(),
        }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Small(_) | Big(_) => self.clone(),
            SmallFraction(numerator, denominator) => Self(Small(numerator.div_euclid((*denominator).into()))),
            BigFraction(value) => value.numer().div_floor(value.denom()).into(),
        }
    }

    /// The nearest integer.
    pub fn round(&self) -> Self {
        (self + &Self(SmallFraction(1, 2))).floor()
    }

    /// The remainder from 0 up to a positive `modulus`.
    pub fn modulo(&self, modulus: &Self) -> Self {
        match (&self.0, &modulus.0) {
            (Small(value), Small(modulus)) => Self(Small(value.rem_euclid(*modulus))),
            (Small(_) | Big(_), Small(_) | Big(_)) => {
                self.big_parts().0.mod_floor(&modulus.big_parts().0).into()
            }
            _ => self - &(&(self / modulus).floor() * modulus),
        }
    }

    /// The greatest common divisor of two integers.
    #[inline]
    pub fn gcd(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Small(left), Small(right)) => {
                Self::reduced(left.unsigned_abs().gcd(&right.unsigned_abs()).into(), 1)
            }
            _ => big_gcd(&self.big_parts().0, &other.big_parts().0).into(),
        }
    }

    /// Sums of products of these fit in 128 bits.
    #[inline]
    fn small_parts(&self) -> Option<(i128, i128)> {
        match self.0 {
            Small(value) => Some((value.into(), 1)),
            SmallFraction(numerator, denominator) => Some((numerator.into(), denominator.into())),
            _ => None,
        }
    }

    fn big_parts(&self) -> (Cow<'_, BigInt>, Cow<'_, BigInt>) {
        static ONE: std::sync::LazyLock<BigInt> = std::sync::LazyLock::new(|| 1.into());
        match &self.0 {
            Small(value) => (Cow::Owned((*value).into()), Cow::Borrowed(&ONE)),
            SmallFraction(numerator, denominator) => {
                (Cow::Owned((*numerator).into()), Cow::Owned((*denominator).into()))
            }
            Big(value) => (Cow::Borrowed(value), Cow::Borrowed(&ONE)),
            BigFraction(value) => (Cow::Borrowed(value.numer()), Cow::Borrowed(value.denom())),
        }
    }

    fn reduced(mut numerator: i128, mut denominator: i128) -> Self {
        if let (Ok(above), Ok(below)) = (i64::try_from(numerator), i64::try_from(denominator))
            && above != i64::MIN
            && below > 1
        {
            // Wide division is slow, and one remainder makes the gcd short.
            let common = below.gcd(&(above % below));
            (numerator, denominator) = ((above / common).into(), (below / common).into());
        } else if denominator != 1 {
            let common = numerator.gcd(&denominator) * denominator.signum();
            (numerator, denominator) = (numerator / common, denominator / common);
        }
        match (i64::try_from(numerator), u32::try_from(denominator)) {
            (Ok(value), Ok(1)) => Self(Small(value)),
            (Ok(numerator), Ok(denominator)) => Self(SmallFraction(numerator, denominator)),
            _ => BigRational::new_raw(numerator.into(), denominator.into()).into(),
        }
    }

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
}

fn big_gcd(left: &BigInt, right: &BigInt) -> BigInt {
    super::gcd::gcd(left.magnitude(), right.magnitude()).into()
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        Self(Small(value))
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Self(value.to_i64().map_or_else(|| Big(Box::new(value)), Small))
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_u32()) {
            (_, Some(1)) => value.into_raw().0.into(),
            (Some(numerator), Some(denominator)) => Self(SmallFraction(numerator, denominator)),
            _ => Self(BigFraction(Box::new(value))),
        }
    }
}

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

impl Rational {
    #[inline(never)]
    fn compare_slowly(&self, other: &Self) -> Ordering {
        if let (Some((a, b)), Some((c, d))) = (self.small_parts(), other.small_parts()) {
            return (a * d).cmp(&(c * b));
        }
        let ((a, b), (c, d)) = (self.big_parts(), other.big_parts());
        (&*a * &*d).cmp(&(&*c * &*b))
    }
}

impl PartialOrd for Rational {
    #[inline]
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
