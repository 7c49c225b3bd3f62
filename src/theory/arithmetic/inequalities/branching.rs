//! Integers. Each inference is a case split on a sum whose value is a fraction but must be whole.

use super::Inequalities;
use super::variables::{Summands, normalize};
use crate::deadline::GaveUp;
use crate::term::Rational;
use crate::theory::Context;
use crate::theory::arithmetic::linear::{self, Form, Lattice};
use crate::theory::arithmetic::simplex::{Delta, Side, Sum, Variable};

/// Unbounded problems can branch for ever.
const MOST_ROUNDS: u64 = 1_000_000;
/// After so many rounds in a row, the other parts of the solver get a turn.
const ROUNDS_PER_TURN: u64 = 40;
const ROUNDS_PER_CUT: u64 = 4;

#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// The final checks that have found a fraction.
    rounds: u64,
    pub branches: u64,
    pub cuts: u64,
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
        let is_time_to_cut = self.integers.rounds.is_multiple_of(ROUNDS_PER_CUT);
        let sum = match fractional.iter().find_map(|&variable| self.gcd_test(variable)) {
            Some(sum) => Some(sum),
            None if is_time_to_cut => self.lattice_test(context)?,
            None => None,
        };
        let variable = self.choose(&fractional);
        if sum.is_some() || !is_time_to_cut || !self.cut(context, variable) {
            self.branch(context, &sum.unwrap_or_else(|| [(variable, Rational::ONE)][..].into()));
        }
        Ok(false)
    }

    fn fractional(&mut self) -> Vec<Variable> {
        self.simplex.refresh_values();
        let originals = self.variables.originals.iter().copied();
        originals
            .filter(|&variable| self.is_int(variable) && !self.simplex.value(variable).is_integer())
            .collect()
    }

    /// One of the variables with the narrowest range, since those have few cases.
    fn choose(&mut self, fractional: &[Variable]) -> Variable {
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
        let mut value = Delta::ZERO;
        sum.iter().for_each(|(variable, factor)| value.add_multiple(factor, self.simplex.value(*variable)));
        let below = self.comparison(context.terms, &sum, Side::Upper, value.floor());
        let first = if value.real.is_negative() { context.terms.not(below) } else { below };
        context.split(first);
    }

    /// If the fixed variables of a row leave a constant that the gcd of its other coefficients does not
    /// divide, the sum of those others. Both sides of a split on it fail at once.
    fn gcd_test(&mut self, variable: Variable) -> Option<Summands> {
        let row = self.simplex.row(variable)?.clone();
        let (mut sum, mut constant, mut divisor) = (Summands::new(), Delta::ZERO, row.scale.clone());
        for entry in row.entries {
            if self.simplex.is_fixed(entry.variable) {
                constant.add_multiple(&entry.coefficient, self.simplex.value(entry.variable));
            } else {
                divisor = Some(divisor.gcd(&entry.coefficient)).filter(|_| self.is_int(entry.variable))?;
                sum.push((entry.variable, entry.coefficient));
            }
        }
        sum.push((variable, -&row.scale));
        (!constant.divided_by(&divisor).is_integer()).then_some(sum)
    }

    /// The same test on all rows together. It is complete for the equations among the bounds.
    fn lattice_test(&mut self, context: &Context) -> Result<Option<Summands>, GaveUp> {
        let (mut lattice, mut required) = (Lattice::default(), vec![]);
        for place in 0..self.variables.originals.len() {
            let variable = self.variables.originals[place];
            let Some(form) = self.integer_form(variable).filter(|form| !form.is_integral()) else { continue };
            context.deadline.check()?;
            let outcome = lattice.require_integer(&form);
            required.push((variable, form));
            if let Err(multipliers) = outcome {
                let (mut sum, mut whole) = (Summands::new(), Form::number(&Rational::ZERO));
                for (number, factor) in multipliers {
                    whole.add_multiple(&-&factor, &required[number].1);
                    sum.push((required[number].0, factor));
                }
                sum.extend(whole.terms().map(|(variable, factor)| (Variable(variable.0), factor)));
                return Ok(Some(sum));
            }
        }
        Ok(None)
    }

    /// The row of a basic `Int`, with values for its fixed variables, if all the others are integers.
    fn integer_form(&mut self, variable: Variable) -> Option<Form> {
        let row = self.is_int(variable).then(|| self.simplex.row(variable)).flatten()?;
        let row = Some(row).filter(|row| !row.scale.is_one())?.clone();
        let (mut constant, mut terms) = (Rational::ZERO, vec![]);
        for entry in row.entries {
            let factor = &entry.coefficient / &row.scale;
            if self.simplex.is_fixed(entry.variable) {
                constant = &constant + &(&factor * &self.simplex.value(entry.variable).real);
            } else {
                terms.push((
                    self.is_int(entry.variable).then_some(linear::Variable(entry.variable.0))?,
                    factor,
                ));
            }
        }
        Some(Form::sum(&constant, terms))
    }
}
