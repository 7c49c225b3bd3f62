//! Which component works next, and for how long.
//!
//! Cheap reasoning goes first: every component that has changed orients its equations and looks at its
//! normal forms before any deduces. During the search all work counts against a budget, which grows
//! faster while completion finds merges and slower while it finds none. The final check gives the
//! components turns until one finds a merge or all converge, so it is fair when some diverge.

use super::members::{ComponentId, Status};
use super::portfolio::{Turn, TurnReport};
use super::{Effort, Products};
use crate::deadline::GaveUp;
use crate::term::Role;
use crate::theory::Context;

/// The work that one final check spends on words that have not converged before it gives up: about a
/// second, or some thousands of rules under each of eight orders.
pub const WORD_BUDGET: u64 = 100_000_000;
/// The bounds of what each round of propagation adds to the budget.
const LEAST_INCREMENT: i64 = 16;
const MOST_INCREMENT: i64 = 16_000;
/// The most work that can be saved up, which is also what a probe gets.
const PROBE_BUDGET: i64 = 20_000;
/// The most that a complete assignment gets before the final checks.
const LARGEST_BUDGET: i64 = 1_000_000;
/// What each probe and each complete assignment adds for the operators that a theory decides.
const SHORT_CUT_INCREMENT: i64 = 1_000;

/// The work that completion may do between the other kinds of reasoning.
#[derive(Clone, Debug)]
pub struct Allowance {
    /// A turn cannot stop halfway, so this may be negative.
    balance: i64,
    increment: i64,
    /// Grows each time that it is used up, so that endless instantiation does not starve completion.
    on_complete_assignment: i64,
    /// Work that backtracking has lost. As much is done at the base level, where it lasts.
    pub lost_work: u64,
    /// What operators that a theory decides may yet spend in vain, beyond orienting at the base level.
    for_short_cuts: i64,
}

impl Default for Allowance {
    fn default() -> Self {
        Self {
            balance: PROBE_BUDGET,
            increment: 1_000,
            on_complete_assignment: PROBE_BUDGET,
            lost_work: 0,
            for_short_cuts: LARGEST_BUDGET,
        }
    }
}

impl Allowance {
    fn adapt(&mut self, outcome: TurnReport) {
        let increment =
            if outcome.merges > 0 { self.increment * 2 } else { self.increment - self.increment / 16 };
        self.increment = increment.clamp(LEAST_INCREMENT, MOST_INCREMENT);
    }
}

impl Products {
    pub(super) fn work_within_budget(
        &mut self,
        context: &mut Context,
        effort: Effort,
        is_complete: bool,
    ) -> Result<(), GaveUp> {
        let (allowance, is_base) = (&mut self.allowance, context.closure.level() == 0);
        allowance.balance = match effort {
            Effort::Search => PROBE_BUDGET.min(allowance.balance + allowance.increment),
            Effort::Probe if is_complete => allowance.on_complete_assignment,
            Effort::Probe | Effort::Final => PROBE_BUDGET,
        };
        let increment = if effort == Effort::Search { LEAST_INCREMENT } else { SHORT_CUT_INCREMENT };
        allowance.for_short_cuts = LARGEST_BUDGET.min(allowance.for_short_cuts + increment);
        if is_base {
            allowance.balance += std::mem::take(&mut allowance.lost_work) as i64;
        }
        let is_orienting_free = is_base || effort != Effort::Search;
        while (is_orienting_free || self.allowance.balance > 0)
            && let Some(component) = self.components.next_stale()
        {
            let outcome = self.give_turn(context, component, Turn::Orient)?;
            if !is_orienting_free {
                self.allowance.balance -= outcome.work as i64;
            }
        }
        while self.allowance.balance > 0
            && !context.closure.has_pending()
            && let Some(component) = self.components.next_open()
        {
            let outcome = self.give_turn(context, component, Turn::Deduce(self.allowance.balance as u64))?;
            self.allowance.balance -= (outcome.work as i64).max(LEAST_INCREMENT);
        }
        if is_complete && self.allowance.balance <= 0 {
            let budget = &mut self.allowance.on_complete_assignment;
            *budget = LARGEST_BUDGET.min(*budget + PROBE_BUDGET / 4);
        }
        Ok(())
    }

