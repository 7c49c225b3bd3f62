//! The main loop: search, instantiate, and search again.

use super::Statistics;
use super::validation::validate;
use crate::deadline::GaveUp;
use crate::model::Model;
use crate::proof::{Fact, Formula, Record};
use crate::quantifier::Instantiation;
use crate::search::{End, Search, Verdict};
use crate::solver::symmetry;
use crate::term::{LawBook, TermId};
use crate::theory::ac::Effort;
use crate::theory::combination::{Combination, Workspace};

/// An easy problem does not pay for the search for symmetries.
const CONFLICTS_BEFORE_SYMMETRY: u64 = 500;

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
}

impl Engine {
    pub fn new(workspace: &mut Workspace, laws: LawBook) -> Self {
        let mut search = Search::new(laws);
        let end = search.add_units(workspace).err();
        Self { search, instantiation: Instantiation::default(), taken: 0, end, has_broken_symmetry: false }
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
    ) -> Answer {
        let outcome = self.end.take().map_or_else(|| self.decide(workspace, assertions, assumptions), Err);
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
    ) -> Result<Answer, End> {
        self.instantiation.begin_check(workspace, &mut self.search)?;
        // The ground part is decided first, unless it has words: their completion may never stop.
        let symbols = self.search.combination.laws.symbols();
        let has_words = symbols.iter().any(|(_, laws)| laws.associative && !laws.commutative);
        let mut effort =
            if has_words && self.search.quantifier_count() > 0 { Effort::Probe } else { Effort::Final };
        self.search.pause_at = Some(self.search.counts.conflicts + CONFLICTS_BEFORE_SYMMETRY);
        loop {
            match self.search.solve(workspace, assumptions, effort)? {
                Verdict::AssumptionsRefuted(empty_clause) => return Ok(Answer::Unsat(empty_clause)),
                Verdict::Paused => {
                    self.break_symmetry(workspace, &[assertions, assumptions].concat())?;
                    continue;
                }
                Verdict::Assigned => {}
            }
            let is_quantified = self.search.has_quantifier_in_force();
            if is_quantified && self.instantiation.round(workspace, &mut self.search)? {
                effort = Effort::Probe;
            } else if effort != Effort::Final {
                effort = Effort::Final;
            } else if is_quantified {
                return Err(GaveUp::Incomplete(NO_MORE_INSTANCES.into()).into());
            } else {
                let truths = self.search.truths(workspace.terms);
                let mut model = self.search.combination.model(workspace, &truths)?;
                validate(workspace, &mut model, assertions.iter().chain(assumptions).copied())?;
                return Ok(Answer::Sat(model));
            }
        }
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
        Statistics { counters, instances: self.instantiation.counts() }
    }
}
