//! A convergent system for a model, where that of the equations alone is huge or infinite.
//!
//! Call a product *null* if it is part of no product that equals a member. The null products are closed
//! under the equations and under multiplication, so making them all equal to a new zero (the Rees
//! quotient) merges no members. An exploration tells what is null, and leaves finitely many products that are
//! not, so completion stops. If the exploration was cut short it is a guess, and wrong if two members meet.
//!
//! The equations with the zero do not follow from the problem, so they serve no proof.

use super::exploration::Exploration;
use super::replacements::Factors;
use crate::completion::{Budget, GroundCompletion, Product, ProductKind, includes, mask};
use crate::deadline::{Deadline, GaveUp};

/// The tag of the equations that have no proof.
const UNPROVED: u32 = u32::MAX;
/// The work of completion between two looks at its new rules.
const STRIDE: u64 = 500;

#[derive(Clone, Debug)]
pub struct Quotient {
    kind: ProductKind,
    zero: u32,
    listed: Vec<Product>,
    /// For each generator, the listed products that have it, with their masks.
    having: Vec<Vec<(u64, usize)>>,
    /// The rules before this one have been looked at.
    age: usize,
}

impl Quotient {
    /// Adds the zero to `completion`.
    pub fn new(kind: ProductKind, exploration: &Exploration, completion: &mut GroundCompletion) -> Self {
        let zero = completion.weights().len() as u32;
        completion.add_generators([1]);
        for generator in 0..zero {
            completion.add_equation(vec![(generator, 1), (zero, 1)], vec![(zero, 1)], UNPROVED);
            if kind == ProductKind::Words {
                completion.add_equation(vec![(zero, 1), (generator, 1)], vec![(zero, 1)], UNPROVED);
            }
        }
        let square = if kind == ProductKind::Words { vec![(zero, 1); 2] } else { vec![(zero, 2)] };
        completion.add_equation(square, vec![(zero, 1)], UNPROVED);
        let listed: Vec<Product> = exploration.products().map(Vec::from).collect();
        let mut having = vec![vec![]; zero as usize];
        for (place, product) in listed.iter().enumerate() {
            let entry = (mask(product), place);
            for &(generator, _) in product {
                let list = &mut having[generator as usize];
                if list.last() != Some(&entry) {
                    list.push(entry);
                }
            }
        }
        Self { kind, zero, listed, having, age: completion.age() }
    }

    /// Completes for as long as `budget` lasts. A null left side is cut down and made zero.
    pub fn converge(
        &mut self,
        completion: &mut GroundCompletion,
        deadline: &Deadline,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        while !budget.is_spent() && !completion.is_convergent() {
            let mut stride = Budget::new(STRIDE, deadline);
            completion.converge(&mut stride)?;
            budget.spend(stride.spent() as usize)?;
            let age = std::mem::replace(&mut self.age, completion.age());
            for left in completion.left_sides_since(age).cloned().collect::<Vec<_>>() {
                if self.is_null(&left, budget)? {
                    completion.add_equation(self.least_null(left, budget)?, vec![(self.zero, 1)], UNPROVED);
                }
            }
        }
        Ok(())
    }

    /// False for what has the zero already, and for a power of one generator that is that generator.
    fn is_null(&self, product: &Factors, budget: &mut Budget) -> Result<bool, GaveUp> {
        let is_generator = matches!(product, [(_, count)] if *count == 1 || self.kind == ProductKind::Sets);
        if is_generator || product.iter().any(|&(generator, _)| generator == self.zero) {
            return Ok(false);
        }
        let lists = product.iter().map(|&(generator, _)| &self.having[generator as usize]);
        let Some(candidates) = lists.min_by_key(|list| list.len()) else { return Ok(false) };
        let (bits, mut work) = (mask(product), candidates.len() / 8);
        let is_part = candidates.iter().filter(|&&(other, _)| bits & !other == 0).any(|&(_, place)| {
            let whole = &self.listed[place];
            work += whole.len();
            match self.kind {
                ProductKind::Words => whole.windows(product.len()).any(|window| window == product),
                ProductKind::Bags | ProductKind::Sets => includes(whole, product),
            }
        });
        budget.spend(work)?;
        Ok(!is_part)
    }

    /// A null part of `null` that has no smaller one.
    fn least_null(&self, mut null: Product, budget: &mut Budget) -> Result<Product, GaveUp> {
        if self.kind == ProductKind::Words {
            let mut part = &null[..];
            while self.is_null(&part[1..], budget)? {
                part = &part[1..];
            }
            while self.is_null(&part[..part.len() - 1], budget)? {
                part = &part[..part.len() - 1];
            }
            return Ok(part.to_vec());
        }
        for place in (0..null.len()).rev() {
            let mut less = null.clone();
            less.remove(place);
            if self.is_null(&less, budget)? {
                null = less;
                continue;
            }
            // Bisects between a count that is too small and one that is not.
            let (mut low, mut high) = (0, null[place].1);
            while high - low > 1 {
                let middle = low + (high - low) / 2;
                null[place].1 = middle;
                *(if self.is_null(&null, budget)? { &mut high } else { &mut low }) = middle;
            }
            null[place].1 = high;
        }
        Ok(null)
    }
}
