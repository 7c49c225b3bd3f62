//! The integer solutions of linear equations, in parameters that are themselves sums of the unknowns.
//!
//! An equation without a coefficient of 1 or -1 gets one by changes of variable, as in Euclid's algorithm.

use rustc_hash::FxHashMap;

use super::{Form, Variable};
use crate::completion::Budget;
use crate::deadline::GaveUp;
use crate::term::Rational;

/// Its work is counted in machine words, since elimination can make the numbers very long.
#[derive(Debug)]
pub struct Diophantine<'a> {
    /// By unknown. A parameter is an integer.
    is_int: &'a [bool],
    /// Each eliminated variable, with a zero form in which the others are eliminated later or never.
    eliminations: Vec<(Variable, Form)>,
    /// The places in `eliminations`.
    turns: FxHashMap<Variable, usize>,
    /// For each parameter, the turn that has brought it in. It is the last variable of that form.
    changes: Vec<usize>,
}

impl<'a> Diophantine<'a> {
    pub fn new(is_int: &'a [bool]) -> Self {
        Self { is_int, eliminations: vec![], turns: FxHashMap::default(), changes: vec![] }
    }

    pub fn is_int(&self, variable: Variable) -> bool {
        self.is_int.get(variable.index()).is_none_or(|&is_int| is_int)
    }

    /// Requires a form to be zero, unless the budget runs out. If it has rational zeros but no integer one,
    /// the result is a sum of the unknowns, with integer coefficients, that the equations make a fraction.
    pub fn solve(&mut self, mut form: Form, budget: &mut Budget) -> Result<Option<Form>, GaveUp> {
        while !budget.is_spent() {
            form = self.in_parameters(form, budget)?;
            let size =
                |(variable, numerator): &&(Variable, Rational)| (self.is_int(*variable), numerator.abs());
            let Some((pivot, leading)) = form.numerators().iter().min_by_key(size).cloned() else { break };
            budget.spend(form.words() * leading.words())?;
            let (divisor, sum) = form.primitive_part();
            if self.is_int(pivot) && !(&form.constant() / &divisor).is_integer() {
                return self.in_unknowns(sum, budget).map(Some);
            }
            self.turns.insert(pivot, self.eliminations.len());
            if !self.is_int(pivot) || sum.coefficient(pivot).is_some_and(|it| it.is_unit()) {
                self.eliminations.push((pivot, form));
                break;
            }
            let quotients =
                form.numerators().iter().map(|(variable, it)| (*variable, (it / &leading).round()));
            let parameter = (Variable::at(self.is_int.len() + self.changes.len()), Rational::MINUS_ONE);
            self.changes.push(self.eliminations.len());
            self.eliminations.push((pivot, Form::sum(&Rational::ZERO, quotients.chain([parameter]))));
        }
        Ok(None)
    }

    /// An equal form over the variables that the equations leave free.
    pub fn in_parameters(&self, mut form: Form, budget: &mut Budget) -> Result<Form, GaveUp> {
        while let Some(&turn) = form.numerators().iter().filter_map(|(it, _)| self.turns.get(it)).min() {
            let (variable, zero) = &self.eliminations[turn];
            eliminate(&mut form, *variable, zero, budget)?;
        }
        Ok(form)
    }

    /// An equal form without parameters.
    pub fn in_unknowns(&self, mut form: Form, budget: &mut Budget) -> Result<Form, GaveUp> {
        while let Some((last, _)) = form.last()
            && let Some(parameter) = last.index().checked_sub(self.is_int.len())
        {
            eliminate(&mut form, last, &self.eliminations[self.changes[parameter]].1, budget)?;
        }
        Ok(form)
    }

    /// Each parameter in order, with a zero form that gives its value from those of the earlier variables.
    pub fn parameters(&self) -> impl Iterator<Item = (Variable, &Form)> {
        let parameters = (self.is_int.len()..).map(Variable::at);
        parameters.zip(self.changes.iter().map(|&turn| &self.eliminations[turn].1))
    }

