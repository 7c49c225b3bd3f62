//! Finds the critical pairs that join, without their normal forms.
//!
//! Nine pairs in ten do, and their sides meet long before they are normal. The last search for a rule, which
//! finds none, is also the dearest. So the larger side is rewritten until the two meet.

use std::cmp::Ordering;

use super::dense::DenseIndex;
use crate::completion::index::Rule;
use crate::completion::{Budget, RuleId};
use crate::deadline::GaveUp;

/// Rules apply once at a time here, which would not do for large counts.
const MOST_STEPS: usize = 64;

/// A count for each generator, and the weight of them all.
#[derive(Clone, Debug, Default)]
struct Side {
    weight: u64,
    counts: Vec<u64>,
}

impl Side {
    /// The rule must apply. Weights only guide the search, so they may wrap round; a count that would fails.
    #[inline]
    fn rewrite(&mut self, rule: &Rule, weights: &[u32]) -> Option<()> {
        let weight = |generator: u32, count: u64| count.wrapping_mul(weights[generator as usize].into());
        for &(generator, count) in &rule.left {
            self.counts[generator as usize] -= count;
            self.weight = self.weight.wrapping_sub(weight(generator, count));
        }
        for &(generator, count) in &rule.right {
            self.counts[generator as usize] = self.counts[generator as usize].checked_add(count)?;
            self.weight = self.weight.wrapping_add(weight(generator, count));
        }
        Some(())
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.weight.cmp(&other.weight).then_with(|| self.counts.iter().rev().cmp(other.counts.iter().rev()))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Joining([Side; 2]);

impl Joining {
    /// Whether the two rewrites of `overlap` meet within a few steps.
    pub fn joins(
        &mut self,
        (index, rules, weights): (&DenseIndex, &[Rule], &[u32]),
        overlap: &[u64],
        pair: [&Rule; 2],
        budget: &mut Budget,
    ) -> Result<bool, GaveUp> {
        for (side, rule) in self.0.iter_mut().zip(pair) {
            side.weight = u64::MAX / 2;
            overlap.clone_into(&mut side.counts);
            if side.rewrite(rule, weights).is_none() {
                return Ok(false);
            }
        }
        for _ in 0..MOST_STEPS {
            let larger = match self.0[0].compare(&self.0[1]) {
                Ordering::Equal => return Ok(true),
                order => &mut self.0[usize::from(order.is_lt())],
            };
            let rule = index.find_inside(rules, &larger.counts, RuleId(0), |_| true, budget)?;
            if rule.and_then(|rule| larger.rewrite(&rules[rule.index()], weights)).is_none() {
                break;
            }
        }
        Ok(false)
    }
}
