//! The integer solutions of linear equations, in parameters that are themselves sums of the unknowns.
//!
//! An equation without a coefficient of 1 or -1 gets one by changes of variable, as in Euclid's algorithm.

use rustc_hash::FxHashMap;

use super::{Form, Variable};
use crate::term::Rational;

#[derive(Debug)]
pub struct Diophantine<'a> {
    /// By unknown. A parameter is an integer.
    is_int: &'a [bool],
    /// Each eliminated variable with its turn, and a zero form in which the others are eliminated later or never.
    eliminated: FxHashMap<Variable, (usize, Form)>,
    /// What each new parameter stands for, in the unknowns.
    parameters: Vec<Form>,
    pub work: u64,
}

impl<'a> Diophantine<'a> {
    pub fn new(is_int: &'a [bool]) -> Self {
        Self { is_int, eliminated: FxHashMap::default(), parameters: vec![], work: 0 }
    }

    pub fn is_int(&self, variable: Variable) -> bool {
        self.is_int.get(variable.index()).is_none_or(|&is_int| is_int)
    }

    /// Requires a form to be zero. If it has rational zeros but no integer one, the error is a sum of the
    /// unknowns, with integer coefficients, that the equations make a fraction.
    pub fn solve(&mut self, mut form: Form) -> Result<(), Form> {
        loop {
            form = self.in_parameters(form);
            let size =
                |(variable, numerator): &&(Variable, Rational)| (self.is_int(*variable), numerator.abs());
            let Some((pivot, leading)) = form.numerators().iter().min_by_key(size).cloned() else {
                return Ok(());
            };
            let (divisor, sum) = form.primitive_part();
            if self.is_int(pivot) && !(&form.constant() / &divisor).is_integer() {
                return Err(self.in_unknowns(&sum));
            }
            if !self.is_int(pivot) || sum.coefficient(pivot).is_some_and(|it| it.is_unit()) {
                self.eliminated.insert(pivot, (self.eliminated.len(), form));
                return Ok(());
            }
            let quotients =
                form.numerators().iter().map(|(variable, it)| (*variable, (it / &leading).round()));
            let mut change = Form::sum(&Rational::ZERO, quotients);
            let parameter = Variable::at(self.is_int.len() + self.parameters.len());
            self.parameters.push(self.in_unknowns(&change));
            change.add_multiple(&Rational::MINUS_ONE, &Form::variable(parameter));
            self.eliminated.insert(pivot, (self.eliminated.len(), change));
        }
    }

    /// An equal form over the variables that the equations leave free.
    pub fn in_parameters(&mut self, mut form: Form) -> Form {
        loop {
            let equations =
                form.numerators().iter().filter_map(|(it, _)| Some((*it, self.eliminated.get(it)?)));
            let Some((variable, (_, equation))) = equations.min_by_key(|(_, (turn, _))| turn) else {
                return form;
            };
            self.work += (form.len() + equation.len()) as u64;
            let ratio = form.coefficient(variable).zip(equation.coefficient(variable));
            form.add_multiple(&ratio.map_or(Rational::ZERO, |(own, other)| -&(&own / &other)), equation);
        }
    }

    pub fn in_unknowns(&self, form: &Form) -> Form {
        let mut sum = Form::number(&form.constant());
        for (variable, factor) in form.terms() {
            match variable.index().checked_sub(self.is_int.len()) {
                Some(parameter) => sum.add_multiple(&factor, &self.parameters[parameter]),
                None => sum.add_multiple(&factor, &Form::variable(variable)),
            }
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(constant: i64, coefficients: &[i64]) -> Form {
        Form::sum(&constant.into(), (0..).map(Variable).zip(coefficients.iter().map(|&it| it.into())))
    }

    #[test]
    fn every_choice_of_parameters_is_an_integer_solution() {
        let (mut system, equation) = (Diophantine::new(&[true; 3]), form(-1, &[6, 10, 15]));
        system.solve(equation.clone()).unwrap();
        let unknowns: Vec<_> = (0..3).map(|it| system.in_parameters(Form::variable(Variable(it)))).collect();
        for choice in [-2, 0, 7].map(Rational::from) {
            let point: Vec<_> = unknowns.iter().map(|unknown| unknown.evaluate(|_| &choice)).collect();
            assert!(point.iter().all(Rational::is_integer));
            assert!(equation.evaluate(|variable| &point[variable.index()]).is_zero());
        }
    }

    #[test]
    fn a_number_that_is_even_and_odd_yields_a_sum_that_is_a_half() {
        let mut system = Diophantine::new(&[true; 3]);
        system.solve(form(0, &[1, -2, 0])).unwrap();
        assert_eq!(system.solve(form(-1, &[1, 0, -2])), Err(form(0, &[0, 1, -1])));
    }

    #[test]
    fn a_real_unknown_takes_up_any_fraction() {
        assert_eq!(Diophantine::new(&[true, false]).solve(form(-1, &[2, 4])), Ok(()));
    }
}
