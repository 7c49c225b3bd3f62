//! The subterms of some formulas.

use rustc_hash::FxHashSet;

use crate::term::{Op, TermId, Terms};

/// Each once, in increasing order. A witness counts as a constant.
pub fn subterms(terms: &Terms, roots: &[TermId]) -> Vec<TermId> {
    let (mut seen, mut stack) = (FxHashSet::default(), roots.to_vec());
    while let Some(term) = stack.pop() {
        if seen.insert(term) && !matches!(terms.op(term), Op::Witness(_)) {
            stack.extend(terms.arguments(term));
        }
    }
    let mut found: Vec<TermId> = seen.into_iter().collect();
    found.sort_unstable();
    found
}
