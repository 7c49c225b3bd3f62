//! Multiplies products out, and lists the monomials that are nodes.

use rustc_hash::FxHashMap;

use super::polynomial::{Monomial, Polynomial};
use crate::term::{Bag, LinearForm, Op, Rational, TermId, Terms, flatten};

/// A product with a larger [`Polynomial::size`] is not multiplied out.
const LARGEST_EXPANSION: usize = 50_000;
/// A product of more factors is not even sorted.
const MOST_FACTORS: u64 = 1_000_000;

pub fn is_nonlinear_product(terms: &Terms, term: TermId) -> bool {
    terms.op(term) == Op::Times && !terms.is_linear(term)
}

/// The factors of nested products, numbers included, unless they are too many.
pub fn factors(terms: &Terms, product: TermId) -> Option<Bag> {
    let (factors, is_exact) = flatten(terms, Op::Times, product);
    let count = factors.iter().try_fold(0u64, |total, &(_, count)| total.checked_add(count))?;
    (is_exact && count <= MOST_FACTORS).then_some(factors)
}

#[derive(Debug, Default)]
pub struct Monomials {
    /// The polynomial of each non-linear product that is a node and could be multiplied out.
    expansions: FxHashMap<TermId, Polynomial>,
    /// Those of degree two or more, oldest first.
    pub list: Vec<(Monomial, TermId)>,
    nodes: FxHashMap<Monomial, TermId>,
    /// For each variable, the places in `list` of the monomials that have it.
    occurrences: FxHashMap<TermId, Vec<usize>>,
}

impl Monomials {
    /// Multiplies out a product whose factors are nodes, and remembers the result.
    pub fn expand(&mut self, terms: &Terms, product: TermId, factors: &Bag) -> Option<&Polynomial> {
        let (mut single, mut expansion) = (vec![], Polynomial::number(Rational::ONE));
        for &(factor, count) in factors {
            let factor = self.polynomial(terms, &terms.linear_form(factor))?;
            for _ in 0..count {
                // One at a time, a long product of variables would take quadratic time.
                match factor.leading() {
                    Some((monomial, number)) if factor.summands().len() == 1 && number.is_one() => {
                        single.extend(monomial.factors());
                    }
                    _ => expansion = bounded_product(&expansion, &factor)?,
                }
                if single.len() > LARGEST_EXPANSION {
                    return None;
                }
            }
        }
        let expansion = bounded_product(&expansion, &Monomial::from_iter(single).into())?;
        Some(self.expansions.entry(product).or_insert(expansion))
    }

    /// `None` if the form has a product that was not multiplied out.
    pub fn polynomial(&self, terms: &Terms, form: &LinearForm) -> Option<Polynomial> {
        let mut sum = Polynomial::number(form.constant.clone());
        for (atom, coefficient) in &form.atoms {
            if is_nonlinear_product(terms, *atom) {
                sum = sum.plus(coefficient, self.expansions.get(atom)?);
            } else {
                sum.add(Monomial::variable(*atom), coefficient.clone());
            }
        }
        Some(sum)
    }

    pub fn add(&mut self, monomial: Monomial, term: TermId) {
        for variable in monomial.variables() {
            self.occurrences.entry(variable).or_default().push(self.list.len());
        }
        self.nodes.insert(monomial.clone(), term);
        self.list.push((monomial, term));
    }

    /// The term of a variable, or of a monomial that is a node.
    pub fn node(&self, monomial: &Monomial) -> Option<TermId> {
        if let [variable] = monomial.factors() { Some(*variable) } else { self.nodes.get(monomial).copied() }
    }

    /// The variables and the monomials, each with its node, in increasing order.
    pub fn nodes(&self) -> Vec<(Monomial, TermId)> {
        let variables = self.occurrences.keys().map(|&variable| (Monomial::variable(variable), variable));
        let mut nodes: Vec<_> = variables.chain(self.list.iter().cloned()).collect();
        nodes.sort_unstable();
        nodes
    }

    pub fn is_factor(&self, variable: TermId) -> bool {
        self.occurrences.contains_key(&variable)
    }

    pub fn having(&self, variable: TermId) -> impl Iterator<Item = &Monomial> {
        self.occurrences.get(&variable).into_iter().flatten().map(|&place| &self.list[place].0)
    }
}

fn bounded_product(left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
    let size = left.size() * right.summands().len() + right.size() * left.summands().len();
    (size <= 2 * LARGEST_EXPANSION).then(|| left.times(right))
}
