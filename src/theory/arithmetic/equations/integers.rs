//! Whether the forms of all `Int` classes can be integers at once.
//!
//! If not, some integer combination of them has whole coefficients and a fractional constant. The same
//! combination of their reasons is an equation that `Bottom` accepts.

use super::reasons::{Reason, Sum};
use super::{Equations, RowId};
use crate::term::Rational;
use crate::theory::arithmetic::linear::Lattice;
use crate::theory::{Context, TheoryStop};

impl Equations {
    /// The cheap test, on one row.
    pub(super) fn check_divisibility(&mut self, context: &mut Context, row: RowId) -> Result<(), TheoryStop> {
        match self.tableau[row].form.fractional_multiple() {
            Some(factor) => Err(self.refute(context, [(self.tableau[row].reason, factor)])),
            None => Ok(()),
        }
    }

    /// The complete test, which yields the integer solutions.
    pub(super) fn lattice(&mut self, context: &mut Context) -> Result<Lattice, TheoryStop> {
        let mut lattice = Lattice::default();
        let mut reasons = vec![];
        let mut outcome = Ok(());
        for row in self.tableau.live_rows().filter(|row| row.is_int && !row.form.is_integral()) {
            context.deadline.check()?;
            reasons.push(row.reason);
            outcome = lattice.require_integer(&row.form);
            if outcome.is_err() {
                break;
            }
        }
        outcome.map(|()| lattice).map_err(|multipliers| {
            self.refute(context, multipliers.into_iter().map(|(number, factor)| (reasons[number], factor)))
        })
    }

    fn refute(
        &mut self,
        context: &mut Context,
        parts: impl IntoIterator<Item = (Option<Reason>, Rational)>,
    ) -> TheoryStop {
        let mut sum = Sum::default();
        for (reason, factor) in parts {
            self.reasons.add_to(context.log, &mut sum, reason, &factor);
        }
        TheoryStop::Contradiction(
            sum.equation(context.log).expect("only an equation gives an Int a fraction"),
        )
    }
}
