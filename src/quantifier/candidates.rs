//! Weighs the matches of a round, and puts them in the order in which to instantiate them.

use rustc_hash::FxHashSet;

use super::axiom::{Axiom, Head};
use super::matching::Match;
use super::universe::{Recipe, Universe, Value, Values};
use crate::closure::Node;
use crate::term::Terms;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub axiom: usize,
    pub bindings: Values,
    /// The term that the trigger's first part was matched with.
    pub source: Option<Node>,
    /// The length of the chain of instances behind the match, this one included.
    pub depth: u32,
    /// Whether the trigger is the axiom's first choice.
    pub is_direct: bool,
    pub is_conflict: bool,
    /// Grows with the terms that the instance would add.
    pub cost: u32,
}

impl Candidate {
    /// Only finitely many instances have any one tier, so that going by tiers is fair.
    pub fn tier(&self) -> u32 {
        self.depth + self.cost
    }
}

#[derive(Default)]
pub struct Candidates {
    pub all: Vec<Candidate>,
    seen: FxHashSet<(usize, Values)>,
    values: Vec<Value>,
}

impl Candidates {
    /// Keeps a match, unless its instance is true already.
    pub fn weigh(
        &mut self,
        terms: &Terms,
        universe: &mut Universe,
        axiom: &Axiom,
        found: &Match,
        mut candidate: Candidate,
    ) {
        if !self.seen.insert((candidate.axiom, candidate.bindings.clone())) {
            return;
        }
        self.values.clear();
        for (id, shape) in axiom.shapes[..=axiom.body.index()].iter().enumerate() {
            let parts: Values = shape.parts.iter().map(|part| self.values[part.index()]).collect();
            let value = match (&shape.head, found.matched.iter().find(|(matched, _)| matched.index() == id)) {
                (&Head::Variable(variable), _) => found.bindings[variable],
                (_, Some(&(_, value))) => value,
                _ => universe.evaluate(terms, shape, &parts),
            };
            let is_variable =
                |place: &usize| matches!(axiom.shape(shape.parts[*place]).head, Head::Variable(_));
            let bound = (0..parts.len()).filter(is_variable).map(|place| parts[place]);
            candidate.cost += match shape.head {
                // A part of a product becomes no term, but the unit there rarely says anything new.
                Head::Product(symbol, _) => {
                    let unit = universe.products[universe.place_of(symbol)].unit;
                    novelty(universe, value) + 2 * bound.filter(|&part| Some(part) == unit).count() as u32
                }
                Head::Variable(_) | Head::Closed(_) | Head::Sum(..) => 0,
                _ => novelty(universe, value) + bound.map(|part| novelty(universe, part)).sum::<u32>(),
            };
            self.values.push(value);
        }
        let truth = self.values[axiom.body.index()];
        candidate.is_conflict = truth == Value::FALSE;
        self.all.extend((truth != Value::TRUE).then_some(candidate));
    }

    /// Of candidates in the order of tiers, the best match of each term that has no instance yet, deepest
    /// first. A chain of these takes one term apart, where going by tiers would try every way to do so.
    pub fn leading(&self, taken: &FxHashSet<(usize, Option<Node>)>) -> Vec<&Candidate> {
        let mut seen = FxHashSet::default();
        let mut is_first = |key| !taken.contains(&key) && seen.insert(key);
        let mut leading: Vec<_> =
            self.all.iter().filter(|next| next.is_direct && is_first((next.axiom, next.source))).collect();
        leading.sort_by_key(|candidate| std::cmp::Reverse(candidate.depth));
        leading
    }
}

fn novelty(universe: &Universe, value: Value) -> u32 {
    match universe.recipe(value) {
        None | Some(Recipe::Unknown) => 0,
        Some(Recipe::Product(_, factors)) => {
            factors.iter().fold(1u64, |size, &(_, count)| size.saturating_add(count)).ilog2()
        }
        Some(_) => 1,
    }
}
