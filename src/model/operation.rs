//! The operation of an associative symbol, on all values of its sort.
//!
//! A value that means no product yet becomes a new generator, and a normal form that has no value
//! yet gets a new one. Neither changes a product that was known, and both keep the laws.

use std::collections::BTreeMap;

use acx_check::format::Product;
use rustc_hash::FxHashMap;

use super::evaluate::{Evaluated, NoValue};
use super::{Semigroup, ValueId};
use crate::term::Laws;

/// How many more factors and rules a query may look at.
pub(super) struct Budget(u64);

impl Default for Budget {
    fn default() -> Self {
        Self(1 << 28)
    }
}

impl Budget {
    /// A factor that is kept costs memory too, and counts for more.
    const KEPT_FACTOR: usize = 16;

    fn spend(&mut self, amount: usize) -> Result<(), NoValue> {
        self.0 = self.0.checked_sub(amount as u64).ok_or(NoValue::TooLarge)?;
        Ok(())
    }
}

pub(super) struct Operation {
    laws: Laws,
    generators: u32,
    /// By the last generator of the left side.
    rules: FxHashMap<u32, Vec<(Product, Product)>>,
    meanings: FxHashMap<ValueId, Product>,
    values: FxHashMap<Product, ValueId>,
}

type Counts = BTreeMap<u32, u64>;

impl Operation {
    pub fn new(semigroup: &Semigroup, laws: Laws) -> Self {
        let mut rules: FxHashMap<u32, Vec<_>> = FxHashMap::default();
        for rule in &semigroup.rules {
            if let Some(&(last, _)) = rule.0.last() {
                rules.entry(last).or_default().push(rule.clone());
            }
        }
        Self {
            laws,
            generators: semigroup.weights.len() as u32,
            rules,
            meanings: semigroup.meanings.iter().cloned().collect(),
            values: semigroup.meanings.iter().map(|(value, product)| (product.clone(), *value)).collect(),
        }
    }

    /// The product of `factors`, each with its count. Only a commutative symbol has counts above 1.
    pub fn multiply(
        &mut self,
        factors: &[(ValueId, u64)],
        budget: &mut Budget,
        new_value: impl FnOnce() -> Evaluated,
    ) -> Evaluated {
        let mut product = Product::new();
        for &(factor, times) in factors {
            let meaning = self.meaning(factor);
            budget.spend(meaning.len())?;
            for &(generator, count) in meaning {
                product.push((generator, count.checked_mul(times).ok_or(NoValue::TooLarge)?));
            }
        }
        let normal = match self.laws.commutative {
            true => self.normal_bag(&product, budget)?,
            false => self.normal_word(product, budget)?,
        };
        if let Some(&value) = self.values.get(&normal) {
            return Ok(value);
        }
        budget.spend(Budget::KEPT_FACTOR * normal.len())?;
        let value = new_value()?;
        self.meanings.insert(value, normal.clone());
        self.values.insert(normal, value);
        Ok(value)
    }

    fn meaning(&mut self, value: ValueId) -> &Product {
        self.meanings.entry(value).or_insert_with(|| {
            let generator = vec![(self.generators, 1)];
            self.generators += 1;
            self.values.insert(generator.clone(), value);
            generator
        })
    }

    fn rules_ending_in(&self, generator: u32) -> &[(Product, Product)] {
        self.rules.get(&generator).map_or(&[], Vec::as_slice)
    }

    fn normal_bag(&self, product: &Product, budget: &mut Budget) -> Result<Product, NoValue> {
        let mut counts = Counts::new();
        self.add(&mut counts, product, 1)?;
        loop {
            budget.spend(counts.keys().map(|&generator| 1 + self.rules_ending_in(generator).len()).sum())?;
            let divides = |left: &Product| left.iter().all(|(at, count)| counts.get(at) >= Some(count));
            let mut rules = counts.keys().flat_map(|&generator| self.rules_ending_in(generator));
            let Some((left, right)) = rules.find(|(left, _)| divides(left)) else {
                return Ok(counts.into_iter().collect());
            };
            let times = left.iter().map(|(at, count)| counts[at] / count).min().unwrap_or(1);
            for &(generator, count) in left {
                counts.entry(generator).and_modify(|total| *total -= times * count);
            }
            counts.retain(|_, total| *total > 0);
            self.add(&mut counts, right, times)?;
        }
    }

    fn add(&self, counts: &mut Counts, product: &Product, times: u64) -> Result<(), NoValue> {
        for &(generator, count) in product {
            let total = counts.entry(generator).or_default();
            let sum = count.checked_mul(times).and_then(|more| total.checked_add(more));
            *total = if self.laws.idempotent { 1 } else { sum.ok_or(NoValue::TooLarge)? };
        }
        Ok(())
    }

    /// The letters read so far are irreducible, so a rule can only apply at their end.
    fn normal_word(&self, mut unread: Product, budget: &mut Budget) -> Result<Product, NoValue> {
        let mut normal = Product::new();
        unread.reverse();
        while let Some(letter) = unread.pop() {
            normal.push(letter);
            let rules = self.rules_ending_in(letter.0);
            budget.spend(1 + rules.len())?;
            if let Some((left, right)) = rules.iter().find(|(left, _)| normal.ends_with(left)) {
                normal.truncate(normal.len() - left.len());
                unread.extend(right.iter().rev());
            }
        }
        Ok(normal)
    }
}
