//! Chooses the instances that a round makes among its candidates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidates::Candidate;
use super::triggers::Choice;
use crate::closure::Node;

/// Conflicts start no loop and given patterns rarely do, so these may be this many times as many.
const TRUSTED: usize = 8;

/// How many instances a round may make, beyond one of each axiom. It grows with the problem, so that the rounds
/// together cost a small multiple of the last.
#[derive(Clone, Copy)]
pub struct Quota {
    plain: usize,
    /// Each part of a product has parts of its own, so these instances multiply the fastest.
    splits: usize,
}

impl Quota {
    pub fn new(rounds: u32, terms: usize) -> Self {
        let splits = 12 + 2 * rounds as usize;
        Self { plain: 2 * splits + terms / 16, splits }
    }
}

/// The quantifiers and nodes that have had an instance together.
pub type Served = FxHashSet<(usize, Option<Node>)>;

/// Offers candidates to `take`, which tells whether it could make a new instance.
pub fn select(
    candidates: &mut [Candidate],
    quota: Quota,
    served: &Served,
    mut take: impl FnMut(&Candidate) -> bool,
) {
    candidates.sort_by_key(|candidate| candidate.cost);
    let conflicts = candidates.iter().filter(|candidate| candidate.is_conflict);
    if conflicts.filter(|next| take(next)).take(TRUSTED * quota.plain).count() > 0 {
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
    let (mut room, mut splits, mut has_instance) =
        (TRUSTED * quota.plain, quota.splits, FxHashSet::default());
    for (_, candidate) in ranked {
        let share = if candidate.choice == Choice::Given { 1 } else { TRUSTED };
        let has_room = room >= share && (splits > 0 || !candidate.is_split);
        let is_owed = || candidate.choice <= Choice::First && !has_instance.contains(&candidate.outermost);
        if (has_room || is_owed()) && take(candidate) {
            room = room.saturating_sub(share);
            splits = splits.saturating_sub(usize::from(candidate.is_split));
            has_instance.insert(candidate.outermost);
        }
    }
    leading_splits(candidates, served)
        .into_iter()
        .filter(|next| take(next))
        .take(quota.splits)
        .for_each(drop);
}

/// The best match of each product that has no instance yet, youngest first. A chain of these takes one product
/// apart, where going by cost would try every way to do so.
fn leading_splits<'a>(candidates: &'a [Candidate], served: &Served) -> Vec<&'a Candidate> {
    let mut seen = FxHashSet::default();
    let mut is_first = |key| !served.contains(&key) && seen.insert(key);
    let mut leading: Vec<_> = candidates
        .iter()
        .filter(|next| next.is_split && next.is_direct && is_first((next.quantifier, next.anchor)))
        .collect();
    leading.sort_by_key(|candidate| std::cmp::Reverse(candidate.generation));
    leading
}
