//! Bags: rewriting with counts, and the Gebauer-Moeller criteria.
//!
//! Why the pairs that are left out do no harm: fix a bag, and take the rules that rewrite it. By
//! induction, two of them are connected if their overlap is smaller than the bag. A new rule is
//! connected to one of the live rules before it, being disjoint from it or paired through a minimal
//! overlap, so the live rules stay connected. This needs the pairs of collapsed rules too.

mod counts;
mod dense;
mod joining;
mod sparse;

use std::cmp::Ordering;

pub use counts::{includes, mask, sort_bag};

use super::index::{CriticalPair, Rule, RuleIndex, check_rewrites, rank, weight};
use super::{Budget, Product, Rewrite, RuleId};
use crate::deadline::GaveUp;
use counts::CountedBag;
use dense::DenseIndex;
use joining::Joining;
use sparse::SparseIndex;

/// Among more rules, it pays to leave out those that commute before looking for minimal overlaps.
const MANY_NEIGHBOURS: usize = 64;

/// Whether neither rule uses up a generator that the other needs, so that they apply in either order.
fn commute(first: &Rule, second: &Rule) -> bool {
    let count = |bag: &Product, generator| {
        bag.binary_search_by_key(&generator, |factor| factor.0).map_or(0, |place| bag[place].1)
    };
    let shorter = if first.left.len() < second.left.len() { &first.left } else { &second.left };
    shorter.iter().all(|&(generator, _)| {
        let needed = [first, second].map(|rule| count(&rule.left, generator));
        needed.contains(&0)
            || [first, second]
                .map(|rule| count(&rule.right, generator))
                .iter()
                .zip(needed)
                .all(|(&left, needed)| left >= needed)
    })
}

#[derive(Clone, Debug, Default)]
pub struct Bags {
    /// The bag in hand. Empty between calls.
    counts: CountedBag,
    sparse: SparseIndex,
    /// Answers in place of the sparse index while there are many rules on few generators.
    dense: Option<DenseIndex>,
    joining: Joining,
    live_rules: usize,
}

impl Bags {
    fn rewrite_counts(
        &mut self,
        rules: &[Rule],
        rewrites: &mut Vec<Rewrite>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let earlier = rewrites.len();
        let mut cursor = 0;
        loop {
            let counts = &self.counts;
            let applies = |rule: RuleId| counts.includes(&rules[rule.index()].left);
            let found = match &self.dense {
                Some(dense) => dense.find_inside(rules, counts.all(), RuleId(0), |_| true, budget)?,
                None => self.sparse.find_inside(counts, &mut cursor, applies, budget)?,
            };
            let Some(rule) = found.map(|rule| &rules[rule.index()]) else { return Ok(()) };
            budget.spend(rule.left.len() + rule.right.len())?;
            let times = self.counts.rewrite(&rule.left, &rule.right)?;
            rewrites.push(Rewrite { rule: rule.equation, offset: 0, times });
            check_rewrites(rewrites.len() - earlier)?;
        }
    }

    /// Whether a third rule splits the overlap in hand into two smaller ones.
    fn has_chain(&self, rules: &[Rule], pair: CriticalPair, budget: &mut Budget) -> Result<bool, GaveUp> {
        let counts = &self.counts;
        let [first, second] = [pair.first, pair.second].map(|rule| &rules[rule.index()].left);
        let lacking = [first, second].map(|left| counts.lacking(left));
        // An earlier rule that did would have kept the pair from being listed.
        let later = RuleId(pair.first.0 + 1);
        let splits = |rule: RuleId| {
            let third = &rules[rule.index()].left;
            rule >= later
                && counts.includes(third)
                && !counts.is_overlap(first, lacking[0], third)
                && !counts.is_overlap(second, lacking[1], third)
        };
        let found = match &self.dense {
            Some(dense) => dense.find_inside(rules, counts.all(), later, splits, budget)?,
            None => self.sparse.find_inside(counts, &mut 0, splits, budget)?,
        };
        Ok(found.is_some())
    }
}

impl RuleIndex for Bags {
    fn duplicate(&self) -> Box<dyn RuleIndex> {
        Box::new(self.clone())
    }

    fn resize(&mut self, generators: usize) {
        self.counts.resize(generators);
        self.sparse.resize(generators);
        self.dense = None;
    }

    fn break_tie(&self, left: &Product, right: &Product) -> Ordering {
        left.iter().rev().cmp(right.iter().rev())
    }

    fn insert(&mut self, rules: &[Rule], rule: RuleId) {
        self.live_rules += 1;
        self.sparse.insert(rule, &rules[rule.index()].left);
        let generators = self.counts.generators();
        let dense = self.dense.as_mut().filter(|dense| !dense.is_wasteful(self.live_rules));
        if !dense.is_some_and(|dense| dense.insert(rule, &rules[rule.index()].left)) {
            self.dense =
                DenseIndex::suits(generators, self.live_rules).then(|| DenseIndex::new(generators, rules));
        }
    }

