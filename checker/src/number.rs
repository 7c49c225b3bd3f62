//! Exact rational numbers, with a machine-word path for small integers.

use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::{Result, format, limits};

/// Each number has one representation, so the derived equality is that of numbers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Representation);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Representation {
    Small(i64),
    /// Any other number: a numerator and a positive denominator, in lowest terms.
    Large(Rc<(BigInt, BigInt)>),
}

use Representation::{Large, Small};

impl Number {
    pub const ZERO: Self = Self(Small(0));
    pub const ONE: Self = Self(Small(1));
    pub const MINUS_ONE: Self = Self(Small(-1));

    fn fraction(numerator: BigInt, denominator: BigInt) -> Result<Self> {
        ensure!(!denominator.is_zero(), "a number has the denominator zero");
        limits::BITS.check(numerator.bits().max(denominator.bits()) as usize)?;
        // Reducing takes time that grows with the square of this.
        limits::FRACTION.check(numerator.bits().min(denominator.bits()) as usize)?;
        let divisor = greatest_common_divisor(&numerator, &denominator) * denominator.signum();
        let (numerator, denominator) = (numerator / &divisor, denominator / &divisor);
        Ok(Self(match numerator.to_i64() {
            Some(small) if denominator.is_one() => Small(small),
            _ => Large(Rc::new((numerator, denominator))),
        }))
    }

    /// The number that a numeral or a decimal spells.
    pub fn parse(text: &str) -> Result<Self> {
        if let Ok(small) = text.strip_suffix(".0").unwrap_or(text).parse() {
            return Ok(Self(Small(small)));
        }
        let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
        limits::DIGITS.check(whole.len() + decimals.len())?;
        let digits = [whole, decimals].concat().parse().map_err(|_| "a numeral is malformed")?;
        Self::fraction(digits, BigInt::from(10).pow(decimals.len() as u32))
    }

    pub fn decode(number: &format::Number) -> Result<Self> {
        match number {
            format::Number::Small(small) => Ok(Self(Small(*small))),
            format::Number::Fraction { numerator, denominator } => Self::fraction(
                BigInt::from_signed_bytes_le(numerator),
                BigInt::from_signed_bytes_le(denominator),
            ),
        }
    }

    /// The numerator and the positive denominator, in lowest terms.
    pub fn parts(&self) -> (BigInt, BigInt) {
        match &self.0 {
            Small(small) => (BigInt::from(*small), BigInt::one()),
            Large(parts) => (**parts).clone(),
        }
    }

    /// The memory that this takes beyond a small number's, in 64-bit words.
    pub fn words(&self) -> usize {
        match &self.0 {
            Small(_) => 0,
            Large(parts) => (parts.0.bits() + parts.1.bits()) as usize / 64,
        }
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_) => true,
            Large(parts) => parts.1.is_one(),
        }
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        if let (Small(left), Small(right)) = (&self.0, &other.0)
            && let Some(sum) = left.checked_add(*right)
        {
            return Ok(Self(Small(sum)));
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::fraction(a * &d + c * &b, b * d)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        if let (Small(left), Small(right)) = (&self.0, &other.0)
            && let Some(product) = left.checked_mul(*right)
        {
            return Ok(Self(Small(product)));
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::fraction(a * c, b * d)
    }

    pub fn negated(&self) -> Result<Self> {
        self.times(&Self::MINUS_ONE)
    }

    pub fn inverse(&self) -> Result<Self> {
        let (numerator, denominator) = self.parts();
        Self::fraction(denominator, numerator)
    }

    /// The largest number of which both are integer multiples; zero if both are zero.
    pub fn common_measure(&self, other: &Self) -> Result<Self> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::fraction(greatest_common_divisor(&(a * &d), &(c * &b)), b * d)
    }
}

/// Euclid's algorithm. That of num-bigint takes a step for each bit, even if one number is 1.
fn greatest_common_divisor(left: &BigInt, right: &BigInt) -> BigInt {
    let (mut left, mut right) = (left.abs(), right.abs());
    while !right.is_zero() {
        if let (Some(left), Some(right)) = (left.to_u128(), right.to_u128()) {
            return num_integer::gcd(left, right).into();
        }
        left %= &right;
        (left, right) = leap(right, left);
    }
    left
}

/// Lehmer's short cut: takes at once the steps that Euclid's algorithm takes on the leading bits.
/// Whatever the quotients, such steps can be undone, so they keep the common divisors.
fn leap(larger: BigInt, smaller: BigInt) -> (BigInt, BigInt) {
    let dropped = larger.bits().saturating_sub(120);
    let leading = |number: &BigInt| (number >> dropped).to_i128().unwrap_or(0);
    // Each row is a remainder, and the multiples of the two numbers that give it.
    let (mut upper, mut lower) = ([leading(&larger), 1, 0], [leading(&smaller), 0, 1]);
    if lower[0] < 1 << 64 {
        return (larger, smaller);
    }
    while lower[0] >= 1 << 64 {
        let quotient = upper[0] / lower[0];
        (upper, lower) = (lower, [0, 1, 2].map(|column| upper[column] - quotient * lower[column]));
    }
    let combine = |[_, first, second]: [i128; 3]| (&larger * first + &smaller * second).abs();
    (combine(upper), combine(lower))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_greatest_common_divisor_is_that_of_the_library() {
        let power = |base: u32, exponent| BigInt::from(base).pow(exponent);
        for (size, other) in
            (0..400).step_by(13).flat_map(|size| [0, 1, 40, 90, 399].map(|other| (size, other)))
        {
            let common = power(7, size % 97) + size;
            let (left, right) = ((power(3, size) + other) * &common, (power(5, other) - size) * &common);
            assert_eq!(greatest_common_divisor(&left, &right), num_integer::gcd(left, right));
        }
    }
}
