//! Sorts chains such as `insert(c, insert(a, insert(b, s)))` by instances of the axiom that swaps neighbours.
//!
//! Matching would try every order. An insertion sort takes one instance for each pair that is out of order.

use rustc_hash::FxHashMap;

use super::shapes::{Bindings, Pattern, bind};
use crate::closure::Closure;
use crate::term::{TermId, Terms};

/// In all, for one axiom.
const MOST_SWAPS: usize = 50_000;

#[derive(Debug, Default)]
pub struct Sorter {
    /// For each chain, the sorted one that it equals, or did under the assignment of the time.
    sorted: FxHashMap<TermId, TermId>,
    swaps: usize,
}

/// The left-commutative law of a quantifier with so many variables.
#[derive(Clone, Copy)]
pub struct SwapLaw<'a> {
    pub pattern: &'a Pattern,
    pub tail: usize,
    pub variables: usize,
}

impl SwapLaw<'_> {
    fn with_tail(self, terms: &mut Terms, link: TermId, tail: TermId) -> TermId {
        let mut arguments = terms.arguments(link).to_vec();
        arguments[self.tail] = tail;
        terms.rebuild(link, &arguments)
    }
}

impl Sorter {
    /// Sorts a chain, and appends the terms of each instance that it takes, in the order of binding.
    pub fn sort(
        &mut self,
        terms: &mut Terms,
        closure: &Closure,
        law: SwapLaw,
        chain: TermId,
        instances: &mut Vec<Vec<TermId>>,
    ) {
        let head = terms.op(chain);
        let (mut links, mut next) = (vec![], Some(chain));
        while let Some(link) = next.filter(|link| !self.sorted.contains_key(link)) {
            self.sorted.insert(link, link);
            links.push(link);
            // The rest may go by a name.
            let tail = terms.arguments(link)[law.tail];
            let equals = closure.node(tail).into_iter().flat_map(|node| closure.members(node));
            next = equals.map(|node| closure.term(node)).find(|&equal| terms.op(equal) == head);
        }
        let mut rest = next.map(|known| self.sorted[&known]);
        for link in links.into_iter().rev() {
            let unsorted = rest.map_or(link, |rest| law.with_tail(terms, link, rest));
            let sorted = self.sink(terms, closure, law, unsorted, instances);
            self.sorted.insert(link, sorted);
            rest = Some(sorted);
        }
    }

    /// Moves the first link of a chain down to its place in the rest, which is sorted.
    fn sink(
        &mut self,
        terms: &mut Terms,
        closure: &Closure,
        law: SwapLaw,
        mut chain: TermId,
        instances: &mut Vec<Vec<TermId>>,
    ) -> TermId {
        let (mut passed, mut bindings) = (vec![], Bindings::new());
        while self.swaps < MOST_SWAPS && bind(terms, law.pattern.term, chain, &mut bindings) {
            let values: Vec<TermId> = bindings.drain(..).rev().flatten().collect();
            if values.len() != law.variables {
                break;
            }
            let class = |operand: u32| {
                closure.node(values[values.len() - 1 - operand as usize]).map(|node| closure.root(node))
            };
            let [one, other] = law.pattern.operands.map(class);
            // The operands are in the order of the text, in which the outer one comes last if the tail is first.
            if if law.tail == 0 { other <= one } else { one <= other } {
                break;
            }
            let second = terms.arguments(chain)[law.tail];
            chain = law.with_tail(terms, chain, terms.arguments(second)[law.tail]);
            passed.push(second);
            instances.push(values);
            self.swaps += 1;
        }
        passed.into_iter().rfold(chain, |rest, link| law.with_tail(terms, link, rest))
    }
}
