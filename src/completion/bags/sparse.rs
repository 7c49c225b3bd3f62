//! An index of left sides whose cost does not grow with the number of generators.

use smallvec::SmallVec;

use super::counts::{CountedBag, mask};
use crate::completion::index::{Occurrences, Rule};
use crate::completion::{Budget, Product, RuleId};
use crate::deadline::GaveUp;

#[derive(Clone, Debug, Default)]
pub struct SparseIndex {
    /// Each live rule, with its mask, is filed under one generator of its left side.
    filed: Vec<SmallVec<[(u64, RuleId); 1]>>,
    pub occurrences: Occurrences,
}

impl SparseIndex {
    pub fn resize(&mut self, generators: usize) {
        self.filed.resize_with(generators, SmallVec::new);
        self.occurrences.resize(generators);
    }

    pub fn insert(&mut self, rule: RuleId, left: &Product) {
        if let Some(generator) = self.occurrences.rarest(left) {
            let filed = &mut self.filed[generator as usize];
            filed.insert(filed.partition_point(|&(_, other)| other < rule), (mask(left), rule));
        }
        self.occurrences.insert(rule, left);
    }

    pub fn remove(&mut self, rule: RuleId, left: &Product) {
        for &(generator, _) in left {
            let filed = &mut self.filed[generator as usize];
            if let Ok(place) = filed.binary_search_by_key(&rule, |&(_, other)| other) {
                filed.remove(place);
            }
        }
    }

    pub fn filed_under(&self, generator: u32) -> impl Iterator<Item = RuleId> {
        self.filed[generator as usize].iter().map(|&(_, rule)| rule)
    }

    pub fn may_rewrite(&self, bag: &Product) -> bool {
        bag.iter().any(|&(generator, _)| !self.filed[generator as usize].is_empty())
    }

    /// A rule that `accept`s, among at least all those whose left sides are inside `bag`.
    /// The search goes round the bag from `cursor`, so that a run of rewrites reads it about twice.
    pub fn find_inside(
        &self,
        bag: &CountedBag,
        cursor: &mut usize,
        accept: impl Fn(RuleId) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<RuleId>, GaveUp> {
        let (generators, mut work) = (bag.touched(), 0);
        let found = (*cursor..generators.len()).chain(0..*cursor).find_map(|place| {
            let generator = generators[place] as usize;
            let filed = if bag.all()[generator] > 0 { &self.filed[generator][..] } else { &[] };
            work += 1 + filed.len();
            let &(_, rule) = filed.iter().find(|&&(bits, rule)| bits & !bag.mask() == 0 && accept(rule))?;
            *cursor = place;
            Some(rule)
        });
        budget.spend(work)?;
        Ok(found)
    }

    pub fn maybe_containing(&mut self, rules: &[Rule], part: &Product) -> Vec<RuleId> {
        let rarest = self.occurrences.rarest(part);
        rarest.map_or_else(Vec::new, |generator| self.occurrences.of(rules, generator).to_vec())
    }
}
