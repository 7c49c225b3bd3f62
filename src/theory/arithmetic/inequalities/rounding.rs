//! Ways to an integer point that need no split. They change only values, so they need no justification.

use num_integer::Integer;

use super::{Inequalities, Why};
use crate::deadline::{Deadline, GaveUp};
use crate::term::Rational;
use crate::theory::arithmetic::simplex::{Delta, Side, Variable};

impl Inequalities {
    /// Makes a basic variable whole by moving one other, if that breaks no bound and no other integer.
    pub(super) fn patch(&mut self, variable: Variable, deadline: &Deadline) -> Result<(), GaveUp> {
        let Some(row) = self.simplex.row(variable).cloned() else { return Ok(()) };
        let value = self.simplex.value(variable).clone();
        for entry in row.entries.iter().filter(|_| !value.is_integer() && value.epsilon.is_zero()) {
            let rate = &entry.coefficient / &row.scale;
            let (period, scaled) = (rate.denominator(), &value.real * &rate.denominator());
            if !self.is_int(entry.variable) || self.simplex.is_fixed(entry.variable) || !scaled.is_integer() {
                continue;
            }
            deadline.check()?;
            let rate = rate.to_big();
            let inverse = Rational::from(rate.numer().extended_gcd(rate.denom()).x);
            let up = (-&(&scaled * &inverse)).modulo(&period);
            let room = self
                .simplex
                .room(entry.variable, |other| self.is_int(other) && self.simplex.value(other).is_integer());
            let steps = [&up - &period, up].map(Delta::from);
            if let Some(step) =
                steps.iter().find(|step| room.admits(step) && step.divided_by(&room.stride).is_integer())
            {
                self.simplex.shift(entry.variable, step);
                break;
            }
        }
        Ok(())
    }

    /// The test of Bromberger and Weidenbach: if a cube of side 1 fits within the bounds, its centre can
    /// be rounded.
    pub(super) fn try_unit_cube(&mut self, deadline: &Deadline) -> Result<(), GaveUp> {
        if let Some(narrowed) = self.narrowed_by_half_a_cube()
            && self.try_bounds(narrowed, deadline)?.is_none()
        {
            let round = |variable| match self.simplex.value(variable) {
                value if self.is_int(variable) => value.real.round().into(),
                value => value.clone(),
            };
            let point: Vec<Delta> = (0..self.variables.is_int.len()).map(Variable::at).map(round).collect();
            self.simplex.move_to(|variable| point[variable.index()].clone());
        }
        Ok(())
    }

    fn narrowed_by_half_a_cube(&self) -> Option<Vec<(Variable, Side, Delta)>> {
        let mut trials = vec![];
        for slack in (0..self.variables.is_int.len()).map(Variable::at) {
            let rounded = self.simplex.definition(slack).iter().filter(|&&(part, _)| self.is_int(part));
            let norm = rounded.fold(Rational::ZERO, |norm, (_, factor)| &norm + &factor.abs());
            let margin = &norm / &Rational::from(2);
            let margin = if self.is_int(slack) { margin.floor() } else { margin };
            let [lower, upper] =
                [(Side::Lower, Rational::ONE), (Side::Upper, Rational::MINUS_ONE)].map(|(side, sign)| {
                    let mut limit = self.simplex.limit(slack, side)?.clone();
                    limit.add_multiple(&sign, &margin.clone().into());
                    Some((slack, side, limit))
                });
            if lower.as_ref().zip(upper.as_ref()).is_some_and(|(lower, upper)| lower.2 > upper.2) {
                return None;
            }
            trials.extend(lower.into_iter().chain(upper));
        }
        Some(trials)
    }

    /// Moves the values within further bounds, and takes those away again. If there are no such values, it
    /// returns the places of the bounds that are to blame.
    pub(super) fn try_bounds(
        &mut self,
        bounds: impl IntoIterator<Item = (Variable, Side, Delta)>,
        deadline: &Deadline,
    ) -> Result<Option<Vec<usize>>, GaveUp> {
        let blamed = self.trial(bounds, deadline, |this, conflict| {
            let place =
                |(bound, _)| if let Why::Trial(place) = this.simplex[bound].why { Some(place) } else { None };
            conflict.into_iter().filter_map(place).collect()
        })?;
        self.simplex.refresh_values();
        Ok(blamed)
    }
}
