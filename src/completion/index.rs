//! What completion needs to know about bags or words.

use std::cmp::Ordering;

use super::{Budget, EquationId, Product, Rewrite, RuleId};
use crate::deadline::GaveUp;

/// The most rewrites on the way to one normal form. Each is kept for the certificate.
const MOST_REWRITES: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct Rule {
    pub left: Product,
    pub right: Product,
    /// The derivation of the rule as it now stands.
    pub equation: EquationId,
    pub is_live: bool,
    /// Whether its right side was left as it was, being long once it is normal.
    pub is_postponed: bool,
}

/// Two rules whose left sides overlap. The order of fields is the order of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CriticalPair {
    /// The [`rank`] of the overlap's weight.
    pub rank: u64,
    pub first: RuleId,
    pub second: RuleId,
    /// Where the second left side begins in the first, if they are words.
    pub offset: u32,
}

/// The operations on products, with an index of the live rules. No live left side contains another.
pub trait RuleIndex: std::fmt::Debug + Send + Sync {
    fn duplicate(&self) -> Box<dyn RuleIndex>;

    /// Makes room for this many generators in all.
    fn resize(&mut self, generators: usize);

    /// Compares two products of one weight.
    fn break_tie(&self, left: &Product, right: &Product) -> Ordering;

    /// Takes the newest rule, or an older one that is live again.
    fn insert(&mut self, rules: &[Rule], rule: RuleId);

    fn remove(&mut self, rules: &[Rule], rule: RuleId);

    /// Frees the number of the newest rule, which has been removed.
    fn forget(&mut self, rules: &[Rule], rule: RuleId);

    /// The rule whose left side is this generator alone.
    fn definition(&self, rules: &[Rule], generator: u32) -> Option<RuleId>;

    fn normalize(
        &mut self,
        rules: &[Rule],
        product: &mut Product,
        rewrites: &mut Vec<Rewrite>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp>;

    /// Whether some rule from `oldest` on rewrites `product`, or it would cost as much to find out as to normalize.
    fn may_rewrite(
        &mut self,
        _: &[Rule],
        _product: &Product,
        _oldest: RuleId,
        _: &mut Budget,
    ) -> Result<bool, GaveUp> {
        Ok(true)
    }

    /// The indexed rules whose left sides contain `part`, which is not empty.
    fn containing(
        &mut self,
        rules: &[Rule],
        part: &Product,
        budget: &mut Budget,
    ) -> Result<Vec<RuleId>, GaveUp>;

    /// The pairs of `rule` with itself and with earlier live rules that convergence depends on.
    fn pairs(
        &mut self,
        rules: &[Rule],
        weights: &[u32],
        rule: RuleId,
        budget: &mut Budget,
    ) -> Result<Vec<CriticalPair>, GaveUp>;

    /// The overlap rewritten by either rule, unless the pair is seen to be needless.
    fn reducts(
        &mut self,
        rules: &[Rule],
        weights: &[u32],
        pair: CriticalPair,
        budget: &mut Budget,
    ) -> Result<Option<(Product, Product)>, GaveUp>;
}

impl Clone for Box<dyn RuleIndex> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// Cannot overflow: there are fewer than 2^32 factors, each below 2^96.
pub fn weight(weights: &[u32], product: &[(u32, u64)]) -> u128 {
    let of = |&(generator, count): &(u32, u64)| u128::from(weights[generator as usize]) * u128::from(count);
    product.iter().map(of).sum()
}

/// A weight as a key in a queue, where the very large need not be told apart.
pub fn rank(weight: u128) -> u64 {
    u64::try_from(weight).unwrap_or(u64::MAX)
}

pub fn check_rewrites(count: usize) -> Result<(), GaveUp> {
    if count > MOST_REWRITES {
        return Err(GaveUp::Incomplete(format!("a normal form takes more than {MOST_REWRITES} rewrites")));
    }
    Ok(())
}

/// For each generator, the rules that have it on their left side, oldest first.
#[derive(Clone, Debug, Default)]
pub struct Occurrences {
    /// Collapsed rules are weeded out when a list is read.
    lists: Vec<Vec<RuleId>>,
}

impl Occurrences {
    pub fn resize(&mut self, generators: usize) {
        self.lists.resize_with(generators, Vec::new);
    }

    pub fn insert(&mut self, rule: RuleId, left: &Product) {
        for &(generator, _) in left {
            let list = &mut self.lists[generator as usize];
            if list.last() < Some(&rule) {
                list.push(rule);
            } else if let Err(place) = list.binary_search(&rule) {
                list.insert(place, rule);
            }
        }
    }

    pub fn forget(&mut self, newest: RuleId, left: &Product) {
        for &(generator, _) in left {
            self.lists[generator as usize].pop_if(|last| *last == newest);
        }
    }

    /// The generator of `product` that the fewest rules have.
    pub fn rarest(&self, product: &Product) -> Option<u32> {
        let generators = product.iter().rev().map(|&(generator, _)| generator);
        generators.min_by_key(|&generator| self.lists[generator as usize].len())
    }

    pub fn of(&mut self, rules: &[Rule], generator: u32) -> &[RuleId] {
        let list = &mut self.lists[generator as usize];
        list.retain(|rule| rules[rule.index()].is_live);
        list
    }

    /// The live rules before `rule` that share a generator with its left side, oldest first.
    pub fn neighbours(&mut self, rules: &[Rule], rule: RuleId) -> Vec<RuleId> {
        let mut generators: Vec<u32> = rules[rule.index()].left.iter().map(|factor| factor.0).collect();
        generators.sort_unstable();
        generators.dedup();
        let mut found = vec![];
        for generator in generators {
            found.extend(self.of(rules, generator).iter().take_while(|&&other| other < rule));
        }
        found.sort();
        found.dedup();
        found
    }
}
