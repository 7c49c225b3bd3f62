//! What the equations among the bounds say of integers: sums to split on that single variables would miss.

use super::variables::Summands;
use super::{Inequalities, Why};
use crate::completion::Budget;
use crate::deadline::{Deadline, GaveUp};
use crate::term::Rational;
use crate::theory::arithmetic::linear::{self, Diophantine, Form};
use crate::theory::arithmetic::simplex::{BoundId, Delta, Side, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Tighten the other bounds by the problem's equations, as Griggio does, and see if they then fail.
    Refute,
    /// The same, and if they do not, look for an integer point.
    Tighten,
    /// Go on with the bounds that hold the present point, as in the cuts from proofs of Dillig, Dillig and Aiken.
    Cut,
}

pub enum IntegerAnalysis {
    /// A sum of integer variables whose value is a fraction.
    Split(Summands),
    /// Bounds on sums of integer variables. Each follows from a bound in force, and together they fail.
    Tightened(Vec<(Summands, Side, Rational)>),
    /// By variable, values that satisfy the equations, and are whole where they must be.
    Point(Vec<Delta>),
    Nothing,
}

/// A stronger bound on a variable that the equations let take only every n-th integer.
struct Tightening {
    variable: Variable,
    side: Side,
    limit: Delta,
    /// The variable divided by n, with the same bound in those steps.
    sum: Form,
    steps: Rational,
}

fn summands(form: &Form) -> Summands {
    form.terms().map(|(variable, factor)| (Variable(variable.0), factor)).collect()
}

/// Gives each variable in turn the value at which its form is zero. Returns whether the budget has sufficed.
fn solve_each<'a>(
    point: &mut [Delta],
    forms: impl Iterator<Item = (linear::Variable, &'a Form)>,
    budget: &mut Budget,
) -> Result<bool, GaveUp> {
    for (variable, zero) in forms {
        if budget.is_spent() {
            return Ok(false);
        }
        let (mut rest, mut own) = (Delta::from(zero.constant()), Rational::ONE);
        for (part, factor) in zero.terms() {
            if part == variable { own = factor } else { rest.add_multiple(&factor, &point[part.index()]) }
        }
        budget.spend(zero.words() * rest.real.words())?;
        point[variable.index()] = rest.divided_by(&-&own);
    }
    Ok(true)
}

impl Inequalities {
    /// Solves the equations in integers, and uses the solution as `aim` says.
    pub(super) fn solve_in_integers(
        &mut self,
        aim: Aim,
        budget: &mut Budget,
        deadline: &Deadline,
    ) -> Result<IntegerAnalysis, GaveUp> {
        let is_int = self.variables.is_int.clone();
        let system = &mut Diophantine::new(&is_int);
        let variables = (0..is_int.len()).map(Variable::at);
        let bounded: Vec<_> =
            variables.filter(|&variable| self.bounds_of(variable).next().is_some()).collect();
        // A variable that a decision has fixed stays in the sums, so that they serve its other values too.
        let base = self.levels.first().map_or(usize::MAX, |level| level.bounds);
        let is_stated = |bound: BoundId| {
            bound.index() < base
                || !(self.is_split(bound) || self.simplex.definition(self.simplex[bound].variable).is_empty())
        };
        let is_equation = |variable| {
            self.simplex.is_fixed(variable) && (aim == Aim::Cut || self.bounds_of(variable).all(is_stated))
        };
        let (equations, others): (Vec<_>, Vec<_>) =
            bounded.into_iter().partition(|&variable| is_equation(variable));
        if let Some(sum) = self.hold(system, equations, budget)? {
            return Ok(IntegerAnalysis::Split(summands(&sum)));
        }
        if aim == Aim::Cut {
            // The bounds of earlier splits would only lead to more splits along the same ray.
            let is_tight = |bound| {
                !self.is_split(bound)
                    && self.simplex[bound].limit == *self.simplex.value(self.simplex[bound].variable)
            };
            let tight = others.into_iter().filter(|&variable| self.bounds_of(variable).any(is_tight));
            if let Some(sum) = self.hold(system, tight.collect(), budget)? {
                return Ok(IntegerAnalysis::Split(summands(&sum)));
            }
        } else {
            let tightenings = self.tightenings(system, &others, budget)?;
            let trials = tightenings.iter().map(|it| (it.variable, it.side, it.limit.clone()));
            if let Some(blamed) = self.try_bounds(trials, deadline)? {
                let blamed = blamed.into_iter().map(|place| &tightenings[place]);
                let bounds = blamed.map(|it| {
                    Ok((summands(&system.in_unknowns(it.sum.clone(), budget)?), it.side, it.steps.clone()))
                });
                return bounds.collect::<Result<_, _>>().map(IntegerAnalysis::Tightened);
            }
        }
        let point = if aim == Aim::Refute { None } else { self.nearby_solution(system, budget)? };
        Ok(point.map_or(IntegerAnalysis::Nothing, IntegerAnalysis::Point))
    }

