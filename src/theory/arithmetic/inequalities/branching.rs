//! Integers. Each inference is a case split on a sum whose value is a fraction but must be whole.

use rustc_hash::FxHashSet;

use super::Inequalities;
use super::atoms::AtomId;
use super::divisibility::Finding;
use super::variables::normalize;
use crate::deadline::GaveUp;
use crate::term::{Rational, TermId};
use crate::theory::Context;
use crate::theory::arithmetic::simplex::{Delta, Side, Sum, Variable};

/// Unbounded problems can branch for ever.
const MOST_ROUNDS: u64 = 1_000_000;
/// After so many rounds in a row, the other parts of the solver get a turn.
const ROUNDS_PER_TURN: u64 = 40;
const ROUNDS_PER_CUT: u64 = 4;
const FREE_WORK: u64 = 1_000_000;
const WORK_PER_ROUND: u64 = 2_000;

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// The final checks that have found a fraction.
    rounds: u64,
    pub branches: u64,
    pub cuts: u64,
    /// The atoms that were made to be split on.
    splits: FxHashSet<TermId>,
    consultations: u64,
    work_on_equations: u64,
}

impl Progress {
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
        fractional.iter().for_each(|&variable| self.patch(variable));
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
        if let Some(sum) = fractional.iter().find_map(|&variable| self.gcd_test(variable)) {
            self.branch(context, &sum);
            return Ok(false);
        }
        match self.consult_equations() {
            Finding::Split(sum)
                if sum.iter().all(|(_, factor)| factor.bits() <= self.integers.most_bits()) =>
            {
                self.branch(context, &sum)
            }
            Finding::Point(point) if self.simplex.move_to(|variable| point[variable.index()].clone()) => {
                return Ok(true);
            }
            _ => {
                let variable = self.choose(fractional);
                if !(self.integers.rounds.is_multiple_of(ROUNDS_PER_CUT) && self.cut(context, variable)) {
                    self.branch(context, &[(variable, Rational::ONE)]);
                }
            }
        }
        Ok(false)
    }

    /// Solving all equations anew may cost far more than a round, so it gets only a share of the work.
    fn consult_equations(&mut self) -> Finding {
        if self.integers.work_on_equations
            > FREE_WORK + self.simplex.work() + WORK_PER_ROUND * self.integers.rounds
        {
            return Finding::Nothing;
        }
        self.integers.consultations += 1;
        let (finding, work) = self.solve_in_integers(self.integers.consultations.is_multiple_of(2));
        self.integers.work_on_equations += work;
        finding
    }

    fn fractional(&mut self) -> Vec<Variable> {
        self.simplex.refresh_values();
        let originals = self.variables.originals.iter().copied();
        originals
            .filter(|&variable| self.is_int(variable) && !self.simplex.value(variable).is_integer())
            .collect()
    }

    /// One of the variables with the narrowest range, since those have few cases. It may be a slack.
    fn choose(&mut self, mut fractional: Vec<Variable>) -> Variable {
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
            fractional.iter().filter(|&&variable| Some(width(variable)) == least).collect();
        // Always preferring them could starve a variable that must be split.
        if self.random(8) == 0 {
            fractional[self.random(fractional.len() as i64) as usize]
        } else {
            *narrowest[self.random(narrowest.len() as i64) as usize]
        }
    }

    /// Splits on a sum of integer variables, and tries the side toward zero first.
    fn branch(&mut self, context: &mut Context, sum: &Sum) {
        self.integers.branches += 1;
        let mut sum = self.over_originals(sum);
        normalize(&mut sum);
        let value = self.value_of_sum(&sum);
        let below = self.comparison(context.terms, &sum, Side::Upper, value.floor());
        self.integers.splits.insert(below);
        let first = if value.real.is_negative() { context.terms.not(below) } else { below };
        context.split(first);
    }

    pub(super) fn is_split(&self, atom: AtomId) -> bool {
        self.integers.splits.contains(&self.atoms[atom].formula(Side::Upper).term())
    }

    pub(super) fn value_of_sum(&self, originals: &Sum) -> Delta {
        let mut value = Delta::ZERO;
        originals
            .iter()
            .for_each(|(variable, factor)| value.add_multiple(factor, self.simplex.value(*variable)));
        value
    }
}
