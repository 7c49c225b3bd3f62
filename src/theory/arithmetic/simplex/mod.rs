//! The general simplex of Dutertre and de Moura. It knows nothing of terms.
//!
//! A variable is *original*, or a *slack* that stands for a sum of originals. All constraints are bounds
//! on variables. The values always satisfy the rows, and the bounds of the variables that are not basic.
//! A backtrack only loosens bounds, so it leaves the rows and the values as they are.

mod chains;
mod delta;
mod repair;
mod tableau;
#[cfg(test)]
mod tests;
mod values;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use delta::Delta;
pub use repair::Infeasible;
pub use tableau::{Row, Variable};
use tableau::{RowId, Tableau};

use crate::id::id;
use crate::term::Rational;

id!(
    /// A bound in force, by its place on the trail.
    BoundId
);

/// Variables with their coefficients.
pub type Sum = [(Variable, Rational)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    #[inline]
    pub fn flipped_if(self, condition: bool) -> Self {
        if (self == Self::Upper) != condition { Self::Upper } else { Self::Lower }
    }

    /// Whether `value` is on the wrong side of a bound at `limit`.
    #[inline]
    pub fn excludes(self, limit: &Delta, value: &Delta) -> bool {
        if self == Self::Upper { value > limit } else { value < limit }
    }
}

#[derive(Clone, Debug)]
pub struct Bound<Why> {
    pub variable: Variable,
    pub side: Side,
    pub limit: Delta,
    pub why: Why,
    /// The weaker bound that this one has replaced.
    pub previous: Option<BoundId>,
}

#[derive(Clone, Debug)]
struct State {
    /// Out of date while its row is suspended.
    value: Delta,
    bounds: [Option<BoundId>; 2],
    /// Empty for an original.
    definition: Box<Sum>,
    is_suspect: bool,
    /// The last repair in which it left the basis, and how often.
    departures: (u64, u32),
}

#[derive(Debug)]
pub struct Simplex<Why> {
    tableau: Tableau,
    states: Vec<State>,
    bounds: Vec<Bound<Why>>,
    /// Holds every basic variable that is out of its bounds, the one with the shortest row first.
    suspects: BinaryHeap<Reverse<(u32, Variable)>>,
    suspended_originals: usize,
    repairs: u64,
    /// The work at which the clock is read again.
    next_look: u64,
    pub pivots: u64,
}

impl<Why> Default for Simplex<Why> {
    fn default() -> Self {
        Self {
            tableau: Tableau::default(),
            states: vec![],
            bounds: vec![],
            suspects: BinaryHeap::new(),
            suspended_originals: 0,
            repairs: 0,
            next_look: 0,
            pivots: 0,
        }
    }
}

impl<Why> std::ops::Index<BoundId> for Simplex<Why> {
    type Output = Bound<Why>;

    #[inline]
    fn index(&self, bound: BoundId) -> &Bound<Why> {
        &self.bounds[bound.index()]
    }
}

impl<Why> Simplex<Why> {
    /// A slack for a sum of different originals with integer coefficients, or an original if it is empty.
    pub fn add_variable(&mut self, definition: &Sum) -> Variable {
        let variable = self.tableau.add_variable();
        if !definition.is_empty() {
            self.tableau.add_row(variable, definition);
        }
        self.states.push(State {
            value: Delta::ZERO,
            bounds: [None; 2],
            definition: definition.into(),
            is_suspect: false,
            departures: (0, 0),
        });
        variable
    }

    #[inline]
    pub fn definition(&self, variable: Variable) -> &Sum {
        &self.states[variable.index()].definition
    }

    #[inline]
    pub fn bound(&self, variable: Variable, side: Side) -> Option<BoundId> {
        self.states[variable.index()].bounds[side as usize]
    }

    /// The bound that was in force when the trail had this height.
    pub fn bound_before(&self, variable: Variable, side: Side, height: usize) -> Option<BoundId> {
        let mut all = std::iter::successors(self.bound(variable, side), |&bound| self[bound].previous);
        all.find(|bound| bound.index() < height)
    }

    #[inline]
    pub fn limit(&self, variable: Variable, side: Side) -> Option<&Delta> {
        self.bound(variable, side).map(|bound| &self[bound].limit)
    }

