//! The values of the variables, and the moves that keep the rows true.

use std::cmp::Reverse;

use super::tableau::RowId;
use super::{Delta, Side, Simplex, Variable};
use crate::term::Rational;

/// How far a variable that is not basic can move before some variable meets a bound.
pub struct Room {
    /// By side. The lower is at most zero, and the upper at least.
    pub limits: [Option<Delta>; 2],
    /// Its multiples leave the fractional parts of integer variables as they are.
    pub stride: Rational,
}

impl Room {
    pub fn admits(&self, step: &Delta) -> bool {
        Side::BOTH
            .into_iter()
            .all(|side| !self.limits[side as usize].as_ref().is_some_and(|it| side.excludes(it, step)))
    }
}

impl<Why> Simplex<Why> {
    /// Up to date if the variable has a bound and `repair` has succeeded, or after `refresh_values`.
    #[inline]
    pub fn value(&self, variable: Variable) -> &Delta {
        &self.states[variable.index()].value
    }

    /// Whether the variable's value is within a bound that it does not have yet.
    pub fn satisfies(&mut self, variable: Variable, side: Side, limit: &Delta) -> bool {
        self.resume(variable);
        !side.excludes(limit, self.value(variable))
    }

    pub(super) fn evaluate_row(&self, row: RowId) -> Delta {
        let (row, mut sum) = (&self.tableau[row], Delta::ZERO);
        row.entries.iter().for_each(|entry| sum.add_multiple(&entry.coefficient, self.value(entry.variable)));
        sum.divided_by(&row.scale)
    }

    /// Brings the values of all originals up to date, and leaves their rows suspended.
    pub fn refresh_values(&mut self) {
        if self.suspended_originals > 0 {
            let rows = (0..).map(RowId).zip(self.tableau.rows());
            let mut suspended: Vec<_> =
                rows.filter_map(|(id, row)| Some((Reverse(row.suspended_at?), id))).collect();
            suspended.sort_unstable();
            for (_, row) in suspended {
                self.states[self.tableau[row].basic.index()].value = self.evaluate_row(row);
            }
        }
    }

    /// Moves a variable that is not basic, and with it the variables of the rows that name it.
    #[inline]
    pub fn shift(&mut self, variable: Variable, step: &Delta) {
        self.states[variable.index()].value.add_multiple(&Rational::ONE, step);
        self.tableau.work += self.tableau.column(variable).len() as u64;
        for place in 0..self.tableau.column(variable).len() {
            let cell = self.tableau.column(variable)[place];
            let row = &self.tableau[cell.row];
            let (basic, rate) = (row.basic, self.tableau.coefficient(cell) / &row.scale);
            self.states[basic.index()].value.add_multiple(&rate, step);
            if !self.states[basic.index()].is_suspect && self.violated(basic).is_some() {
                self.suspect(basic);
            }
        }
    }

    /// Gives each original the value that `point` has for it, if that is within all bounds.
    pub fn move_to(&mut self, point: impl Fn(Variable) -> Delta) -> bool {
        let variables = (0..self.states.len()).map(Variable::at);
        let at_point = |variable| match self.definition(variable) {
            [] => point(variable),
            sum => sum.iter().fold(Delta::ZERO, |mut total, (part, coefficient)| {
                total.add_multiple(coefficient, &point(*part));
                total
            }),
        };
        let mut values: Vec<Delta> = variables.clone().map(at_point).collect();
        let mut swap = |simplex: &mut Self| {
            simplex
                .states
                .iter_mut()
                .zip(&mut values)
                .for_each(|(state, value)| std::mem::swap(&mut state.value, value));
        };
        swap(self);
        let is_within = variables.clone().all(|variable| self.violated(variable).is_none());
        if !is_within {
            swap(self);
        }
        is_within
    }

    pub fn room(&self, variable: Variable, is_integer: impl Fn(Variable) -> bool) -> Room {
        let mut room = Room { limits: [None, None], stride: Rational::ONE };
        let cells = self.tableau.column(variable).iter();
        let rates = cells.map(|&cell| {
            let row = &self.tableau[cell.row];
            (row.basic, self.tableau.coefficient(cell) / &row.scale)
        });
        for (moved, rate) in rates.chain([(variable, Rational::ONE)]) {
            if is_integer(moved) {
                room.stride = &room.stride * &(&room.stride * &rate).denominator();
            }
            for side in Side::BOTH {
                let Some(limit) = self.limit(moved, side) else { continue };
                let (step, side) =
                    ((limit - self.value(moved)).divided_by(&rate), side.flipped_if(rate.is_negative()));
                let nearest = &mut room.limits[side as usize];
                if nearest.as_ref().is_none_or(|known| side.excludes(&step, known)) {
                    *nearest = Some(step);
                }
            }
        }
        room
    }

    /// A positive number that can stand for ε in all values and bounds.
    pub fn epsilon(&self) -> Rational {
        let mut epsilon = Rational::ONE;
        for (variable, state) in (0..).map(Variable).zip(&self.states) {
            for side in Side::BOTH {
                let Some(limit) = self.limit(variable, side) else { continue };
                let gap = if side == Side::Upper { limit - &state.value } else { &state.value - limit };
                if gap.at(&epsilon).is_negative() {
                    epsilon = epsilon.halved_down_to(&(&gap.real / &-&gap.epsilon));
                }
            }
        }
        epsilon
    }
}
