//! The solved form: a row for each class, over the variables that no equation has eliminated.

use std::collections::VecDeque;

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::reasons::Reason;
use crate::closure::Node;
use crate::deadline::{Deadline, GaveUp};
use crate::id::{id, widen};
use crate::term::Rational;
use crate::theory::arithmetic::linear::{Form, Occurrence, Variable};

/// So many rows are cheap to copy.
const LARGE: usize = 1 << 10;

id!(
    /// An atom's row and its variable have one number.
    RowId
);

/// The equation between a node's term and a form.
#[derive(Clone, Debug)]
pub struct Row {
    pub node: Node,
    pub is_int: bool,
    pub form: Form,
    /// Yields the term minus the form. `None` if that is zero as it stands.
    pub reason: Option<Reason>,
    /// The row that has taken over. This one is then no longer kept up.
    pub successor: Option<RowId>,
    filing: Filing,
    /// The hash under which it was last filed.
    hash: u32,
}

/// Of rows with one form the index has one, until their classes are merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Filing {
    Unfiled,
    Queued,
    Filed,
    /// The row is no class's, but an equation that waits to be solved.
    Never,
}

#[derive(Clone, Debug, Default)]
struct Column {
    /// Every live row that has the variable, and some that once had it.
    rows: SmallVec<[RowId; 4]>,
    /// How many live rows have it.
    count: u32,
}

#[derive(Clone, Debug)]
enum Undo {
    Row,
    Retired(RowId),
    Filed(RowId),
    Unfiled(RowId, u32),
    /// The row has gained this multiple of the newest equation.
    Added {
        row: RowId,
        factor: Rational,
        reason: Option<Reason>,
    },
    Equation,
}

#[derive(Debug, Default)]
pub struct Tableau {
    rows: Vec<Row>,
    columns: Vec<Column>,
    /// Finds a row by its sort and form. Each has its hash, so that growing the table reads no row.
    index: HashTable<(RowId, u32)>,
    /// Rows that are new or have changed, oldest first.
    unfiled: VecDeque<RowId>,
    /// The forms that were equated with zero. The last is being substituted.
    equations: Vec<Form>,
    trail: Vec<Undo>,
    levels: Vec<usize>,
}

impl std::ops::Index<RowId> for Tableau {
    type Output = Row;

    #[inline]
    fn index(&self, row: RowId) -> &Row {
        &self.rows[row.index()]
    }
}

