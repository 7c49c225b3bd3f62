//! The dilemma rule: an equation that follows from each literal of a clause holds.
//!
//! Such an equation is often no atom of the input, and clauses over the input's atoms alone would have
//! to list every combination of cases. So it becomes an atom, and ordinary learning then derives it.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::ids::Literal;
use super::{Search, SearchStop};
use crate::closure::Node;
use crate::proof::Formula;
use crate::term::{Op, SortId};
use crate::theory::ac::Effort;
use crate::theory::combination::Workspace;

const LONGEST_PROBED: usize = 6;

/// The propagations and merges that probes may waste, besides what they earn.
const FIRST_BUDGET: u64 = 10_000;
const BUDGET_PER_CLAUSE: u64 = 4;

type Cases = SmallVec<[Literal; LONGEST_PROBED]>;

/// Classes of the base level that every case so far has merged with another, each with its group.
type Groups = Vec<(u32, Node)>;

#[derive(Debug, Default)]
pub(super) struct Probes {
    waiting: VecDeque<Cases>,
    earned: u64,
    wasted: u64,
}

impl Probes {
    pub fn consider(&mut self, clause: &[Literal]) {
        if clause.len() <= LONGEST_PROBED {
            self.waiting.push_back(clause.into());
            self.earned += BUDGET_PER_CLAUSE;
        }
    }
}

impl Search {
    pub(super) fn probe(&mut self, workspace: &mut Workspace) -> Result<(), SearchStop> {
        if self.probes.waiting.is_empty() {
            return Ok(());
        }
        while let Some(cases) = self.probes.waiting.pop_front() {
            if self.probes.wasted > FIRST_BUDGET + self.probes.earned {
                self.probes.waiting = VecDeque::new();
            } else if cases
                .iter()
                .all(|&case| !self.assignment.is_true(case) && self.may_merge(workspace, case))
            {
                self.probe_clause(workspace, &cases)?;
            }
        }
        self.activity.forget_phases();
        Ok(())
    }

    fn may_merge(&self, workspace: &Workspace, case: Literal) -> bool {
        let formula = self.formula(case);
        !formula.is_negated() || !matches!(workspace.terms.op(formula.term()), Op::Equal | Op::And)
    }

    fn probe_clause(&mut self, workspace: &mut Workspace, cases: &[Literal]) -> Result<(), SearchStop> {
        let (mut groups, mut cost) = (None, 0);
        for &case in cases {
            if self.assignment.value(case).is_some() {
                continue;
            }
            let (height, merges) = (self.assignment.trail.len(), self.combination.closure.merges().len());
            self.decide(case);
            self.propagate_and_learn(workspace, Effort::Probe)?;
            if self.assignment.level() > 0 {
                cost +=
                    self.assignment.trail.len() - height + self.combination.closure.merges().len() - merges;
                groups = Some(self.refine(groups, merges));
                self.backtrack(0);
            }
            if groups.as_ref().is_some_and(Vec::is_empty) {
                break;
            }
        }
        let mut is_fruitful = false;
        for group in groups.unwrap_or_default().chunk_by(|first, second| first.0 == second.0) {
            for &(_, other) in &group[1..] {
                is_fruitful |= self.prove_by_cases(workspace, group[0].1, other, cases)?;
            }
        }
        *if is_fruitful { &mut self.probes.earned } else { &mut self.probes.wasted } += cost as u64;
        Ok(())
    }

    /// Keeps together what the current case, whose merges begin at `first_merge`, merges too.
    fn refine(&self, groups: Option<Groups>, first_merge: usize) -> Groups {
        let closure = &self.combination.closure;
        let groups = groups.unwrap_or_else(|| {
            let merges = closure.merges()[first_merge..].iter();
            merges.flat_map(|merge| [(0, merge.absorbed), (0, merge.root)]).collect()
        });
        let mut keyed: Vec<_> =
            groups.into_iter().map(|(group, node)| ((group, closure.root(node)), node)).collect();
        keyed.sort_unstable();
        keyed.dedup();
        let chunks = keyed.chunk_by(|first, second| first.0 == second.0).filter(|chunk| chunk.len() > 1);
        let mut chunks: Vec<_> = chunks.collect();
        // Smaller terms first: the equations between larger ones may then follow by congruence.
        chunks.sort_unstable_by_key(|chunk| chunk[1].1);
        (0..)
            .zip(chunks)
            .flat_map(|(group, chunk)| chunk.iter().map(move |&(_, node)| (group, node)))
            .collect()
    }

    /// Returns whether an equation was new, and has been derived.
    fn prove_by_cases(
        &mut self,
        workspace: &mut Workspace,
        left: Node,
        right: Node,
        cases: &[Literal],
    ) -> Result<bool, SearchStop> {
        let closure = &self.combination.closure;
        let (left_term, right_term) = (closure.term(left), closure.term(right));
        if closure.root(left) == closure.root(right) || workspace.terms.sort(left_term) == SortId::BOOL {
            return Ok(false);
        }
        let equation = workspace.terms.equal(left_term, right_term);
        let goal = self.require(workspace, Formula::of(workspace.terms, equation))?;
        loop {
            self.propagate_and_learn(workspace, Effort::Probe)?;
            let is_settled = self.assignment.value(goal).is_some() && self.assignment.origin(goal).level == 0;
            let has_case =
                self.assignment.is_false(goal) && cases.iter().any(|&case| self.assignment.is_true(case));
            let mut choices = std::iter::once(!goal).chain(cases.iter().copied());
            match choices.find(|&choice| self.assignment.value(choice).is_none()) {
                Some(choice) if !is_settled && !has_case => self.decide(choice),
                _ => break,
            }
        }
        self.backtrack(0);
        Ok(self.assignment.is_true(goal))
    }
}
