//! Whether renaming constants leaves the assertions as they are, up to the order and nesting of
//! conjunctions, disjunctions and equations.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::term::{Op, SortId, TermId, Terms};

/// Shared conjunctions are flattened at each use, which may take quadratic time.
const MOST_STEPS: usize = 2_000_000;

type Parts = SmallVec<[u32; 4]>;

pub struct Invariance<'a> {
    terms: &'a Terms,
    /// Each term after its parts, which are places in this list.
    pub graph: Vec<(TermId, Parts)>,
    conjuncts: Parts,
    numbers: FxHashMap<(Op, SortId, Parts), u32>,
    original: Parts,
    steps: usize,
}

impl<'a> Invariance<'a> {
    /// `None` if the assertions are too large.
    pub fn new(terms: &'a Terms, assertions: &[TermId]) -> Option<Self> {
        let mut steps = 0;
        let conjuncts = flatten(terms, Op::And, assertions, &mut steps);
        let mut parts: FxHashMap<TermId, Vec<TermId>> = FxHashMap::default();
        let mut stack = conjuncts.clone();
        while let Some(term) = stack.pop() {
            parts.entry(term).or_insert_with(|| {
                let below = flatten(terms, terms.op(term), terms.arguments(term), &mut steps);
                stack.extend(&below);
                below
            });
            if steps > MOST_STEPS {
                return None;
            }
        }
        let mut order: Vec<TermId> = parts.keys().copied().collect();
        order.sort_unstable();
        let places = |list: &[TermId]| {
            list.iter().map(|term| order.partition_point(|other| other < term) as u32).collect()
        };
        let graph = order.iter().map(|term| (*term, places(&parts[term]))).collect();
        let conjuncts = places(&conjuncts);
        let mut invariance =
            Self { terms, graph, conjuncts, numbers: FxHashMap::default(), original: Parts::new(), steps };
        invariance.original = invariance.image(&[]);
        Some(invariance)
    }

    /// Whether they stay as they are when each of these constants becomes the next, and the last the first.
    pub fn holds_under(&mut self, cycle: &[TermId]) -> bool {
        self.image(cycle) == self.original
    }

    /// The checker reads the assertions three times for each step, within its limit on expansion.
    pub fn affordable_steps(&self) -> usize {
        2 * MOST_STEPS / (self.steps + self.graph.len())
    }

    fn image(&mut self, cycle: &[TermId]) -> Parts {
        let mut images: Vec<u32> = Vec::with_capacity(self.graph.len());
        let of = |parts: &Parts, op: Op, images: &[u32]| {
            let mut parts: Parts = parts.iter().map(|&part| images[part as usize]).collect();
            if matches!(op, Op::And | Op::Or | Op::Equal | Op::Iff | Op::Distinct) {
                parts.sort_unstable();
            }
            if matches!(op, Op::And | Op::Or) {
                parts.dedup();
            }
            parts
        };
        for (term, parts) in &self.graph {
            let place =
                parts.is_empty().then(|| cycle.iter().position(|constant| constant == term)).flatten();
            let op = self.terms.op(place.map_or(*term, |place| cycle[(place + 1) % cycle.len()]));
            let next = self.numbers.len() as u32;
            images.push(
                *self.numbers.entry((op, self.terms.sort(*term), of(parts, op, &images))).or_insert(next),
            );
        }
        of(&self.conjuncts, Op::And, &images)
    }
}

fn flatten(terms: &Terms, op: Op, arguments: &[TermId], steps: &mut usize) -> Vec<TermId> {
    *steps += arguments.len();
    if !matches!(op, Op::And | Op::Or) {
        return arguments.to_vec();
    }
    let (mut flat, mut stack, mut seen) = (vec![], arguments.to_vec(), FxHashSet::default());
    while let Some(term) = stack.pop() {
        if terms.op(term) != op {
            flat.push(term);
        } else if seen.insert(term) {
            *steps += terms.arguments(term).len();
            stack.extend(terms.arguments(term));
        }
    }
    flat
}
