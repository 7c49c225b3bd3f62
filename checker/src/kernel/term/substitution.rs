//! Substitution for variables. They have indices and no names, so none can be captured.

use super::{Head, Term, Terms};
use crate::Result;
use crate::kernel::sort::Sort;
use crate::kernel::table::{Map, bottom_up};

impl Terms<'_> {
    /// Replaces each loose variable of `root`. `replace` gets its index as seen from the root, its sort,
    /// and the number of variables that are bound between the root and this occurrence.
    fn replace_loose(
        &mut self,
        root: Term,
        replace: &dyn Fn(&mut Self, u32, Sort, u32) -> Result<Term>,
    ) -> Result<Term> {
        let parts = |terms: &mut Self, (term, bound): (Term, u32), parts: &mut Vec<_>| {
            if terms.node(term).loose > bound {
                let binds = terms.as_forall(term).map_or(0, |(variables, _)| variables.len() as u32);
                let bound = bound.checked_add(binds).ok_or("too many variables are bound")?;
                parts.extend(terms.arguments(term).iter().map(|&argument| (argument, bound)));
            }
            Ok(())
        };
        let rebuild =
            |terms: &mut Self, (term, bound): (Term, u32), arguments: &[Term]| match terms.head(term) {
                _ if terms.node(term).loose <= bound => Ok(term),
                Head::Variable(index, sort) => replace(terms, index - bound, sort, bound),
                head => terms.build(head, arguments),
            };
        bottom_up(self, &mut Map::default(), (root, 0), parts, rebuild)
    }

    /// The variables of a binder with these sorts, as its body sees them.
    pub fn variables(&mut self, sorts: &[Sort]) -> Result<Vec<Term>> {
        let indices = (0..sorts.len() as u32).rev();
        indices.zip(sorts).map(|(index, &sort)| self.build(Head::Variable(index, sort), &[])).collect()
    }

    /// `term` as it reads under `amount` more bound variables.
    pub fn shift(&mut self, term: Term, amount: u32) -> Result<Term> {
        if amount == 0 || self.is_closed(term) {
            return Ok(term);
        }
        if let Some(&shifted) = self.shifted.get(&(term, amount)) {
            return Ok(shifted);
        }
        let shifted = self.replace_loose(term, &|terms, index, sort, bound| {
            let index = (index + bound).checked_add(amount).ok_or("too many variables are bound")?;
            terms.build(Head::Variable(index, sort), &[])
        })?;
        self.shifted.insert((term, amount), shifted);
        Ok(shifted)
    }

    /// `body` with `values` for all its loose variables, in the order of binding.
    pub fn substitute(&mut self, body: Term, values: &[Term]) -> Result<Term> {
        self.replace_loose(body, &|terms, index, sort, bound| {
            let value = *values.iter().rev().nth(index as usize).ok_or("a variable is not bound")?;
            ensure!(terms.kind(value) == terms.signature.sorts.kind(sort), "a variable has two sorts");
            terms.shift(value, bound)
        })
    }

    /// The `Witness` terms of a closed `Forall`, in the order of binding.
    pub fn witnesses(&mut self, quantifier: Term) -> Result<Vec<Term>> {
        let count = self.as_forall(quantifier).ok_or("the term is not a Forall")?.0.len() as u32;
        (0..count).map(|variable| self.build(Head::Witness(variable), &[quantifier])).collect()
    }

    /// The body of a closed `Forall`, with its `Witness` terms for the variables.
    pub fn counterexample(&mut self, quantifier: Term) -> Result<Term> {
        let witnesses = self.witnesses(quantifier)?;
        self.substitute(self.arguments(quantifier)[0], &witnesses)
    }
}
