//! Clausification, and conflict-driven clause learning over the combination of theories.
//!
//! Every clause carries the fact that justifies it. Lemmas, with their new variables and terms, are added
//! at any level.

mod activity;
mod assignment;
mod cases;
mod clauses;
mod clausify;
mod ids;
mod insert;
mod late_atoms;
mod learn;
mod probe;
mod propagate;
mod reasons;
mod reduce;
mod requests;
mod schedule;
#[cfg(test)]
mod tests;

use crate::closure::AtomId;
use crate::deadline::GaveUp;
use crate::proof::{Fact, Formula, Record};
use crate::replay::Replay;
use crate::term::{LawTable, Op, TermId, TermTable, Terms};
use crate::theory::ac::Effort;
use crate::theory::combination::{Combination, Owner, Workspace};
use assignment::Reason;
use ids::Literal;
use propagate::ConflictOrGaveUp;

/// Why the search has no assignment to show. After either, it takes nothing new.
#[derive(Clone, Debug)]
pub enum SearchStop {
    /// The empty clause.
    Refuted(Fact),
    GaveUp(GaveUp),
}

impl From<GaveUp> for SearchStop {
    fn from(reason: GaveUp) -> Self {
        Self::GaveUp(reason)
    }
}

pub enum Verdict {
    /// Every variable has a value, and the effort asked for has found no conflict.
    Assigned,
    /// The empty clause, which rests on an assumption.
    AssumptionsRefuted(Fact),
    /// The search has come to [`Search::pause_at`].
    Paused,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub decisions: u64,
    pub propagations: u64,
    pub conflicts: u64,
    pub learnt_literals: u64,
    pub learnt_atoms: u64,
    pub restarts: u64,
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug)]
struct Meaning {
    formula: Formula,
    /// The clause that gives it its value at the base level.
    unit: Option<Fact>,
    /// By polarity: whether the literal implies its formula.
    is_required: [bool; 2],
    owner: Option<Owner>,
}

#[derive(Debug, Default)]
pub struct Search {
    pub combination: Combination,
    pub counts: Counts,
    /// The number of conflicts at which to pause, once. A final check that asks for lemmas counts as one.
    pub pause_at: Option<u64>,
    assignment: assignment::Assignment,
    clauses: clauses::Clauses,
    activity: activity::Activity,
    analysis: learn::Analysis,
    schedule: schedule::Schedule,
    probes: probe::Probes,
    meanings: Vec<Meaning>,
    uses: TermTable<clausify::Use>,
    tasks: Vec<clausify::Task>,
    /// The atoms of a variable form a list: an equation may also be an argument, and so may its negation.
    first_atoms: Vec<Option<AtomId>>,
    next_atoms: Vec<Option<AtomId>>,
    late: Replay<insert::Late>,
    /// The assumptions on which the decisions rest, each with its literal and its `Assert`.
    assumed: Vec<(TermId, Literal, Fact)>,
    /// What theories have asked to be decided, before anything else.
    splits: Vec<Literal>,
    /// The cases of a long clause that are still to be tried, since one has failed outright.
    cases: Vec<Literal>,
    long_distincts: Vec<Literal>,
    quantifiers: Vec<Literal>,
    /// How much of the trail the clauses have seen, the closure has been told, and has unit clauses.
    propagated: usize,
    told: usize,
    justified: usize,
    conflict: Vec<Literal>,
    hypotheses: Vec<u32>,
    is_complete: bool,
    ticks: u64,
}

impl Search {
    pub fn new(laws: LawTable) -> Self {
        Self { combination: Combination::new(laws), ..Self::default() }
    }

    /// Comes before the first assertion.
    pub fn add_units(&mut self, workspace: &mut Workspace) -> Result<(), SearchStop> {
        self.combination.add_units(workspace).map_err(|stop| self.end_at_base(stop))?;
        self.settle(workspace)
    }

    /// Looks for an assignment in which the `effort` finds no conflict. Under the same assumptions as last
    /// time, it goes on from the assignment that it has.
    pub fn solve(
        &mut self,
        workspace: &mut Workspace,
        assumptions: &[TermId],
        effort: Effort,
    ) -> Result<Verdict, SearchStop> {
        if !self.assumed.iter().map(|(term, ..)| term).eq(assumptions) {
            self.assume(workspace, assumptions)?;
        }
        self.settle(workspace)?;
        if self.assignment.level() == 0 {
            self.propagate_at_base(workspace, Some(Effort::Search))?;
            self.probe(workspace)?;
        }
        self.search(workspace, effort)
    }

    fn assume(&mut self, workspace: &mut Workspace, assumptions: &[TermId]) -> Result<(), SearchStop> {
        self.backtrack(0);
        self.assumed.clear();
        for &assumption in assumptions {
            let literal = self.require(workspace, Formula::of(workspace.terms, assumption))?;
            self.assumed.push((assumption, literal, self.combination.log.add(Record::Assert(assumption))));
        }
        Ok(())
    }

