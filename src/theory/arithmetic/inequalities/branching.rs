//! Integers. Each inference is a case split on a sum whose value is a fraction but must be whole.

use rustc_hash::FxHashSet;

use super::Inequalities;
use super::divisibility::{Aim, IntegerAnalysis};
use super::variables::normalize;
use crate::completion::Budget;
use crate::deadline::GaveUp;
use crate::proof::Formula;
use crate::term::{Rational, TermId};
use crate::theory::arithmetic::simplex::{Delta, Side, Sum, Variable};
use crate::theory::{Context, Request};

/// Unbounded problems can branch for ever.
const MOST_ROUNDS: u64 = 1_000_000;
/// After so many rounds in a row, the other parts of the solver get a turn.
const ROUNDS_PER_TURN: u64 = 40;
const ROUNDS_PER_CUT: u64 = 4;
/// The most work for one system of equations.
const MOST_WORK: u64 = 3_000_000;
const FREE_WORK: u64 = 1_000_000;
const WORK_PER_ROUND: u64 = 2_000;

#[derive(Debug, Default)]
pub struct BranchingState {
    /// The final checks that have found a fraction.
    rounds: u64,
    pub branches: u64,
    pub cuts: u64,
    /// The atoms that the search has been asked to split on, until it has.
    pub splits: FxHashSet<TermId>,
    /// Whether some sum has an integer variable with a coefficient other than 1 or -1.
    pub has_steps: bool,
    pub has_backtracked: bool,
    /// The simplex's work at which to look ahead again, and how many looks in a row have found nothing.
    next_look: u64,
    misses: u64,
    work_on_equations: u64,
}

impl BranchingState {
    /// A split on long numbers slows every later pivot, so they are let in only as the rounds go by.
    fn most_bits(&self) -> u64 {
        16 + self.rounds.isqrt()
    }
}

impl Inequalities {
    /// Returns whether every `Int` has an integer value. If not, it has asked for a split or a cut, or has
    /// given up its turn.
    pub(super) fn seek_integers(&mut self, context: &mut Context) -> Result<bool, GaveUp> {
        let mut fractional = self.fractional();
        if fractional.is_empty() {
            return Ok(true);
        }
        for &variable in &fractional {
            self.patch(variable, context.deadline)?;
        }
        if self.integers.rounds.is_power_of_two() {
            self.try_unit_cube(context.deadline)?;
        }
        fractional = self.fractional();
        if fractional.is_empty() {
            return Ok(true);
        }
        self.integers.rounds += 1;
        if self.integers.rounds > MOST_ROUNDS {
            return Err(GaveUp::Incomplete("the search for integer values has spent its budget".into()));
        }
        if !context.has_last_word && self.integers.rounds.is_multiple_of(ROUNDS_PER_TURN) {
            return Ok(false);
        }
        let has_work_left = self.integers.work_on_equations
            <= FREE_WORK + self.simplex.work() + WORK_PER_ROUND * self.integers.rounds;
        let aim = if self.integers.rounds % 2 == 1 { Aim::Tighten } else { Aim::Cut };
        match if has_work_left { self.consult_equations(context, aim)? } else { IntegerAnalysis::Nothing } {
            IntegerAnalysis::Split(_) | IntegerAnalysis::Tightened(_) => {}
            IntegerAnalysis::Point(point)
                if self.simplex.move_to(|variable| point[variable.index()].clone()) =>
            {
                return Ok(true);
            }
            _ => {
                let Some(variable) = self.choose() else { return Ok(true) };
                if !(self.integers.rounds % ROUNDS_PER_CUT == 3 && self.cut(context, variable)) {
                    self.branch(context, &[(variable, Rational::ONE)]);
                }
            }
        }
        Ok(false)
    }

    /// On a partial assignment, looks for a conflict that only integers have. The search might otherwise
    /// list all cases of the rational problem first. The less it finds, the less often it looks.
    pub(super) fn look_ahead(&mut self, context: &mut Context) -> Result<(), GaveUp> {
        let BranchingState { has_steps, has_backtracked, next_look, .. } = &mut self.integers;
        if !*has_steps || self.simplex.work() <= *next_look || !std::mem::take(has_backtracked) {
            return Ok(());
        }
        let work = |this: &Self| this.simplex.work() + this.integers.work_on_equations;
        let before = work(self);
        let is_fruitless = matches!(self.consult_equations(context, Aim::Refute)?, IntegerAnalysis::Nothing);
        self.integers.misses = if is_fruitless { self.integers.misses + 1 } else { 0 };
        self.integers.next_look = self.simplex.work() + (work(self) - before) * self.integers.misses;
        Ok(())
    }

