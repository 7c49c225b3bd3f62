//! Buchberger's completion of polynomial equations, within a budget.
//!
//! Every equation remembers how it is a combination of earlier ones, which is its step in the certificate.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::polynomial::{Monomial, Polynomial};
use crate::completion::Budget;
use crate::deadline::GaveUp;
use crate::term::{Rational, TermId};

/// An equation with a larger [`Polynomial::size`] is dropped.
const LARGEST_EQUATION: usize = 4_000;

/// A sum of equations, by their places, each times a polynomial.
pub type Multiples = BTreeMap<usize, Polynomial>;

/// `polynomial = 0`.
#[derive(Clone, Debug, Default)]
pub struct Equation {
    pub polynomial: Polynomial,
    /// Empty for an input.
    pub multiples: Multiples,
}

#[derive(Default)]
pub struct Basis {
    /// The inputs come first.
    pub equations: Vec<Equation>,
    /// The places of the equations that rewrite their leading monomials, under each variable of those.
    rules: FxHashMap<TermId, Vec<usize>>,
    /// An equation that says that a number other than zero is zero.
    contradiction: Option<usize>,
    /// By the degree of the overlap. A pair of an equation with itself asks to orient it again.
    pairs: BinaryHeap<Reverse<(usize, usize, usize)>>,
}

impl Basis {
    pub fn new(inputs: impl IntoIterator<Item = Polynomial>) -> Self {
        let mut basis = Self::default();
        for (place, polynomial) in inputs.into_iter().enumerate() {
            basis.pairs.push(Reverse((
                polynomial.leading().map_or(0, |(left, _)| left.degree()),
                place,
                place,
            )));
            basis.equations.push(Equation { polynomial, multiples: Multiples::new() });
        }
        basis
    }

    /// Takes critical pairs, lightest first, until none is left or the budget is spent.
    pub fn complete(&mut self, budget: &mut Budget) -> Result<(), GaveUp> {
        while !budget.is_spent()
            && self.contradiction.is_none()
            && let Some(Reverse((_, first, second))) = self.pairs.pop()
        {
            let mut equation = Equation::default();
            if first == second {
                self.add_to(&mut equation, first, Rational::ONE, Monomial::default());
            } else if self.is_rule(first) && self.is_rule(second) {
                for (place, other, sign) in
                    [(first, second, Rational::ONE), (second, first, Rational::MINUS_ONE)]
                {
                    let (left, leading) = self.leading(place);
                    self.add_to(&mut equation, place, &sign / leading, self.leading(other).0.excess(left));
                }
            }
            budget.spend(1 + equation.polynomial.size())?;
            if self.simplify(&mut equation, budget)? && !equation.polynomial.is_zero() {
                self.orient(equation, budget)?;
            }
        }
        Ok(())
    }

    fn leading(&self, place: usize) -> (&Monomial, &Rational) {
        self.equations[place].polynomial.leading().expect("a rule is not zero")
    }

    fn is_rule(&self, place: usize) -> bool {
        self.rules[&self.leading(place).0.factors()[0]].binary_search(&place).is_ok()
    }

    fn add_to(&self, equation: &mut Equation, place: usize, factor: Rational, monomial: Monomial) {
        equation.polynomial.add_multiple(&factor, &monomial, &self.equations[place].polynomial);
        equation.multiples.entry(place).or_default().add(monomial, factor);
    }

    /// Rewrites every monomial. Tells whether that ended within the budget and the limit on size.
    fn simplify(&self, equation: &mut Equation, budget: &mut Budget) -> Result<bool, GaveUp> {
        let mut irreducible = Polynomial::default();
        while let Some((monomial, coefficient)) = equation.polynomial.leading() {
            if budget.is_spent() || equation.polynomial.summands().len() > LARGEST_EQUATION {
                return Ok(false);
            }
            if let Some(rule) = self.rule_for(monomial, budget)? {
                let (left, leading) = self.leading(rule);
                let words = 1 + coefficient.bits() as usize / 64;
                budget.spend(words * (self.equations[rule].polynomial.size() + monomial.degree()))?;
                self.add_to(equation, rule, -&(coefficient / leading), monomial.excess(left));
            } else if let Some((monomial, coefficient)) = equation.polynomial.pop_leading() {
                irreducible.add(monomial, coefficient);
            }
        }
        equation.polynomial = irreducible;
        Ok(equation.polynomial.size() <= LARGEST_EQUATION)
    }

