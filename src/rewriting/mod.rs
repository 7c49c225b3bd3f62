//! Rewriting with the user's axioms modulo the laws, beside instantiation. docs/internals/equational.md has the method.
//!
//! On a complete assignment of the search, the true equations are completed and the sides of the false ones
//! normalised. What this finds goes back to the search as valid clauses.

mod attempt;
mod axiom;
mod budget;
mod certify;
mod completion;
mod evaluate;
mod flat;
mod implicant;
mod literals;
mod matching;
mod normal_forms;
mod normalize;
mod order;
mod precedence;
mod rules;
mod store;
#[cfg(test)]
mod tests;
mod unroll;

use rustc_hash::FxHashSet;

pub use normal_forms::{NoNormalForm, Rewriter};

use crate::deadline::GaveUp;
use crate::proof::Formula;
use crate::search::{Search, SearchStop};
use crate::term::{Op, TermId, Terms, conjuncts};
use crate::theory::combination::Workspace;
use attempt::{CompletionStatus, DerivedEquation, Refutation};
use certify::Certifier;
use literals::LiteralReader;
use precedence::FreeSymbols;
use store::Store;

/// The budget of one check, if all axioms are equations.
const MOST_UNITS: u64 = 60_000_000;
const SHORTEST_TURN: u64 = 4_000;
/// If nearly all axioms are equations, the first normal forms may cost this much for each term of the input
/// before anything else is tried.
const HEAD_START_PER_TERM: u64 = 4_000;
/// Otherwise instantiation has this many steps to itself, which is enough for most goals of verifiers.
const DELAY: u64 = 300_000;
/// What the first order has to itself, and what an order gets in a row.
const UNITS_PER_ORDER: u64 = 100_000;

/// The rewriting of one check.
pub struct Rewriting {
    formulas: Vec<TermId>,
    /// The part of the quantifiers that are equations, in sixteenths.
    equational: Option<u64>,
    state: Option<Box<State>>,
    /// Work that does not count against the share: the head start, and that which has ended in a conflict.
    granted: u64,
    is_idle: bool,
}

struct State {
    store: Store,
    reader: LiteralReader,
    attempts: [Refutation; 2],
    clauses: FxHashSet<Vec<Formula>>,
    /// A refutation had no proof, so it would be found again and again.
    has_failed: bool,
}

impl Rewriting {
    pub fn new(formulas: Vec<TermId>) -> Self {
        Self { formulas, equational: None, state: None, granted: 0, is_idle: false }
    }

    /// Whether more turns on the same assignment would find nothing.
    pub fn is_idle(&self) -> bool {
        self.is_idle
    }

    /// Works on the search's complete assignment, up to a share of `work`, which is what the others have
    /// spent on this check. Returns whether it has given the search a new clause.
    pub fn turn(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        work: u64,
    ) -> Result<bool, SearchStop> {
        let equational =
            *self.equational.get_or_insert_with(|| equational_part(workspace.terms, &self.formulas));
        let (is_mostly_equational, share) = (equational >= 12, (equational * equational / 8).max(1));
        let spent = self.state.as_ref().map_or(0, |state| state.store.flats.budget.spent);
        let most = MOST_UNITS * share.max(4) / 32;
        let work = work.saturating_sub(if is_mostly_equational { 0 } else { DELAY });
        let limit = (work.saturating_mul(share) / 16).saturating_add(self.granted).min(most);
        let has_head_start = is_mostly_equational && self.state.is_none();
        self.is_idle =
            spent + SHORTEST_TURN > most || self.state.as_ref().is_some_and(|state| state.has_failed);
        if self.is_idle || (limit < (spent + SHORTEST_TURN + spent / 16).min(most) && !has_head_start) {
            return Ok(false);
        }
        let state = self.state.get_or_insert_with(|| Box::new(State::new(workspace, search)));
        let (literals, visited) =
            implicant::implicant(workspace.terms, &self.formulas, &|it| search.value(it));
        let budget = &mut state.store.flats.budget;
        budget.spent += visited;
        budget.limit = if has_head_start { (HEAD_START_PER_TERM * (visited + 10)).min(most) } else { limit };
        let outcome = state.work(workspace.terms, &literals, has_head_start, equational < 16);
        workspace.deadline.check()?;
        let (findings, is_refuted) = outcome.unwrap_or_default();
        let known = state.clauses.len();
        let has_added = state.tell(workspace, search, &findings)?;
        state.has_failed =
            state.store.flats.budget.has_overflowed || (is_refuted && state.clauses.len() == known);
        let budget = &state.store.flats.budget;
        if has_head_start || (is_refuted && has_added && is_mostly_equational) {
            self.granted += budget.spent - spent + 2 * SHORTEST_TURN;
        }
        let is_stuck = state.has_failed || state.attempts.iter().all(|it| it.is_saturated);
        self.is_idle = !has_added && is_stuck;
        Ok(has_added)
    }
}

