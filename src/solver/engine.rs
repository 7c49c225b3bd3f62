//! The main loop. The search, the theories' final checks, completion and instantiation take turns, and each
//! turn is bounded, so that no part that goes on for ever keeps another from finding the answer.

use super::Statistics;
use super::budget::{self, Budget, Settings};
use super::interleaving::Interleaving;
use super::validation::validate;
use crate::deadline::GaveUp;
use crate::model::Model;
use crate::proof::{Fact, Formula, Record};
use crate::quantifier::{Instantiation, MatchingLoop};
use crate::search::{End, Search, Verdict};
use crate::solver::symmetry;
use crate::term::{LawBook, TermId};
use crate::theory::ac::Effort;
use crate::theory::combination::{Combination, Workspace};

/// The search's turn ends after so many conflicts. Symmetries are sought only after the first such turn, so that
/// an easy problem does not pay for them.
const CONFLICTS_PER_TURN: u64 = 500;

/// The theories' final checks come before every so many rounds of instantiation.
const ROUNDS_PER_FINAL_CHECK: u32 = 2;

const NO_MORE_INSTANCES: &str =
    "a quantified assertion is no law that acx builds in, and no instance refutes it";

pub enum Answer {
    Sat(Model),
    /// The empty clause.
    Unsat(Fact),
    Unknown(GaveUp),
}

#[derive(Clone)]
pub struct Engine {
    search: Search,
    instantiation: Instantiation,
    /// How many assertions the search has taken.
    taken: usize,
    end: Option<End>,
    /// Its clauses then hold for these assertions only, and not for any that come later.
    has_broken_symmetry: bool,
    /// The steps of the last check.
    spent: u64,
    /// Whether the last check gave up between two turns, so that the search could go on.
    can_resume: bool,
}

impl Engine {
    pub fn new(workspace: &mut Workspace, laws: LawBook) -> Self {
        let mut search = Search::new(laws);
        let end = search.add_units(workspace).err();
        Self {
            search,
            instantiation: Instantiation::default(),
            taken: 0,
            end,
            has_broken_symmetry: false,
            spent: 0,
            can_resume: false,
        }
    }

    /// Terms are flattened by the laws as they come in, so new laws need a new engine.
    pub fn can_go_on_with(&self, laws: &LawBook) -> bool {
        self.search.combination.laws == *laws
            && !self.has_broken_symmetry
            && !matches!(self.end, Some(End::GaveUp(_)))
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
    ) -> Answer {
        let outcome =
            self.end.take().map_or_else(|| self.decide(workspace, assertions, assumptions, settings), Err);
        outcome.unwrap_or_else(|end| match self.end.insert(end) {
            End::Refuted(empty_clause) => Answer::Unsat(*empty_clause),
            End::GaveUp(reason) => Answer::Unknown(reason.clone()),
        })
    }

