//! Equalities that the bounds imply. As lemmas they reach the closure together, where case splits would
//! have completion start again for each.

use super::farkas::Farkas;
use super::variables::Difference;
use super::{Inequalities, Why};
use crate::deadline::GaveUp;
use crate::proof::{Formula, Record};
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
            let clash = self.simplex.constrain(variable, side, &limit, Why::Trial(0)).err();
            let conflict = if clash.is_some() { clash } else { self.simplex.repair(context.deadline)? };
            let step = conflict.and_then(|mut bounds| {
                let (_, multiple) =
                    bounds.swap_remove(bounds.iter().position(|(it, _)| it.index() == height)?);
                let less = context.terms.apply_interpreted(Interpreted::Less, &sides, SortId::BOOL);
                let mut step =
                    Farkas::concluding(!Formula::of(context.terms, less), &multiple / &scale.abs());
                self.add_bounds((context.closure, context.log), &mut step, bounds, &mut hypotheses);
                Some(step.record())
            });
            self.simplex.backtrack(height);
            self.simplex.repair(context.deadline)?;
            let Some(step) = step else { return Ok(false) };
            steps.push(step);
        }
        let sorts = [context.terms.sort(left)][..].into();
        steps.push(Record::Axiom { name: "trichotomy", sorts, terms: [left, right].into() });
        let hints = steps.into_iter().map(|step| context.log.add(step)).collect();
        let equal = context.terms.equal(left, right);
        let conclusion = Formula::of(context.terms, equal);
        context.agenda.requests.push(Request::Consequence { conclusion, hypotheses, hints });
        Ok(true)
    }
}
