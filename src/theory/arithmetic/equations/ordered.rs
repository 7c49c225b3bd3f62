//! The solved form in a given order of the classes, which `acx complete` prints.
//!
//! The theory picks whichever pivots are cheap. Changing the basis of its tableau to the smallest classes makes
//! the result unique. Nothing is justified here: the theory proves the rules afterwards.

use rustc_hash::FxHashMap;

use super::tableau::{RowId, Tableau};
use crate::closure::Node;
use crate::deadline::{Deadline, GaveUp};
use crate::term::Rational;
use crate::theory::arithmetic::linear::{Form, Variable};

/// The variable of a class is its place in the order. Any other variable of a value is a parameter for `Int`.
pub struct OrderedForm {
    tableau: Tableau,
    /// Oldest first, each with what it stands for, in classes. One that has a value is not needed.
    pub parameters: Vec<(Variable, Form)>,
}

fn map(form: &Form, change: impl Fn(&Rational) -> Rational) -> Form {
    Form::sum(&change(&form.constant()), form.terms().map(|(variable, number)| (variable, change(&number))))
}

fn minus(mut form: Form, variable: Variable) -> Form {
    form.add_multiple(&Rational::MINUS_ONE, &Form::variable(variable));
    form
}

impl OrderedForm {
    /// Takes the theory's form of each class and whether it is an `Int`, smallest first. Each `Real` must be
    /// above each `Int`, which cannot be solved in terms of a `Real`.
    pub fn new(classes: &[(&Form, bool)], deadline: &Deadline) -> Result<Self, GaveUp> {
        let mut ordered = Self { tableau: Tableau::default(), parameters: vec![] };
        let variables: Vec<_> = classes.iter().map(|_| ordered.add_variable()).collect();
        let (mut old_basis, mut rows) = (FxHashMap::default(), vec![]);
        for (form, _) in classes {
            let mut rename = |old| *old_basis.entry(old).or_insert_with(|| ordered.add_variable());
            let form = Form::sum(&form.constant(), form.terms().map(|(old, number)| (rename(old), number)));
            rows.push(ordered.tableau.add_row(Node::TRUE, false, form, None));
        }
        let mut dependent = vec![];
        for (&variable, row) in variables.iter().zip(rows) {
            let equation = minus(ordered.tableau[row].form.clone(), variable);
            let old = equation
                .numerators()
                .iter()
                .map(|&(other, _)| other)
                .filter(|other| other.index() >= classes.len());
            match old.min_by_key(|&other| ordered.tableau.occurrences(other)) {
                Some(pivot) => ordered.tableau.substitute(equation, pivot, deadline)?,
                None => dependent.push((variable, row)),
            }
        }
        for (variable, row) in dependent {
            let equation = minus(ordered.tableau[row].form.clone(), variable);
            ordered.tableau.retire(row, row);
            if classes[variable.index()].1 && !equation.is_integral() {
                ordered.solve_over_integers(&equation, deadline)?;
            } else {
                ordered.tableau.substitute(equation, variable, deadline)?;
            }
        }
        Ok(ordered)
    }

    /// `None` for a variable that is free. No value mentions a variable that has one.
    pub fn value(&self, variable: Variable) -> Option<&Form> {
        Some(&self.tableau[RowId(variable.0)].form).filter(|form| form.as_variable() != Some(variable))
    }

    fn add_variable(&mut self) -> Variable {
        let variable = Variable::at(self.tableau.row_count());
        self.tableau.add_row(Node::TRUE, false, Form::variable(variable), None);
        variable
    }

    /// Euclid's algorithm: a parameter replaces the variable with the smallest coefficient and leaves
    /// the remainders of the others, until one coefficient is 1 or -1.
    fn solve_over_integers(&mut self, equation: &Form, deadline: &Deadline) -> Result<(), GaveUp> {
        let mut equation = map(equation, |number| number * equation.denominator());
        let half = &Rational::ONE / &Rational::from(2);
        while let Some((variable, smallest)) = equation.terms().rev().min_by_key(|(_, it)| it.abs()) {
            if smallest.is_unit() {
                return self.tableau.substitute(equation, variable, deadline);
            }
            let quotients = map(&equation, |number| (&(number / &smallest) + &half).floor());
            let (parameter, mut meaning) = (self.add_variable(), quotients.clone());
            for (earlier, factor) in quotients.terms() {
                if let Ok(place) = self.parameters.binary_search_by_key(&earlier, |&(known, _)| known) {
                    meaning.add_multiple(&factor, &minus(self.parameters[place].1.clone(), earlier));
                }
            }
            self.parameters.push((parameter, meaning));
            let definition = minus(quotients, parameter);
            equation.add_multiple(&-&smallest, &definition);
            self.tableau.substitute(definition, variable, deadline)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(constant: i64, terms: &[(u32, i64)]) -> Form {
        Form::sum(
            &constant.into(),
            terms.iter().map(|&(variable, factor)| (Variable(variable), factor.into())),
        )
    }

    #[test]
    fn the_largest_classes_are_solved_for_whatever_the_old_basis() {
        let forms = [form(1, &[(7, 1), (8, 1)]), form(0, &[(8, 1)]), form(0, &[(7, 1)])];
        let ordered =
            OrderedForm::new(&forms.each_ref().map(|form| (form, true)), &Deadline::default()).unwrap();
        let values = [0, 1, 2].map(|class| ordered.value(Variable(class)).cloned());
        assert_eq!(values, [None, None, Some(form(-1, &[(0, 1), (1, -1)]))]);
    }

    #[test]
    fn integers_that_would_have_fractions_get_a_parameter() {
        let forms = [form(0, &[(5, 3)]), form(0, &[(5, 2)])];
        let ordered =
            OrderedForm::new(&forms.each_ref().map(|form| (form, true)), &Deadline::default()).unwrap();
        let [(parameter, meaning)] = &ordered.parameters[..] else { panic!("there is not one parameter") };
        assert_eq!(*meaning, form(0, &[(0, 1), (1, -1)]));
        let values = [0, 1].map(|class| ordered.value(Variable(class)).cloned());
        assert_eq!(values, [3, 2].map(|factor| Some(form(0, &[(parameter.0, factor)]))));
    }
}
