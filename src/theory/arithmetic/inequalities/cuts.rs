//! Gomory's mixed cuts. A cut follows by one weighted sum on each side of a split, and that is its proof.

use super::Inequalities;
use super::farkas::Farkas;
use super::variables::{Summands, normalize};
use crate::proof::Formula;
use crate::term::Rational;
use crate::theory::arithmetic::simplex::{BoundId, Side, Variable};
use crate::theory::{Context, Request};

/// A cut with longer numbers slows every later pivot.
const MOST_BITS: u64 = 24;

/// A variable that stands at a bound. Its *distance* from there is at least zero.
struct Tight {
    bound: BoundId,
    /// How much the sum that is split on grows with the distance.
    slope: Rational,
}

impl Inequalities {
    /// Cuts off the present point by the row of a fractional `Int`, if all its variables are at bounds.
    pub(super) fn cut(&mut self, context: &mut Context, variable: Variable) -> bool {
        let Some((split, value, tight)) = self.split_of_row(variable) else { return false };
        // The sum must fall by the first gap, or rise by the second.
        let gaps = [value.modulo(&Rational::ONE), (-&value).modulo(&Rational::ONE)];
        let weight = |slope: &Rational| &slope.abs() / &gaps[usize::from(!slope.is_negative())];
        let (mut sum, mut least) = (Summands::new(), Rational::ONE);
        for Tight { bound, slope } in &tight {
            let bound = &self.simplex[*bound];
            let factor = if bound.side == Side::Lower { weight(slope) } else { -&weight(slope) };
            least = &least + &(&factor * &bound.limit.real);
            sum.push((bound.variable, factor));
        }
        let mut sum = self.over_originals(&sum);
        let scale = normalize(&mut sum);
        if sum.iter().any(|(_, factor)| factor.bits() > MOST_BITS) {
            return false;
        }
        let (side, mut limit) = (Side::Lower.flipped_if(scale.is_negative()), &least / &scale);
        if sum.iter().all(|&(part, _)| self.is_int(part)) {
            limit = if side == Side::Upper { limit.floor() } else { -&(-&limit).floor() };
        }
        let cut = self.comparison(context.terms, &sum, side, limit);
        let below = self.comparison(context.terms, &self.over_originals(&split), Side::Upper, value.floor());
        let [cut, below] = [cut, below].map(|atom| Formula::of(context.terms, atom));
        let (mut hypotheses, mut hints) = (vec![], vec![]);
        for (is_falling, gap) in [true, false].into_iter().zip(&gaps) {
            let mut step = Farkas::concluding(cut, scale.abs());
            step.literals.push((below.negated_if(is_falling), &Rational::ONE / gap));
            let opposed = tight.iter().filter(|it| it.slope.is_negative() != is_falling);
            let bounds = opposed.map(|it| (it.bound, &weight(&it.slope) + &(&it.slope.abs() / gap)));
            self.add_bounds((context.closure, context.log), &mut step, bounds, &mut hypotheses);
            hints.push(context.log.add(step.record()));
        }
        self.integers.cuts += 1;
        context.agenda.requests.push(Request::Consequence {
            conclusion: cut,
            hypotheses,
            hints: hints.into(),
        });
        true
    }

    /// A sum of integer variables whose value is a fraction, with that value and what it depends on.
    fn split_of_row(&mut self, variable: Variable) -> Option<(Summands, Rational, Vec<Tight>)> {
        let row = self.simplex.row(variable)?.clone();
        let mut value = self.simplex.value(variable).real.clone();
        let fraction = Some(value.modulo(&Rational::ONE)).filter(|fraction| !fraction.is_zero())?;
        let (mut split, mut tight) = (Summands::from_iter([(variable, Rational::ONE)]), vec![]);
        for entry in row.entries {
            let (mut rate, at) = (&entry.coefficient / &row.scale, self.simplex.value(entry.variable));
            let is_at = |&side: &Side| self.simplex.limit(entry.variable, side) == Some(at);
            let side = Side::BOTH.into_iter().find(is_at);
            let toward = |number: &Rational| if side == Some(Side::Upper) { -number } else { number.clone() };
            if self.is_int(entry.variable) {
                // Of the two slopes that are left by whole multiples, the one with the smaller weight.
                let whole = toward(&(&toward(&rate) + &fraction).floor());
                (value, rate) = (&value - &(&whole * &at.real), &rate - &whole);
                split.push((entry.variable, -&whole));
            }
            if !rate.is_zero() {
                tight.push(Tight { bound: self.simplex.bound(entry.variable, side?)?, slope: toward(&rate) });
            }
        }
        // The fraction may have come from an integer variable that is not basic, which a split on it repairs.
        (!value.is_integer()).then_some((split, value, tight))
    }
}

#[cfg(test)]
mod tests {
    use super::super::variables::Difference;
    use super::*;
    use crate::syntax::tests::Script;

    #[test]
    fn a_fraction_that_a_whole_multiple_takes_away_gives_no_cut() {
        let (mut script, mut inequalities) = (Script::new("(declare-const k Int)"), Inequalities::default());
        let [sum, zero, part] = ["(+ i k)", "0", "i"].map(|text| script.term(text));
        let Ok(Difference::Scaled { variable, .. }) = inequalities.difference(&script.terms, sum, zero)
        else {
            panic!("the sum has no variable")
        };
        let part = inequalities.original(&script.terms, part);
        assert!(inequalities.simplex.row(variable).is_some());
        inequalities.simplex.shift(part, &(&Rational::ONE / &Rational::from(2)).into());
        inequalities.simplex.refresh_values();
        assert!(!inequalities.simplex.value(variable).is_integer());
        assert!(inequalities.split_of_row(variable).is_none());
    }
}
