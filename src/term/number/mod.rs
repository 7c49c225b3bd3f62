//! Exact rationals, with a machine-word path in front of num-bigint.

mod gcd;
mod operators;

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use serde::{Deserialize, Serialize};

/// A number takes the first representation that fits, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rational(Representation);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

    /// The same in machine words, and at least 1.
    #[inline]
    pub fn words(&self) -> usize {
        1 + self.bits() as usize / 64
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

    /// A positive number, halved as often as it takes to be at most a positive `limit`.
    pub fn halved_down_to(&self, limit: &Self) -> Self {
        let ratio_rounded_up = -&(&-self / limit).floor();
        self / &Self::from(BigInt::from(1) << (&ratio_rounded_up - &Self::ONE).bits())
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
}

fn big_gcd(left: &BigInt, right: &BigInt) -> BigInt {
    gcd::gcd(left.magnitude(), right.magnitude()).into()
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
