//! The ways in which each class is a product of classes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::value::Value;
use crate::closure::Node;
use crate::term::{Laws, SymbolId, gather_counts};

/// A bag in increasing order, or a word with counts of 1.
pub type Factors = Vec<(Value, u64)>;

/// Replacing a factor by its own factors may go on for ever, as under `a = a b`.
const LONGEST_EXPANSION: usize = 400;

/// A node that is a product.
#[derive(Clone, Debug)]
pub struct Product {
    pub node: Node,
    pub symbol: SymbolId,
    pub factors: Vec<(Node, u64)>,
}

#[derive(Clone, Debug)]
pub struct Factorization {
    pub class: Value,
    pub factors: Rc<Factors>,
}

#[derive(Debug)]
pub struct Presentations {
    pub symbol: SymbolId,
    pub is_bag: bool,
    pub is_idempotent: bool,
    pub unit: Option<Value>,
    pub all: Vec<Factorization>,
    classes: FxHashMap<Rc<Factors>, Value>,
    of_class: FxHashMap<Value, Vec<usize>>,
    having: FxHashMap<Value, Vec<usize>>,
}

impl Presentations {
    pub fn new(symbol: SymbolId, laws: Laws, unit: Option<Value>) -> Self {
        let (classes, of_class, having) = Default::default();
        let (is_bag, is_idempotent) = (laws.commutative, laws.idempotent);
        Self { symbol, is_bag, is_idempotent, unit, all: vec![], classes, of_class, having }
    }

    /// Drops the unit, and brings a bag into order.
    pub fn normalize(&self, factors: &mut Factors) {
        factors.retain(|&(factor, count)| Some(factor) != self.unit && count > 0);
        if self.is_bag {
            gather_counts(factors);
        }
        if self.is_idempotent {
            factors.iter_mut().for_each(|(_, count)| *count = 1);
        }
    }

    pub fn add(&mut self, class: Value, mut factors: Factors) {
        self.normalize(&mut factors);
        if matches!(factors[..], [] | [(_, 1)]) || self.classes.contains_key(&factors) {
            return;
        }
        let (place, factors) = (self.all.len(), Rc::new(factors));
        for &(factor, _) in factors.iter() {
            let having = self.having.entry(factor).or_default();
            having.extend((having.last() != Some(&place)).then_some(place));
        }
        self.of_class.entry(class).or_default().push(place);
        self.classes.insert(factors.clone(), class);
        self.all.push(Factorization { class, factors });
    }

    /// Gives each class up to `extra` more presentations, by opening factors that are products themselves.
    pub fn expand(&mut self, extra: usize) {
        let mut added: FxHashMap<Value, usize> = FxHashMap::default();
        let mut next = 0;
        while let Some(Factorization { class, factors }) = self.all.get(next).cloned() {
            next += 1;
            let added = added.entry(class).or_default();
            for (place, &(factor, count)) in factors.iter().enumerate() {
                for inner in self.of(factor).to_vec() {
                    let inner = self.all[inner].factors.clone();
                    if *added < extra && factors.len() + inner.len() <= LONGEST_EXPANSION {
                        let (before, mut expanded) = (self.all.len(), factors.to_vec());
                        expanded.splice(place..=place, inner.iter().copied().chain([(factor, count - 1)]));
                        self.add(class, expanded);
                        *added += self.all.len() - before;
                    }
                }
                if *added >= extra {
                    break;
                }
            }
        }
    }

    pub fn class(&self, factors: &Factors) -> Option<Value> {
        self.classes.get(factors).copied()
    }

    /// Places in [`Presentations::all`].
    pub fn of(&self, class: Value) -> &[usize] {
        self.of_class.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Places in [`Presentations::all`].
    pub fn having(&self, factor: Value) -> &[usize] {
        self.having.get(&factor).map_or(&[], Vec::as_slice)
    }
}

/// Whether a bag holds `part` this often.
pub fn holds(bag: &[(Value, u64)], part: &[(Value, u64)], times: u64) -> bool {
    part.len() <= bag.len()
        && part.iter().all(|&(factor, count)| {
            let place = bag.binary_search_by_key(&factor, |&(factor, _)| factor);
            place.is_ok_and(|place| bag[place].1 >= count.saturating_mul(times))
        })
}

/// What is left of a bag without `part`, taken this often.
pub fn without(bag: &[(Value, u64)], part: &[(Value, u64)], times: u64) -> Factors {
    let mut left = bag.to_vec();
    for &(factor, count) in part {
        if let Ok(place) = left.binary_search_by_key(&factor, |&(factor, _)| factor) {
            left[place].1 = left[place].1.saturating_sub(count.saturating_mul(times));
        }
    }
    left.retain(|&(_, count)| count > 0);
    left
}

#[cfg(test)]
mod tests {
    use super::*;

    fn factors(letters: &str) -> Factors {
        letters.bytes().map(|letter| (Value(letter.into()), 1)).collect()
    }

    /// `x = ab` and `y = cxc`, with the unit `e`.
    fn expanded(commutative: bool, looping: &str) -> Presentations {
        let laws = Laws { associative: true, commutative, ..Laws::default() };
        let mut presentations = Presentations::new(SymbolId(0), laws, Some(Value(b'e'.into())));
        for (class, product) in [(b'x', "aeb"), (b'y', "cxc"), (b'z', looping)] {
            presentations.add(Value(class.into()), factors(product));
        }
        presentations.expand(5);
        presentations
    }

    #[test]
    fn a_factor_that_is_a_product_is_opened_in_its_place() {
        let is_known = |commutative, product| {
            let (presentations, mut product) = (expanded(commutative, ""), factors(product));
            presentations.normalize(&mut product);
            presentations.class(&product) == Some(Value(b'y'.into()))
        };
        assert!(is_known(false, "cabc") && !is_known(false, "cbac"));
        assert!(is_known(true, "bcca") && !is_known(true, "bca"));
    }

    #[test]
    fn a_class_that_is_its_own_factor_is_opened_only_so_often() {
        assert_eq!(expanded(true, "za").of(Value(b'z'.into())).len(), 1 + 5);
    }
}
