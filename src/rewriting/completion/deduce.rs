//! Queues the critical pairs of a rule with those that have overlapped before.

use super::overlap::{Overlap, overlaps};
use super::{AxiomCompletion, Pair, Task, UNITS_PER_PAIR, capped};
use crate::rewriting::budget::Spent;
use crate::rewriting::flat::FlatHead;
use crate::rewriting::rules::Rule;
use crate::rewriting::store::Store;

/// What the unifiers of two rules may cost. The rest are dropped.
const UNITS_PER_UNIFICATION: u64 = 20_000;

impl AxiomCompletion {
    pub(super) fn deduce(&mut self, store: &mut Store, task: usize) -> Result<(), Spent> {
        while let Task::Deduce { place, next } = self.tasks[task]
            && next < self.active.len()
            && !self.active[place].rules.is_empty()
        {
            store.flats.budget.spend(1)?;
            if self.active[next].has_overlapped || next == place {
                for ours in self.active[place].rules.clone() {
                    for theirs in self.active[next].rules.clone() {
                        self.add_critical_pairs(store, &ours, &theirs, false)?;
                        if next != place {
                            self.add_critical_pairs(store, &theirs, &ours, true)?;
                        }
                    }
                }
            }
            self.tasks[task] = Task::Deduce { place, next: next + 1 };
            self.active[place].has_overlapped = next + 1 == self.active.len();
        }
        Ok(())
    }

    fn add_critical_pairs(
        &mut self,
        store: &mut Store,
        outer: &Rule,
        inner: &Rule,
        is_mirrored: bool,
    ) -> Result<(), Spent> {
        for overlap in
            capped(store, UNITS_PER_UNIFICATION, |it| overlaps(&mut it.flats, outer, inner, is_mirrored))?
        {
            if let Ok(Some(pair)) =
                capped(store, UNITS_PER_PAIR, |it| self.critical_pair(it, [outer, inner], &overlap))?
            {
                self.schedule(store, pair.sides, Task::Orient(pair));
            }
        }
        Ok(())
    }

    fn critical_pair(
        &mut self,
        store: &mut Store,
        rules: [&Rule; 2],
        overlap: &Overlap,
    ) -> Result<Option<Pair>, Spent> {
        for (rule, values) in rules.into_iter().zip(&overlap.values) {
            // The pair of a reducible value follows from smaller ones. Words overlap inside their values.
            for &value in values
                .iter()
                .filter(|_| !matches!(store.flats[rule.left].head, FlatHead::Word(_)))
                .collect::<Vec<_>>()
            {
                if self.normal_form(store, value)?.to != value {
                    return Ok(None);
                }
            }
            if rule.is_ordered {
                let [left, right] = [rule.left, rule.right].map(|side| store.flats.substitute(side, values));
                if left == right || self.memory.order.is_greater(&mut store.flats, right, left) {
                    return Ok(None);
                }
            }
        }
        let Some([left, right]) = overlap.rewrites(store, rules[0], rules[1]) else { return Ok(None) };
        let pair = store.across(left, None, right).map(|step| Pair::new([left.to, right.to], step));
        pair.map_or(Ok(None), |pair| self.simplify(store, pair))
    }
}
