//! Rubio's recursive path order modulo associativity and commutativity (AC-RPO).
//!
//! A term is above every term that is built by smaller symbols from terms that it is above. So with `*` above
//! `+` it orients distributivity, which no order by weights can. No answer depends on the order's properties:
//! every step is certified, and every loop has a budget.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::flat::{Flat, FlatHead, Flats, Part, Parts, difference};
use super::precedence::SymbolRanks;
use crate::stack::deep;

const MOST_REMEMBERED: usize = 1 << 20;

#[derive(Debug, Default)]
pub struct PathOrder {
    precedence: SymbolRanks,
    known: FxHashMap<(Flat, Flat), bool>,
}

impl PathOrder {
    pub fn new(precedence: SymbolRanks) -> Self {
        Self { precedence, known: FxHashMap::default() }
    }

    /// Whether every instance of `left` is above that of `right`. Once the budget is spent it says no.
    pub fn is_greater(&mut self, flats: &mut Flats, left: Flat, right: Flat) -> bool {
        if left == right || !flats.has_variables_of(left, right) || flats.as_variable(left).is_some() {
            return false;
        } else if flats.as_variable(right).is_some() {
            return true;
        } else if let Some(&is_greater) = self.known.get(&(left, right)) {
            return is_greater;
        }
        let is_greater = flats.budget.spend(2).is_ok() && deep(|| self.compare(flats, left, right));
        if flats.budget.spend(0).is_err() {
            return false;
        }
        if self.known.len() == MOST_REMEMBERED {
            self.known.clear();
        }
        *self.known.entry((left, right)).or_insert(is_greater)
    }

    fn is_at_least(&mut self, flats: &mut Flats, left: Flat, right: Flat) -> bool {
        left == right || self.is_greater(flats, left, right)
    }

    fn compare(&mut self, flats: &mut Flats, left: Flat, right: Flat) -> bool {
        let [ours, theirs] = [left, right].map(|flat| Parts::from_slice(flats.parts(flat)));
        let dominates =
            |this: &mut Self, flats: &mut Flats| theirs.iter().all(|it| this.is_greater(flats, left, it.0));
        let is_above_by_head = match (self.precedence.compare(flats, left, right), flats[left].head) {
            (Ordering::Greater, _) => return dominates(self, flats),
            (Ordering::Less, _) => false,
            (Ordering::Equal, FlatHead::Bag(_) | FlatHead::Word(_)) => {
                self.compare_products(flats, left, right)
            }
            (Ordering::Equal, FlatHead::Commutative(_) | FlatHead::Sum(_)) => {
                let bag = |parts: &Parts| -> Parts {
                    parts.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.len() as u32)).collect()
                };
                self.compare_bags(flats, &bag(&ours), &bag(&theirs)) == Some(Ordering::Greater)
            }
            (Ordering::Equal, _) => {
                self.is_lexically_greater(flats, &ours, &theirs) && dominates(self, flats)
            }
        };
        is_above_by_head || ours.iter().any(|part| self.is_at_least(flats, part.0, right))
    }

    fn is_lexically_greater(&mut self, flats: &mut Flats, left: &[Part], right: &[Part]) -> bool {
        let first_difference = left.iter().zip(right).find(|(ours, theirs)| ours.0 != theirs.0);
        first_difference.is_some_and(|(ours, theirs)| self.is_greater(flats, ours.0, theirs.0))
    }

    /// The multiset extension: `Greater`, `Equal`, or nothing.
    fn compare_bags(&mut self, flats: &mut Flats, left: &[Part], right: &[Part]) -> Option<Ordering> {
        let (ours, theirs) = (difference(left, right), difference(right, left));
        let is_covered = theirs.iter().all(|it| ours.iter().any(|part| self.is_greater(flats, part.0, it.0)));
        is_covered.then_some(if ours.is_empty() { Ordering::Equal } else { Ordering::Greater })
    }

    fn compare_products(&mut self, flats: &mut Flats, left: Flat, right: Flat) -> bool {
        let by_factors = self.compare_factors(flats, left, right)
            && self.embeddings(flats, right).into_iter().all(|smaller| self.is_greater(flats, left, smaller));
        by_factors
            || self.embeddings(flats, left).into_iter().any(|smaller| self.is_at_least(flats, smaller, right))
    }

    /// Factors with a head above the product's weigh most, then the number of factors, then the factors.
    fn compare_factors(&mut self, flats: &mut Flats, left: Flat, right: Flat) -> bool {
        let [ours, theirs] = [left, right].map(|product| as_bag(flats.parts(product)));
        let [big, not_small] = [false, true].map(|with_variables| {
            [&ours, &theirs].map(|bag| -> Parts {
                let is_kept = |part: &Part| match flats.as_variable(part.0) {
                    Some(_) => with_variables,
                    None => self.precedence.compare(flats, part.0, left) == Ordering::Greater,
                };
                bag.iter().copied().filter(is_kept).collect()
            })
        });
        if self.compare_bags(flats, &not_small[0], &not_small[1]).is_none() {
            return false;
        } else if self.compare_bags(flats, &big[0], &big[1]) == Some(Ordering::Greater) {
            return true;
        }
        let length = |bag: &Parts| bag.iter().map(|part| u64::from(part.1)).sum::<u64>();
        let lacks_variable =
            difference(&theirs, &ours).iter().any(|part| flats.as_variable(part.0).is_some());
        match length(&ours).cmp(&length(&theirs)) {
            _ if lacks_variable => false,
            Ordering::Equal if matches!(flats[left].head, FlatHead::Word(_)) => {
                let [ours, theirs] = [left, right].map(|word| Parts::from_slice(flats.parts(word)));
                self.is_lexically_greater(flats, &ours, &theirs)
            }
            Ordering::Equal => self.compare_bags(flats, &ours, &theirs) == Some(Ordering::Greater),
            ordering => ordering == Ordering::Greater,
        }
    }

    /// The product with a factor whose head is smaller replaced by one of its arguments, in each way.
    fn embeddings(&self, flats: &mut Flats, product: Flat) -> Vec<Flat> {
        let (parts, mut found) = (Parts::from_slice(flats.parts(product)), vec![]);
        for (place, &(factor, count)) in parts.iter().enumerate() {
            if !flats.parts(factor).is_empty() && self.precedence.compare(flats, factor, product).is_lt() {
                for (argument, _) in Parts::from_slice(flats.parts(factor)) {
                    if flats.budget.spend(1).is_err() {
                        return found;
                    }
                    let smaller =
                        [&parts[..place], &[(argument, 1), (factor, count - 1)], &parts[place + 1..]];
                    found.push(flats.remake(product, &smaller.concat()));
                }
            }
        }
        found
    }
}

fn as_bag(parts: &[Part]) -> Parts {
    let mut sorted = Parts::from_slice(parts);
    sorted.sort_unstable();
    sorted.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|it| it.1).sum())).collect()
}