    fn forget(&mut self, rules: &[Rule], rule: RuleId) {
        self.sparse.occurrences.forget(rule, &rules[rule.index()].left);
        if let Some(dense) = &mut self.dense {
            dense.forget(rule, &rules[rule.index()].left);
        }
    }

    fn remove(&mut self, rules: &[Rule], rule: RuleId) {
        self.live_rules -= 1;
        self.sparse.remove(rule, &rules[rule.index()].left);
        if let Some(dense) = &mut self.dense {
            dense.remove(rule);
        }
    }

    fn definition(&self, rules: &[Rule], generator: u32) -> Option<RuleId> {
        self.sparse.filed_under(generator).find(|rule| rules[rule.index()].left == [(generator, 1)])
    }

    fn normalize(
        &mut self,
        rules: &[Rule],
        product: &mut Product,
        rewrites: &mut Vec<Rewrite>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        if !self.sparse.may_rewrite(product) {
            return budget.spend(product.len());
        }
        let earlier = rewrites.len();
        self.counts.raise_to(product);
        let result = self.rewrite_counts(rules, rewrites, budget);
        if rewrites.len() > earlier {
            self.counts.copy_to(product);
        }
        self.counts.clear();
        result
    }

    fn may_rewrite(
        &mut self,
        rules: &[Rule],
        product: &Product,
        oldest: RuleId,
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        let Some(dense) = &self.dense else { return Ok(true) };
        self.counts.raise_to(product);
        let found = dense.find_inside(rules, self.counts.all(), oldest, |_| true, budget);
        self.counts.clear();
        Ok(found?.is_some())
    }

    fn containing(
        &mut self,
        rules: &[Rule],
        part: &Product,
        budget: &mut Budget,
    ) -> Result<Vec<RuleId>, GaveUp> {
        let mut found = match &self.dense {
            Some(dense) => dense.maybe_containing(part),
            None => self.sparse.maybe_containing(rules, part),
        };
        budget.spend(found.len() + part.len())?;
        found.retain(|rule| includes(&rules[rule.index()].left, part));
        Ok(found)
    }

    fn pairs(
        &mut self,
        rules: &[Rule],
        weights: &[u32],
        rule: RuleId,
        budget: &mut Budget,
    ) -> Result<Vec<CriticalPair>, GaveUp> {
        let left = &rules[rule.index()].left;
        self.counts.raise_to(left);
        let mut others = match &self.dense {
            Some(dense) => dense.nearest_neighbours(rules, rule, &self.counts),
            None => self.sparse.occurrences.neighbours(rules, rule),
        };
        if self.dense.is_none() && others.len() > MANY_NEIGHBOURS {
            budget.spend(others.len())?;
            others.retain(|other| !commute(&rules[rule.index()], &rules[other.index()]));
        }
        // An overlap is kept as its excess: what the other left side adds to this one.
        let (mut excesses, mut overlaps) =
            (Product::with_capacity(4 * others.len()), Vec::with_capacity(others.len()));
        for other in others {
            let start = excesses.len();
            excesses.extend(self.counts.excess(&rules[other.index()].left));
            let excess = &excesses[start..];
            overlaps.push((weight(weights, excess), other, mask(excess), start..excesses.len()));
        }
        self.counts.clear();
        budget.spend(left.len() + 4 * excesses.len())?;
        overlaps.sort_unstable_by_key(|&(weight, other, ..)| (weight, other));
        let (mut minimal, mut pairs) = (Vec::<(u64, &[(u32, u64)])>::new(), vec![]);
        let own_weight = weight(weights, left);
        for (weight, second, bits, range) in overlaps {
            budget.spend(1 + minimal.len() / 4)?;
            let excess = &excesses[range];
            if !minimal.iter().any(|&(least_bits, least)| least_bits & !bits == 0 && includes(excess, least))
            {
                minimal.push((bits, excess));
                pairs.push(CriticalPair { rank: rank(own_weight + weight), first: rule, second, offset: 0 });
            }
        }
        Ok(pairs)
    }

    fn reducts(
        &mut self,
        rules: &[Rule],
        weights: &[u32],
        pair: CriticalPair,
        budget: &mut Budget,
    ) -> Result<Option<(Product, Product)>, GaveUp> {
        let (first, second) = (&rules[pair.first.index()], &rules[pair.second.index()]);
        self.counts.raise_to(&first.left);
        self.counts.raise_to(&second.left);
        let is_needless = self.has_chain(rules, pair, budget).and_then(|has_chain| match &self.dense {
            Some(dense) if !has_chain => {
                self.joining.joins((dense, rules, weights), self.counts.all(), [first, second], budget)
            }
            _ => Ok(has_chain),
        });
        self.counts.clear();
        if is_needless? {
            return Ok(None);
        }
        let mut reduct = |rule: &Rule, other: &Rule| {
            self.counts.raise_to(&rule.left);
            let mut reduct = Product::with_capacity(rule.right.len() + other.left.len());
            reduct.extend(self.counts.excess(&other.left));
            self.counts.clear();
            reduct.extend(&rule.right);
            sort_bag(&mut reduct).map(|()| reduct)
        };
        Ok(Some((reduct(first, second)?, reduct(second, first)?)))
    }
}
