//! Linear equations over `Real` and `Int`, by Gauss-Jordan elimination.
//!
//! Both sorts are solved over the rationals. If the equations have an integer solution at all, these
//! span all the rational ones, so being an integer implies no further equation. It is checked apart.

mod integers;
pub mod ordered;
mod reasons;
mod tableau;
mod values;

use std::collections::BinaryHeap;

use smallvec::SmallVec;

use reasons::{Reason, Reasons, Sum};
use tableau::{RowId, Tableau};

use super::linear::{Form, Variable};
use crate::closure::{Closure, Merge, Node};
use crate::deadline::GaveUp;
use crate::model::Valuation;
use crate::proof::{By, Premise, Record};
use crate::term::{
    LinearForm, Rational, SortId, TermId, TermTable, Terms, check_coefficient, collect_like_terms,
};
use crate::theory::{Context, TheoryStop};

/// How many words of coefficients are computed between two looks at the clock.
const WORK_BETWEEN_CHECKS: u64 = 20_000;

#[derive(Debug, Default)]
pub struct Equations {
    rows_of_terms: TermTable<Option<RowId>>,
    terms_of_rows: Vec<TermId>,
    tableau: Tableau,
    reasons: Reasons,
    /// The equations of the input that are not solved yet.
    given: Vec<(RowId, Premise)>,
    /// Whether an `Int` row has changed to a form with fractions since the integers were last checked.
    has_new_fractions: bool,
    work: u64,
}

impl Equations {
    /// The atoms in the arguments of `term` that have no row yet. Those that cancel are named too, as a
    /// model must give them values.
    pub fn atoms_below(&self, terms: &Terms, term: TermId) -> Vec<TermId> {
        let (mut atoms, mut sums, mut next) = (vec![], BinaryHeap::new(), Some(term));
        while let Some(sum) = next {
            for &part in terms.arguments(sum) {
                if terms.as_number(part).is_none() && !self.has_row(part) {
                    if terms.is_linear(part) { sums.push(part) } else { atoms.push(part) }
                }
            }
            // The largest comes first, so the copies of a shared sum come together.
            next = std::iter::from_fn(|| sums.pop()).find(|&other| other != sum);
        }
        atoms
    }

    pub fn add(&mut self, context: &mut Context, node: Node) -> Result<(), TheoryStop> {
        let term = context.closure.term(node);
        let (form, reason) = if context.terms.is_linear(term) {
            self.canonical_form(context, term)?
        } else {
            (Form::variable(Variable::at(self.tableau.row_count())), None)
        };
        self.tableau.make_room(context.closure.expected_nodes());
        let row = self.tableau.add_row(node, context.terms.sort(term) == SortId::INT, form, reason);
        *self.rows_of_terms.get_mut(term) = Some(row);
        self.terms_of_rows.push(term);
        self.has_new_fractions |= self.tableau[row].is_int && !self.tableau[row].form.is_integral();
        self.tableau.queue_for_filing(row);
        Ok(())
    }

    pub fn solve(&mut self, context: &mut Context, merge: Merge) -> Result<(), TheoryStop> {
        let (absorbed, root) =
            (self.row(context.closure.term(merge.absorbed)), self.row(context.closure.term(merge.root)));
        self.tableau.retire(absorbed, root);
        if self.tableau[absorbed].form != self.tableau[root].form {
            let difference = self.tableau[absorbed].form.minus(&self.tableau[root].form);
            let mut sum = Sum::default();
            self.add_difference_of_reasons(context, &mut sum, root, absorbed);
            if let Some(equality) = context.closure.equality(context.log, merge.absorbed, merge.root) {
                sum.add(equality, Rational::ONE);
            }
            let why = sum.equation(context.log).expect("a form that is not zero rests on an equation");
            let (absorbed, root) = (&self.tableau[absorbed].form, &self.tableau[root].form);
            let sides = [absorbed.as_variable(), root.as_variable()];
            // The class of the variable itself is rewritten in any case, and does not count.
            let excess =
                |variable| i32::from(sides.contains(&Some(variable))) - i32::from(root.has(variable));
            let pivot = self.pivot(&difference, excess).ok_or(TheoryStop::Contradiction(why))?;
            self.eliminate(context, pivot, difference, why)?;
        }
        self.tableau.queue_for_filing(root);
        Ok(())
    }

