//! Ground completion of the products of one associative symbol, over numbered generators.
//!
//! On bags this is Buchberger's algorithm for binomials, and always stops. On words it is
//! Knuth-Bendix for strings, and may not, so it is fair: the lightest critical pair goes first.
//! The orders are those of docs/sat-and-convergent.md, "Convergence of products". A unit needs no support
//! here, being the empty product.

mod bags;
mod budget;
mod derivation;
mod index;
mod inference;
mod suffixes;
#[cfg(test)]
mod tests;
mod trace;
mod undo;
mod words;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use acx_check::format::Product;
pub use bags::{includes, mask, sort_bag};
pub use budget::Budget;
pub use derivation::{EquationId, Proofs, Rewrite, Steps};
pub use trace::{Event, Inference};

use crate::deadline::GaveUp;
use crate::id::id;
use crate::term::Laws;
use derivation::{Derivations, Origin};
use index::{CriticalPair, Rule, RuleIndex};
use trace::Observer;
use undo::{Change, History};

/// A definition with more factors is unfolded only where that is needed.
pub const LONG_DEFINITION: u32 = 64;

id!(
    /// Rules are numbered as they are oriented, and keep their number under Compose.
    RuleId
);

/// What a [`Product`] is. A bag or set lists its generators in increasing order, with positive
/// counts. In a word every count is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProductKind {
    Bags,
    /// Bags with the rule `g g -> g` for each generator.
    Sets,
    Words,
}

