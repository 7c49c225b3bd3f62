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

#[derive(Debug, Default)]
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::arithmetic::random::below;

    /// Every denominator divides this, so the points below it stand for all.
    const PERIOD: i64 = 12;

    fn random_form(state: &mut u64) -> Form {
        let denominator = Rational::from([2, 3, 4, 6, PERIOD][below(state, 5) as usize]);
        let [constant, first, second] =
            [(); 3].map(|()| &Rational::from(below(state, 25) - 12) / &denominator);
        Form::sum(&constant, [(Variable(0), first), (Variable(1), second)])
    }

    #[test]
    fn has_the_points_that_trying_all_finds_or_shows_why_there_is_none() {
        let (mut state, mut refuted) = (1, 0);
        for _ in 0..100 {
            let (mut lattice, mut forms) = (Lattice::default(), vec![]);
            let mut points: Vec<_> =
                (0..PERIOD * PERIOD).map(|it| [it / PERIOD, it % PERIOD].map(Rational::from)).collect();
            let all = points.clone();
            let is_whole =
                |form: &Form, point: &[Rational; 2]| form.evaluate(|it| &point[it.index()]).is_integer();
            for _ in 0..3 {
                let form = random_form(&mut state);
                points.retain(|point| is_whole(&form, point));
                let result = lattice.require_integer(&form);
                forms.push(form);
                if let Err(multipliers) = result {
                    let mut sum = Form::number(&Rational::ZERO);
                    multipliers.iter().for_each(|(number, factor)| sum.add_multiple(factor, &forms[*number]));
                    assert!(multipliers.iter().all(|it| it.1.is_integer()), "{forms:?}");
                    assert!(
                        sum.terms().all(|it| it.1.is_integer()) && !sum.constant().is_integer(),
                        "{forms:?}"
                    );
                    refuted += 1;
                    break;
                }
                let found = all.iter().filter(|point| lattice.parameters().all(|it| is_whole(it.1, point)));
                assert!(!points.is_empty() && found.eq(&points), "{forms:?}");
            }
        }
        assert!((10..90).contains(&refuted), "{refuted} of 100 are refuted");
    }
}
