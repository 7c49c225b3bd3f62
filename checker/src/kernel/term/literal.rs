//! The literals of clauses.

use std::ops::Not;

use super::{Head, Term, Terms};
use crate::Result;
use crate::kernel::sort::Sort;

/// A Boolean term that is not a `Not`, with a sign.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn term(self) -> Term {
        Term(self.0 / 2)
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// Below twice the number of terms.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Terms<'_> {
    /// The literal that says the Boolean `term` is true.
    pub fn literal(&self, term: Term) -> Literal {
        match self.view(term) {
            (Head::Not, &[negated]) => Literal(2 * negated.0 + 1),
            _ => Literal(2 * term.0),
        }
    }

    /// The literal that says `left = right`.
    pub fn literal_of(&mut self, left: Term, right: Term) -> Result<Literal> {
        match right {
            _ if self.kind(left) != Sort::BOOL => {
                self.build(Head::Equal, &[left, right]).map(|t| self.literal(t))
            }
            Term::TRUE => Ok(self.literal(left)),
            Term::FALSE => Ok(!self.literal(left)),
            _ => bail!("the Boolean equation has no literal"),
        }
    }
}
