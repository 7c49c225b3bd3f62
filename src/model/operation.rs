//! The operation of an associative symbol, on all values of its sort.
//!
//! A value that means no product yet becomes a new generator, and a normal form that has no value
//! yet gets a new one. Neither changes a product that was known, and both keep the laws.

use rustc_hash::FxHashMap;

use super::{Evaluated, NoValue, Semigroup, ValueId};
use crate::deadline::Deadline;
use crate::term::gather_counts;
use crate::theory::ac::completion::{Budget, Completion, Kind, Product};

/// The most factors that one product, or all new normal forms together, may have.
const MOST_FACTORS: usize = 1 << 24;

pub(super) struct Operation {
    kind: Kind,
    /// Has the rules as equations until the first product is asked for. They need no critical pair.
    rules: Completion,
    meanings: FxHashMap<ValueId, Product>,
    values: FxHashMap<Product, ValueId>,
    kept_factors: usize,
}

impl Operation {
    pub fn new(semigroup: &Semigroup, kind: Kind) -> Self {
        let mut rules = Completion::new(kind, semigroup.weights.iter().copied());
        semigroup.rules.iter().for_each(|(left, right)| rules.add_equation(left.clone(), right.clone(), 0));
        Self {
            kind,
            rules,
            meanings: semigroup.meanings.iter().cloned().collect(),
            values: semigroup.meanings.iter().map(|(value, product)| (product.clone(), *value)).collect(),
            kept_factors: 0,
        }
    }

    /// The product of `factors`, each with its count. Only a commutative symbol has counts above 1.
    pub fn multiply(
        &mut self,
        factors: &[(ValueId, u64)],
        deadline: &Deadline,
        new_value: impl FnOnce() -> Evaluated,
    ) -> Evaluated {
        let product = self.normal_form(factors, deadline)?;
        if let Some(&value) = self.values.get(&product) {
            return Ok(value);
        }
        if self.kept_factors + product.len() > MOST_FACTORS {
            return Err(NoValue::TooLarge);
        }
        self.kept_factors += product.len();
        let value = new_value()?;
        self.meanings.insert(value, product.clone());
        self.values.insert(product, value);
        Ok(value)
    }

    /// The same, if the model lists the factors and their product.
    pub fn listed_product(&mut self, factors: &[(ValueId, u64)], deadline: &Deadline) -> Evaluated {
        if !factors.iter().all(|(factor, _)| self.meanings.contains_key(factor)) {
            return Err(NoValue::UnlistedProduct);
        }
        let product = self.normal_form(factors, deadline)?;
        self.values.get(&product).copied().ok_or(NoValue::UnlistedProduct)
    }

    fn normal_form(&mut self, factors: &[(ValueId, u64)], deadline: &Deadline) -> Result<Product, NoValue> {
        let mut product = self.concatenate(factors).ok_or(NoValue::TooLarge)?;
        // A time-out must not leave the rules half oriented for the next query.
        self.rules.orient_all(&mut Budget::unlimited(&Deadline::default()), None)?;
        deadline.check()?;
        self.rules.normalize(&mut product, &mut vec![], &mut Budget::unlimited(deadline))?;
        Ok(product)
    }

    /// The meanings of the factors as one product, unless it is too large.
    fn concatenate(&mut self, factors: &[(ValueId, u64)]) -> Option<Product> {
        let (mut product, kind) = (Product::new(), self.kind);
        for &(factor, times) in factors {
            for &(generator, count) in self.meaning(factor) {
                product.push((generator, if kind == Kind::Sets { 1 } else { count.checked_mul(times)? }));
            }
            if product.len() > MOST_FACTORS {
                return None;
            }
        }
        (kind == Kind::Words || gather_counts(&mut product)).then_some(product)
    }

    fn meaning(&mut self, value: ValueId) -> &Product {
        self.meanings.entry(value).or_insert_with(|| {
            let generator = vec![(self.rules.weights().len() as u32, 1)];
            self.rules.add_generators([1]);
            self.values.insert(generator.clone(), value);
            generator
        })
    }
}
