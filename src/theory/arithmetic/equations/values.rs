//! Numbers for the classes, all different within a sort.
//!
//! Two different forms agree only on a hyperplane. So if counting upward does not part them, points
//! drawn from an ever wider range soon do.

use rustc_hash::FxHashSet;

use super::tableau::Tableau;
use crate::deadline::{Deadline, GaveUp};
use crate::model::{Valuation, Value};
use crate::term::Rational;
use crate::theory::arithmetic::linear::{Lattice, Variable};
use crate::theory::arithmetic::random;

pub fn assign(
    tableau: &Tableau,
    lattice: &Lattice,
    deadline: &Deadline,
    valuation: &mut Valuation,
) -> Result<(), GaveUp> {
    let numbers = tableau.live_rows().filter(|row| row.form.is_number());
    let taken: FxHashSet<_> = numbers.map(|row| row.form.constant()).collect();
    let mut unused = (0..).map(Rational::from).filter(|number| !taken.contains(number));
    let mut values = values_at(tableau, lattice, || unused.next().unwrap_or(Rational::ZERO));
    let (mut state, mut range) = (1u64, 2 * tableau.live_rows().count() as u64);
    while values.is_none() {
        deadline.check()?;
        values = values_at(tableau, lattice, || random::below(&mut state, range).into());
        // Small problems can afford more tries at small numbers.
        range = range.saturating_mul(if range < 1000 { 2 } else { 16 });
    }
    for (row, value) in tableau.live_rows().zip(values.into_iter().flatten()) {
        valuation.set(row.node, Value::Number(value));
    }
    Ok(())
}

/// The values of the live rows, for an integer from `choose` for each degree of freedom, unless two meet.
fn values_at(
    tableau: &Tableau,
    lattice: &Lattice,
    mut choose: impl FnMut() -> Rational,
) -> Option<Vec<Rational>> {
    let variables = (0..tableau.row_count()).map(Variable::at);
    let choice = |variable| if tableau.occurrences(variable) > 0 { choose() } else { Rational::ZERO };
    let mut point: Vec<_> = variables.map(choice).collect();
    for (variable, parameter) in lattice.parameters() {
        let chosen = std::mem::replace(&mut point[variable.index()], Rational::ZERO);
        let rest = parameter.evaluate(|other| &point[other.index()]).modulo(&Rational::ONE);
        point[variable.index()] = &(&chosen - &rest) / &parameter.coefficient(variable)?;
    }
    let mut seen = FxHashSet::default();
    let values = tableau.live_rows().map(|row| {
        let value = row.form.evaluate(|variable| &point[variable.index()]);
        seen.insert((row.is_int, value.clone())).then_some(value)
    });
    values.collect()
}
