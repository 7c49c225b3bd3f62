//! Least sorts, which say what a variable may take when there are subsorts.

use rustc_hash::FxHashMap;

use super::{Flat, Flats};
use crate::stack::deep;
use crate::term::{LeastSorts, Signature, SortId, TermId, Terms};

#[derive(Debug)]
pub(super) struct Subsorts {
    signature: Signature,
    of_terms: LeastSorts,
    known: FxHashMap<Flat, Option<SortId>>,
}

impl Subsorts {
    pub fn of(signature: &Signature) -> Option<Box<Self>> {
        let new =
            || Self { signature: signature.clone(), of_terms: Default::default(), known: Default::default() };
        (!signature.subsorts().is_empty()).then(|| Box::new(new()))
    }

    pub fn note_opaque(&mut self, terms: &Terms, term: TermId, flat: Flat) {
        self.known.insert(flat, self.of_terms.of(terms, term));
    }

    fn least(&mut self, flats: &Flats, flat: Flat) -> Option<SortId> {
        if let Some(&sort) = self.known.get(&flat) {
            return sort;
        }
        let head = flats[flat].head;
        let Some(symbol) = head.symbol() else { return Some(flats[flat].sort) };
        let parts = flats.parts(flat).iter().map(|&(part, count)| Some((self.least(flats, part)?, count)));
        let sort = deep(|| parts.collect::<Option<Vec<_>>>()).and_then(|parts| {
            if head.is_product() {
                let factors = parts.iter().map(|&(sort, count)| (Some(sort), count));
                nest(factors, |left, right| self.signature.least_result(symbol, &[left?, right?]))?
            } else {
                self.signature.least_result(symbol, &parts.iter().map(|part| part.0).collect::<Vec<_>>())
            }
        });
        *self.known.entry(flat).or_insert(sort)
    }
}

impl Flats {
    /// Whether a variable of this sort may take the value, which is of the sort's kind.
    #[inline]
    pub fn fits(&mut self, value: Flat, sort: SortId) -> bool {
        let Some(mut subsorts) = self.subsorts.take() else { return true };
        let fits = subsorts.least(self, value).is_some_and(|it| subsorts.signature.is_at_or_below(it, sort));
        self.subsorts = Some(subsorts);
        fits
    }
}

/// Groups factors as a product is written: to the right, with a repeated factor by doubling.
pub fn nest<T: Copy>(
    factors: impl DoubleEndedIterator<Item = (T, u32)>,
    mut multiply: impl FnMut(T, T) -> T,
) -> Option<T> {
    let mut product = None;
    for (mut power, mut count) in factors.rev() {
        while count > 0 {
            if count & 1 == 1 {
                product = Some(product.map_or(power, |rest| multiply(power, rest)));
            }
            count >>= 1;
            if count > 0 {
                power = multiply(power, power);
            }
        }
    }
    product
}
