//! Polynomials with rational coefficients, whose variables are terms.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use smallvec::SmallVec;

use crate::term::{Op, Rational, SortId, TermId, Terms};

/// The variables in increasing order, each as often as it occurs. Monomials compare by degree, and then
/// by their largest variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[TermId; 4]>);

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree().cmp(&other.degree()).then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromIterator<TermId> for Monomial {
    fn from_iter<I: IntoIterator<Item = TermId>>(variables: I) -> Self {
        let mut variables = SmallVec::from_iter(variables);
        variables.sort();
        Self(variables)
    }
}

impl Monomial {
    pub fn variable(variable: TermId) -> Self {
        Self::from_iter([variable])
    }

    pub fn factors(&self) -> &[TermId] {
        &self.0
    }

    /// Each variable once.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = TermId> + '_ {
        self.0.chunk_by(PartialEq::eq).map(|run| run[0])
    }

    pub fn degree(&self) -> usize {
        self.0.len()
    }

    pub fn times(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).copied().collect()
    }

    /// What this one has beyond `other`.
    pub fn excess(&self, other: &Self) -> Self {
        let mut taken = other.0.iter().peekable();
        let is_left = |variable: &TermId| {
            while taken.next_if(|&smaller| smaller < variable).is_some() {}
            taken.next_if_eq(&variable).is_none()
        };
        Self(self.0.iter().copied().filter(is_left).collect())
    }

    pub fn divides(&self, multiple: &Self) -> bool {
        let mut rest = multiple.0.iter();
        self.0.iter().all(|variable| rest.find(|&other| other >= variable) == Some(variable))
    }

    pub fn square_root(&self) -> Option<Self> {
        let is_square = self.0.chunks(2).all(|pair| pair.len() == 2 && pair[0] == pair[1]);
        is_square.then(|| Self(self.0.iter().copied().step_by(2).collect()))
    }

    pub fn sort(&self, terms: &Terms) -> SortId {
        if self.0.iter().all(|&variable| terms.sort(variable) == SortId::INT) {
            SortId::INT
        } else {
            SortId::REAL
        }
    }

    /// The one term that stands for a monomial other than 1.
    pub fn to_term(&self, terms: &mut Terms) -> TermId {
        let sort = self.sort(terms);
        let factors: SmallVec<[TermId; 4]> =
            self.0.iter().map(|&factor| convert(terms, factor, sort)).collect();
        if let [only] = factors[..] { only } else { terms.make(Op::Times, sort, &factors) }
    }
}

fn convert(terms: &mut Terms, term: TermId, sort: SortId) -> TermId {
    if terms.sort(term) == sort { term } else { terms.make(Op::ToReal, sort, &[term]) }
}

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Self {
        Self([(monomial, Rational::ONE)].into())
    }
}

impl Polynomial {
    pub fn number(value: Rational) -> Self {
        let mut number = Self::default();
        number.add(Monomial::default(), value);
        number
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// In increasing order.
    pub fn summands(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> + ExactSizeIterator {
        self.0.iter()
    }

    pub fn leading(&self) -> Option<(&Monomial, &Rational)> {
        self.0.last_key_value()
    }

    pub fn pop_leading(&mut self) -> Option<(Monomial, Rational)> {
        self.0.pop_last()
    }

    /// About the words that it takes.
    pub fn size(&self) -> usize {
        self.summands().map(|(monomial, factor)| 1 + monomial.degree() + factor.bits() as usize / 16).sum()
    }

    pub fn add(&mut self, monomial: Monomial, coefficient: Rational) {
        match self.0.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() = entry.get() + &coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    pub fn add_multiple(&mut self, factor: &Rational, monomial: &Monomial, other: &Self) {
        other.summands().for_each(|(own, coefficient)| self.add(own.times(monomial), coefficient * factor));
    }

    pub fn plus(mut self, factor: &Rational, other: &Self) -> Self {
        self.add_multiple(factor, &Monomial::default(), other);
        self
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self::default().plus(factor, self)
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        self.summands().for_each(|(monomial, factor)| product.add_multiple(factor, monomial, other));
        product
    }

    /// The positive number that makes the coefficients coprime integers.
    pub fn normalizer(&self) -> Rational {
        let mut multiple = Rational::ONE;
        self.0
            .values()
            .for_each(|coefficient| multiple = &multiple * &(coefficient * &multiple).denominator());
        let divisor =
            self.0.values().fold(Rational::ZERO, |gcd, coefficient| gcd.gcd(&(coefficient * &multiple)));
        if divisor.is_zero() { multiple } else { &multiple / &divisor }
    }

    /// `Int` if all its variables and coefficients are.
    pub fn sort(&self, terms: &Terms) -> SortId {
        let is_int = |(monomial, factor): (&Monomial, &Rational)| {
            factor.is_integer() && monomial.sort(terms) == SortId::INT
        };
        if self.summands().all(is_int) { SortId::INT } else { SortId::REAL }
    }

    /// A sum of multiples of the monomials' terms. `sort` is [`Self::sort`], or else `Real`.
    pub fn to_term(&self, terms: &mut Terms, sort: SortId) -> TermId {
        let mut summand = |(monomial, coefficient): (&Monomial, &Rational)| {
            if monomial.degree() == 0 {
                return terms.number(coefficient.clone(), sort);
            }
            let product = monomial.to_term(terms);
            let product = convert(terms, product, sort);
            if coefficient.is_one() {
                return product;
            }
            let coefficient = terms.number(coefficient.clone(), sort);
            terms.make(Op::Times, sort, &[coefficient, product])
        };
        match self.summands().rev().map(&mut summand).collect::<Vec<_>>()[..] {
            [] => terms.number(Rational::ZERO, sort),
            [only] => only,
            ref summands => terms.make(Op::Plus, sort, summands),
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Letters are variables, in the order of the alphabet.
    pub fn monomial(letters: &str) -> Monomial {
        letters.bytes().map(|letter| TermId(letter.into())).collect()
    }

    pub fn polynomial(summands: &[(i64, &str)]) -> Polynomial {
        let mut sum = Polynomial::default();
        summands.iter().for_each(|&(factor, letters)| sum.add(monomial(letters), factor.into()));
        sum
    }

    #[test]
    fn division_counts_repeated_variables() {
        assert!(monomial("ab").divides(&monomial("aabc")) && !monomial("abb").divides(&monomial("aabc")));
        assert_eq!(monomial("aabd").excess(&monomial("abbc")), monomial("ad"));
        assert_eq!(monomial("aabbbb").square_root(), Some(monomial("abb")));
        assert_eq!(monomial("aaab").square_root(), None);
    }

    #[test]
    fn like_summands_of_a_product_cancel() {
        let product = polynomial(&[(1, "a"), (1, "b")]).times(&polynomial(&[(1, "a"), (-1, "b")]));
        assert_eq!(product, polynomial(&[(1, "aa"), (-1, "bb")]));
        assert_eq!(product.leading(), Some((&monomial("bb"), &Rational::MINUS_ONE)));
    }

    #[test]
    fn the_normalizer_gives_coprime_integers() {
        let sixths = polynomial(&[(4, "a"), (-10, "")]).scaled(&(&Rational::ONE / &Rational::from(6)));
        assert_eq!(sixths.scaled(&sixths.normalizer()), polynomial(&[(2, "a"), (-5, "")]));
    }
}
