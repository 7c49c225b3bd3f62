//! The steps that yield equations. An equation follows from the assertions and its hypotheses.

use std::borrow::Cow;

use super::{Equation, Replay};
use crate::Result;
use crate::format::{self, HeadId, Premise, Rewrite, StepId, TermId, Theory};
use crate::laws::sorted;
use crate::linear::{Linear, Sum};
use crate::number::Number;
use crate::product::{Entry, Monoid};
use crate::term::{Head, Term};

impl Replay<'_, '_> {
    fn sides(&self, left: TermId, right: TermId) -> Result<(Term, Term)> {
        let (left, right) = (self.context.term(left)?, self.context.term(right)?);
        ensure!(
            self.context.terms.kind(left) == self.context.terms.kind(right),
            "the sides have different kinds"
        );
        Ok((left, right))
    }

    pub fn between_terms(&self, premise: Premise) -> Result<(Term, Term)> {
        match self.premise(premise)? {
            (&Equation::Terms(left, right), false) | (&Equation::Terms(right, left), true) => {
                Ok((left, right))
            }
            _ => bail!("step {} is not an equation between terms", premise / 2),
        }
    }

    /// The associative symbol of an equation between products, or of the left side of one between terms.
    pub fn monoid_of(&self, premise: Premise) -> Result<Option<Monoid>> {
        Ok(self.context.laws.monoid(match self.premise(premise)?.0 {
            Equation::Products(symbol, _) => Head::Function(*symbol),
            _ => self.context.terms.head(self.between_terms(premise)?.0),
        }))
    }

    pub fn between_products(&self, premise: Premise, monoid: Monoid) -> Result<[Cow<'_, [Entry]>; 2]> {
        let (equation, is_reversed) = self.premise(premise)?;
        let product = |side| monoid.product(self.context.terms, side).map(Cow::Owned);
        let [left, right] = match *equation {
            Equation::Terms(left, right) => [product(left)?, product(right)?],
            Equation::Products(symbol, ref sides) if symbol == monoid.symbol => {
                sides.each_ref().map(Cow::from)
            }
            _ => bail!("step {} is not an equation between products of this symbol", premise / 2),
        };
        Ok(if is_reversed { [right, left] } else { [left, right] })
    }

    pub(super) fn linear_form(&self, premise: Premise) -> Result<Linear> {
        let mut sum = Sum::new();
        self.add_premise(&mut sum, premise, &Number::ONE)?;
        sum.form(self.context.terms)
    }

    fn add_premise(&self, sum: &mut Sum, premise: Premise, factor: &Number) -> Result<()> {
        let (equation, is_reversed) = self.premise(premise)?;
        let factor = if is_reversed { &factor.negated()? } else { factor };
        match equation {
            Equation::Terms(left, right) => self.add_difference(sum, *left, *right, factor),
            Equation::Linear(form) => {
                sum.add_constant(&form.constant, factor)?;
                form.atoms
                    .iter()
                    .try_for_each(|(atom, coefficient)| sum.add(*atom, &coefficient.times(factor)?))
            }
            Equation::Products(..) => bail!("an equation between products has no linear form"),
        }
    }

    fn add_difference(&self, sum: &mut Sum, left: Term, right: Term, factor: &Number) -> Result<()> {
        ensure!(
            self.context.terms.kind(left).is_numeric(),
            "an equation that is not numeric has no linear form"
        );
        sum.add(left, factor)?;
        sum.add(right, &factor.negated()?)
    }

    pub(super) fn suppose(&mut self, left: TermId, right: TermId) -> Result<Equation> {
        let (left, right) = self.sides(left, right)?;
        let literal = self.literal_of(left, right)?;
        self.hypotheses.suppose(literal);
        Ok(Equation::Terms(left, right))
    }

    pub(super) fn given(&mut self, left: TermId, right: TermId, unit: StepId) -> Result<Equation> {
        let (left, right) = self.sides(left, right)?;
        let literal = self.literal_of(left, right)?;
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
        let (left, right) = self.sides(left, right)?;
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
        let (left, right) = self.sides(left, right)?;
        let terms = &*self.context.terms;
        let holds = match (theory, from) {
            (Theory::Identity, None) => left == right,
            (Theory::Records, None) => {
                terms.projection(left) == Some(right) || terms.reassembles(right, left)
            }
            (Theory::Identity | Theory::Records, Some(_)) => bail!("this theory takes no premise"),
            (Theory::Arithmetic, _) => {
                let mut sum = Sum::new();
                self.add_difference(&mut sum, left, right, &Number::ONE)?;
                from.map_or(Ok(()), |premise| self.add_premise(&mut sum, premise, &Number::MINUS_ONE))?;
                sum.form(terms)?.is_zero()
            }
            (Theory::Laws { symbol }, None) => {
                self.context.laws.equate(terms, self.context.head(symbol)?, left, right)?
            }
            (Theory::Laws { symbol }, Some(premise)) => {
                let monoid = self.context.monoid(symbol)?;
                self.between_products(premise, monoid)?
                    == [monoid.product(terms, left)?, monoid.product(terms, right)?]
            }
        };
        ensure!(holds, "the theory does not make the sides equal");
        Ok(Equation::Terms(left, right))
    }

    pub(super) fn solve(&self, combination: &[(Premise, format::Number)]) -> Result<Equation> {
        ensure!(!combination.is_empty(), "the combination is empty");
        let mut sum = Sum::new();
        for (premise, factor) in combination {
            self.add_premise(&mut sum, *premise, &Number::decode(factor)?)?;
        }
        Ok(Equation::Linear(Box::new(sum.form(self.context.terms)?)))
    }

    pub(super) fn ac_match(
        &self,
        symbol: HeadId,
        equation: Premise,
        rewrites: [&[Rewrite]; 2],
    ) -> Result<Equation> {
        let monoid = self.context.monoid(symbol)?;
        let mut sides = self.between_products(equation, monoid)?.map(Cow::into_owned);
        for (side, rewrites) in sides.iter_mut().zip(rewrites) {
            for &Rewrite { rule, offset, times } in rewrites {
                let [left, right] = self.between_products(rule, monoid)?;
                monoid.shape.rewrite(side, [&left, &right], offset as usize, times)?;
            }
        }
        Ok(Equation::Products(monoid.symbol, Box::new(sides)))
    }

    pub(super) fn critical_pair(
        &self,
        symbol: HeadId,
        first: Premise,
        second: Premise,
        offset: u32,
    ) -> Result<Equation> {
        let monoid = self.context.monoid(symbol)?;
        let ([l1, r1], [l2, r2]) =
            (self.between_products(first, monoid)?, self.between_products(second, monoid)?);
        let sides = monoid.shape.critical_pair([&l1, &r1], [&l2, &r2], offset as usize)?;
        Ok(Equation::Products(monoid.symbol, Box::new(sides)))
    }

    pub(super) fn extension(&self, name: TermId) -> Result<Equation> {
        let name = self.context.term(name)?;
        let (Head::Name(_), &[meaning]) = self.context.terms.view(name) else {
            bail!("the term is not a Name")
        };
        Ok(Equation::Terms(name, meaning))
    }
}
