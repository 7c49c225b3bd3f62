//! Numbers with an infinitesimal part, by which a strict bound becomes a weak one.

use std::ops::Sub;

use crate::term::Rational;

/// `real + epsilon · ε`, for a positive ε that is small enough. The order is lexicographic.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Delta {
    pub real: Rational,
    pub epsilon: Rational,
}

impl Delta {
    pub const ZERO: Self = Self { real: Rational::ZERO, epsilon: Rational::ZERO };

    #[inline]
    pub fn add_multiple(&mut self, factor: &Rational, other: &Self) {
        if !other.real.is_zero() {
            self.real = &self.real + &(factor * &other.real);
        }
        if !other.epsilon.is_zero() {
            self.epsilon = &self.epsilon + &(factor * &other.epsilon);
        }
    }

    #[inline]
    pub fn divided_by(&self, divisor: &Rational) -> Self {
        Self { real: &self.real / divisor, epsilon: &self.epsilon / divisor }
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        self.real.is_integer() && self.epsilon.is_zero()
    }

    pub fn floor(&self) -> Rational {
        let is_just_below = self.real.is_integer() && self.epsilon.is_negative();
        if is_just_below { &self.real - &Rational::ONE } else { self.real.floor() }
    }

    pub fn ceiling(&self) -> Rational {
        -&(&Self::ZERO - self).floor()
    }

    pub fn at(&self, epsilon: &Rational) -> Rational {
        &self.real + &(&self.epsilon * epsilon)
    }
}

impl From<Rational> for Delta {
    #[inline]
    fn from(real: Rational) -> Self {
        Self { real, epsilon: Rational::ZERO }
    }
}

impl Sub for &Delta {
    type Output = Delta;

    #[inline]
    fn sub(self, other: Self) -> Delta {
        Delta { real: &self.real - &other.real, epsilon: &self.epsilon - &other.epsilon }
    }
}
