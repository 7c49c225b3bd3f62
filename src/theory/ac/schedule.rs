//! Which component works next, and for how long.
//!
//! Cheap reasoning goes first: every component that has changed orients its equations and looks at its
//! normal forms before any deduces. During the search all work is paid from a credit, which grows
//! faster while completion finds merges and slower while it finds none. The final check gives the
//! components turns until one finds a merge or all converge, so it is fair when some diverge.

use super::components::{ComponentId, Progress};
use super::portfolio::{Outcome, Turn};
use super::{Effort, Products};
use crate::deadline::GaveUp;
use crate::theory::Context;
use crate::theory::ac::completion::Kind;

/// The work that one final check spends on words that have not converged before it gives up: about a
/// second, or some thousands of rules under each of eight orders.
pub const WORD_BUDGET: u64 = 100_000_000;
/// The bounds of the credit for one round of propagation.
const LEAST_INCOME: i64 = 16;
const MOST_INCOME: i64 = 16_000;
/// The most credit that can be saved up, which is also what a probe gets.
const MOST_CREDIT: i64 = 20_000;

#[derive(Clone, Debug)]
pub struct Credit {
    /// A turn cannot stop halfway, so this may be a debt.
    balance: i64,
    income: i64,
    /// Work that backtracking has lost. As much is done at the base level, where it lasts.
    owed_to_base: u64,
}

impl Default for Credit {
    fn default() -> Self {
        Self { balance: MOST_CREDIT, income: 1_000, owed_to_base: 0 }
    }
}

impl Credit {
    pub fn owe_the_base(&mut self, work: u64) {
        self.owed_to_base += work;
    }

    fn adapt(&mut self, outcome: Outcome) {
        let income = if outcome.merges > 0 { self.income * 2 } else { self.income - self.income / 16 };
        self.income = income.clamp(LEAST_INCOME, MOST_INCOME);
    }
}

impl Products {
    pub(super) fn work_on_credit(&mut self, context: &mut Context, effort: Effort) -> Result<(), GaveUp> {
        let (credit, is_base) = (&mut self.credit, context.closure.level() == 0);
        credit.balance = if effort == Effort::Probe {
            MOST_CREDIT
        } else {
            MOST_CREDIT.min(credit.balance + credit.income)
        };
        if is_base {
            credit.balance += std::mem::take(&mut credit.owed_to_base) as i64;
        }
        let is_orienting_free = is_base || effort == Effort::Probe;
        while (is_orienting_free || self.credit.balance > 0)
            && let Some(component) = self.components.next_stale()
        {
            let outcome = self.give_turn(context, component, Turn::Orient)?;
            if !is_orienting_free {
                self.credit.balance -= outcome.work as i64;
            }
        }
        while self.credit.balance > 0
            && !context.closure.has_pending()
            && let Some(component) = self.components.next_open()
        {
            let outcome = self.give_turn(context, component, Turn::Deduce(self.credit.balance as u64))?;
            self.credit.balance -= (outcome.work as i64).max(LEAST_INCOME);
        }
        Ok(())
    }

    pub(super) fn work_to_the_end(&mut self, context: &mut Context) -> Result<(), GaveUp> {
        while let Some(component) = self.components.next_stale() {
            self.give_turn(context, component, Turn::Orient)?;
        }
        let mut spent_on_words = 0;
        self.compete(context, &mut spent_on_words)?;
        if context.closure.has_pending() {
            return Ok(());
        }
        // A backtrack leaves a settled component settled, but the model needs its system back.
        for component in self.components.awake() {
            let (view, portfolio) = self.components.open(component);
            if portfolio.finished(view).is_none() {
                self.give_turn(context, component, Turn::Orient)?;
            }
        }
        self.compete(context, &mut spent_on_words)
    }

    /// Gives turns until there is a merge or no open component. It fails only if none can go on.
    fn compete(&mut self, context: &mut Context, spent_on_words: &mut u64) -> Result<(), GaveUp> {
        let mut stuck_in_a_row = 0;
        while !context.closure.has_pending()
            && let Some(component) = self.components.next_open()
        {
            let (view, portfolio) = self.components.open(component);
            let symbol = view.symbol();
            let is_words = Kind::of(context.laws.of(symbol)) == Kind::Words;
            let reason = match portfolio.failure(view) {
                Some(failure) => failure.to_string(),
                None if is_words && *spent_on_words > WORD_BUDGET => {
                    "its equations did not converge within the budget, under any order tried".into()
                }
                None => {
                    context.deadline.check()?;
                    let outcome = self.give_turn(context, component, Turn::Compete)?;
                    *spent_on_words +=
                        if is_words && outcome.progress == Progress::Open { outcome.work } else { 0 };
                    stuck_in_a_row = 0;
                    continue;
                }
            };
            stuck_in_a_row += 1;
            if stuck_in_a_row >= self.components.agenda_length() {
                let name = &context.terms.signature.symbol(symbol).name;
                return Err(GaveUp::Incomplete(format!(
                    "completion gave up on the associative symbol {name}: {reason}"
                )));
            }
        }
        Ok(())
    }

    fn give_turn(
        &mut self,
        context: &mut Context,
        component: ComponentId,
        turn: Turn,
    ) -> Result<Outcome, GaveUp> {
        let (view, portfolio) = self.components.open(component);
        let outcome = portfolio.take_turn(context, view, turn)?;
        self.components.set_progress(component, outcome.progress);
        self.credit.adapt(outcome);
        self.merges += outcome.merges;
        self.rules += outcome.rules;
        Ok(outcome)
    }
}