    fn search(&mut self, workspace: &mut Workspace, last_effort: Effort) -> Result<Verdict, SearchStop> {
        loop {
            self.propagate_and_learn(workspace, Effort::Search)?;
            if self.has_pending_clauses() {
                self.settle(workspace)?;
            } else if self.pause_at.take_if(|conflicts| *conflicts <= self.counts.conflicts).is_some() {
                return Ok(Verdict::Paused);
            } else if self.schedule.take_reduction() {
                self.backtrack(0);
                self.propagate_at_base(workspace, Some(Effort::Search))?;
                self.reduce();
                self.learn_atoms(workspace)?;
            } else if self.schedule.take_restart() {
                self.counts.restarts += 1;
                self.backtrack(self.assumed.len() as u32);
                self.learn_atoms(workspace)?;
            } else if let Some(&(_, assumption, _)) = self.assumed.get(self.assignment.level() as usize) {
                if self.assignment.is_false(assumption) {
                    return Ok(Verdict::AssumptionsRefuted(self.refute_assumption()));
                }
                self.decide(assumption);
            } else if let Some(literal) = self.choose() {
                self.decide(literal);
            } else if !self.check_finally(workspace, last_effort)? {
                if !self.has_pending_clauses() {
                    self.part_collisions(workspace);
                }
                if !self.has_pending_clauses() {
                    return Ok(Verdict::Assigned);
                }
                self.pause_at = self.pause_at.map(|conflicts| conflicts.saturating_sub(1));
            }
        }
    }

    /// Once every variable that needs a value has one. Returns whether the search has something to go on with.
    fn check_finally(&mut self, workspace: &mut Workspace, effort: Effort) -> Result<bool, SearchStop> {
        let height = self.assignment.trail.len();
        self.is_complete = effort != Effort::Search;
        let has_learnt = self.propagate_once(workspace, effort);
        self.is_complete = false;
        Ok(has_learnt? || (self.assignment.trail.len() > height && !self.has_pending_clauses()))
    }

    /// Returns whether there was a conflict to learn from.
    #[inline]
    fn propagate_once(&mut self, workspace: &mut Workspace, effort: Effort) -> Result<bool, SearchStop> {
        self.tick(workspace)?;
        match self.propagate(workspace, Some(effort)) {
            Ok(()) => Ok(false),
            Err(ConflictOrGaveUp::Conflict(conflict)) => {
                workspace.deadline.report_progress(1);
                self.learn(conflict).map(|()| true)
            }
            Err(ConflictOrGaveUp::GaveUp(reason)) => Err(reason.into()),
        }
    }

    #[inline]
    fn propagate_and_learn(&mut self, workspace: &mut Workspace, effort: Effort) -> Result<(), SearchStop> {
        while self.propagate_once(workspace, effort)? {}
        Ok(())
    }

    #[inline]
    fn choose(&mut self) -> Option<Literal> {
        if self.assignment.trail.len() == self.meanings.len() {
            return None;
        }
        if let Some(case) = self.next_case() {
            return Some(case);
        }
        let is_open = |&literal: &Literal| self.assignment.value(literal).is_none();
        let is_needed =
            |literal: &Literal| self.meanings[literal.variable().index()].is_required != [false; 2];
        let asked = std::iter::from_fn(|| self.splits.pop());
        let saved =
            asked.chain(std::iter::from_fn(|| self.activity.pop()).filter(is_needed)).find(is_open)?;
        let owner = self.meanings[saved.variable().index()].owner;
        let is_against_model = owner.and_then(|owner| self.combination.phase(owner, saved.0)) == Some(false);
        Some(if is_against_model { !saved } else { saved })
    }

    /// An assumption that is true already still gets its level.
    #[inline]
    fn decide(&mut self, literal: Literal) {
        self.counts.decisions += 1;
        self.assignment.decisions.push(self.assignment.trail.len());
        self.combination.push_level();
        if !self.assignment.is_true(literal) {
            self.assignment.assign(literal, Reason::None);
        }
    }

    #[inline]
    pub fn backtrack(&mut self, level: u32) {
        if level < self.assignment.level() {
            let height = self.assignment.decisions[level as usize];
            self.assignment.backtrack(level, |literal| self.activity.release(literal));
            self.combination.backtrack(level as usize);
            self.late.backtrack(level as usize);
            (self.propagated, self.told) = (self.propagated.min(height), self.told.min(height));
        }
    }

    #[inline]
    fn tick(&mut self, workspace: &Workspace) -> Result<(), GaveUp> {
        self.ticks += 1;
        if !self.ticks.is_multiple_of(64) {
            return Ok(());
        }
        if !self.clauses.has_room() {
            return Err(GaveUp::Incomplete("the clauses are past the limit of 2^30 literals".into()));
        }
        workspace.deadline.check()
    }

    #[inline]
    fn formula(&self, literal: Literal) -> Formula {
        self.meanings[literal.variable().index()].formula.negated_if(literal.is_negated())
    }

    /// The value of a formula that has a variable.
    pub fn value(&self, formula: Formula) -> Option<bool> {
        self.assignment.value(self.known_literal(formula)?)
    }

    /// Each as often as it occurs.
    pub fn atoms_of_learnt_clauses(&self) -> impl Iterator<Item = TermId> {
        let learnt = self.clauses.all().iter().filter(|(_, details)| details.glue > 0);
        learnt
            .flat_map(|&(clause, _)| self.clauses.literals(clause))
            .map(|&literal| self.formula(literal).term())
    }

    /// Counts the quantifiers that some clause may make true, and that the built-in laws do not.
    pub fn quantifier_count(&self) -> usize {
        self.quantifiers.len()
    }

    pub fn quantifier(&self, place: usize) -> TermId {
        self.formula(self.quantifiers[place]).term()
    }

    pub fn has_quantifier_in_force(&self) -> bool {
        self.quantifiers.iter().any(|&literal| self.assignment.is_true(literal))
    }

    /// The values of the Boolean constants that the closure does not know.
    pub fn truths(&self, terms: &Terms) -> Vec<(TermId, bool)> {
        let all = self
            .assignment
            .trail
            .iter()
            .map(|&literal| (self.formula(literal).term(), !literal.is_negated()));
        let is_constant = |term| matches!(terms.op(term), Op::Apply(_) | Op::Witness(_));
        all.filter(|&(term, _)| is_constant(term) && self.combination.closure.node(term).is_none()).collect()
    }
}
