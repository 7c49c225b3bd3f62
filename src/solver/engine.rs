//! The state that is kept from one check to the next.

use super::Statistics;
use super::budget::{self, Settings};
use super::turns::{self, CONFLICTS_PER_TURN, CheckResult, Tally, Turns};
use crate::model::Model;
use crate::quantifier::{Instantiation, MatchingLoop};
use crate::search::{Search, SearchStop, Verdict};
use crate::term::{LawTable, TermId};
use crate::theory::ac::Effort;
use crate::theory::combination::{Combination, Workspace};

pub struct Engine {
    search: Search,
    instantiation: Instantiation,
    /// How many assertions the search has taken.
    taken: usize,
    end: Option<SearchStop>,
    tally: Tally,
    /// Whether the last check gave up between two turns, so that the search could go on.
    can_resume: bool,
}

impl Engine {
    pub fn new(workspace: &mut Workspace, laws: LawTable) -> Self {
        let mut search = Search::new(laws);
        search.combination.log.allow_archive();
        let end = search.add_units(workspace).err();
        Self {
            search,
            instantiation: Instantiation::default(),
            taken: 0,
            end,
            tally: Tally::default(),
            can_resume: false,
        }
    }

    /// Terms are flattened by the laws as they come in, so new laws need a new engine.
    pub fn can_go_on_with(&self, laws: &LawTable) -> bool {
        self.search.combination.laws == *laws
            && !self.tally.has_broken_symmetry
            && !matches!(self.end, Some(SearchStop::GaveUp(_)))
    }

    pub fn combination(&mut self) -> &mut Combination {
        &mut self.search.combination
    }

    /// Takes those of the assertions that are new.
    pub fn catch_up(&mut self, workspace: &mut Workspace, assertions: &[TermId]) {
        if self.end.is_none() {
            self.end = self.search.assert(workspace, &assertions[self.taken..]).err();
            self.taken = assertions.len();
        }
    }

    pub fn check(
        &mut self,
        workspace: &mut Workspace,
        assertions: &[TermId],
        assumptions: &[TermId],
        settings: Settings,
    ) -> CheckResult {
        let outcome =
            self.end.take().map_or_else(|| self.decide(workspace, assertions, assumptions, settings), Err);
        outcome.unwrap_or_else(|end| match self.end.insert(end) {
            SearchStop::Refuted(empty_clause) => CheckResult::Unsat(*empty_clause),
            SearchStop::GaveUp(reason) => CheckResult::Unknown(reason.clone()),
        })
    }

    fn decide(
        &mut self,
        workspace: &mut Workspace,
        assertions: &[TermId],
        assumptions: &[TermId],
        settings: Settings,
    ) -> Result<CheckResult, SearchStop> {
        let parts = (&mut self.search, &mut self.instantiation, &mut self.tally);
        match Turns::new(workspace, parts, (assertions, assumptions), settings).run(workspace)? {
            CheckResult::Unknown(reason) => {
                self.can_resume = true;
                Err(reason.into())
            }
            result => Ok(result),
        }
    }

    /// After `unknown`: a model of the instances so far, which may violate the quantifiers themselves.
    pub fn candidate_model(&mut self, workspace: &mut Workspace, assumptions: &[TermId]) -> Option<Model> {
        self.search.pause_at = Some(self.search.counts.conflicts + 10 * CONFLICTS_PER_TURN);
        let verdict = std::mem::take(&mut self.can_resume)
            .then(|| self.search.solve(workspace, assumptions, Effort::Final));
        matches!(verdict, Some(Ok(Verdict::Assigned)))
            .then(|| turns::model(workspace, &mut self.search).ok())?
    }

    pub fn matching_loop(&self) -> Option<MatchingLoop> {
        self.instantiation.matching_loop(&self.search.combination.closure)
    }

    pub fn statistics(&self) -> Statistics {
        let (counts, combination) = (self.search.counts, &self.search.combination);
        let mut counters = vec![
            ("terms", combination.closure.node_count() as u64),
            ("decisions", counts.decisions),
            ("propagations", counts.propagations),
            ("conflicts", counts.conflicts),
            ("learnt literals", counts.learnt_literals),
            ("learnt atoms", counts.learnt_atoms),
            ("restarts", counts.restarts),
            ("justifications", combination.log.live() as u64),
        ];
        counters.extend(combination.theories.arithmetic.counters());
        counters.extend(combination.products.counters());
        counters.extend(self.instantiation.counters());
        counters.push(("units of work", budget::units(self.tally.steps)));
        // Rewriting makes instances too, which only the log knows of.
        let (mut instances, logged) = (self.instantiation.counts(), combination.log.instances());
        for (quantifier, count) in &mut instances {
            *count = logged.get(quantifier).map_or(*count, |&logged| logged.max(*count));
        }
        Statistics { counters, instances }
    }
}
