//! The main loop of a check. The search, the theories' final checks, completion, rewriting, the search for finite
//! models and instantiation take turns. Each turn is bounded, so a part that could go on for ever keeps no other
//! from finding the answer.

use super::budget::{CheckBudget, Settings};
use super::interleaving::Interleaving;
use super::symmetry;
use super::validation::validate;
use crate::deadline::GaveUp;
use crate::model::Model;
use crate::proof::{Fact, Formula, Record};
use crate::quantifier::Instantiation;
use crate::quantifier::finite::FiniteModels;
use crate::search::{Search, SearchStop, Verdict};
use crate::term::{Size, TermId};
use crate::theory::ac::Effort;
use crate::theory::combination::Workspace;

/// The search's turn ends after so many conflicts. Symmetries are sought only after the first such turn, so that
/// an easy problem does not pay for them.
pub const CONFLICTS_PER_TURN: u64 = 500;

/// The theories' final checks come before every so many rounds of instantiation.
const ROUNDS_PER_FINAL_CHECK: u32 = 3;

const FIRST_ROUND_OF_SPLIT: u32 = 8;

const NO_MORE_INSTANCES: &str =
    "a quantified assertion is no law that acx builds in, and no instance refutes it";

/// An answer with its evidence.
pub enum CheckResult {
    Sat(Box<Model>),
    /// The empty clause.
    Unsat(Fact),
    Unknown(GaveUp),
}

enum Next {
    Search(Effort),
    Done(CheckResult),
}

/// What the engine must know of a check, however it ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub steps: u64,
    /// The search's clauses then hold for these assertions only, and not for any that come later.
    pub has_broken_symmetry: bool,
}

pub struct Turns<'a> {
    search: &'a mut Search,
    instantiation: &'a mut Instantiation,
    tally: &'a mut Tally,
    assumptions: &'a [TermId],
    /// The assertions and the assumptions.
    formulas: Vec<TermId>,
    has_quantifiers: bool,
    budget: CheckBudget,
    others: Interleaving,
    pauses: u32,
    rounds: u32,
    /// The next round after which the datatypes are split, although instances are not exhausted.
    round_of_split: u32,
    /// Whether the datatypes have been split since the last exhaustive round.
    has_split: bool,
}

