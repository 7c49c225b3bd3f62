//! The numbers of variables, literals and clauses.

use std::ops::Not;

use crate::id::id;

id!(Variable);

/// Twice a variable, plus one if it is negated. The closure knows it as a hypothesis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal(pub u32);

impl Literal {
    #[inline]
    pub fn new(variable: Variable, is_negated: bool) -> Self {
        Self(variable.0 << 1 | u32::from(is_negated))
    }

    #[inline]
    pub fn variable(self) -> Variable {
        Variable(self.0 >> 1)
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

id!(
    /// A place in the arena of clauses. There stand the clause's length, its number, where the last search for a
    /// watch stopped, and then its literals.
    ClauseId
);