    pub fn is_fixed(&self, variable: Variable) -> bool {
        self.limit(variable, Side::Lower)
            .is_some_and(|lower| Some(lower) == self.limit(variable, Side::Upper))
    }

    #[inline]
    fn is_free(&self, variable: Variable) -> bool {
        self.states[variable.index()].bounds == [None; 2]
    }

    /// The number of bounds in force.
    #[inline]
    pub fn height(&self) -> usize {
        self.bounds.len()
    }

    pub fn work(&self) -> u64 {
        self.tableau.work
    }

    /// The row of a basic variable, over variables that are not basic.
    pub fn row(&mut self, variable: Variable) -> Option<&Row> {
        self.resume(variable);
        self.tableau.row_of(variable).map(|row| &self.tableau[row])
    }

    /// Returns the new bound, unless one as strong is in force. After an error the caller must backtrack.
    #[inline]
    pub fn constrain(
        &mut self,
        variable: Variable,
        side: Side,
        limit: &Delta,
        why: Why,
    ) -> Result<Option<BoundId>, Infeasible> {
        let previous = self.bound(variable, side);
        if previous.is_some_and(|old| !side.excludes(limit, &self[old].limit)) {
            return Ok(None);
        }
        let bound = BoundId::at(self.bounds.len());
        self.bounds.push(Bound { variable, side, limit: limit.clone(), why, previous });
        self.states[variable.index()].bounds[side as usize] = Some(bound);
        if let Some(opposite) = self.bound(variable, side.flipped_if(true))
            && side.excludes(limit, &self[opposite].limit)
        {
            return Err(vec![(bound, Rational::ONE), (opposite, Rational::ONE)]);
        }
        if self.tableau.row_of(variable).is_some() {
            self.suspect(variable);
        } else if side.excludes(limit, self.value(variable)) {
            self.shift(variable, &(limit - self.value(variable)));
        }
        Ok(Some(bound))
    }

    pub fn backtrack(&mut self, height: usize) {
        for bound in self.bounds.drain(height..).rev() {
            self.states[bound.variable.index()].bounds[bound.side as usize] = bound.previous;
        }
    }

    #[inline]
    fn suspect(&mut self, variable: Variable) {
        if !std::mem::replace(&mut self.states[variable.index()].is_suspect, true) {
            let length = self.tableau.row_of(variable).map_or(0, |row| self.tableau[row].entries.len());
            self.suspects.push(Reverse((length as u32, variable)));
        }
    }

    /// The side on which a variable whose value is up to date is out of its bounds.
    #[inline]
    fn violated(&self, variable: Variable) -> Option<Side> {
        let is_violated = |&side: &Side| {
            self.limit(variable, side).is_some_and(|it| side.excludes(it, self.value(variable)))
        };
        Side::BOTH.into_iter().find(is_violated)
    }

    /// Brings the row and the value of a variable up to date.
    #[inline]
    fn resume(&mut self, variable: Variable) {
        if let Some(row) = self.tableau.suspended_row(variable) {
            self.resume_row(row);
        }
    }

    fn resume_row(&mut self, row: RowId) {
        let mut stack = smallvec::SmallVec::<[RowId; 8]>::from_slice(&[row]);
        while let Some(&row) = stack.last() {
            let (basic, height) = (self.tableau[row].basic, stack.len());
            if self.tableau[row].suspended_at.is_some() {
                let definition = &self.states[basic.index()].definition;
                // The definition is short, but the row of a suspended original may name this very slack.
                if !definition.is_empty() && self.is_up_to_date(definition) {
                    self.tableau.restate(row, definition);
                }
                let named = self.tableau[row].entries.iter();
                stack.extend(named.filter_map(|entry| self.tableau.suspended_row(entry.variable)));
                if stack.len() > height {
                    continue;
                }
                self.suspended_originals -= usize::from(definition.is_empty());
                self.states[basic.index()].value = self.evaluate_row(row);
                self.tableau.resume(row);
            }
            stack.pop();
        }
    }

    #[inline]
    fn is_up_to_date(&self, originals: &Sum) -> bool {
        self.suspended_originals == 0
            || originals.iter().all(|&(it, _)| self.tableau.suspended_row(it).is_none())
    }
}
