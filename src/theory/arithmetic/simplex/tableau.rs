//! The sparse matrix. Each row gives one *basic* variable as a sum of others, in integers.
//!
//! A row may be *suspended*: it leaves the columns, so pivots pass it by. It stays a true equation, but
//! the variables in it may become basic.

use crate::id::id;
use crate::term::Rational;

id!(Variable);
id!(RowId);

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub struct Entry {
    pub variable: Variable,
    place_in_column: u32,
    pub coefficient: Rational,
}

/// `scale · basic` is the sum of the entries. The scale is positive.
#[derive(Clone, Debug)]
pub struct Row {
    pub basic: Variable,
    pub scale: Rational,
    pub entries: Vec<Entry>,
    /// When it was suspended. It names only variables that were not basic then.
    pub suspended_at: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub row: RowId,
    pub place: u32,
}

#[derive(Debug, Default)]
pub struct Tableau {
    rows: Vec<Row>,
    columns: Vec<Vec<Cell>>,
    rows_of: Vec<Option<RowId>>,
    /// By variable: its place in the row that is being added to.
    places: Vec<u32>,
    clock: u64,
    /// The entries that have been read or written, for budgets.
    pub work: u64,
}

impl std::ops::Index<RowId> for Tableau {
    type Output = Row;

    #[inline]
    fn index(&self, row: RowId) -> &Row {
        &self.rows[row.index()]
    }
}

impl Tableau {
    pub fn add_variable(&mut self) -> Variable {
        self.columns.push(vec![]);
        self.rows_of.push(None);
        self.places.push(ABSENT);
        Variable::at(self.columns.len() - 1)
    }

    /// Makes a variable that no row names basic, in a suspended row.
    pub fn add_row(&mut self, basic: Variable, sum: &[(Variable, Rational)]) {
        let row = RowId::at(self.rows.len());
        self.rows.push(Row { basic, scale: Rational::ONE, entries: vec![], suspended_at: Some(0) });
        self.rows_of[basic.index()] = Some(row);
        self.restate(row, sum);
    }

