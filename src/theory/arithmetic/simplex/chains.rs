//! Shortens chains of rows before a violation travels along them.
//!
//! A variable without bounds that is in just two rows links them, as `y` does `y = x + a` and `z = y + b`. A repair
//! that pivots on one link after the other drags an ever longer row along, in quadratic time and space. Joining the
//! shortest rows first takes n log n, and leaves no more entries than there were.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tableau::Cell;
use super::{Simplex, Variable};

impl<Why> Simplex<Why> {
    /// Makes each link basic. No value changes.
    pub(super) fn contract_chains(&mut self) {
        let variables = (0..self.states.len()).map(Variable::at);
        let mut links: BinaryHeap<_> =
            variables.filter_map(|it| Some(Reverse((self.link(it)?.0, it)))).collect();
        while let Some(Reverse((known_length, variable))) = links.pop() {
            match self.link(variable) {
                Some((length, _)) if length > known_length => links.push(Reverse((length, variable))),
                Some((_, cell)) => {
                    self.pivots += 1;
                    self.suspend_idle_rows(variable, self.tableau[cell.row].entries.len());
                    self.tableau.pivot(cell);
                }
                None => {}
            }
        }
    }

    /// If the variable is a link: the length of its two rows together, and its cell in one that is not violated.
    fn link(&self, variable: Variable) -> Option<(usize, Cell)> {
        let cells = self.is_free(variable).then(|| self.tableau.column(variable))?.iter().copied();
        let mut bounded = cells.filter(|cell| !self.is_free(self.tableau[cell.row].basic));
        let (Some(first), Some(second), None) = (bounded.next(), bounded.next(), bounded.next()) else {
            return None;
        };
        let length = |cell: &Cell| self.tableau[cell.row].entries.len();
        let able =
            [first, second].into_iter().filter(|cell| self.violated(self.tableau[cell.row].basic).is_none());
        Some((length(&first) + length(&second), able.min_by_key(length)?))
    }
}
