//! Pivots until every variable is within its bounds, or a row shows that none can be.

use std::cmp::Reverse;

use super::tableau::{Cell, Entry, RowId};
use super::{BoundId, Side, Simplex, Variable};
use crate::deadline::{Deadline, GaveUp};
use crate::term::{Rational, check_coefficient};

/// Bounds with positive multiples, whose sum is a false inequality between numbers.
pub type Infeasible = Vec<(BoundId, Rational)>;

/// Once a variable has left the basis so often in one repair, Bland's rule takes over, which cannot cycle.
const DEPARTURES_BEFORE_BLAND: u32 = 50;
/// An original without bounds keeps its row up to this length, since the rows of slacks are resumed from it.
const LONGEST_IDLE_ROW: usize = 64;
/// A repair that has done this much work for each variable looks for chains, once.
const WORK_BEFORE_CONTRACTING: u64 = 32;
const WORK_BETWEEN_CHECKS: u64 = 20_000;

impl<Why> Simplex<Why> {
    pub fn repair(&mut self, deadline: &Deadline) -> Result<Option<Infeasible>, GaveUp> {
        self.repairs += 1;
        let mut is_bland = false;
        let mut contract_at =
            Some(self.work() + WORK_BETWEEN_CHECKS + WORK_BEFORE_CONTRACTING * self.states.len() as u64);
        while let Some((leaving, row, side)) = self.next_violation(is_bland) {
            let Some(cell) = self.entering(row, side, is_bland) else {
                self.suspect(leaving);
                return Ok(Some(self.blame(row, side)));
            };
            let departures = &mut self.states[leaving.index()].departures;
            *departures = (self.repairs, if departures.0 == self.repairs { departures.1 + 1 } else { 1 });
            is_bland |= departures.1 > DEPARTURES_BEFORE_BLAND;
            self.pivot_to_bound(cell, side);
            if contract_at.take_if(|work| *work < self.work()).is_some() {
                self.contract_chains();
            }
            if self.work() > self.next_look {
                self.next_look = self.work() + WORK_BETWEEN_CHECKS;
                check_coefficient(&self.tableau[row].scale)?;
                deadline.check()?;
            }
        }
        Ok(None)
    }

    fn next_violation(&mut self, is_bland: bool) -> Option<(Variable, RowId, Side)> {
        if is_bland {
            self.suspects =
                self.suspects.drain().map(|Reverse((_, variable))| Reverse((0, variable))).collect();
        }
        while let Some(Reverse((length, variable))) = self.suspects.pop() {
            self.states[variable.index()].is_suspect = false;
            let Some(row) = self.tableau.row_of(variable).filter(|_| !self.is_free(variable)) else {
                continue;
            };
            self.resume(variable);
            let Some(side) = self.violated(variable) else { continue };
            if is_bland || self.tableau[row].entries.len() <= length as usize {
                return Some((variable, row, side));
            }
            self.suspect(variable);
        }
        None
    }

    /// The side of an entry's variable that holds the row's variable back from its bound on `violated`.
    #[inline]
    fn limiting_side(entry: &Entry, violated: Side) -> Side {
        violated.flipped_if(!entry.coefficient.is_negative())
    }

    /// A variable that has room to move. One without bounds never has to leave again, and one in few rows
    /// keeps the matrix sparse.
    fn entering(&self, row: RowId, violated: Side, is_bland: bool) -> Option<Cell> {
        let has_room = |(_, entry): &(u32, &Entry)| {
            self.limit(entry.variable, Self::limiting_side(entry, violated))
                != Some(self.value(entry.variable))
        };
        let cost = |(_, entry): &(u32, &Entry)| {
            let variable = entry.variable;
            let fill =
                (!self.is_free(variable), self.tableau.column(variable).len(), !entry.coefficient.is_unit());
            ((!is_bland).then_some(fill), variable)
        };
        let (place, _) = (0..).zip(&self.tableau[row].entries).filter(has_room).min_by_key(cost)?;
        Some(Cell { row, place })
    }

    fn blame(&self, row: RowId, violated: Side) -> Infeasible {
        let row = &self.tableau[row];
        let holding = row.entries.iter().filter_map(|entry| {
            Some((self.bound(entry.variable, Self::limiting_side(entry, violated))?, entry.coefficient.abs()))
        });
        holding.chain(self.bound(row.basic, violated).map(|bound| (bound, row.scale.clone()))).collect()
    }

    fn pivot_to_bound(&mut self, cell: Cell, side: Side) {
        self.pivots += 1;
        let row = &self.tableau[cell.row];
        let (leaving, entering) = (row.basic, row.entries[cell.place as usize].variable);
        let Some(limit) = self.limit(leaving, side) else { return };
        let step = (limit - self.value(leaving)).divided_by(&(self.tableau.coefficient(cell) / &row.scale));
        self.suspend_idle_rows(entering, row.entries.len());
        self.shift(entering, &step);
        self.tableau.pivot(cell);
        self.suspect(entering);
    }

    /// A row whose variable has no bound is not worth a pivot's work. It catches up if it gets one.
    pub(super) fn suspend_idle_rows(&mut self, entering: Variable, growth: usize) {
        for place in (0..self.tableau.column(entering).len()).rev() {
            let row = self.tableau.column(entering)[place].row;
            let basic = self.tableau[row].basic;
            let is_original = self.definition(basic).is_empty();
            if self.is_free(basic)
                && (!is_original || self.tableau[row].entries.len() + growth > LONGEST_IDLE_ROW)
            {
                self.tableau.suspend(row);
                self.suspended_originals += usize::from(is_original);
            }
        }
    }
}
