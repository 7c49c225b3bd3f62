//! Bounds far above real use, past which the checker refuses rather than hang or run out of memory.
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
pub const SORTS: Limit = Limit { most: 2_000_000, unit: "sorts" };
pub const SORT_EXPANSION: Limit = Limit { most: 20_000_000, unit: "nodes from sorts with parameters" };
pub const SUBSORTS: Limit = Limit { most: 2_000, unit: "subsort declarations" };
pub const OVERLOADS: Limit = Limit { most: 1_000, unit: "declarations of one name" };
pub const DIGITS: Limit = Limit { most: 100_000, unit: "digits in a numeral" };
pub const BITS: Limit = Limit { most: 1 << 22, unit: "bits in a computed number" };
pub const FRACTION: Limit = Limit { most: 700_000, unit: "bits in both parts of a fraction" };
pub const SUM: Limit = Limit { most: 1 << 25, unit: "words of large numbers in one sum" };
pub const EXPANSION: Limit = Limit { most: 20_000_000, unit: "terms from define-fun and other expansion" };
pub const ARGUMENTS: Limit = Limit { most: 1 << 30, unit: "terms and arguments" };
pub const WORD: Limit = Limit { most: 1_000_000, unit: "factors in a word" };
pub const REWRITES: Limit = Limit { most: 20_000_000, unit: "rewrites for one normal form" };
pub const LETTERS: Limit = Limit { most: 1_000_000_000, unit: "letters read under the rules of one symbol" };
pub const PENDING: Limit = Limit { most: 20_000_000, unit: "arguments and factors under evaluation" };
pub const FACTS: Limit = Limit { most: 50_000_000, unit: "items in facts, beyond 64 for each step" };

pub const COUNT_OVERFLOWS: &str = "past the limit of 64 bits for the count of a factor";

impl Limit {
    #[inline]
    pub fn check(&self, amount: usize) -> Result<()> {
        ensure!(amount <= self.most, "past the limit of {} {}", self.most, self.unit);
        Ok(())
    }
}