    fn decide(
        &mut self,
        workspace: &mut Workspace,
        assertions: &[TermId],
        assumptions: &[TermId],
        settings: Settings,
    ) -> Result<Answer, End> {
        let formulas = [assertions, assumptions].concat();
        let has_quantifiers = self.search.quantifier_count() > 0
            || assumptions.iter().any(|&term| workspace.terms.has_quantifier(term));
        let quantified_terms = has_quantifiers.then(|| self.search.combination.closure.node_count());
        let budget = Budget::new(settings, workspace.deadline, self.search.counts, quantified_terms);
        self.instantiation.is_confined_to_patterns = settings.is_confined_to_patterns;
        self.instantiation.begin_check(workspace, &mut self.search)?;
        let mut effort = if has_quantifiers { Effort::Probe } else { Effort::Final };
        let mut others = Interleaving::new(workspace.terms, &formulas);
        let (mut pauses, mut rounds) = (0, 0u32);
        loop {
            if let Some(model) = others.model.take() {
                return Ok(Answer::Sat(model));
            }
            if self.search.pause_at.is_none() && (pauses == 0 || has_quantifiers || budget.is_limited()) {
                self.search.pause_at = Some(self.search.counts.conflicts + CONFLICTS_PER_TURN);
            }
            let verdict = self.search.solve(workspace, assumptions, effort);
            self.spent = budget.spent(self.search.counts, self.instantiation.steps());
            let is_assigned = match verdict? {
                Verdict::AssumptionsRefuted(empty_clause) => return Ok(Answer::Unsat(empty_clause)),
                Verdict::Paused => false,
                Verdict::Assigned => true,
            };
            pauses += u32::from(!is_assigned);
            let is_quantified = self.search.has_quantifier_in_force();
            if is_assigned && !is_quantified && effort == Effort::Final {
                return Ok(Answer::Sat(self.validated_model(workspace, &formulas)?));
            } else if self.spent >= budget.most {
                return Err(self.give_up(budget.exhausted()));
            } else if !is_assigned && pauses == 1 {
                self.break_symmetry(workspace, &formulas)?;
            } else if is_assigned && is_quantified && others.turn(workspace, &mut self.search, self.spent)? {
                effort = Effort::Probe;
            } else if is_quantified
                && self.instantiation.round(workspace, &mut self.search, &formulas, self.spent)?
            {
                rounds += 1;
                effort = if rounds.is_multiple_of(ROUNDS_PER_FINAL_CHECK) {
                    Effort::Probe
                } else {
                    Effort::Search
                };
            } else if !is_assigned {
            } else if !is_quantified {
                effort = Effort::Final;
            } else if effort == Effort::Search {
                effort = Effort::Probe;
            } else if effort == Effort::Probe && !self.instantiation.has_relevant_quantifier() {
                effort = Effort::Final;
            } else if !self.instantiation.has_relevant_quantifier()
                && let Ok(model) = self.validated_model(workspace, &formulas)
            {
                return Ok(Answer::Sat(model));
            } else if self.instantiation.widen(workspace, &mut self.search, budget.most - self.spent)? {
                effort = Effort::Probe;
            } else if effort != Effort::Final {
                effort = Effort::Final;
            } else if others.finish(workspace, &mut self.search, self.spent, budget.most)? {
                effort = Effort::Probe;
            } else {
                return Err(self.give_up(NO_MORE_INSTANCES.into()));
            }
        }
    }

    fn give_up(&mut self, reason: String) -> End {
        self.can_resume = true;
        GaveUp::Incomplete(reason).into()
    }

    fn model(&mut self, workspace: &mut Workspace) -> Result<Model, GaveUp> {
        let truths = self.search.truths(workspace.terms);
        self.search.combination.model(workspace, &truths)
    }

    fn validated_model(&mut self, workspace: &mut Workspace, formulas: &[TermId]) -> Result<Model, GaveUp> {
        let mut model = self.model(workspace)?;
        validate(workspace, &mut model, formulas.iter().copied()).map(|()| model)
    }

    /// After `unknown`: a model of the instances so far, which may violate the quantifiers themselves.
    pub fn candidate_model(&mut self, workspace: &mut Workspace, assumptions: &[TermId]) -> Option<Model> {
        self.search.pause_at = Some(self.search.counts.conflicts + 10 * CONFLICTS_PER_TURN);
        let verdict = std::mem::take(&mut self.can_resume)
            .then(|| self.search.solve(workspace, assumptions, Effort::Final));
        matches!(verdict, Some(Ok(Verdict::Assigned))).then(|| self.model(workspace).ok())?
    }

    pub fn matching_loop(&self) -> Option<MatchingLoop> {
        self.instantiation.matching_loop(&self.search.combination.closure)
    }

    fn break_symmetry(&mut self, workspace: &mut Workspace, assertions: &[TermId]) -> Result<(), End> {
        let mut earlier = None;
        for (term, constants) in symmetry::choices(workspace.terms, assertions, workspace.deadline)? {
            self.has_broken_symmetry = true;
            let clause = symmetry::clause(workspace.terms, term, &constants);
            let clause = clause.map(|literal| Formula::of(workspace.terms, literal));
            let why = Record::Symmetry { term, constants: constants.into(), earlier };
            earlier = Some(self.search.add_lemma(workspace, &clause, why)?);
        }
        Ok(())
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
        counters.push(("units of work", budget::units(self.spent)));
        Statistics { counters, instances: self.instantiation.counts() }
    }
}
