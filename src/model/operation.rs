//! The operation of an associative symbol, on all values of its sort.
//!
//! A value that means no product yet becomes a new generator, and a normal form that has no value
//! yet gets a new one. Neither changes a product that was known, and both keep the laws.
//!
//! `get-model` asks for every inner product of a long one. So a long product to which no rule applies is
//! kept as the values that it was made from, and is spelt out only when its hash meets another's.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Evaluated, NoValue, Semigroup, ValueId};
use crate::completion::{Budget, GroundCompletion, Product, ProductKind};
use crate::deadline::Deadline;
use crate::term::gather_counts;

/// The most factors that one product, or all new normal forms together, may have.
const MOST_FACTORS: usize = 1 << 24;

/// A product with fewer factors is always spelt out.
const LONG: u64 = 32;

/// Values with their counts. Only a commutative symbol has counts above 1.
type Factors = [(ValueId, u64)];

enum Meaning {
    Spelt(Product),
    /// Their meanings together are a normal form.
    Joined(Box<Factors>),
}

/// What is known of a product without its generators. That of two joined follows from theirs.
#[derive(Clone, Copy)]
struct Summary {
    hash: u64,
    /// What the hash of a word before this one is multiplied by.
    shift: u64,
    length: u64,
    /// The length of the shortest left side of a rule that has one of its generators.
    shortest_rule: u64,
}

impl Summary {
    const EMPTY: Self = Self { hash: 0, shift: 1, length: 0, shortest_rule: u64::MAX };

    fn followed_by(self, next: Self, times: u64) -> Self {
        Self {
            hash: self.hash.wrapping_mul(next.shift).wrapping_add(next.hash.wrapping_mul(times)),
            shift: self.shift.wrapping_mul(next.shift),
            length: self.length.saturating_add(next.length.saturating_mul(times)),
            shortest_rule: self.shortest_rule.min(next.shortest_rule),
        }
    }
}

pub(super) struct Operation {
    kind: ProductKind,
    /// Has the rules as equations until the first product is asked for. They need no critical pair.
    rules: GroundCompletion,
    /// By generator.
    shortest_rules: FxHashMap<u32, u64>,
    meanings: FxHashMap<ValueId, (Meaning, Summary)>,
    by_hash: FxHashMap<u64, SmallVec<[ValueId; 1]>>,
    kept_factors: usize,
    /// The latest long set with its generators. The next product is likely to add just a few to it.
    latest_set: (Option<ValueId>, FxHashSet<u32>),
}

impl Operation {
    pub fn new(semigroup: &Semigroup, kind: ProductKind) -> Self {
        let mut rules = GroundCompletion::new(kind, semigroup.weights.iter().copied());
        let mut shortest_rules = FxHashMap::<u32, u64>::default();
        for (left, right) in &semigroup.rules {
            rules.add_equation(left.clone(), right.clone(), 0);
            let length = left.iter().fold(0u64, |length, factor| length.saturating_add(factor.1));
            for &(generator, _) in left {
                shortest_rules
                    .entry(generator)
                    .and_modify(|known| *known = length.min(*known))
                    .or_insert(length);
            }
        }
        let (meanings, by_hash, latest_set) = Default::default();
        let mut operation =
            Self { kind, rules, shortest_rules, meanings, by_hash, kept_factors: 0, latest_set };
        for (value, product) in &semigroup.meanings {
            operation.define(*value, Meaning::Spelt(product.clone()), operation.summary(product));
        }
        operation
    }