    /// Takes an equation at the base level. The atoms in its sides have rows, but the sides need none.
    pub fn give(&mut self, context: &mut Context, equation: TermId, why: Premise) -> Result<(), GaveUp> {
        let (form, reason) = self.canonical_form(context, equation)?;
        self.tableau.make_room(context.closure.expected_nodes());
        self.given.push((self.tableau.add_equation(form, reason), why));
        self.terms_of_rows.push(equation);
        Ok(())
    }

    #[inline]
    pub fn has_given(&self) -> bool {
        !self.given.is_empty()
    }

    /// Solves the given equations, or else just drops them.
    pub fn finish_given(&mut self, context: &mut Context, is_solving: bool) -> Result<(), TheoryStop> {
        for (row, given) in std::mem::take(&mut self.given) {
            let equation = self.tableau.take_equation(row);
            if is_solving && !(equation.is_number() && equation.constant().is_zero()) {
                let mut sum = Sum::default();
                self.reasons.add_to(context.log, &mut sum, self.tableau[row].reason, &Rational::MINUS_ONE);
                sum.add(given, Rational::ONE);
                let why = sum.equation(context.log).expect("a form that is not zero rests on an equation");
                let pivot = self.pivot(&equation, |_| 0).ok_or(TheoryStop::Contradiction(why))?;
                self.eliminate(context, pivot, equation, why)?;
            }
        }
        Ok(())
    }

    pub fn conclude(&mut self, context: &mut Context) -> Result<(), TheoryStop> {
        if self.has_new_fractions {
            self.lattice(context)?;
            self.has_new_fractions = false;
        }
        Ok(())
    }

    pub fn push_level(&mut self) {
        self.tableau.push_level();
        self.reasons.push_level();
    }

    pub fn backtrack(&mut self, level: usize) {
        let rows = self.tableau.row_count();
        self.tableau.backtrack(level);
        for term in self.terms_of_rows.drain(self.tableau.row_count()..rows) {
            *self.rows_of_terms.get_mut(term) = None;
        }
        self.reasons.backtrack(level);
    }

    pub fn evaluate(&mut self, context: &mut Context, valuation: &mut Valuation) -> Result<(), GaveUp> {
        let lattice = self.lattice(context).map_err(|stop| match stop {
            TheoryStop::GaveUp(reason) => reason,
            TheoryStop::Contradiction(_) => unreachable!("`conclude` has found an integer solution"),
        })?;
        values::assign(&self.tableau, &lattice, context.deadline, valuation)
    }

    /// The canonical form of a class, once all merges are solved.
    pub fn form(&self, closure: &Closure, root: Node) -> &Form {
        &self.tableau[self.row(closure.term(root))].form
    }

    /// The canonical form of an atom over other atoms and, unless it is the atom itself, why the atom minus
    /// the form is zero.
    pub fn solved_form(
        &mut self,
        context: &mut Context,
        atom: TermId,
    ) -> Result<(LinearForm, Option<Premise>), GaveUp> {
        let ((form, reason), mut sum) = (self.canonical_form(context, atom)?, Sum::default());
        self.reasons.add_to(context.log, &mut sum, reason, &Rational::ONE);
        let mut atoms =
            form.terms().map(|(variable, factor)| (self.terms_of_rows[variable.index()], factor)).collect();
        collect_like_terms(&mut atoms);
        Ok((LinearForm { constant: form.constant(), atoms }, sum.equation(context.log)))
    }

    /// The node that a variable of a canonical form stands for.
    pub fn atom(&self, variable: Variable) -> Node {
        self.tableau[RowId(variable.0)].node
    }

    #[inline]
    fn row(&self, term: TermId) -> RowId {
        self.rows_of_terms.get(term).expect("a numeric node has a row")
    }

    #[inline]
    fn has_row(&self, term: TermId) -> bool {
        self.rows_of_terms.get(term).is_some()
    }

    /// The linear form of a term, with each summand that is no free variable replaced by the form of its class.
    fn canonical_form(
        &mut self,
        context: &mut Context,
        term: TermId,
    ) -> Result<(Form, Option<Reason>), GaveUp> {
        // A sum that has a row is not opened again, so a chain of sums takes linear time.
        let linear = &context.terms.linear_form_above(term, |part| self.has_row(part))?;
        let (mut constant, mut terms, mut sum) = (linear.constant.clone(), SmallVec::new(), Sum::default());
        for &(atom, ref factor) in &linear.atoms {
            let mut row = self.row(atom);
            let node = self.tableau[row].node;
            if self.tableau.occurrences(Variable(row.0)) > 0 {
                terms.push((Variable(row.0), factor.clone()));
                continue;
            }
            while let Some(successor) = self.tableau[row].successor {
                row = successor;
            }
            self.spend(context, self.tableau[row].form.len(), factor)?;
            let row = &self.tableau[row];
            constant = &constant + &(factor * &row.form.constant());
            terms.extend(row.form.terms().map(|(variable, coefficient)| (variable, &coefficient * factor)));
            self.reasons.add_to(context.log, &mut sum, row.reason, factor);
            if let Some(equality) = context.closure.equality(context.log, node, row.node) {
                sum.add(equality, factor.clone());
            }
        }
        let reason = sum.equation(context.log).map(|why| self.reasons.extend(None, why, Rational::ONE));
        Ok((Form::gathered(&constant, terms), reason))
    }

