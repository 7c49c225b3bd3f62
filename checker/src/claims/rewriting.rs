//! Rules on products of numbered generators: normal forms, and the check that they are convergent.

mod bags;
mod words;

use std::cmp::Ordering;

use crate::Result;
use crate::theories::products::{Entry, Monoid, Product, Shape};
use bags::BagIndex;
use words::WordIndex;

/// The left and the right side.
pub type Rule = [Product; 2];

/// A convergent system: `new` returns no other. Generators beyond its own are never rewritten.
pub struct Rewriting {
    rules: Vec<Rule>,
    index: Index,
}

enum Index {
    Bags(BagIndex),
    Words(WordIndex),
}

/// Demands that `product` is a bag or a word of these generators, as the symbol requires.
pub fn check_product(monoid: Monoid, generators: usize, product: &[Entry]) -> Result<()> {
    ensure!(
        product.iter().all(|entry| (entry.0 as usize) < generators),
        "a product has an unknown generator"
    );
    ensure!(!product.is_empty() || monoid.unit.is_some(), "a product is empty, but the symbol has no unit");
    let is_well_formed = match monoid.shape {
        Shape::Bag => product.is_sorted_by(|a, b| a.0 < b.0) && product.iter().all(|entry| entry.1 > 0),
        Shape::Word => product.iter().all(|entry| entry.1 == 1),
    };
    ensure!(is_well_formed, "a product is not in the form of a bag or a word");
    Ok(())
}

fn compare(shape: Shape, weights: &[u32], left: &[Entry], right: &[Entry]) -> Ordering {
    let weigh = |&(generator, count): &Entry| u128::from(weights[generator as usize]) * u128::from(count);
    let weight = |product: &[Entry]| product.iter().map(weigh).sum::<u128>();
    weight(left).cmp(&weight(right)).then_with(|| match shape {
        Shape::Bag => left.iter().rev().cmp(right.iter().rev()),
        Shape::Word => left.cmp(right),
    })
}

impl Rewriting {
    pub fn new(monoid: Monoid, weights: &[u32], mut rules: Vec<Rule>) -> Result<Self> {
        let (shape, generators) = (monoid.shape, weights.len());
        ensure!(weights.iter().all(|&weight| weight >= 1), "a generator has the weight 0");
        for (number, [left, right]) in rules.iter().enumerate() {
            check_product(monoid, generators, left)?;
            check_product(monoid, generators, right)?;
            ensure!(compare(shape, weights, left, right).is_gt(), "product rule {number} does not decrease");
        }
        if monoid.is_idempotent {
            rules
                .extend((0..generators as u32).map(|generator| [vec![(generator, 2)], vec![(generator, 1)]]));
        }
        // Any order will do, but with small rules first there are fewer pairs to join.
        rules.sort_by(|a, b| compare(shape, weights, &a[0], &b[0]));
        let index = match shape {
            Shape::Bag => Index::Bags(BagIndex::new(generators, &rules)),
            Shape::Word => Index::Words(WordIndex::new(&rules)?),
        };
        let mut system = Self { rules, index };
        (0..system.rules.len()).try_for_each(|rule| system.join_pairs_of(rule, shape, weights))?;
        Ok(system)
    }

    fn join_pairs_of(&mut self, rule: usize, shape: Shape, weights: &[u32]) -> Result<()> {
        let overlaps = match &mut self.index {
            Index::Bags(index) => {
                index.minimal_overlaps(&self.rules, rule)?.into_iter().map(|other| (other, 0)).collect()
            }
            Index::Words(index) => index.overlaps(&self.rules[rule][0])?,
        };
        let period = overlaps.iter().find(|overlap| overlap.0 == rule).map_or(0, |overlap| overlap.1);
        for (other, offset) in overlaps {
            // Shifted by several periods, a word is connected with itself through the copies in between.
            if other == rule && offset > period && offset.is_multiple_of(period) {
                continue;
            }
            let sides = |rule: usize| self.rules[rule].each_ref().map(Vec::as_slice);
            let [mut left, mut right] = shape.critical_pair(sides(rule), sides(other), offset)?;
            if let Index::Bags(index) = &mut self.index {
                // The sides usually meet long before their normal form.
                for _ in 0..16 {
                    match compare(shape, weights, &left, &right) {
                        Ordering::Greater => left = index.rewrite(&self.rules, &left, 1)?,
                        Ordering::Less => right = index.rewrite(&self.rules, &right, 1)?,
                        Ordering::Equal => break,
                    }
                }
            }
            ensure!(
                left == right || self.normalize(&left)? == self.normalize(&right)?,
                "a critical pair does not join"
            );
        }
        Ok(())
    }

    pub fn normalize(&mut self, product: &[Entry]) -> Result<Product> {
        match &mut self.index {
            Index::Bags(index) => index.rewrite(&self.rules, product, usize::MAX),
            Index::Words(index) => index.normalize(&self.rules, product),
        }
    }
}