    pub(super) fn work_to_the_end(&mut self, context: &mut Context, for_model: bool) -> Result<(), GaveUp> {
        let mut spent_on_words = 0;
        self.compete(context, for_model, &mut spent_on_words)?;
        if context.closure.has_pending() {
            return Ok(());
        }
        // A backtrack leaves a settled component settled, but the model needs its system back.
        for component in self.components.awake() {
            let (view, portfolio) = self.components.open(component);
            if portfolio.finished(view).is_none() && !context.terms.is_decided_operator(view.symbol()) {
                self.give_turn(context, component, Turn::Orient)?;
            }
        }
        self.compete(context, for_model, &mut spent_on_words)
    }

    /// Gives turns until there is a merge or no open component. It fails only if none can go on.
    fn compete(&mut self, context: &mut Context, for_model: bool, spent: &mut u64) -> Result<(), GaveUp> {
        let (mut idle_in_a_row, mut failure) = (0, None);
        while !context.closure.has_pending()
            && let Some(component) = self.components.next_open()
        {
            let has_model = for_model && self.observed_if_ready_to_coarsen(context, component).is_some();
            let (view, portfolio) = self.components.open(component);
            let (symbol, declaration) = (view.symbol(), context.terms.signature.symbol(view.symbol()));
            let has_budget = !context.laws.of(symbol).commutative || declaration.role != Role::Declared;
            let gave_up = |reason: &str| {
                let name = declaration.short_name();
                Some(GaveUp::Incomplete(format!(
                    "completion gave up on the associative symbol {name}: {reason}"
                )))
            };
            match portfolio.failure(view) {
                // The operator's theory has found nothing, so there is nothing to find.
                _ if context.terms.is_decided_operator(symbol) => {}
                _ if has_model => {}
                Some(reason) => failure = gave_up(&reason.to_string()),
                None if has_budget && *spent > WORD_BUDGET => {
                    failure =
                        gave_up("its equations did not converge within the budget, under any order tried");
                }
                None => {
                    context.deadline.check()?;
                    let outcome = self.give_turn(context, component, Turn::Compete)?;
                    *spent += if has_budget && outcome.status == Status::Open { outcome.work } else { 0 };
                    (idle_in_a_row, failure) = (0, None);
                    continue;
                }
            }
            idle_in_a_row += 1;
            if idle_in_a_row >= self.components.agenda_length() {
                return failure.map_or(Ok(()), Err);
            }
        }
        Ok(())
    }

    fn give_turn(
        &mut self,
        context: &mut Context,
        component: ComponentId,
        turn: Turn,
    ) -> Result<TurnReport, GaveUp> {
        let (view, portfolio) = self.components.open(component);
        let is_short_cut = context.terms.is_decided_operator(view.symbol())
            && (context.closure.level() > 0 || turn != Turn::Orient);
        let balance = &mut self.allowance.for_short_cuts;
        if is_short_cut && *balance <= 0 {
            self.components.set_status(component, Status::Open);
            return Ok(TurnReport {
                status: Status::Open,
                merges: 0,
                rules: 0,
                work: SHORT_CUT_INCREMENT as u64,
            });
        }
        let outcome = portfolio.take_turn(context, view, turn)?;
        if is_short_cut {
            *balance = if outcome.merges > 0 { LARGEST_BUDGET } else { *balance - outcome.work as i64 };
        }
        self.components.set_status(component, outcome.status);
        self.allowance.adapt(outcome);
        self.merges += outcome.merges;
        self.rules += outcome.rules;
        Ok(outcome)
    }
}