impl State {
    fn new(workspace: &Workspace, search: &Search) -> Self {
        let mut store = Store::new(workspace.terms, search.combination.laws.clone());
        store.flats.budget.deadline = workspace.deadline.clone();
        let attempts = [FreeSymbols::Highest, FreeSymbols::Low].map(Refutation::new);
        Self {
            store,
            reader: LiteralReader::default(),
            attempts,
            clauses: FxHashSet::default(),
            has_failed: false,
        }
    }

    /// Equations for the search, and whether they refute the literals. The orders take turns.
    fn work(
        &mut self,
        terms: &Terms,
        literals: &[Formula],
        is_first: bool,
        shares_all: bool,
    ) -> Option<(Vec<DerivedEquation>, bool)> {
        let (limit, store) = (self.store.flats.budget.limit, &mut self.store);
        let literals = self.reader.read(store, terms, literals, shares_all).ok()?;
        let mut findings = vec![];
        for attempt in self.attempts.iter_mut().filter(|attempt| attempt.is_saturated) {
            attempt.take(store, &literals);
        }
        while findings.is_empty() && store.flats.budget.spent < limit {
            let useful = if literals.hypotheses.is_empty() { 1 } else { self.attempts.len() };
            self.attempts[useful..].iter_mut().for_each(|attempt| attempt.is_saturated = true);
            let unfinished = self.attempts.iter_mut().filter(|attempt| !attempt.is_saturated);
            let attempt = unfinished.min_by_key(|attempt| attempt.spent / UNITS_PER_ORDER)?;
            let start = store.flats.budget.spent;
            attempt.take(store, &literals);
            // An interrupted normalisation keeps its cache, but not its way down, so the pieces must grow.
            let piece = UNITS_PER_ORDER.max(attempt.spent / 4);
            store.flats.budget.limit = if is_first { limit } else { limit.min(start + piece) };
            let progress = attempt.run(store);
            if let Ok(CompletionStatus::Refuted(refutation)) = progress {
                return Some((vec![refutation], true));
            } else if attempt.is_normalized() {
                store.flats.budget.limit = limit.max(store.flats.budget.spent + SHORTEST_TURN);
                findings = attempt.findings(store).unwrap_or_default();
                findings.retain(|finding| self.reader.is_news(finding));
            }
            attempt.spent += store.flats.budget.spent - start;
            store.flats.budget.limit = u64::MAX;
            if store.flats.budget.spend(1).is_err() || is_first {
                break;
            }
        }
        Some((findings, false))
    }

    /// Certifies the findings, and gives the search those that are new to it.
    fn tell(
        &mut self,
        workspace: &mut Workspace,
        search: &mut Search,
        findings: &[DerivedEquation],
    ) -> Result<bool, SearchStop> {
        if findings.is_empty() || self.store.flats.budget.has_overflowed {
            return Ok(false);
        }
        // A record that is made at the base level is never reclaimed.
        search.backtrack(0);
        self.store.flats.budget.limit = u64::MAX;
        let mut certifier = Certifier::new(workspace.terms, &mut search.combination.log, &mut self.store);
        let certify = |finding: &DerivedEquation| {
            let [left, right] =
                finding.sides.map(|(term, flat)| term.unwrap_or_else(|| certifier.write(flat)));
            certifier.equality(left, finding.step, right)
        };
        let clauses: Vec<_> = findings.iter().filter_map(certify).collect();
        workspace.deadline.check()?;
        if let Some(limit) = workspace.terms.take_number_overflow() {
            return Err(GaveUp::Incomplete(format!("a rewritten term is past the limit of {limit}")).into());
        }
        for (clause, why) in clauses {
            if !self.store.flats.budget.has_overflowed && self.clauses.insert(clause.clone()) {
                search.add_lemma(workspace, &clause, why)?;
            }
        }
        // Even without a clause the assignment is gone, and the search must run again.
        Ok(true)
    }
}

/// In sixteenths, and at least one if any quantifier may hold an equation.
fn equational_part(terms: &Terms, formulas: &[TermId]) -> u64 {
    let (mut equations, mut all) = (0, 0);
    for &formula in formulas.iter().filter(|&&formula| terms.has_quantifier(formula)) {
        let quantified = conjuncts(terms, formula, false).filter(|&(leaf, _)| terms.has_quantifier(leaf));
        for (quantifier, _) in
            quantified.filter(|&(leaf, is_positive)| is_positive && matches!(terms.op(leaf), Op::Forall(_)))
        {
            let is_equation = |(leaf, is_positive): (TermId, bool)| {
                is_positive && matches!(terms.op(leaf), Op::Equal | Op::Iff) && !terms.has_quantifier(leaf)
            };
            equations += u64::from(conjuncts(terms, quantifier, true).all(is_equation));
            all += 1;
        }
    }
    (16 * equations).checked_div(all).unwrap_or(0).max(1)
}