    /// The variable to solve for: the one that changes the fewest other rows, as in Markowitz's rule.
    /// A `Real` goes before any `Int`, so that the form of an `Int` has only `Int` variables.
    /// `excess` corrects the number of rows that have a variable.
    fn pivot(&self, equation: &Form, excess: impl Fn(Variable) -> i32) -> Option<Variable> {
        // In a chain of equations the cheapest pivot can be the one that the next equation has too, which
        // then grows longer in turn. So a long equation takes the oldest of its cheap variables.
        let cheap = equation.len().isqrt() as u32;
        let cost = |&&(variable, ref numerator): &&(Variable, Rational)| {
            let rows = self.tableau.occurrences(variable).saturating_add_signed(excess(variable));
            (self.tableau.is_int(variable), rows.max(cheap), !numerator.is_unit())
        };
        equation.numerators().iter().min_by_key(cost).map(|&(variable, _)| variable)
    }

    /// Removes `pivot` from every row. `why` says that `equation` is zero.
    fn eliminate(
        &mut self,
        context: &mut Context,
        pivot: Variable,
        equation: Form,
        why: Premise,
    ) -> Result<(), TheoryStop> {
        let Some(leading) = equation.coefficient(pivot) else { return Ok(()) };
        let length = equation.len();
        for id in self.tableau.begin_substitution(equation, pivot) {
            let row = &self.tableau[id];
            if row.successor.is_none()
                && let Some(coefficient) = row.form.coefficient(pivot)
            {
                let factor = &coefficient / &leading;
                let reason = self.reasons.extend(row.reason, why, factor.clone());
                self.spend(context, length, &factor)?;
                self.tableau.add_multiple(id, -&factor, reason);
                self.settle(context, id)?;
            }
        }
        Ok(())
    }

    /// Draws the consequences of a row's new form.
    #[inline]
    fn settle(&mut self, context: &mut Context, row: RowId) -> Result<(), TheoryStop> {
        if self.tableau[row].is_int && !self.tableau[row].form.is_integral() {
            self.has_new_fractions = true;
            self.check_divisibility(context, row)?;
        }
        self.tableau.queue_for_filing(row);
        Ok(())
    }

    /// Merges the classes that have one form. It is called once all merges are solved, so that a row which
    /// changes many times is looked up once.
    #[inline]
    pub fn merge_twins(&mut self, context: &mut Context) {
        while let Some((row, twin)) = self.tableau.next_twins() {
            let (node, other) = (self.tableau[row].node, self.tableau[twin].node);
            if context.closure.root(node) != context.closure.root(other) {
                let mut sum = Sum::default();
                self.add_difference_of_reasons(context, &mut sum, row, twin);
                let from = sum.equation(context.log);
                let (left, right) = (context.closure.term(node), context.closure.term(other));
                let why = context.log.equation(Record::Canonize { left, right, by: By::Arithmetic, from });
                context.closure.merge(node, other, why);
            }
        }
    }

    #[inline]
    fn add_difference_of_reasons(
        &mut self,
        context: &mut Context,
        sum: &mut Sum,
        first: RowId,
        second: RowId,
    ) {
        self.reasons.add_to(context.log, sum, self.tableau[first].reason, &Rational::ONE);
        self.reasons.add_to(context.log, sum, self.tableau[second].reason, &Rational::MINUS_ONE);
    }

    /// Accounts for multiplying `length` coefficients by `factor`.
    #[inline]
    fn spend(&mut self, context: &Context, length: usize, factor: &Rational) -> Result<(), GaveUp> {
        self.work += (1 + length as u64) * (1 + factor.bits() / 64);
        if self.work > WORK_BETWEEN_CHECKS {
            self.work = 0;
            check_coefficient(factor)?;
            context.deadline.check()?;
        }
        Ok(())
    }
}