    pub fn multiply(
        &mut self,
        factors: &Factors,
        deadline: &Deadline,
        new_value: impl FnOnce() -> Evaluated,
    ) -> Evaluated {
        factors.iter().for_each(|&(factor, _)| self.make_generator(factor));
        let join = |joined: Summary, (factor, times): &(ValueId, u64)| {
            joined.followed_by(self.meanings[factor].1, *times)
        };
        let mut summary = factors.iter().fold(Summary::EMPTY, join);
        let is_long_set = self.kind == ProductKind::Sets && summary.length >= LONG;
        if is_long_set {
            let longest =
                factors.iter().map(|&(factor, _)| factor).max_by_key(|it| self.meanings[it].1.length);
            let longest = longest.expect("a long product has a factor");
            summary = self.unite(longest, factors).ok_or(NoValue::TooLarge)?;
            if summary.length == self.meanings[&longest].1.length {
                self.latest_set.0 = Some(longest);
                return Ok(longest);
            }
        }
        let is_long = (LONG..MOST_FACTORS as u64).contains(&summary.length);
        let is_irreducible = summary.length < summary.shortest_rule;
        let mut meaning = Meaning::Joined(factors.into());
        if !is_long || !is_irreducible || self.by_hash.contains_key(&summary.hash) {
            let joined = self.spell(factors).ok_or(NoValue::TooLarge)?;
            let product = self.normal_form(joined.clone(), deadline)?;
            if let Some(value) = self.value_of(&product) {
                return Ok(value);
            }
            summary = self.summary(&product);
            if !is_long || product != joined {
                self.kept_factors += product.len();
                meaning = Meaning::Spelt(product);
            }
        }
        if self.kept_factors > MOST_FACTORS {
            return Err(NoValue::TooLarge);
        }
        let value = new_value()?;
        if is_long_set && matches!(meaning, Meaning::Joined(_)) {
            self.latest_set.0 = Some(value);
        }
        self.define(value, meaning, summary);
        Ok(value)
    }

    /// The same, if the model lists the factors and their product.
    pub fn listed_product(&mut self, factors: &Factors, deadline: &Deadline) -> Evaluated {
        if !factors.iter().all(|(factor, _)| self.meanings.contains_key(factor)) {
            return Err(NoValue::UnlistedProduct);
        }
        let product = self.normal_form(self.spell(factors).ok_or(NoValue::TooLarge)?, deadline)?;
        self.value_of(&product).ok_or(NoValue::UnlistedProduct)
    }

    /// The summary of a union, whose generators it leaves in `latest_set`.
    fn unite(&mut self, longest: ValueId, factors: &Factors) -> Option<Summary> {
        if self.latest_set.0.take() != Some(longest) {
            self.latest_set.1 =
                self.spell(&[(longest, 1)])?.iter().map(|&(generator, _)| generator).collect();
        }
        let others: Vec<_> = factors.iter().copied().filter(|&(factor, _)| factor != longest).collect();
        let mut added = self.spell(&others)?;
        added.retain(|&(generator, _)| self.latest_set.1.insert(generator));
        Some(self.meanings[&longest].1.followed_by(self.summary(&added), 1))
    }

    fn normal_form(&mut self, mut product: Product, deadline: &Deadline) -> Result<Product, NoValue> {
        // A time-out must not leave the rules half oriented for the next query.
        self.rules.orient_all(&mut Budget::unlimited(&Deadline::default()), None)?;
        deadline.check()?;
        self.rules.normalize(&mut product, &mut vec![], &mut Budget::unlimited(deadline))?;
        Ok(product)
    }

    fn value_of(&self, product: &Product) -> Option<ValueId> {
        let mut candidates = self.by_hash.get(&self.summary(product).hash)?.iter().copied();
        candidates.find(|&value| self.spell(&[(value, 1)]).as_ref() == Some(product))
    }

    /// The meanings of the factors as one product, unless it is too large.
    fn spell(&self, factors: &Factors) -> Option<Product> {
        let (mut product, mut open) = (Product::new(), Vec::from_iter(factors.iter().rev().copied()));
        let mut opened = FxHashSet::default();
        while let Some((factor, times)) = open.pop() {
            let scaled =
                |count: u64| if self.kind == ProductKind::Sets { Some(1) } else { count.checked_mul(times) };
            match &self.meanings[&factor].0 {
                // Sets may share their parts, in exponentially many ways.
                _ if self.kind == ProductKind::Sets && !opened.insert(factor) => {}
                Meaning::Spelt(parts) => {
                    for &(generator, count) in parts {
                        product.push((generator, scaled(count)?));
                    }
                }
                Meaning::Joined(parts) => {
                    for &(part, count) in parts.iter().rev() {
                        open.push((part, scaled(count)?));
                    }
                }
            }
            if product.len() > MOST_FACTORS {
                return None;
            }
        }
        if self.kind != ProductKind::Words && !gather_counts(&mut product) {
            return None;
        }
        product.iter_mut().filter(|_| self.kind == ProductKind::Sets).for_each(|factor| factor.1 = 1);
        Some(product)
    }

