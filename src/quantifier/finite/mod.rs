//! Models of quantified formulas: sorts with few elements, and symbols that an axiom defines.
//!
//! Definitions are unfolded, and each quantifier is replaced by its instances at all elements. A search of
//! its own then decides the ground problem, for sizes that grow. docs/internals/equational.md has the method.

mod attempt;
mod definitions;
mod grounding;
mod subterms;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::deadline::GaveUp;
use crate::model::Model;
use crate::term::TermId;
use crate::theory::combination::Workspace;
use attempt::{ModelSearch, ModelSearchStatus};
use grounding::GroundProblem;

const LARGEST_SIZE: u32 = 64;
/// The most instances and table entries of one ground problem. An instance of a large body counts as several.
const LARGEST_GROUNDING: u64 = 200_000;
const STEPS_PER_INSTANCE: u64 = 100;
/// How many sizes are searched in turn, while none of them is refuted.
const MOST_OPEN: usize = 6;
/// A goal that is proved within this many steps for each of its terms pays nothing for models.
const DELAY_PER_TERM: u64 = 64;

/// The search for models in one check.
pub struct FiniteModels {
    formulas: Vec<TermId>,
    delay: u64,
    /// `Some(None)` if the formulas have no model of this kind that acx could find.
    problem: Option<Option<GroundProblem>>,
    /// Sizes for the finite sorts, by the steps that they take to set up.
    waiting: BinaryHeap<Reverse<(u64, Vec<u32>)>>,
    seen: FxHashSet<Vec<u32>>,
    open: Vec<ModelSearch>,
    spent: u64,
}

impl FiniteModels {
    pub fn new(formulas: Vec<TermId>, term_count: usize) -> Self {
        let (waiting, seen, open) = Default::default();
        Self {
            formulas,
            delay: DELAY_PER_TERM * term_count as u64,
            problem: None,
            waiting,
            seen,
            open,
            spent: 0,
        }
    }

    /// Whether more turns would find nothing.
    pub fn is_idle(&self) -> bool {
        self.problem.is_some() && self.waiting.is_empty() && self.open.is_empty()
    }

    /// Searches up to a share of `work`, the steps that the others have spent. The model is yet to be validated.
    pub fn turn(&mut self, workspace: &mut Workspace, work: u64) -> Result<Option<Model>, GaveUp> {
        if self.problem.is_none() && work >= self.delay {
            let problem = GroundProblem::new(workspace, &self.formulas);
            workspace.deadline.check()?;
            let first = problem.as_ref().map(|problem| vec![1; problem.finite_kinds()]);
            self.problem = Some(problem);
            first.into_iter().for_each(|sizes| self.schedule(sizes));
        }
        // Each further symbol makes it less likely that a small model is there to be found.
        let symbols = self.problem.iter().flatten().map(GroundProblem::table_count).sum::<usize>() as u64;
        while self.spent < work / (1 + symbols / 12).min(8) && !self.is_idle() && self.problem.is_some() {
            if let Some(model) = self.advance(workspace)? {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }

    /// Equal sizes come early, as there are few of them.
    fn schedule(&mut self, sizes: Vec<u32>) {
        let Some(Some(problem)) = &self.problem else { return };
        let (instances, is_uniform) =
            (problem.instance_count(&sizes), sizes.iter().all(|&size| size == sizes[0]));
        let is_small = instances <= LARGEST_GROUNDING && sizes.iter().all(|&size| size <= LARGEST_SIZE);
        if is_small && self.seen.insert(sizes.clone()) {
            let handicap = if is_uniform { 1 } else { sizes.len() as u64 };
            self.waiting.push(Reverse((STEPS_PER_INSTANCE * instances * handicap, sizes)));
        }
    }

    /// Sets up the next sizes, or gives a turn to those that have had least.
    fn advance(&mut self, workspace: &mut Workspace) -> Result<Option<Model>, GaveUp> {
        workspace.deadline.check()?;
        let least = (0..self.open.len()).min_by_key(|&place| self.open[place].spent());
        let is_due = |cost: u64| {
            self.open.len() < MOST_OPEN && least.is_none_or(|it| self.open[it].spent() > 2 * cost)
        };
        if self.waiting.peek().is_some_and(|next| is_due(next.0.0))
            && let (Some(Reverse((cost, sizes))), Some(Some(problem))) = (self.waiting.pop(), &self.problem)
        {
            self.open.extend(ModelSearch::new(workspace, problem, &sizes));
            self.spent += cost + self.delay / 8;
            self.schedule(sizes.iter().map(|size| size + 1).collect());
            for place in 0..sizes.len() {
                let mut larger = sizes.clone();
                larger[place] += 1;
                self.schedule(larger);
            }
        } else if let Some(place) = least {
            let before = self.open[place].spent();
            let progress = self.open[place].run(workspace);
            self.spent += self.open[place].spent() - before;
            match progress {
                ModelSearchStatus::Paused => {}
                ModelSearchStatus::Failed => drop(self.open.remove(place)),
                ModelSearchStatus::Found(model) => {
                    self.open.remove(place);
                    return Ok(Some(*model));
                }
            }
        }
        workspace.deadline.check().map(|()| None)
    }
}
