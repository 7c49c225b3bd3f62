//! The integer points at which given forms are integers.
//!
//! Only fractional parts matter, so this is elimination modulo 1, where numbers stay below the common
//! denominator. The result is Howell's echelon form: whatever the pivots imply about the smaller
//! variables, the smaller pivots imply too. So back-substitution never fails.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::{Form, Variable};
use crate::term::Rational;

/// How a form came about, modulo 1.
#[derive(Clone, Debug)]
enum Origin {
    /// The form with this number was required to be an integer.
    Required { number: usize, denominator: Rational },
    /// An integer combination of forms with earlier origins.
    Sum { parts: Vec<(usize, Rational)>, denominator: Rational },
}

#[derive(Clone, Debug)]
struct Constraint {
    form: Form,
    /// `None` for a variable, which is an integer anyway.
    origin: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// Each under its largest variable, whose coefficient is 1/d.
    pivots: BTreeMap<Variable, Constraint>,
    origins: Vec<Origin>,
    required: usize,
}

impl Lattice {
    /// If no point is left, the error holds integer multipliers for the required forms, numbered from 0.
    /// That combination has whole coefficients, and a constant that is not whole.
    pub fn require_integer(&mut self, form: &Form) -> Result<(), Vec<(usize, Rational)>> {
        let origin = Origin::Required { number: self.required, denominator: form.denominator().clone() };
        self.required += 1;
        let mut rest = self.constraint(form.clone(), origin);
        while let Some((variable, coefficient)) = rest.form.last() {
            let mut pivot = (self.pivots.remove(&variable))
                .unwrap_or_else(|| Constraint { form: Form::variable(variable), origin: None });
            let ratio = pivot.form.last().map_or(Rational::ZERO, |(_, leading)| &coefficient / &leading);
            let remainder = self.combine([(&rest, ratio.denominator()), (&pivot, -&ratio.numerator())]);
            if !ratio.is_integer() {
                let ratio = ratio.to_big();
                let bezout = ratio.numer().extended_gcd(ratio.denom());
                pivot = self.combine([(&rest, bezout.x.into()), (&pivot, bezout.y.into())]);
            }
            self.pivots.insert(variable, pivot);
            rest = remainder;
        }
        match rest.origin {
            Some(origin) if !rest.form.is_integral() => Err(self.multipliers(origin)),
            _ => Ok(()),
        }
    }

    /// Smallest variable first, forms `v/d + smaller variables + constant`. The points of the lattice are
    /// those at which these forms and all other variables are integers, which may be chosen freely.
    pub fn parameters(&self) -> impl Iterator<Item = (Variable, &Form)> {
        self.pivots.iter().map(|(&variable, pivot)| (variable, &pivot.form))
    }

    fn constraint(&mut self, form: Form, origin: Origin) -> Constraint {
        self.origins.push(origin);
        Constraint { form: form.into_fractional_part(), origin: Some(self.origins.len() - 1) }
    }

    fn combine(&mut self, parts: [(&Constraint, Rational); 2]) -> Constraint {
        let mut form = Form::number(&Rational::ZERO);
        parts.iter().for_each(|(part, factor)| form.add_multiple(factor, &part.form));
        let parts = parts.into_iter().filter_map(|(part, factor)| Some((part.origin?, factor))).collect();
        let denominator = form.denominator().clone();
        self.constraint(form, Origin::Sum { parts, denominator })
    }

    /// A form times its denominator is zero modulo 1, which keeps each weight small.
    fn multipliers(&self, origin: usize) -> Vec<(usize, Rational)> {
        let mut multipliers = vec![];
        let mut weights = BTreeMap::from([(origin, Rational::ONE)]);
        while let Some((origin, weight)) = weights.pop_last() {
            let (Origin::Required { denominator, .. } | Origin::Sum { denominator, .. }) =
                &self.origins[origin];
            let weight = weight.modulo(denominator);
            match &self.origins[origin] {
                _ if weight.is_zero() => {}
                Origin::Required { number, .. } => multipliers.push((*number, weight)),
                Origin::Sum { parts, .. } => {
                    for (part, factor) in parts {
                        let total = weights.entry(*part).or_insert(Rational::ZERO);
                        *total = &*total + &(factor * &weight);
                    }
                }
            }
        }
        multipliers
    }
}
