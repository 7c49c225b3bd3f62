//! Exact rational numbers, with a machine-word path for small integers.

mod gcd;

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::kernel::{limits, work};
use crate::{Result, format};
use gcd::{greatest_common_divisor, words};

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

    fn fraction(mut numerator: BigInt, mut denominator: BigInt) -> Result<Self> {
        ensure!(!denominator.is_zero(), "a number has the denominator zero");
        work::spend(100 + 16 * (words(&numerator) + words(&denominator)))?;
        if !denominator.is_one() {
            let divisor = greatest_common_divisor(&numerator, &denominator)? * denominator.signum();
            (numerator, denominator) = (numerator / &divisor, denominator / &divisor);
        }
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
        work::spend((text.len() / 16).pow(2))?;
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
            // Even a short fraction needs its allocations.
            Large(parts) => 6 + (parts.0.bits() + parts.1.bits()) as usize / 64,
        }
    }

    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_) => true,
            Large(parts) => parts.1.is_one(),
        }
    }

    /// Whether the number is below, at or above zero.
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Small(small) => small.cmp(&0),
            Large(parts) => parts.0.cmp(&BigInt::ZERO),
        }
    }

    /// The parts of two numbers, once the multiplying of them is paid for.
    fn operands(&self, other: &Self) -> Result<((BigInt, BigInt), (BigInt, BigInt))> {
        work::spend(self.words().saturating_mul(other.words()))?;
        Ok((self.parts(), other.parts()))
    }

    pub fn floor(&self) -> Result<Self> {
        if self.is_integer() {
            return Ok(self.clone());
        }
        let ((numerator, denominator), _) = self.operands(self)?;
        Self::fraction(numerator.div_floor(&denominator), BigInt::one())
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.negated()?)
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        if let (Small(left), Small(right)) = (&self.0, &other.0)
            && let Some(sum) = left.checked_add(*right)
        {
            return Ok(Self(Small(sum)));
        }
        let ((a, b), (c, d)) = self.operands(other)?;
        if b == d { Self::fraction(a + c, b) } else { Self::fraction(a * &d + c * &b, b * d) }
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        if let (Small(left), Small(right)) = (&self.0, &other.0)
            && let Some(product) = left.checked_mul(*right)
        {
            return Ok(Self(Small(product)));
        }
        let ((a, b), (c, d)) = self.operands(other)?;
        Self::fraction(a * c, b * d)
    }

    pub fn negated(&self) -> Result<Self> {
        self.times(&Self::MINUS_ONE)
    }

    pub fn inverse(&self) -> Result<Self> {
        if let Small(1 | -1) = self.0 {
            return Ok(self.clone());
        }
        let (numerator, denominator) = self.parts();
        Self::fraction(denominator, numerator)
    }

    /// The largest number of which both are integer multiples; zero if both are zero.
    pub fn common_measure(&self, other: &Self) -> Result<Self> {
        if let (Small(left), Small(right)) = (&self.0, &other.0)
            && let Ok(divisor) = left.unsigned_abs().gcd(&right.unsigned_abs()).try_into()
        {
            return Ok(Self(Small(divisor)));
        }
        let ((a, b), (c, d)) = self.operands(other)?;
        Self::fraction(greatest_common_divisor(&(a * &d), &(c * &b))?, b * d)
    }
}
