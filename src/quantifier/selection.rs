//! Chooses the instances that a round makes among its candidates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::Candidate;
use super::triggers::Choice;
use crate::closure::Node;

/// Conflicts start no loop and given patterns rarely do, so these may be this many times the quota.
const TRUSTED_QUOTAS: usize = 8;

/// The quantifiers and nodes that have had an instance together.
pub type Served = FxHashSet<(usize, Option<Node>)>;

/// Offers candidates to `take`, which tells whether it could make a new instance.
pub fn select(
    candidates: &mut [Candidate],
    quota: usize,
    served: &Served,
    mut take: impl FnMut(&Candidate) -> bool,
) {
    candidates.sort_by_key(|candidate| candidate.cost);
    let conflicts = candidates.iter().filter(|candidate| candidate.is_conflict);
    if conflicts.filter(|next| take(next)).take(TRUSTED_QUOTAS * quota).count() > 0 {
        return;
    }
    // Each doubling of an axiom's candidates costs the later ones a generation, so a busy axiom crowds out no other.
    let mut counts: FxHashMap<_, u32> = FxHashMap::default();
    let mut ranked: Vec<_> = candidates
        .iter()
        .map(|candidate| {
            let count = counts.entry(candidate.outermost).or_default();
            *count += 1;
            (candidate.cost.saturating_add(count.ilog2()), candidate)
        })
        .collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let (mut room, mut has_instance) = (TRUSTED_QUOTAS * quota, FxHashSet::default());
    for (_, candidate) in ranked {
        let share = if candidate.choice == Choice::Given && !candidate.is_split { 1 } else { TRUSTED_QUOTAS };
        let is_owed = candidate.choice <= Choice::First && !has_instance.contains(&candidate.outermost);
        if (room >= share || is_owed) && take(candidate) {
            room = room.saturating_sub(share);
            has_instance.insert(candidate.outermost);
        }
    }
    leading_splits(candidates, served).into_iter().filter(|next| take(next)).take(quota).for_each(drop);
}

/// The best match of each product that has no instance yet, youngest first. A chain of these takes one product
/// apart, where going by cost would try every way to do so.
fn leading_splits<'a>(candidates: &'a [Candidate], served: &Served) -> Vec<&'a Candidate> {
    let mut seen = FxHashSet::default();
    let mut is_first = |key| !served.contains(&key) && seen.insert(key);
    let mut leading: Vec<_> =
        candidates.iter().filter(|next| next.is_split && is_first((next.quantifier, next.anchor))).collect();
    leading.sort_by_key(|candidate| std::cmp::Reverse(candidate.generation));
    leading
}
