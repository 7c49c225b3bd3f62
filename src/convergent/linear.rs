//! The ordered, reduced solved form of consistent linear equations.
//!
//! The arithmetic theory picks whichever pivots are cheap. Here the largest variable is the pivot, which
//! makes the result unique. Nothing is justified here: the theory proves the rules afterwards.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::deadline::{Deadline, GaveUp};
use crate::term::Rational;
use crate::theory::arithmetic::linear::{Form, Variable};

/// What a variable is. Each `Real` is above each `Int`, which cannot be solved in terms of a `Real`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    Int(u32),
    Parameter(u32),
    Real(u32),
}

/// The limit on terms keeps every number of an [`Unknown`] within so many bits.
const NUMBER_BITS: u32 = 30;

impl From<Unknown> for Variable {
    fn from(unknown: Unknown) -> Self {
        Self(match unknown {
            Unknown::Int(number) => number,
            Unknown::Parameter(number) => 1 << NUMBER_BITS | number,
            Unknown::Real(number) => 2 << NUMBER_BITS | number,
        })
    }
}

impl From<Variable> for Unknown {
    fn from(Variable(code): Variable) -> Self {
        [Self::Int, Self::Parameter, Self::Real][(code >> NUMBER_BITS) as usize](code % (1 << NUMBER_BITS))
    }
}

fn substitute<'a>(form: &Form, value_of: impl Fn(Variable) -> Option<&'a Form>) -> Form {
    let (mut summands, mut constant) = (vec![], form.constant());
    for (variable, weight) in form.terms() {
        if let Some(value) = value_of(variable) {
            summands.extend(value.terms().map(|(inner, coefficient)| (inner, &weight * &coefficient)));
            constant = &constant + &(&weight * &value.constant());
        } else {
            summands.push((variable, weight));
        }
    }
    Form::sum(&constant, summands)
}

fn map(form: &Form, change: impl Fn(&Rational) -> Rational) -> Form {
    Form::sum(&change(&form.constant()), form.terms().map(|(variable, number)| (variable, change(&number))))
}

fn minus(mut form: Form, variable: Variable) -> Form {
    form.add_multiple(&Rational::MINUS_ONE, &Form::variable(variable));
    form
}

/// The value of a variable with this coefficient that makes the form zero.
fn solve_for(form: &Form, variable: Variable, coefficient: &Rational) -> Form {
    let mut value = Form::variable(variable);
    value.add_multiple(&(&Rational::MINUS_ONE / coefficient), form);
    value
}

#[derive(Default)]
pub struct SolvedForm {
    /// No value mentions a variable that has one.
    pub values: FxHashMap<Variable, Form>,
    /// What each parameter stands for, in `Int` variables. Those with a value are not needed.
    pub parameters: Vec<Form>,
    /// For each variable, those whose values may mention it.
    users: FxHashMap<Variable, Vec<Variable>>,
}

impl SolvedForm {
    /// Each row is zero.
    pub fn new(rows: Vec<Form>, deadline: &Deadline) -> Result<Self, GaveUp> {
        let (mut solved, mut over_rationals) = (Self::default(), FxHashMap::default());
        for (pivot, value) in echelon(rows, deadline)?.into_iter().rev() {
            deadline.check()?;
            // This is a row of the reduced echelon form, which depends only on the solutions.
            let reduced = substitute(&value, |variable| over_rationals.get(&variable));
            let value = substitute(&reduced, |variable| solved.values.get(&variable));
            over_rationals.insert(pivot, reduced);
            if matches!(pivot.into(), Unknown::Real(_)) || value.is_integral() {
                solved.set(pivot, value);
            } else {
                solved.solve_over_integers(&minus(value, pivot), deadline)?;
            }
        }
        Ok(solved)
    }

    /// Euclid's algorithm: a parameter replaces the variable with the smallest coefficient and leaves
    /// the remainders of the others, until one coefficient is 1 or -1.
    fn solve_over_integers(&mut self, row: &Form, deadline: &Deadline) -> Result<(), GaveUp> {
        let mut row = map(row, |number| number * row.denominator());
        let half = &Rational::ONE / &Rational::from(2);
        while let Some((variable, smallest)) = row.terms().rev().min_by_key(|(_, it)| it.clone().max(-it)) {
            deadline.check()?;
            if smallest.is_unit() {
                self.set(variable, solve_for(&row, variable, &smallest));
                break;
            }
            let quotients = map(&row, |number| (&(number / &smallest) + &half).floor());
            let parameter = Unknown::Parameter(self.parameters.len() as u32).into();
            self.parameters.push(substitute(&quotients, |variable| match variable.into() {
                Unknown::Parameter(earlier) => Some(&self.parameters[earlier as usize]),
                _ => None,
            }));
            let value = solve_for(&minus(quotients, parameter), variable, &Rational::ONE);
            row = substitute(&row, |other| (other == variable).then_some(&value));
            self.set(variable, value);
        }
        Ok(())
    }

    fn set(&mut self, variable: Variable, value: Form) {
        let mut users = self.users.remove(&variable).unwrap_or_default();
        users.sort_unstable();
        users.dedup();
        for user in &users {
            if let Some(old) = self.values.get_mut(user) {
                *old = substitute(old, |other| (other == variable).then_some(&value));
            }
        }
        users.push(variable);
        for (mentioned, _) in value.numerators() {
            self.users.entry(*mentioned).or_default().extend(&users);
        }
        self.values.insert(variable, value);
    }
}

/// Pivots from the largest down, each with its value in smaller variables.
fn echelon(rows: Vec<Form>, deadline: &Deadline) -> Result<Vec<(Variable, Form)>, GaveUp> {
    let mut by_pivot: BTreeMap<Variable, Vec<(Rational, Form)>> = BTreeMap::new();
    let file = |by_pivot: &mut BTreeMap<_, Vec<_>>, row: Form| {
        if let Some((largest, coefficient)) = row.last() {
            by_pivot.entry(largest).or_default().push((coefficient, row));
        }
    };
    rows.into_iter().for_each(|row| file(&mut by_pivot, row));
    let mut solved = vec![];
    while let Some((pivot, mut rows)) = by_pivot.pop_last() {
        // The shortest row fills in least, and the one that reaches lowest moves the others furthest.
        rows.sort_by_key(|(_, row)| (row.len(), row.numerators().iter().rev().nth(1).map(|next| next.0)));
        let mut rows = rows.into_iter();
        let Some((leading, first)) = rows.next() else { continue };
        for (coefficient, mut row) in rows {
            deadline.check()?;
            row.add_multiple(&-&(&coefficient / &leading), &first);
            file(&mut by_pivot, row);
        }
        solved.push((pivot, solve_for(&first, pivot, &leading)));
    }
    Ok(solved)
}
