//! Chooses the instances that a round makes among its candidates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::axiom::Choice;
use super::candidates::Candidate;
use crate::closure::Node;

/// Some instances are unlikely to start a loop, and may be this many times as many as the others.
const TRUSTED: usize = 8;

/// An inferred match that ranks this much behind the round's best waits for a later round.
const WINDOW: u32 = 3;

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

/// The quantifiers and products that have had an instance together.
pub type Instantiated = FxHashSet<(usize, Option<Node>)>;

/// Offers candidates to `take`, which tells whether it could make a new instance.
pub fn select(
    candidates: &mut [Candidate],
    quota: Quota,
    instantiated: &Instantiated,
    mut take: impl FnMut(&Candidate) -> bool,
) {
    candidates.sort_by_key(|candidate| candidate.cost);
    let conflicts = candidates.iter().filter(|candidate| candidate.is_conflict);
    if conflicts.filter(|next| take(next)).take(TRUSTED * quota.plain).count() > 0 {
        // The search must leave this assignment, so terms for it would be wasted.
        let closed = candidates.iter().filter(|next| next.is_closed && !next.is_conflict && !next.is_split);
        return closed.filter(|next| take(next)).take(TRUSTED * quota.plain).for_each(drop);
    }
    take_by_rank(candidates, quota, &mut take);
    leading_splits(candidates, instantiated)
        .into_iter()
        .filter(|next| take(next))
        .take(quota.splits)
        .for_each(drop);
}

fn take_by_rank(candidates: &[Candidate], quota: Quota, take: &mut impl FnMut(&Candidate) -> bool) {
    let (mut room, mut splits) = (TRUSTED * quota.plain, quota.splits);
    let (mut best, mut has_instance, mut counts) = (None, FxHashSet::default(), FxHashMap::default());
    for (rank, candidate) in ranked(candidates) {
        let is_given = candidate.choice == Choice::Given;
        let share = if is_given { 1 } else { TRUSTED };
        let is_near = is_given || best.is_none_or(|best: u32| rank <= best.saturating_add(WINDOW));
        let has_room = is_near && room >= share && (splits > 0 || !candidate.is_split);
        // No axiom starves, and nor does any product of the input.
        let count = counts.entry((candidate.quantifier, candidate.anchor)).or_insert(0);
        let is_owed = (candidate.choice <= Choice::First
            && !candidate.is_remote
            && !has_instance.contains(&candidate.outermost))
            || (candidate.is_split && candidate.is_direct && candidate.generation == 1 && *count < TRUSTED);
        if (has_room || is_owed) && take(candidate) {
            best.get_or_insert(rank);
            *count += 1;
            room = room.saturating_sub(share);
            splits = splits.saturating_sub(usize::from(candidate.is_split));
            has_instance.insert(candidate.outermost);
        }
    }
}

/// Each doubling of a trigger's candidates costs the later ones a generation, so a busy one crowds out no other.
fn ranked(candidates: &[Candidate]) -> Vec<(u32, &Candidate)> {
    let (mut counts, mut ranked) = (FxHashMap::default(), vec![]);
    for candidate in candidates {
        let count = counts.entry((candidate.outermost, candidate.trigger)).or_insert(0u32);
        *count += 1;
        ranked.push((candidate.cost.saturating_add(count.ilog2()), candidate));
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked
}

/// The best match of each product that has no instance yet, youngest first. A chain of these takes one product
/// apart, where going by cost would try every way to do so.
fn leading_splits<'a>(candidates: &'a [Candidate], instantiated: &Instantiated) -> Vec<&'a Candidate> {
    let mut seen = FxHashSet::default();
    let mut is_first = |key| !instantiated.contains(&key) && seen.insert(key);
    let splits = candidates.iter().filter(|next| next.is_split && next.is_direct);
    let mut leading: Vec<_> = splits.filter(|next| is_first((next.quantifier, next.anchor))).collect();
    leading.sort_by_key(|candidate| std::cmp::Reverse(candidate.generation));
    leading
}