impl Tableau {
    /// Also the number of the next row.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn live_rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(|row| row.successor.is_none())
    }

    pub fn is_int(&self, variable: Variable) -> bool {
        self.rows[variable.index()].is_int
    }

    /// How many live rows have the variable. None has one that is eliminated.
    pub fn occurrences(&self, variable: Variable) -> u32 {
        self.columns[variable.index()].count
    }

    pub fn add_row(&mut self, node: Node, is_int: bool, form: Form, reason: Option<Reason>) -> RowId {
        let row = RowId::at(self.rows.len());
        self.columns.push(Column::default());
        for (variable, _) in form.numerators() {
            let column = &mut self.columns[variable.index()];
            column.rows.push(row);
            column.count += 1;
        }
        self.rows.push(Row { node, is_int, form, reason, successor: None, filing: Filing::Unfiled, hash: 0 });
        self.remember(Undo::Row);
        row
    }

    /// Until it is solved, an equation counts in the choice of pivots, and is kept up like any row.
    pub fn add_equation(&mut self, form: Form, reason: Option<Reason>) -> RowId {
        let row = self.add_row(Node::TRUE, false, form, reason);
        self.rows[row.index()].filing = Filing::Never;
        row
    }

    /// At the base level, where nothing needs the row again.
    pub fn take_equation(&mut self, row: RowId) -> Form {
        self.retire(row, row);
        std::mem::replace(&mut self.rows[row.index()].form, Form::number(&Rational::ZERO))
    }

    pub fn retire(&mut self, row: RowId, successor: RowId) {
        self.withdraw(row);
        self.rows[row.index()].successor = Some(successor);
        for (variable, _) in self.rows[row.index()].form.numerators() {
            self.columns[variable.index()].count -= 1;
        }
        self.remember(Undo::Retired(row));
    }

    /// A tableau that has grown large takes room for all the rows that may come, so that it is not copied again.
    #[inline]
    pub fn make_room(&mut self, rows: usize) {
        if self.rows.len() == self.rows.capacity() && self.rows.len() >= LARGE {
            self.rows.reserve(rows);
            self.columns.reserve(rows);
        }
    }

    #[inline]
    pub fn queue_for_filing(&mut self, id: RowId) {
        let row = &mut self.rows[id.index()];
        if row.filing == Filing::Unfiled {
            row.filing = Filing::Queued;
            self.unfiled.push_back(id);
        }
    }

    /// Files the queued rows, up to one whose sort and form another has. Both are returned.
    #[inline]
    pub fn next_twins(&mut self) -> Option<(RowId, RowId)> {
        while let Some(row) = self.unfiled.pop_front() {
            self.rows[row.index()].filing = Filing::Unfiled;
            if self[row].successor.is_none()
                && let Some(twin) = self.file(row)
            {
                return Some((row, twin));
            }
        }
        None
    }

    fn file(&mut self, row: RowId) -> Option<RowId> {
        self.index.reserve(self.unfiled.len(), |&(_, hash)| widen(hash));
        let Row { is_int, ref form, .. } = self[row];
        let hash = form.fingerprint() as u32;
        let is_twin = |&(other, known): &(RowId, u32)| {
            known == hash && self[other].is_int == is_int && self[other].form == *form
        };
        let twin = self.index.find(widen(hash), is_twin).map(|&(twin, _)| twin);
        if twin.is_none() {
            self.enter(row, hash);
            self.remember(Undo::Filed(row));
        }
        twin
    }

    /// Begins to eliminate `pivot`, and returns the rows that may have it.
    pub fn begin_substitution(&mut self, equation: Form, pivot: Variable) -> SmallVec<[RowId; 4]> {
        self.remember(Undo::Equation);
        let rows = &mut self.columns[pivot.index()].rows;
        let rows = if self.levels.is_empty() {
            self.equations.clear();
            std::mem::take(rows)
        } else {
            SmallVec::from_slice(rows)
        };
        self.equations.push(equation);
        rows
    }

    /// Adds a multiple of the equation that is being substituted, and leaves the row unfiled.
    pub fn add_multiple(&mut self, id: RowId, factor: Rational, reason: impl Into<Option<Reason>>) {
        self.withdraw(id);
        let Some(equation) = self.equations.last() else { return };
        let row = &mut self.rows[id.index()];
        row.form.add_multiple_noting(&factor, equation, |variable, occurrence| {
            let column = &mut self.columns[variable.index()];
            if occurrence == Occurrence::Gained {
                column.rows.push(id);
                column.count += 1;
            } else {
                column.count -= 1;
            }
        });
        let reason = std::mem::replace(&mut row.reason, reason.into());
        self.remember(Undo::Added { row: id, factor, reason });
    }

    /// Eliminates `pivot` from every row, without reasons.
    pub fn substitute(&mut self, equation: Form, pivot: Variable, deadline: &Deadline) -> Result<(), GaveUp> {
        let Some(leading) = equation.coefficient(pivot) else { return Ok(()) };
        for row in self.begin_substitution(equation, pivot) {
            if let Some(coefficient) =
                self[row].form.coefficient(pivot).filter(|_| self[row].successor.is_none())
            {
                deadline.check()?;
                self.add_multiple(row, -&(&coefficient / &leading), None);
            }
        }
        Ok(())
    }

    fn subtract_multiple(&mut self, row: RowId, factor: &Rational) {
        let Some(equation) = self.equations.last() else { return };
        self.rows[row.index()].form.add_multiple_noting(&-factor, equation, |variable, occurrence| {
            let column = &mut self.columns[variable.index()];
            if occurrence == Occurrence::Lost {
                column.rows.pop();
                column.count -= 1;
            } else {
                column.count += 1;
            }
        });
    }

    #[inline]
    fn withdraw(&mut self, row: RowId) {
        if self[row].filing == Filing::Filed {
            self.remove(row);
            self.remember(Undo::Unfiled(row, self[row].hash));
        }
    }

    #[inline]
    fn enter(&mut self, row: RowId, hash: u32) {
        self.index.insert_unique(widen(hash), (row, hash), |&(_, hash)| widen(hash));
        let row = &mut self.rows[row.index()];
        (row.filing, row.hash) = (Filing::Filed, hash);
    }

    #[inline]
    fn remove(&mut self, row: RowId) {
        if let Ok(entry) = self.index.find_entry(widen(self[row].hash), |&(other, _)| other == row) {
            entry.remove();
        }
        self.rows[row.index()].filing = Filing::Unfiled;
    }

    #[inline]
    fn remember(&mut self, undo: Undo) {
        if !self.levels.is_empty() {
            self.trail.push(undo);
        }
    }

    pub fn push_level(&mut self) {
        debug_assert!(self.unfiled.is_empty());
        self.levels.push(self.trail.len());
    }

    /// A sum is undone by subtracting, so the trail holds no copy of a row.
    pub fn backtrack(&mut self, level: usize) {
        self.unfiled.drain(..).for_each(|row| self.rows[row.index()].filing = Filing::Unfiled);
        let mut trail = std::mem::take(&mut self.trail);
        for undo in trail.drain(self.levels[level]..).rev() {
            match undo {
                Undo::Retired(row) => {
                    self.rows[row.index()].successor = None;
                    for (variable, _) in self.rows[row.index()].form.numerators() {
                        self.columns[variable.index()].count += 1;
                    }
                }
                Undo::Row => {
                    for (variable, _) in self.rows.pop().iter().flat_map(|row| row.form.numerators()) {
                        let column = &mut self.columns[variable.index()];
                        column.rows.pop();
                        column.count -= 1;
                    }
                    self.columns.pop();
                }
                Undo::Filed(row) => self.remove(row),
                Undo::Unfiled(row, hash) => self.enter(row, hash),
                Undo::Added { row, factor, reason } => {
                    self.subtract_multiple(row, &factor);
                    self.rows[row.index()].reason = reason;
                }
                Undo::Equation => drop(self.equations.pop()),
            }
        }
        self.trail = trail;
        self.levels.truncate(level);
    }
}
