//! The steps that yield equations. An equation follows from the assertions and its hypotheses.

use super::{Equation, Proof};
use crate::Result;
use crate::format::{Premise, StepId, TermId, Theory};
use crate::kernel::term::{Head, Term};
use crate::theories::laws::sorted;
use crate::theories::{datatypes, linear, products};

impl Proof<'_> {
    pub fn between_terms(&self, premise: Premise) -> Result<(Term, Term)> {
        match self.premise(premise)? {
            (&Equation::Terms(left, right), false) | (&Equation::Terms(right, left), true) => {
                Ok((left, right))
            }
            _ => bail!("step {} is not an equation between terms", premise / 2),
        }
    }

    pub(super) fn suppose(&mut self, left: TermId, right: TermId) -> Result<Equation> {
        let (left, right) = self.context.sides(left, right)?;
        let literal = self.context.terms.literal_of(left, right)?;
        self.hypotheses.suppose(literal);
        Ok(Equation::Terms(left, right))
    }

    pub(super) fn given(&mut self, left: TermId, right: TermId, unit: StepId) -> Result<Equation> {
        let (left, right) = self.context.sides(left, right)?;
        let literal = self.context.terms.literal_of(left, right)?;
        let clause = self.clause(unit)?;
        let is_unit = !clause.is_empty() && clause.iter().all(|&other| other == literal);
        ensure!(is_unit, "step {unit} is not a clause of just this equation");
        Ok(Equation::Terms(left, right))
    }

    pub(super) fn transitivity(&self, chain: &[Premise]) -> Result<Equation> {
        let (&first, rest) = chain.split_first().ok_or("the chain is empty")?;
        let (start, mut end) = self.between_terms(first)?;
        for &link in rest {
            end = self.follow(link, end)?;
        }
        Ok(Equation::Terms(start, end))
    }

    /// The right side of a premise whose left side is `from`.
    fn follow(&self, premise: Premise, from: Term) -> Result<Term> {
        let (left, right) = self.between_terms(premise)?;
        ensure!(left == from, "step {} does not begin at the term that it is applied to", premise / 2);
        Ok(right)
    }

    pub(super) fn congruence(
        &self,
        left: TermId,
        right: TermId,
        premises: &[Option<Premise>],
    ) -> Result<Equation> {
        let (left, right) = self.context.sides(left, right)?;
        let ((head, before), (other, after)) =
            (self.context.terms.view(left), self.context.terms.view(right));
        ensure!(head == other, "the sides have different heads");
        ensure!(
            !matches!(head, Head::Forall(_) | Head::Witness(_) | Head::Name(_)),
            "the head is not a function"
        );
        ensure!(premises.len() == before.len(), "there is not one entry for each argument");
        let mut replaced = Vec::with_capacity(before.len());
        for (&argument, premise) in before.iter().zip(premises) {
            replaced.push(premise.map_or(Ok(argument), |premise| self.follow(premise, argument))?);
        }
        let is_symmetric = || head == Head::Equal || self.context.laws.is_commutative(head);
        let agree = replaced == after || (is_symmetric() && sorted(&replaced) == sorted(after));
        ensure!(agree, "the replaced arguments are not those of the right side");
        Ok(Equation::Terms(left, right))
    }

    pub(super) fn canonize(
        &self,
        left: TermId,
        right: TermId,
        theory: Theory,
        from: Option<Premise>,
    ) -> Result<Equation> {
        let (left, right) = self.context.sides(left, right)?;
        let terms = &self.context.terms;
        let holds = match (theory, from) {
            (Theory::Identity, None) => left == right,
            (Theory::Records, None) => datatypes::equate(terms, left, right),
            (Theory::Identity | Theory::Records, Some(_)) => bail!("this theory takes no premise"),
            (Theory::Arithmetic, _) => linear::equate(self, left, right, from)?,
            (Theory::Laws { symbol }, None) => {
                self.context.laws.equate(terms, self.context.head(symbol)?, left, right)?
            }
            (Theory::Laws { symbol }, Some(premise)) => {
                products::equate(self, symbol, [left, right], premise)?
            }
        };
        ensure!(holds, "the theory does not make the sides equal");
        Ok(Equation::Terms(left, right))
    }

    pub(super) fn extension(&self, name: TermId) -> Result<Equation> {
        let name = self.context.term(name)?;
        let (Head::Name(_), &[meaning]) = self.context.terms.view(name) else {
            bail!("the term is not a Name")
        };
        Ok(Equation::Terms(name, meaning))
    }
}
