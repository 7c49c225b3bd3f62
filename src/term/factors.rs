//! Flattens the products of an associative symbol, without unfolding what they share.

use std::collections::BTreeMap;

use super::{LawTable, Op, SymbolId, TermId, Terms};
use crate::deadline::GaveUp;

const LONGEST_WORD: usize = 1_000_000;

/// Factors with their counts: in increasing order for a commutative symbol, and otherwise as written, with
/// counts of 1.
pub type Bag = Vec<(TermId, u64)>;

impl LawTable {
    /// The product of `term` under an associative symbol, as docs/certificate.md defines it.
    pub fn factors(&self, terms: &Terms, symbol: SymbolId, term: TermId) -> Result<Bag, GaveUp> {
        let laws = self.of(symbol);
        let too_large = |limit| {
            let name = terms.signature.symbol(symbol).short_name();
            GaveUp::Incomplete(format!("a product of {name} is past the limit of {limit}"))
        };
        let mut factors = if laws.commutative {
            let (bag, is_exact) = flatten(terms, Op::Apply(symbol), term);
            // Under idempotence all positive counts are equal, so the largest will do.
            (is_exact || laws.idempotent)
                .then_some(bag)
                .ok_or_else(|| too_large("2^64 copies of a factor"))?
        } else {
            word(terms, symbol, term).ok_or_else(|| too_large("1,000,000 factors"))?
        };
        if let Some(unit) = laws.unit {
            factors.retain(|&(factor, _)| factor != unit);
        }
        Ok(factors)
    }
}

/// Sorts the factors, and adds up the counts of each. A count stops at the largest; tells whether none had to.
#[inline]
pub fn gather_counts<Factor: Copy + Ord>(factors: &mut Vec<(Factor, u64)>) -> bool {
    let mut is_exact = true;
    factors.sort_unstable_by_key(|&(factor, _)| factor);
    factors.dedup_by(|later, kept| {
        if later.0 == kept.0 {
            is_exact &= add_count(&mut kept.1, later.1);
        }
        later.0 == kept.0
    });
    is_exact
}

#[inline]
fn add_count(total: &mut u64, more: u64) -> bool {
    let sum = total.checked_add(more);
    *total = sum.unwrap_or(u64::MAX);
    sum.is_some()
}

/// The maximal subterms of `root` that have another head, as a bag, with whether every count is exact.
pub fn flatten(terms: &Terms, head: Op, root: TermId) -> (Bag, bool) {
    let (mut factors, mut is_exact) = (Bag::new(), true);
    let is_inner = |part: TermId| terms.op(part) == head;
    // The largest has by now got its count from all terms above it.
    let mut open = BTreeMap::new();
    let mut next = Some((root, 1u64));
    while let Some((term, count)) = next.take().or_else(|| open.pop_last()) {
        let parts = if is_inner(term) { terms.arguments(term) } else { &[term] };
        let is_chain = open.is_empty() && parts.iter().filter(|&&part| is_inner(part)).count() == 1;
        for &part in parts {
            if !is_inner(part) {
                factors.push((part, count));
            } else if is_chain {
                next = Some((part, count));
            } else {
                is_exact &= add_count(open.entry(part).or_insert(0), count);
            }
        }
    }
    is_exact &= gather_counts(&mut factors);
    (factors, is_exact)
}

fn word(terms: &Terms, symbol: SymbolId, root: TermId) -> Option<Bag> {
    let (mut factors, mut stack) = (Bag::new(), vec![root]);
    while let Some(term) = stack.pop() {
        if terms.op(term) == Op::Apply(symbol) {
            stack.extend(terms.arguments(term).iter().rev());
        } else if factors.len() < LONGEST_WORD {
            factors.push((term, 1));
        } else {
            return None;
        }
    }
    Some(factors)
}