    /// Each eliminated variable, with a zero form that gives its value from those of the free variables and
    /// of the ones that are listed before it.
    pub fn back_substitutions(&self) -> impl Iterator<Item = (Variable, &Form)> {
        self.eliminations.iter().rev().map(|(variable, zero)| (*variable, zero))
    }
}

/// Adds the multiple of `zero` that takes `variable` out of `form`.
fn eliminate(form: &mut Form, variable: Variable, zero: &Form, budget: &mut Budget) -> Result<(), GaveUp> {
    let ratio = form.coefficient(variable).zip(zero.coefficient(variable));
    let factor = ratio.map_or(Rational::ZERO, |(own, other)| -&(&own / &other));
    budget.spend(form.words() + zero.words() * factor.words())?;
    form.add_multiple(&factor, zero);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::deadline::Deadline;

    fn form(constant: i64, coefficients: &[i64]) -> Form {
        Form::sum(&constant.into(), (0..).map(Variable).zip(coefficients.iter().map(|&it| it.into())))
    }

    fn solve(system: &mut Diophantine, form: Form) -> Option<Form> {
        system.solve(form, &mut Budget::unlimited(&Deadline::default())).unwrap()
    }

    /// Euclid's algorithm takes some hundred steps on it.
    fn long_equation() -> Form {
        let power = |base: u32| Rational::from(num_bigint::BigInt::from(base).pow(1_000));
        Form::sum(&Rational::ONE, (0..).map(Variable).zip([2, 3, 5, 7].map(power)))
    }

    #[test]
    fn every_choice_of_parameters_is_an_integer_solution() {
        let (mut system, equation) = (Diophantine::new(&[true; 3]), form(-1, &[6, 10, 15]));
        assert_eq!(solve(&mut system, equation.clone()), None);
        let deadline = Deadline::default();
        let in_parameters =
            |it| system.in_parameters(Form::variable(Variable(it)), &mut Budget::unlimited(&deadline));
        let unknowns = [0, 1, 2].map(|it| in_parameters(it).unwrap());
        for choice in [-2, 0, 7].map(Rational::from) {
            let point: Vec<_> = unknowns.iter().map(|unknown| unknown.evaluate(|_| &choice)).collect();
            assert!(point.iter().all(Rational::is_integer));
            assert!(equation.evaluate(|variable| &point[variable.index()]).is_zero());
        }
    }

    #[test]
    fn a_number_that_is_even_and_odd_yields_a_sum_that_is_a_half() {
        let mut system = Diophantine::new(&[true; 3]);
        assert_eq!(solve(&mut system, form(0, &[1, -2, 0])), None);
        assert_eq!(solve(&mut system, form(-1, &[1, 0, -2])), Some(form(0, &[0, 1, -1])));
    }

    #[test]
    fn a_sum_that_is_a_fraction_is_given_without_parameters() {
        let mut system = Diophantine::new(&[true; 3]);
        assert_eq!(solve(&mut system, form(0, &[3, -4, 0])), None);
        let sum = solve(&mut system, form(-1, &[1, 0, -2])).unwrap();
        for point in [[4, 3, 0], [8, 6, 1]] {
            let mut point = point.map(Rational::from);
            point[2] = &(&point[0] - &Rational::ONE) / &2.into();
            assert!(sum.is_integral() && !sum.evaluate(|variable| &point[variable.index()]).is_integer());
        }
    }

    #[test]
    fn a_real_unknown_takes_up_any_fraction() {
        assert_eq!(solve(&mut Diophantine::new(&[true, false]), form(-1, &[2, 4])), None);
    }

    #[test]
    fn one_equation_with_long_numbers_stops_at_the_budget_and_at_the_deadline() {
        let (endless, expired) = (Deadline::default(), Deadline::after(Some(std::time::Duration::ZERO)));
        let mut budget = Budget::new(10_000, &endless);
        assert_eq!(Diophantine::new(&[true; 4]).solve(long_equation(), &mut budget), Ok(None));
        assert!((10_000..20_000).contains(&budget.spent()), "{}", budget.spent());
        let outcome = Diophantine::new(&[true; 4]).solve(long_equation(), &mut Budget::unlimited(&expired));
        assert_eq!(outcome, Err(GaveUp::Timeout));
    }
}