    /// Replaces a suspended row by another equation for its variable.
    pub fn restate(&mut self, row: RowId, sum: &[(Variable, Rational)]) {
        let row = &mut self.rows[row.index()];
        row.scale = Rational::ONE;
        row.entries.clear();
        row.entries.extend(sum.iter().map(|(variable, coefficient)| Entry {
            variable: *variable,
            place_in_column: ABSENT,
            coefficient: coefficient.clone(),
        }));
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    #[inline]
    pub fn row_of(&self, variable: Variable) -> Option<RowId> {
        self.rows_of[variable.index()]
    }

    #[inline]
    pub fn suspended_row(&self, variable: Variable) -> Option<RowId> {
        self.row_of(variable).filter(|&row| self[row].suspended_at.is_some())
    }

    #[inline]
    pub fn column(&self, variable: Variable) -> &[Cell] {
        &self.columns[variable.index()]
    }

    #[inline]
    pub fn coefficient(&self, cell: Cell) -> &Rational {
        &self[cell.row].entries[cell.place as usize].coefficient
    }

    pub fn suspend(&mut self, row: RowId) {
        (0..self[row].entries.len()).for_each(|place| self.unlink(row, place));
        self.clock += 1;
        self.rows[row.index()].suspended_at = Some(self.clock);
    }

    /// Brings back a suspended row that names no variable of another such row.
    pub fn resume(&mut self, row: RowId) {
        self.rows[row.index()].suspended_at = None;
        (0..self[row].entries.len()).for_each(|place| self.link(row, place));
        // An elimination moves entries only toward the front, and adds none that is basic.
        while let Some(place) = self[row].entries.iter().position(|it| self.row_of(it.variable).is_some()) {
            self.eliminate(Cell { row, place: place as u32 });
        }
    }

    /// Makes the variable of this cell basic in the cell's row.
    pub fn pivot(&mut self, Cell { row: id, place }: Cell) {
        let place = place as usize;
        self.unlink(id, place);
        let row = &mut self.rows[id.index()];
        let (entering, leaving) = (row.entries[place].variable, row.basic);
        let old_scale = std::mem::replace(&mut row.scale, row.entries[place].coefficient.clone());
        (row.basic, row.entries[place].variable, row.entries[place].coefficient) =
            (entering, leaving, -&old_scale);
        if row.scale.is_negative() {
            row.scale = -&row.scale;
        } else {
            row.entries.iter_mut().for_each(|entry| entry.coefficient = -&entry.coefficient);
        }
        self.link(id, place);
        (self.rows_of[entering.index()], self.rows_of[leaving.index()]) = (Some(id), None);
        while let Some(&cell) = self.columns[entering.index()].last() {
            self.eliminate(cell);
        }
    }

    /// Replaces the basic variable of a cell by its row.
    fn eliminate(&mut self, cell: Cell) {
        let (target, removed) = (cell.row, self.remove(cell.row, cell.place as usize));
        let Some(source) = self.row_of(removed.variable) else { return };
        let ratio = &removed.coefficient / &self[source].scale;
        let (factor, widening) = (ratio.numerator(), ratio.denominator());
        let Ok([row, source]) = self.rows.get_disjoint_mut([target.index(), source.index()]) else { return };
        self.work += (row.entries.len() + source.entries.len()) as u64 * (1 + row.scale.bits() / 32);
        if !widening.is_one() {
            row.map_numbers(|number| number * &widening);
        }
        let old_length = row.entries.len();
        for (place, entry) in (0..).zip(&row.entries) {
            self.places[entry.variable.index()] = place;
        }
        for Entry { variable, coefficient, .. } in &source.entries {
            let addend = &factor * coefficient;
            if let Some(entry) = row.entries.get_mut(self.places[variable.index()] as usize) {
                entry.coefficient = &entry.coefficient + &addend;
            } else {
                let column = &mut self.columns[variable.index()];
                let place_in_column = column.len() as u32;
                column.push(Cell { row: target, place: row.entries.len() as u32 });
                row.entries.push(Entry { variable: *variable, place_in_column, coefficient: addend });
            }
        }
        for place in (0..old_length).rev() {
            let entry = &self.rows[target.index()].entries[place];
            self.places[entry.variable.index()] = ABSENT;
            if entry.coefficient.is_zero() {
                self.remove(target, place);
            }
        }
        self.rows[target.index()].cancel();
    }

    #[inline]
    fn link(&mut self, row: RowId, place: usize) {
        let entry = &mut self.rows[row.index()].entries[place];
        let column = &mut self.columns[entry.variable.index()];
        entry.place_in_column = column.len() as u32;
        column.push(Cell { row, place: place as u32 });
    }

    #[inline]
    fn unlink(&mut self, row: RowId, place: usize) {
        let Entry { variable, place_in_column, .. } = self[row].entries[place];
        let column = &mut self.columns[variable.index()];
        column.swap_remove(place_in_column as usize);
        if let Some(moved) = column.get(place_in_column as usize) {
            self.rows[moved.row.index()].entries[moved.place as usize].place_in_column = place_in_column;
        }
    }

    #[inline]
    fn remove(&mut self, row: RowId, place: usize) -> Entry {
        self.unlink(row, place);
        let entries = &mut self.rows[row.index()].entries;
        let removed = entries.swap_remove(place);
        if let Some(moved) = entries.get(place) {
            self.columns[moved.variable.index()][moved.place_in_column as usize].place = place as u32;
        }
        removed
    }
}

impl Row {
    fn map_numbers(&mut self, map: impl Fn(&Rational) -> Rational) {
        self.scale = map(&self.scale);
        self.entries.iter_mut().for_each(|entry| entry.coefficient = map(&entry.coefficient));
    }

    #[inline]
    fn cancel(&mut self) {
        let mut common = self.scale.clone();
        for entry in &self.entries {
            if common.is_one() {
                return;
            }
            common = common.gcd(&entry.coefficient);
        }
        if !common.is_one() {
            self.map_numbers(|number| number / &common);
        }
    }
}
