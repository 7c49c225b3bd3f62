//! What the equations among the bounds say of integers: sums to split on that single variables would miss.

use super::variables::Summands;
use super::{Inequalities, Why};
use crate::term::Rational;
use crate::theory::arithmetic::linear::{self, Diophantine, Form};
use crate::theory::arithmetic::simplex::{Bound, Delta, Side, Variable};

/// The most work for one system of equations.
const MOST_WORK: u64 = 3_000_000;

pub enum Finding {
    /// A sum of integer variables whose value is a fraction.
    Split(Summands),
    /// By variable, values that satisfy the equations, and are whole where they must be.
    Point(Vec<Delta>),
    Nothing,
}

fn summands(form: &Form) -> Summands {
    form.terms().map(|(variable, factor)| (Variable(variable.0), factor)).collect()
}

impl Inequalities {
    /// If the fixed variables of a row leave a constant that the gcd of its other coefficients does not
    /// divide, the sum of those others. Both sides of a split on it fail at once.
    pub(super) fn gcd_test(&mut self, variable: Variable) -> Option<Summands> {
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

    /// Solves the equations of the fixed variables in integers. With `takes_tight`, it goes on with the
    /// bounds that hold the present point, as in the cuts from proofs of Dillig, Dillig and Aiken.
    /// It also returns the work that it has done.
    pub(super) fn solve_in_integers(&self, takes_tight: bool) -> (Finding, u64) {
        let mut system = Diophantine::new(&self.variables.is_int);
        let finding = match self.find_split(&mut system, takes_tight) {
            Err(sum) => Finding::Split(summands(&sum)),
            Ok(()) => self.nearby_solution(&mut system).map_or(Finding::Nothing, Finding::Point),
        };
        (finding, system.work + self.variables.is_int.len() as u64)
    }

    fn find_split(&self, system: &mut Diophantine, takes_tight: bool) -> Result<(), Form> {
        let is_bounded = |&variable: &Variable| {
            Side::BOTH.iter().any(|&side| self.simplex.bound(variable, side).is_some())
        };
        let bounded = (0..self.variables.is_int.len()).map(Variable::at).filter(is_bounded);
        let (fixed, others): (Vec<_>, Vec<_>) =
            bounded.partition(|&variable| self.simplex.is_fixed(variable));
        self.hold(system, fixed)?;
        self.tighten(system, &others)?;
        let tight = others.into_iter().filter(|&variable| takes_tight && self.is_tight(variable));
        self.hold(system, tight.collect())
    }

    /// Whether a variable stands at a bound of the problem. Those of earlier splits would only lead to more
    /// splits along the same ray.
    fn is_tight(&self, variable: Variable) -> bool {
        let mut bounds = Side::BOTH.into_iter().filter_map(|side| self.simplex.bound(variable, side));
        bounds.any(|bound| {
            let Bound { limit, why, .. } = &self.simplex[bound];
            limit == self.simplex.value(variable) && !matches!(why, Why::Atom(atom) if self.is_split(*atom))
        })
    }

    /// Requires variables to keep their values, those with the shortest definitions first.
    fn hold(&self, system: &mut Diophantine, mut variables: Vec<Variable>) -> Result<(), Form> {
        variables.sort_by_key(|&variable| self.simplex.definition(variable).len());
        for variable in variables {
            let value = self.simplex.value(variable);
            if value.epsilon.is_zero() && system.work < MOST_WORK {
                system.solve(self.form(variable, &-&value.real))?;
            }
        }
        Ok(())
    }

    /// The equations may let a variable take only every n-th integer. Of those whose values are nearer to a
    /// bound than any such, this yields the one with the largest n, divided by it.
    fn tighten(&self, system: &mut Diophantine, bounded: &[Variable]) -> Result<(), Form> {
        let mut best: Option<(Rational, Form)> = None;
        for &variable in bounded {
            if system.work > MOST_WORK {
                break;
            }
            let form = system.in_parameters(self.form(variable, &Rational::ZERO));
            let (step, sum) = form.primitive_part();
            if form.is_number() || step.is_one() || !sum.terms().all(|(part, _)| system.is_int(part)) {
                continue;
            }
            let steps_to = |value: &Delta| (value - &form.constant().into()).divided_by(&step);
            let steps = steps_to(self.simplex.value(variable));
            let [lower, upper] = Side::BOTH.map(|side| self.simplex.limit(variable, side).map(steps_to));
            let is_beyond_the_last = lower.is_some_and(|lower| steps.floor() < lower.ceiling())
                || upper.is_some_and(|upper| steps.ceiling() > upper.floor());
            if is_beyond_the_last && best.as_ref().is_none_or(|(known, _)| step > *known) {
                best = Some((step, sum));
            }
        }
        best.map_or(Ok(()), |(_, sum)| Err(system.in_unknowns(&sum)))
    }

    /// The solution whose parameters are the present ones, rounded.
    fn nearby_solution(&self, system: &mut Diophantine) -> Option<Vec<Delta>> {
        let mut point = vec![Delta::ZERO; self.variables.is_int.len()];
        for &variable in &self.variables.originals {
            if system.work > MOST_WORK {
                return None;
            }
            let form = system.in_parameters(Form::variable(linear::Variable(variable.0)));
            point[variable.index()] = form.constant().into();
            for (parameter, factor) in form.terms() {
                let value = self.value_of_sum(&summands(&system.in_unknowns(&Form::variable(parameter))));
                let value = if system.is_int(parameter) { value.real.round().into() } else { value };
                point[variable.index()].add_multiple(&factor, &value);
            }
        }
        Some(point)
    }

    /// A variable in terms of originals, plus a constant.
    fn form(&self, variable: Variable, constant: &Rational) -> Form {
        let sum = self.over_originals(&[(variable, Rational::ONE)]);
        Form::sum(constant, sum.into_iter().map(|(part, factor)| (linear::Variable(part.0), factor)))
    }
}