impl ProductKind {
    /// The kind of the products of an associative symbol.
    pub fn of(laws: Laws) -> Self {
        match (laws.commutative, laws.idempotent) {
            (true, true) => Self::Sets,
            (true, false) => Self::Bags,
            (false, _) => Self::Words,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Equation {
    left: Product,
    right: Product,
    origin: Origin,
}

#[derive(Clone, Debug)]
pub struct GroundCompletion {
    kind: ProductKind,
    index: Box<dyn RuleIndex>,
    weights: Vec<u32>,
    /// Collapsed rules stay, as pairs that are waiting may name them.
    rules: Vec<Rule>,
    /// The equations that wait to be oriented, by weight and then by arrival.
    equations: BinaryHeap<Reverse<(u64, usize, Equation)>>,
    arrivals: usize,
    pairs: BinaryHeap<Reverse<CriticalPair>>,
    /// The rules before this one have had their critical pairs listed.
    paired: usize,
    /// The rules before this one have been applied to every right side.
    composed: usize,
    derivations: Derivations,
    history: History,
    /// An error loses the equation in hand, so no later run may claim convergence.
    failure: Option<GaveUp>,
}

impl GroundCompletion {
    /// Generator `g` has the weight `weights[g]`, at least 1. Later generators are larger.
    pub fn new(kind: ProductKind, weights: impl IntoIterator<Item = u32>) -> Self {
        let mut completion = Self {
            kind,
            index: match kind {
                ProductKind::Words => Box::new(words::Words::default()),
                ProductKind::Bags | ProductKind::Sets => Box::new(bags::Bags::default()),
            },
            weights: vec![],
            rules: vec![],
            equations: BinaryHeap::new(),
            arrivals: 0,
            pairs: BinaryHeap::new(),
            paired: 0,
            composed: 0,
            derivations: Derivations::default(),
            history: History::default(),
            failure: None,
        };
        completion.add_generators(weights);
        completion
    }

    /// Adds generators that are larger than all before them.
    pub fn add_generators(&mut self, weights: impl IntoIterator<Item = u32>) {
        let first = self.weights.len() as u32;
        self.weights.extend(weights);
        self.index.resize(self.weights.len());
        if self.kind == ProductKind::Sets {
            for generator in first..self.weights.len() as u32 {
                self.enqueue(vec![(generator, 2)], vec![(generator, 1)], Origin::Idempotence(generator));
            }
        }
    }

    pub fn weights(&self) -> &[u32] {
        &self.weights
    }

    /// `tag` names the equation to [`Steps::input`].
    pub fn add_equation(&mut self, left: Product, right: Product, tag: u32) {
        self.enqueue(left, right, Origin::Input(tag));
    }

    /// Works until the system is convergent and reduced, or the budget is spent, and tells which.
    pub fn run(&mut self, budget: &mut Budget) -> Result<bool, GaveUp> {
        self.guarded(|this| this.complete(budget, &mut None))
    }

    /// [`Self::run`], showing each inference to `observer`.
    pub fn run_observed(
        &mut self,
        budget: &mut Budget,
        observer: &mut dyn FnMut(Event),
    ) -> Result<bool, GaveUp> {
        self.guarded(|this| this.complete(budget, &mut Some(observer)))
    }

    /// [`Self::run`] without the last Compose, which normal forms do not depend on.
    pub fn converge(&mut self, budget: &mut Budget) -> Result<bool, GaveUp> {
        self.guarded(|this| this.saturate(budget, &mut None))
    }

    /// Turns the waiting equations into rules, whatever that costs, but deduces no new one.
    pub fn orient_all(
        &mut self,
        budget: &mut Budget,
        observer: Option<&mut dyn FnMut(Event)>,
    ) -> Result<(), GaveUp> {
        self.orient_until(u64::MAX, budget, observer)
    }

    /// The same, until `budget` has spent this much in all.
    pub fn orient_until(
        &mut self,
        spent: u64,
        budget: &mut Budget,
        mut observer: Option<&mut dyn FnMut(Event)>,
    ) -> Result<(), GaveUp> {
        self.guarded(|this| {
            while budget.spent() < spent
                && let Some(Reverse((_, _, equation))) = this.equations.pop()
            {
                this.process(equation, budget, &mut observer)?;
            }
            Ok(())
        })
    }

    /// Normalizes every right side.
    pub fn reduce(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        self.guarded(|this| this.compose(true, budget, &mut None))
    }

    fn complete(&mut self, budget: &mut Budget, observer: &mut Observer) -> Result<bool, GaveUp> {
        let is_convergent = self.saturate(budget, observer)?;
        if is_convergent {
            self.compose(true, budget, observer)?;
        }
        Ok(is_convergent)
    }

    /// The strategy: waiting equations first, then the lightest critical pair.
    fn saturate(&mut self, budget: &mut Budget, observer: &mut Observer) -> Result<bool, GaveUp> {
        while !budget.is_spent() {
            if let Some(Reverse((_, _, equation))) = self.equations.pop() {
                self.process(equation, budget, observer)?;
            } else if self.paired < self.rules.len() {
                self.list_pairs(budget)?;
            } else if let Some(Reverse(pair)) = self.pairs.pop() {
                self.history.record(Change::Taken(pair));
                if let Some(equation) = self.deduce(pair, budget, observer)? {
                    self.process(equation, budget, observer)?;
                }
            } else {
                break;
            }
        }
        Ok(self.is_convergent())
    }

    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, GaveUp>) -> Result<T, GaveUp> {
        if let Some(failure) = &self.failure {
            return Err(failure.clone());
        }
        work(self).inspect_err(|failure| self.failure = Some(failure.clone()))
    }

    /// Whether the rules are a convergent system for all the equations added.
    pub fn is_convergent(&self) -> bool {
        let is_idle = self.equations.is_empty() && self.pairs.is_empty();
        is_idle && self.paired == self.rules.len() && self.failure.is_none()
    }

    /// Rewrites `product` until no rule applies, and appends the rewrites that it took.
    pub fn normalize(
        &mut self,
        product: &mut Product,
        rewrites: &mut Vec<Rewrite>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        self.index.normalize(&self.rules, product, rewrites, budget)
    }

    /// How many rules were ever oriented. An irreducible product stays so until this grows.
    pub fn age(&self) -> usize {
        self.rules.len()
    }

    /// The left sides of the live rules that are younger than `age`.
    pub fn left_sides_since(&self, age: usize) -> impl Iterator<Item = &Product> {
        self.rules[age..].iter().filter(|rule| rule.is_live).map(|rule| &rule.left)
    }

    /// The rules, oldest first, without the `g g -> g` of sets.
    pub fn rules(&self) -> impl Iterator<Item = (EquationId, &Product, &Product)> {
        let is_idempotence = |rule: &Rule| {
            self.kind == ProductKind::Sets
                && matches!(rule.left[..], [(generator, 2)] if rule.right == [(generator, 1)])
        };
        let listed = self.rules.iter().filter(move |rule| rule.is_live && !is_idempotence(rule));
        listed.map(|rule| (rule.equation, &rule.left, &rule.right))
    }

    fn enqueue(&mut self, left: Product, right: Product, origin: Origin) {
        let weight = index::weight(&self.weights, &left).max(index::weight(&self.weights, &right));
        self.arrivals += 1;
        self.equations.push(Reverse((index::rank(weight), self.arrivals, Equation { left, right, origin })));
    }
}