impl<'a> Turns<'a> {
    pub fn new(
        workspace: &Workspace,
        (search, instantiation, tally): (&'a mut Search, &'a mut Instantiation, &'a mut Tally),
        (assertions, assumptions): (&[TermId], &'a [TermId]),
        settings: Settings,
    ) -> Self {
        let formulas = [assertions, assumptions].concat();
        let has_quantifiers = search.quantifier_count() > 0
            || assumptions.iter().any(|&term| workspace.terms.has_quantifier(term));
        let quantified_terms = has_quantifiers.then(|| search.combination.closure.node_count());
        let budget = CheckBudget::new(settings, workspace.deadline, search.counts, quantified_terms);
        instantiation.is_confined_to_patterns = settings.is_confined_to_patterns;
        let others = Interleaving::new(workspace.terms, if has_quantifiers { &formulas } else { &[] });
        let (pauses, rounds, has_split) = (0, 0, false);
        Self {
            search,
            instantiation,
            tally,
            assumptions,
            formulas,
            has_quantifiers,
            budget,
            others,
            pauses,
            rounds,
            round_of_split: FIRST_ROUND_OF_SPLIT,
            has_split,
        }
    }

    /// After `Ok`, even with `Unknown`, the search could still go on.
    pub fn run(&mut self, workspace: &mut Workspace) -> Result<CheckResult, SearchStop> {
        self.instantiation.begin_check(workspace, self.search)?;
        self.search.pause_at = None;
        let mut effort = if self.has_quantifiers { Effort::Probe } else { Effort::Final };
        loop {
            if self.pauses == 0 || self.has_quantifiers || self.budget.is_limited() {
                self.search.pause_at.get_or_insert(self.search.counts.conflicts + CONFLICTS_PER_TURN);
            }
            let verdict = self.search.solve(workspace, self.assumptions, effort);
            self.tally.steps = self.budget.spent(self.search.counts, self.instantiation.steps());
            let is_quantified = self.search.has_quantifier_in_force();
            let next = match verdict? {
                Verdict::AssumptionsRefuted(empty_clause) => Next::Done(CheckResult::Unsat(empty_clause)),
                Verdict::Assigned if !is_quantified && effort == Effort::Final => sat(self
                    .validated_model(workspace)
                    .or_else(|cause| self.tabulate_laws(workspace, cause))?),
                _ if self.tally.steps >= self.budget.most => {
                    Next::Done(CheckResult::Unknown(GaveUp::Incomplete(self.budget.exhausted())))
                }
                Verdict::Paused => {
                    self.after_pause(workspace, is_quantified).map(|()| Next::Search(effort))?
                }
                Verdict::Assigned if is_quantified => self.after_assignment(workspace, effort)?,
                Verdict::Assigned => Next::Search(Effort::Final),
            };
            match next {
                Next::Search(next) => effort = next,
                Next::Done(result) => return Ok(result),
            }
        }
    }

    /// The ground part may be too hard to decide without instances, so matching gets the partial assignment.
    fn after_pause(&mut self, workspace: &mut Workspace, is_quantified: bool) -> Result<(), SearchStop> {
        self.pauses += 1;
        if self.pauses == 1 {
            self.break_symmetry(workspace)?;
        } else if is_quantified {
            self.instantiation.round(workspace, self.search, &self.formulas, self.tally.steps)?;
        }
        Ok(())
    }

    /// Goes from the cheapest way to go on to the dearest, until one gives the search something to do.
    fn after_assignment(&mut self, workspace: &mut Workspace, effort: Effort) -> Result<Next, SearchStop> {
        let (spent, most) = (self.tally.steps, self.budget.most);
        if self.others.turn(workspace, self.search, spent)? {
            return Ok(self.after_others());
        }
        if self.instantiation.round(workspace, self.search, &self.formulas, spent)? {
            self.rounds += 1;
            if self.rounds == self.round_of_split {
                self.round_of_split = self.round_of_split.saturating_mul(4);
                self.split_datatypes(workspace);
                self.has_split = false;
            }
            let is_check_due = self.rounds.is_multiple_of(ROUNDS_PER_FINAL_CHECK);
            return Ok(Next::Search(if is_check_due { Effort::Probe } else { Effort::Search }));
        }
        match (effort, self.instantiation.has_relevant_quantifier()) {
            (Effort::Search, _) => return Ok(Next::Search(Effort::Probe)),
            (Effort::Probe, false) => return Ok(Next::Search(Effort::Final)),
            (Effort::Final, false) => {
                if let Ok(model) = self.validated_model(workspace) {
                    return Ok(sat(model));
                }
            }
            (_, true) => {}
        }
        if self.split_datatypes(workspace) {
            Ok(Next::Search(Effort::Probe))
        } else if self.instantiation.widen(workspace, self.search, most - spent)? {
            self.has_split = false;
            Ok(Next::Search(Effort::Probe))
        } else if effort != Effort::Final {
            Ok(Next::Search(Effort::Final))
        } else if self.others.finish(workspace, self.search, spent, most)? {
            Ok(self.after_others())
        } else {
            Ok(Next::Done(CheckResult::Unknown(GaveUp::Incomplete(NO_MORE_INSTANCES.into()))))
        }
    }

    fn after_others(&mut self) -> Next {
        self.others.model.take().map_or(Next::Search(Effort::Probe), sat)
    }

    /// A trigger with a constructor matches only a class that has been given one.
    fn split_datatypes(&mut self, workspace: &Workspace) -> bool {
        let combination = &mut self.search.combination;
        !std::mem::replace(&mut self.has_split, true)
            && combination.theories.datatypes.split_all(workspace.terms, &combination.closure)
    }

    fn validated_model(&mut self, workspace: &mut Workspace) -> Result<Model, GaveUp> {
        let mut model = model(workspace, self.search)?;
        validate(workspace, &mut model, self.formulas.iter().copied()).map(|()| model)
    }

    /// Completion gives no model of an associative symbol on a finite sort, but the search for finite models
    /// may find a table. Otherwise the error is the `cause` for which there has been no model.
    fn tabulate_laws(&self, workspace: &mut Workspace, cause: GaveUp) -> Result<Model, GaveUp> {
        let signature = &workspace.terms.signature;
        let is_finite =
            |symbol| matches!(signature.size(signature.symbol(symbol).typings[0].range), Size::Finite(_));
        let mut stated = self.search.combination.laws.stated().symbols().into_iter();
        if stated.any(|(symbol, laws)| laws.associative && is_finite(symbol))
            && let Some(mut model) =
                FiniteModels::new(self.formulas.clone(), 0).turn(workspace, self.budget.most)?
            && validate(workspace, &mut model, self.formulas.iter().copied()).is_ok()
        {
            return Ok(model);
        }
        workspace.deadline.check().and(Err(cause))
    }

    fn break_symmetry(&mut self, workspace: &mut Workspace) -> Result<(), SearchStop> {
        let mut earlier = None;
        let learnt_atoms = self.search.atoms_of_learnt_clauses();
        for (term, constants) in
            symmetry::choices(workspace.terms, &self.formulas, learnt_atoms, workspace.deadline)?
        {
            self.tally.has_broken_symmetry = true;
            let clause = symmetry::clause(workspace.terms, term, &constants);
            let clause = clause.map(|literal| Formula::of(workspace.terms, literal));
            let why = Record::Symmetry { term, constants: constants.into(), earlier };
            earlier = Some(self.search.add_lemma(workspace, &clause, why)?);
        }
        Ok(())
    }
}

fn sat(model: Model) -> Next {
    Next::Done(CheckResult::Sat(model.into()))
}

/// Of an assignment that the final effort has accepted.
pub fn model(workspace: &mut Workspace, search: &mut Search) -> Result<Model, GaveUp> {
    let truths = search.truths(workspace.terms);
    search.combination.model(workspace, &truths)
}