    fn summary(&self, product: &Product) -> Summary {
        const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
        product.iter().fold(Summary::EMPTY, |summary, &(generator, count)| {
            let spread = (u64::from(generator) + 1).wrapping_mul(MIX);
            let single = Summary {
                hash: (spread ^ spread >> 29).wrapping_mul(MIX).rotate_left(32),
                shift: if self.kind == ProductKind::Words { MIX } else { 1 },
                length: 1,
                shortest_rule: self.shortest_rules.get(&generator).copied().unwrap_or(u64::MAX),
            };
            summary.followed_by(single, count)
        })
    }

    fn define(&mut self, value: ValueId, meaning: Meaning, summary: Summary) {
        self.by_hash.entry(summary.hash).or_default().push(value);
        self.meanings.insert(value, (meaning, summary));
    }

    fn make_generator(&mut self, value: ValueId) {
        if !self.meanings.contains_key(&value) {
            let generator = vec![(self.rules.weights().len() as u32, 1)];
            self.rules.add_generators([1]);
            let summary = self.summary(&generator);
            self.define(value, Meaning::Spelt(generator), summary);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::SymbolId;

    /// Multiplies the values below 100, which are generators, from the left or from the right.
    fn products(kind: ProductKind, rules: Vec<(Product, Product)>, orders: [Vec<u32>; 2]) -> [ValueId; 2] {
        let meanings = (0..100).map(|number| (ValueId(number), vec![(number, 1)])).collect();
        let semigroup = Semigroup { symbol: SymbolId(0), weights: vec![1; 100], rules, meanings };
        let (mut operation, mut unused) = (Operation::new(&semigroup, kind), (100..).map(ValueId));
        let mut multiply = |left, right| {
            let new_value = || unused.next().ok_or(NoValue::TooLarge);
            operation.multiply(&[(left, 1), (right, 1)], &Deadline::default(), new_value).unwrap()
        };
        let [first, second] = orders.map(|order| order.into_iter().map(ValueId));
        let from_the_left = first.reduce(&mut multiply).unwrap();
        [from_the_left, second.rev().reduce(|right, left| multiply(left, right)).unwrap()]
    }

    #[test]
    fn a_long_set_grows_without_being_spelt_out() {
        let meanings = (0..100).map(|number| (ValueId(number), vec![(number, 1)])).collect();
        let semigroup = Semigroup { symbol: SymbolId(0), weights: vec![1; 100], rules: vec![], meanings };
        let (mut operation, mut set) = (Operation::new(&semigroup, ProductKind::Sets), ValueId(0));
        for step in 1..300 {
            let factors = [(ValueId(step * 37 % 100), 1), (set, 1)];
            set = operation.multiply(&factors, &Deadline::default(), || Ok(ValueId(100 + step))).unwrap();
            assert_eq!(set, ValueId(100 + step.min(99)));
            assert!(step < LONG as u32 || operation.latest_set.0 == Some(set));
        }
    }

    #[test]
    fn long_products_have_one_value_exactly_if_the_laws_and_rules_say_so() {
        let (up, down): (Vec<_>, Vec<_>) = ((0..90).collect(), (0..90).rev().collect());
        let are_equal = |kind, rules, other: Vec<u32>| {
            let [left, right] = products(kind, rules, [up.clone(), other]);
            left == right
        };
        assert!(are_equal(ProductKind::Words, vec![], up.clone()));
        assert!(!are_equal(ProductKind::Words, vec![], down.clone()));
        assert!(are_equal(ProductKind::Bags, vec![], down.clone()));
        assert!(!are_equal(ProductKind::Bags, vec![], [&down[..], &[5]].concat()));
        assert!(are_equal(ProductKind::Sets, vec![], [&down[..], &up[..]].concat()));
        let rule = (vec![(70, 1), (80, 1)], vec![(95, 1)]);
        let rewritten = (0..90).filter(|number| ![70, 80].contains(number)).chain([95]);
        assert!(are_equal(ProductKind::Bags, vec![rule], rewritten.collect()));
    }
}