    fn rule_for(&self, monomial: &Monomial, budget: &mut Budget) -> Result<Option<usize>, GaveUp> {
        for variable in monomial.variables().rev() {
            let rules = self.rules.get(&variable).map_or(&[][..], Vec::as_slice);
            budget.spend(1 + rules.len() / 4)?;
            let applies =
                |left: &Monomial| left.factors().last() == Some(&variable) && left.divides(monomial);
            if let Some(&rule) = rules.iter().find(|&&rule| applies(self.leading(rule).0)) {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    /// Makes a rule, collapses those that it rewrites, and lists its overlaps with the others.
    fn orient(&mut self, mut equation: Equation, budget: &mut Budget) -> Result<(), GaveUp> {
        equation.scale(&equation.polynomial.normalizer());
        let place = self.equations.len();
        self.equations.push(equation);
        let left = self.leading(place).0.clone();
        let mut neighbours: Vec<usize> =
            left.variables().filter_map(|it| self.rules.get(&it)).flatten().copied().collect();
        budget.spend(neighbours.len())?;
        neighbours.sort_unstable();
        neighbours.dedup();
        for other in neighbours {
            let other_left = self.leading(other).0.clone();
            budget.spend(other_left.degree())?;
            if left.divides(&other_left) {
                for variable in other_left.variables() {
                    self.rules.entry(variable).or_default().retain(|&rule| rule != other);
                }
                self.pairs.push(Reverse((0, other, other)));
            } else {
                self.pairs.push(Reverse((left.degree() + other_left.excess(&left).degree(), place, other)));
            }
        }
        left.variables().for_each(|variable| self.rules.entry(variable).or_default().push(place));
        if left.degree() == 0 {
            self.contradiction = Some(place);
        }
        Ok(())
    }

    /// Equations that follow and have no monomials but 1 and the given ones, found by Gaussian elimination on
    /// their normal forms.
    pub fn consequences(
        &self,
        monomials: Vec<Monomial>,
        budget: &mut Budget,
    ) -> Result<Vec<Equation>, GaveUp> {
        if let Some(place) = self.contradiction {
            return Ok(vec![self.equations[place].clone()]);
        }
        // Each row is a sum of the given monomials, and beside it that sum plus some multiples.
        let (mut rows, mut found) = (FxHashMap::<Monomial, (Polynomial, Equation)>::default(), vec![]);
        for monomial in [Monomial::default()].into_iter().chain(monomials) {
            let mut sum = Polynomial::from(monomial);
            let mut form = Equation { polynomial: sum.clone(), multiples: Multiples::new() };
            if !self.simplify(&mut form, budget)? {
                continue;
            }
            while let Some((left, coefficient)) = form.polynomial.leading()
                && let Some((row_sum, row)) = rows.get(left).filter(|_| !budget.is_spent())
            {
                let factor = -coefficient;
                budget.spend(
                    row.multiples.values().chain([row_sum, &row.polynomial]).map(Polynomial::size).sum(),
                )?;
                sum = sum.plus(&factor, row_sum);
                form.add(&factor, row);
            }
            if let Some((left, leading)) = form.polynomial.leading() {
                let (left, factor) = (left.clone(), &Rational::ONE / leading);
                form.scale(&factor);
                rows.insert(left, (sum.scaled(&factor), form));
            } else {
                let mut equation = Equation { polynomial: sum.scaled(&Rational::MINUS_ONE), ..form };
                equation.scale(&sum.normalizer());
                found.push(equation);
            }
        }
        Ok(found)
    }
}

impl Equation {
    fn scale(&mut self, factor: &Rational) {
        for polynomial in
            self.multiples.values_mut().chain([&mut self.polynomial]).filter(|_| !factor.is_one())
        {
            *polynomial = polynomial.scaled(factor);
        }
    }

    fn add(&mut self, factor: &Rational, other: &Self) {
        self.polynomial.add_multiple(factor, &Monomial::default(), &other.polynomial);
        for (&place, multiplier) in &other.multiples {
            self.multiples.entry(place).or_default().add_multiple(factor, &Monomial::default(), multiplier);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::polynomial::tests::{monomial, polynomial};
    use super::*;
    use crate::deadline::Deadline;

    /// Also checks that every equation is the combination that it claims to be.
    fn consequences(inputs: &[&[(i64, &str)]], monomials: &[&str]) -> Vec<Polynomial> {
        let (mut basis, deadline) =
            (Basis::new(inputs.iter().map(|input| polynomial(input))), Deadline::default());
        let budget = &mut Budget::new(100_000, &deadline);
        basis.complete(budget).unwrap();
        let found =
            basis.consequences(monomials.iter().map(|letters| monomial(letters)).collect(), budget).unwrap();
        for equation in basis.equations[inputs.len()..].iter().chain(&found) {
            let products =
                equation.multiples.iter().map(|(&place, by)| by.times(&basis.equations[place].polynomial));
            let sum = products.fold(Polynomial::default(), |sum, product| sum.plus(&Rational::ONE, &product));
            assert_eq!(sum, equation.polynomial);
        }
        found.into_iter().map(|equation| equation.polynomial).collect()
    }

    #[test]
    fn monomials_that_share_a_factor_overlap() {
        let found = consequences(&[&[(1, "ea"), (-1, "p")], &[(1, "eb"), (-1, "q")]], &["aq", "bp", "ap"]);
        assert_eq!(found, [polynomial(&[(1, "aq"), (-1, "bp")])]);
    }

    #[test]
    fn a_sum_is_substituted_into_a_square() {
        let found = consequences(&[&[(1, "n"), (-1, "m"), (-1, "")]], &["m", "mm", "nn"]);
        assert_eq!(found, [polynomial(&[(1, "mm"), (2, "m"), (1, ""), (-1, "nn")])]);
    }

    #[test]
    fn equations_without_a_root_give_a_number() {
        let found = consequences(&[&[(1, "ab"), (-1, "")], &[(1, "aa")]], &[]);
        assert!(matches!(&found[..], [only] if only.leading().unwrap().0.degree() == 0));
    }
}