    fn bounds_of(&self, variable: Variable) -> impl Iterator<Item = BoundId> {
        Side::BOTH.into_iter().filter_map(move |side| self.simplex.bound(variable, side))
    }

    fn is_split(&self, bound: BoundId) -> bool {
        matches!(self.simplex[bound].why, Why::Atom(atom) if self.atoms[atom].is_split)
    }

    /// Requires variables to keep their values, those with the shortest definitions first. The result is as
    /// that of [`Diophantine::solve`].
    fn hold(
        &self,
        system: &mut Diophantine,
        mut variables: Vec<Variable>,
        budget: &mut Budget,
    ) -> Result<Option<Form>, GaveUp> {
        variables.sort_by_key(|&variable| self.simplex.definition(variable).len());
        for variable in variables {
            let value = self.simplex.value(variable);
            if value.epsilon.is_zero()
                && let Some(sum) = system.solve(self.form(variable, &-&value.real), budget)?
            {
                return Ok(Some(sum));
            }
        }
        Ok(None)
    }

    fn tightenings(
        &self,
        system: &Diophantine,
        bounded: &[Variable],
        budget: &mut Budget,
    ) -> Result<Vec<Tightening>, GaveUp> {
        let mut found = vec![];
        for &variable in bounded {
            if budget.is_spent() {
                break;
            }
            let form = system.in_parameters(self.form(variable, &Rational::ZERO), budget)?;
            let (step, sum) = form.primitive_part();
            if form.is_number() || !sum.terms().all(|(part, _)| system.is_int(part)) {
                continue;
            }
            for bound in self.bounds_of(variable).map(|bound| &self.simplex[bound]) {
                let exact = (&bound.limit - &form.constant().into()).divided_by(&step);
                if !exact.is_integer() {
                    let steps = if bound.side == Side::Upper { exact.floor() } else { exact.ceiling() };
                    let limit = (&form.constant() + &(&steps * &step)).into();
                    found.push(Tightening { variable, side: bound.side, limit, sum: sum.clone(), steps });
                }
            }
        }
        Ok(found)
    }

    /// The solution whose parameters are the present ones, rounded.
    fn nearby_solution(
        &self,
        system: &Diophantine,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Delta>>, GaveUp> {
        let variables = (0..self.variables.is_int.len()).map(Variable::at);
        let values = variables.map(|variable| self.simplex.value(variable).clone());
        let mut point: Vec<_> = values.chain(system.parameters().map(|_| Delta::ZERO)).collect();
        if !solve_each(&mut point, system.parameters(), budget)? {
            return Ok(None);
        }
        for (variable, value) in (0..).map(linear::Variable).zip(&mut point) {
            if system.is_int(variable) && !value.is_integer() {
                *value = value.real.round().into();
            }
        }
        Ok(solve_each(&mut point, system.back_substitutions(), budget)?.then_some(point))
    }

    /// A variable in terms of originals, plus a constant.
    fn form(&self, variable: Variable, constant: &Rational) -> Form {
        let sum = self.over_originals(&[(variable, Rational::ONE)]);
        Form::sum(constant, sum.into_iter().map(|(part, factor)| (linear::Variable(part.0), factor)))
    }
}
