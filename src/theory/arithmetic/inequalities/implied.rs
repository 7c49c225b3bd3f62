//! Equalities that the bounds imply. As lemmas they reach the closure together, where case splits would
//! have completion start again for each.

use super::Inequalities;
use super::equalities::trichotomy_axiom;
use super::farkas::Farkas;
use super::variables::Difference;
use crate::deadline::GaveUp;
use crate::proof::Formula;
use crate::term::{Interpreted, Rational, SortId, TermId};
use crate::theory::arithmetic::simplex::{Delta, Side};
use crate::theory::{Context, Request};

impl Inequalities {
    /// Gives the lemma that two terms with one value are equal, if the bounds let neither be the smaller.
    pub(super) fn imply_equality(
        &mut self,
        context: &mut Context,
        left: TermId,
        right: TermId,
    ) -> Result<bool, GaveUp> {
        let Difference::Scaled { scale, variable, zero_at } = self.difference(context.terms, left, right)?
        else {
            return Ok(false);
        };
        let (mut hypotheses, mut steps) = (vec![], vec![]);
        for (sides, side) in [([left, right], Side::Upper), ([right, left], Side::Lower)] {
            let side = side.flipped_if(scale.is_negative());
            let epsilon = if side == Side::Upper { Rational::MINUS_ONE } else { Rational::ONE };
            let strict = Delta { real: zero_at.clone(), epsilon };
            let limit = match side {
                _ if !self.is_int(variable) => strict,
                Side::Upper => strict.floor().into(),
                Side::Lower => strict.ceiling().into(),
            };
            let height = self.simplex.height();
            let step = self.trial([(variable, side, limit)], context.deadline, |this, mut bounds| {
                let (_, multiple) =
                    bounds.swap_remove(bounds.iter().position(|(it, _)| it.index() == height)?);
                let less = context.terms.apply_interpreted(Interpreted::Less, &sides, SortId::BOOL);
                let mut step =
                    Farkas::concluding(!Formula::of(context.terms, less), &multiple / &scale.abs());
                this.add_bounds((context.closure, context.log), &mut step, bounds, &mut hypotheses);
                Some(step.record())
            })?;
            let Some(step) = step.flatten() else { return Ok(false) };
            steps.push(step);
        }
        steps.push(trichotomy_axiom(context.terms, left, right));
        let hints = steps.into_iter().map(|step| context.log.add(step)).collect();
        let equal = context.terms.equal(left, right);
        let conclusion = Formula::of(context.terms, equal);
        context.agenda.requests.push(Request::Consequence { conclusion, hypotheses, hints });
        Ok(true)
    }
}
