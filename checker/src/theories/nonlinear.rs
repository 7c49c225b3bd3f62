//! Products of unknowns: the rule on polynomials, and the axioms on signs, minima and maxima.

use std::collections::{BTreeMap, VecDeque};

use super::linear::{Linear, Sum};
use super::products::{Monoid, Product, Shape};
use super::{Application, Rank, Theory};
use crate::Result;
use crate::format::{Premise, TermId};
use crate::kernel::number::Number;
use crate::kernel::proof::{Equation, Proof};
use crate::kernel::sort::{Sort, Sorts};
use crate::kernel::table::{Map, bottom_up};
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::work;

pub struct Nonlinear;

impl Theory for Nonlinear {
    fn name(&self) -> &'static str {
        "non-linear arithmetic"
    }

    fn typing(&self, _: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        Ok(match (application.name, application.indices, application.arguments) {
            ("@max" | "@min", [], &[sort, _]) if sort.is_numeric() => Some((vec![sort; 2], sort)),
            _ => None,
        })
    }

    fn axioms(&self) -> &'static str {
        include_str!("nonlinear.smt2")
    }

    fn laws(&self, _: &Sorts, name: &str, range: Sort) -> Option<(&'static str, Vec<Sort>)> {
        matches!(name, "@max" | "@min").then(|| ("extremum-laws", vec![range]))
    }
}

/// The coefficient of each monomial, which is a sorted list of atoms.
type Polynomial = BTreeMap<Vec<Term>, Number>;

fn add_product(sum: &mut Polynomial, first: &Polynomial, second: &Polynomial) -> Result<()> {
    for ((one, a), (other, b)) in first.iter().flat_map(|x| second.iter().map(move |y| (x, y))) {
        work::spend(200 + 16 * (one.len() + other.len()))?;
        let mut monomial = [&one[..], other].concat();
        monomial.sort();
        let coefficient = sum.entry(monomial).or_insert(Number::ZERO);
        *coefficient = coefficient.plus(&a.times(b)?)?;
    }
    Ok(())
}

/// The bag of the maximal subterms that are no products.
fn factors(terms: &Terms, term: Term) -> Result<Product> {
    let kind = terms.kind(term);
    Monoid { symbol: Head::Times, kind, shape: Shape::Bag, is_idempotent: false, unit: None }
        .product(terms, term)
}

/// The polynomials of the atoms of linear forms, each computed once.
struct Expansions<'t, 'a> {
    terms: &'t Terms<'a>,
    list: Vec<Polynomial>,
}

impl Expansions<'_, '_> {
    /// The linear form of each factor of a product, with its count. Any other atom has none.
    fn factors(&self, atom: Term) -> Result<Vec<(Linear, u64)>> {
        let factors =
            if self.terms.head(atom) == Head::Times { factors(self.terms, atom)? } else { Vec::new() };
        factors
            .into_iter()
            .map(|(factor, count)| Ok((Linear::of(self.terms, Term(factor))?, count)))
            .collect()
    }

    /// `places` gives the place in the list of each atom's polynomial.
    fn substitute(&self, form: &Linear, places: &mut impl Iterator<Item = usize>) -> Result<Polynomial> {
        let mut sum = Polynomial::from([(Vec::new(), form.constant.clone())]);
        for ((_, coefficient), place) in form.atoms.iter().zip(places) {
            add_product(&mut sum, &[(Vec::new(), coefficient.clone())].into(), &self.list[place])?;
        }
        sum.retain(|_, coefficient| *coefficient != Number::ZERO);
        Ok(sum)
    }

    /// Multiplies in pairs, so that a long monomial takes no quadratic time.
    fn multiply_out(&mut self, atom: Term, places: &[usize]) -> Result<usize> {
        let (mut queue, mut places) = (VecDeque::new(), places.iter().copied());
        for (form, count) in self.factors(atom)? {
            let factor = self.substitute(&form, &mut places)?;
            for _ in 0..count {
                work::keep(2 + factor.keys().map(|monomial| 2 + monomial.len()).sum::<usize>())?;
                queue.push_back(factor.clone());
            }
        }
        while queue.len() > 1 {
            let mut product = Polynomial::new();
            add_product(&mut product, &queue[0], &queue[1])?;
            queue.drain(..2);
            queue.push_back(product);
        }
        self.list.push(queue.pop_front().unwrap_or_else(|| [(vec![atom], Number::ONE)].into()));
        Ok(self.list.len() - 1)
    }

    fn expand(&mut self, known: &mut Map<Term, usize>, form: &Linear) -> Result<Polynomial> {
        let parts = |this: &mut Self, atom, parts: &mut Vec<Term>| {
            parts.extend(
                this.factors(atom)?.into_iter().flat_map(|(form, _)| form.atoms).map(|(part, _)| part),
            );
            Ok(())
        };
        let places =
            form.atoms.iter().map(|&(atom, _)| bottom_up(self, known, atom, parts, Self::multiply_out));
        let places = places.collect::<Result<Vec<_>>>()?;
        self.substitute(form, &mut places.into_iter())
    }
}

/// `left = right`, if they have the same factors, or their difference is the sum of each premise times its term.
pub fn polynomial(
    proof: &Proof,
    left: TermId,
    right: TermId,
    multiples: &[(Premise, TermId)],
) -> Result<Equation> {
    let ((left, right), terms) = (proof.context.sides(left, right)?, &proof.context.terms);
    let mut difference = Sum::new();
    difference.add_difference(terms, right, left, &Number::ONE)?;
    if factors(terms, left)? != factors(terms, right)? {
        let (mut expansions, known) = (Expansions { terms, list: Vec::new() }, &mut Map::default());
        let mut sum = expansions.expand(known, &difference.form(terms)?)?;
        for &(premise, multiplier) in multiples {
            let (mut zero, multiplier) = (Sum::new(), proof.context.term(multiplier)?);
            ensure!(terms.kind(multiplier).is_numeric(), "a multiplier is not a number");
            zero.add_premise(proof, premise, &Number::ONE)?;
            let zero = expansions.expand(known, &zero.form(terms)?)?;
            add_product(&mut sum, &zero, &expansions.expand(known, &Linear::of(terms, multiplier)?)?)?;
        }
        ensure!(sum.values().all(|coefficient| *coefficient == Number::ZERO), "the polynomials differ");
    }
    Ok(Equation::Terms(left, right))
}
