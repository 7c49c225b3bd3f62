//! Bounds on the shape of the input, far above real use. Time and memory are bounded by `work`.
//!
//! Stored certificates must go on verifying, so a bound may rise but never fall.

use crate::Result;

/// A bound on something that is counted.
pub struct Limit {
    pub most: usize,
    unit: &'static str,
}

pub const TEXT: Limit = Limit { most: 1 << 30, unit: "bytes of text" };
pub const NESTING: Limit = Limit { most: 2_000_000, unit: "levels of nesting" };
pub const QUANTIFIERS: Limit = Limit { most: 1_000, unit: "nested quantifiers" };
pub const SORT_NESTING: Limit = Limit { most: 1_000, unit: "levels of nesting in a sort" };
pub const SORT_NODES: Limit = Limit { most: 100_000, unit: "nodes in a sort" };
pub const SUBSORTS: Limit = Limit { most: 2_000, unit: "subsort declarations" };
pub const OVERLOADS: Limit = Limit { most: 1_000, unit: "declarations of one name" };
pub const DIGITS: Limit = Limit { most: 100_000, unit: "digits in a numeral" };
pub const ARGUMENTS: Limit = Limit { most: 1 << 30, unit: "terms and arguments" };
pub const WORD: Limit = Limit { most: 1_000_000, unit: "factors in a word" };

pub const COUNT_OVERFLOWS: &str = "past the limit of 64 bits for the count of a factor";

impl Limit {
    #[inline]
    pub fn check(&self, amount: usize) -> Result<()> {
        ensure!(amount <= self.most, "past the limit of {} {}", self.most, self.unit);
        Ok(())
    }
}