    /// Asks for the splits that it finds, unless their numbers are too long.
    fn consult_equations(&mut self, context: &mut Context, aim: Aim) -> Result<IntegerAnalysis, GaveUp> {
        let mut budget = Budget::new(MOST_WORK, context.deadline);
        let finding = self.solve_in_integers(aim, &mut budget, context.deadline)?;
        self.integers.work_on_equations += budget.spent() + self.variables.is_int.len() as u64;
        let most_bits = self.integers.most_bits();
        let is_short = |sum: &Sum| sum.iter().all(|(_, factor)| factor.bits() <= most_bits);
        match &finding {
            IntegerAnalysis::Split(sum) if is_short(sum) => self.branch(context, sum),
            IntegerAnalysis::Tightened(bounds) if bounds.iter().all(|(sum, ..)| is_short(sum)) => {
                bounds.iter().for_each(|(sum, side, limit)| self.split(context, sum, *side, limit.clone()));
            }
            IntegerAnalysis::Point(_) => {}
            _ => return Ok(IntegerAnalysis::Nothing),
        }
        Ok(finding)
    }

    fn fractional(&mut self) -> Vec<Variable> {
        self.simplex.refresh_values();
        let originals = self.variables.originals.iter().copied();
        originals
            .filter(|&variable| self.is_int(variable) && !self.simplex.value(variable).is_integer())
            .collect()
    }

    /// One of the variables with the narrowest range, since those have few cases. It may be a slack.
    fn choose(&mut self) -> Option<Variable> {
        let mut fractional = Some(self.fractional()).filter(|fractional| !fractional.is_empty())?;
        let is_boxed = |variable| Side::BOTH.iter().all(|&side| self.simplex.bound(variable, side).is_some());
        fractional.extend((0..self.variables.is_int.len()).map(Variable::at).filter(|&slack| {
            is_boxed(slack)
                && self.is_int(slack)
                && !self.simplex.definition(slack).is_empty()
                && !self.simplex.value(slack).is_integer()
        }));
        let width = |variable| {
            let [lower, upper] = Side::BOTH.map(|side| self.simplex.limit(variable, side));
            lower.zip(upper).map_or(u64::MAX, |(lower, upper)| (&upper.real - &lower.real).bits())
        };
        let least = fractional.iter().map(|&variable| width(variable)).min();
        let narrowest: Vec<_> =
            fractional.iter().copied().filter(|&variable| Some(width(variable)) == least).collect();
        // Always preferring them could starve a variable that must be split.
        let candidates = if self.random(8) == 0 { &fractional } else { &narrowest };
        Some(candidates[self.random(candidates.len() as i64) as usize])
    }

    /// Splits on a sum of integer variables whose value is a fraction, and tries the side toward zero first.
    fn branch(&mut self, context: &mut Context, sum: &Sum) {
        self.simplex.refresh_values();
        let mut sum = self.over_originals(sum);
        normalize(&mut sum);
        match self.value_of_sum(&sum) {
            value if value.real.is_negative() => self.split(context, &sum, Side::Lower, value.ceiling()),
            value => self.split(context, &sum, Side::Upper, value.floor()),
        }
    }

    fn split(&mut self, context: &mut Context, originals: &Sum, side: Side, limit: Rational) {
        self.integers.branches += 1;
        let atom = self.comparison(context.terms, originals, side, limit);
        self.integers.splits.insert(atom);
        context.agenda.requests.push(Request::Branch(Formula::of(context.terms, atom)));
    }

    pub(super) fn value_of_sum(&self, originals: &Sum) -> Delta {
        let mut value = Delta::ZERO;
        originals
            .iter()
            .for_each(|(variable, factor)| value.add_multiple(factor, self.simplex.value(*variable)));
        value
    }
}
