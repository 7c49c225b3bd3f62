//! Finds products of two true inequalities that the linear model makes false.
//!
//! To linear arithmetic `x*y` is one more variable, so its value need not be that of `x` times that of `y`.
//! Then some product such as `(x - 2) * (y - 3) >= 0` is false when multiplied out, though both factors are
//! not negative. Signs, monotonicity and tangent planes are all of this form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::monomials::Monomials;
use super::polynomial::{Monomial, Polynomial};
use crate::term::{Rational, SortId, TermId, Terms};

/// In one round.
const MOST_LEMMAS: usize = 60;
const MOST_CANDIDATES: usize = 20_000;
/// A product with so many summands counts as one more candidate.
const SUMMANDS_PER_CANDIDATE: usize = 32;
/// For each monomial: the most ways to split it, and the most bounds or other monomials to try with each.
const MOST_PARTNERS: usize = 12;
/// A monomial with a longer value is left alone.
const LONGEST_VALUE: u64 = 2_000;
/// A tangent is taken at the very point if its coordinates have denominators of at most this many bits.
const SIMPLE_DENOMINATOR: u64 = 6;

/// `0 <= polynomial`, or `0 < polynomial`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inequality {
    pub polynomial: Polynomial,
    pub is_strict: bool,
}

impl Inequality {
    /// Scales it to coprime integers, and makes it weak if its variables are integers.
    pub fn tightened(terms: &Terms, polynomial: &Polynomial, is_strict: bool) -> Self {
        let mut polynomial = polynomial.scaled(&polynomial.normalizer());
        let is_int = polynomial.sort(terms) == SortId::INT;
        if is_int && is_strict {
            polynomial.add(Monomial::default(), Rational::MINUS_ONE);
        }
        Self { polynomial, is_strict: is_strict && !is_int }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self {
            polynomial: self.polynomial.times(&other.polynomial),
            is_strict: self.is_strict && other.is_strict,
        }
    }
}

/// The values that linear arithmetic has given to variables and monomials.
pub struct Point<'a> {
    pub monomials: &'a Monomials,
    pub values: FxHashMap<TermId, Rational>,
}

impl Point<'_> {
    /// The product of the values of the variables, unless it is too long.
    fn product(&self, monomial: &Monomial) -> Option<Rational> {
        monomial.factors().iter().try_fold(Rational::ONE, |product, factor| {
            Some(&product * self.values.get(factor)?).filter(|product| product.bits() <= LONGEST_VALUE)
        })
    }

    /// A monomial that is no node yet counts as having the right value.
    fn monomial(&self, monomial: &Monomial) -> Option<Rational> {
        self.monomials
            .node(monomial)
            .map_or_else(|| self.product(monomial), |node| self.values.get(&node).cloned())
    }

    pub fn value(&self, polynomial: &Polynomial) -> Option<Rational> {
        let add = |sum, (monomial, factor)| Some(&sum + &(factor * &self.monomial(monomial)?));
        polynomial.summands().try_fold(Rational::ZERO, add)
    }

    pub fn satisfies(&self, inequality: &Inequality) -> Option<bool> {
        let value = self.value(&inequality.polynomial)?;
        Some(!(value.is_negative() || (inequality.is_strict && value.is_zero())))
    }

    /// The monomials whose values are not the products of those of their variables.
    pub fn wrong_monomials(&self) -> Vec<&Monomial> {
        let all = self.monomials.list.iter();
        all.filter(|(monomial, node)| self.product(monomial).as_ref() != self.values.get(node))
            .map(|it| &it.0)
            .collect()
    }
}

/// Two factors of a monomial, with their values.
type Split = [(Monomial, Rational); 2];

pub struct Refinement<'a> {
    terms: &'a Terms,
    point: &'a Point<'a>,
    /// The true inequalities of the problem, under each of their monomials.
    bounds: FxHashMap<&'a Monomial, Vec<&'a Inequality>>,
    candidates: usize,
    seen: FxHashSet<[Inequality; 2]>,
    lemmas: Vec<[Inequality; 2]>,
}

impl<'a> Refinement<'a> {
    pub fn new(terms: &'a Terms, point: &'a Point<'a>, true_bounds: &'a [Inequality]) -> Self {
        let mut bounds = FxHashMap::<_, Vec<_>>::default();
        for bound in true_bounds {
            bound
                .polynomial
                .summands()
                .for_each(|(monomial, _)| bounds.entry(monomial).or_default().push(bound));
        }
        Self { terms, point, bounds, candidates: 0, seen: FxHashSet::default(), lemmas: vec![] }
    }

    /// The factors of the lemmas of the first kind that has any, and whether only tangents were left. These
    /// alone are infinitely many.
    pub fn lemmas(mut self, wrong: &[&Monomial]) -> (Vec<[Inequality; 2]>, bool) {
        let splits: Vec<Split> =
            wrong.iter().take(MOST_CANDIDATES / 20).flat_map(|monomial| self.splits(monomial)).collect();
        let kinds = [Self::signs, Self::bounds, Self::monotonicity, Self::tangents];
        for (place, kind) in kinds.iter().enumerate() {
            self.candidates = 0;
            for split in &splits {
                if self.lemmas.len() < MOST_LEMMAS && self.candidates < MOST_CANDIDATES {
                    kind(&mut self, split);
                }
            }
            if !self.lemmas.is_empty() {
                return (self.lemmas, place + 1 == kinds.len());
            }
        }
        (vec![], true)
    }

    /// The splits into two nodes, or else one split that needs a new node.
    fn splits(&self, monomial: &Monomial) -> Vec<Split> {
        let monomials = self.point.monomials;
        let divisors = monomials.having(monomial.factors()[0]).take(MOST_CANDIDATES / 20);
        let divisors =
            divisors.filter(|other| other.degree() + 1 < monomial.degree() && other.divides(monomial));
        let variables = monomial.variables().take(MOST_PARTNERS).map(Monomial::variable);
        let mut parts: Vec<_> = variables.chain(divisors.take(MOST_PARTNERS).cloned()).collect();
        parts.retain(|part| monomials.node(&monomial.excess(part)).is_some());
        parts.extend(monomial.square_root());
        let is_zero = |variable: &TermId| self.point.values.get(variable).is_some_and(Rational::is_zero);
        if parts.is_empty() {
            parts.push(Monomial::variable(
                monomial.variables().find(is_zero).unwrap_or(monomial.factors()[0]),
            ));
        }
        let mut pairs: Vec<_> = parts.into_iter().map(|part| [monomial.excess(&part), part]).collect();
        pairs.iter_mut().for_each(|pair| pair.sort());
        pairs.sort();
        pairs.dedup();
        let valued = |part: Monomial| {
            self.point
                .monomial(&part)
                .filter(|value| value.bits() <= LONGEST_VALUE)
                .map(|value| (part, value))
        };
        pairs.into_iter().filter_map(|[first, second]| Some([valued(first)?, valued(second)?])).collect()
    }

    /// Keeps the product of two true inequalities if it is false, and tells whether it is.
    fn consider(&mut self, first: &Inequality, second: &Inequality, most_new_monomials: usize) -> bool {
        let summands = first.polynomial.summands().len() * second.polynomial.summands().len();
        let surcharge = summands / SUMMANDS_PER_CANDIDATE;
        if surcharge > MOST_CANDIDATES.saturating_sub(self.candidates) {
            return false;
        }
        self.candidates += 1 + surcharge;
        let product = first.times(second);
        let is_new =
            |monomial: &Monomial| monomial.degree() > 1 && self.point.monomials.node(monomial).is_none();
        let is_false = product.polynomial.summands().filter(|(it, _)| is_new(it)).count()
            <= most_new_monomials
            && self.point.satisfies(&product) == Some(false);
        if is_false {
            self.keep(first, second);
        }
        is_false
    }

    fn keep(&mut self, first: &Inequality, second: &Inequality) {
        let factors = [first.clone(), second.clone()];
        if self.seen.insert([second.clone(), first.clone()]) | self.seen.insert(factors.clone()) {
            self.lemmas.push(factors);
        }
    }

    fn consider_all(&mut self, first: &[Inequality], second: &[Inequality]) -> bool {
        let pairs = first.iter().flat_map(|first| second.iter().map(move |second| (first, second)));
        pairs.filter(|(first, second)| self.consider(first, second, 2)).count() > 0
    }

    /// The true inequalities between a polynomial and zero, weak ones first.
    fn comparisons(&self, polynomial: Polynomial, value: &Rational) -> Vec<Inequality> {
        let opposite = polynomial.scaled(&Rational::MINUS_ONE);
        if value.is_zero() {
            return [polynomial, opposite].map(|it| Inequality::tightened(self.terms, &it, false)).into();
        }
        let positive = if value.is_negative() { opposite } else { polynomial };
        [false, true].map(|is_strict| Inequality::tightened(self.terms, &positive, is_strict)).into()
    }

    fn sign(&self, (monomial, value): &(Monomial, Rational)) -> Vec<Inequality> {
        self.comparisons(monomial.clone().into(), value)
    }

    fn signs(&mut self, [first, second]: &Split) {
        self.consider_all(&self.sign(first), &self.sign(second));
    }

    /// Multiplies the problem's bounds on one factor by those on the other, and by its sign.
    fn bounds(&mut self, split: &Split) {
        let degree = split[0].0.degree() + split[1].0.degree();
        let [first, second] = split.each_ref().map(|factor| {
            let fits =
                |bound: &&&Inequality| bound.polynomial.leading().is_some_and(|it| it.0.degree() < degree);
            let bounds = self.bounds.get(&factor.0).into_iter().flatten().filter(fits).take(MOST_PARTNERS);
            self.sign(factor).into_iter().chain(bounds.map(|&bound| bound.clone())).collect::<Vec<_>>()
        });
        for (place, one) in first.iter().enumerate() {
            for (other_place, other) in second.iter().enumerate() {
                let is_by_sign = place < 2 || other_place < 2;
                self.consider(one, other, usize::from(is_by_sign && degree == 2));
            }
        }
    }

    /// Compares one factor with 1, with -1, and with the rest of each monomial that has the other factor.
    fn monotonicity(&mut self, [first, second]: &Split) {
        for ((factor, _), shared) in [(first, second), (second, first)] {
            let multiples = self.point.monomials.having(shared.0.factors()[0]).take(MOST_CANDIDATES / 20);
            let rests = multiples.filter(|it| shared.0.divides(it)).map(|it| it.excess(&shared.0));
            let rests = rests.filter(|rest| rest != factor && self.point.monomials.node(rest).is_some());
            let others: Vec<_> = [Monomial::default()].into_iter().chain(rests.take(MOST_PARTNERS)).collect();
            let sign = self.sign(shared);
            for other in others {
                for direction in [Rational::MINUS_ONE, Rational::ONE] {
                    let mut sum = Polynomial::from(factor.clone());
                    sum.add(other.clone(), direction);
                    let Some(value) = self.point.value(&sum) else { continue };
                    let comparisons = self.comparisons(sum, &value);
                    self.consider_all(&comparisons, &sign);
                }
            }
        }
    }

    /// Bounds both factors by numbers close to their values, as simple as will do.
    fn tangents(&mut self, split: &Split) {
        let is_square = split[0].0 == split[1].0;
        let is_simple = split.iter().all(|(_, value)| value.denominator().bits() <= SIMPLE_DENOMINATOR);
        let mut scale =
            if is_simple { &split[0].1.denominator() * &split[1].1.denominator() } else { Rational::ONE };
        while scale.bits() < 64 {
            let [first, second] = split.each_ref().map(|factor| self.enclosure(factor, &scale, is_square));
            if self.consider_all(&first, &second) {
                // All four planes make the product exact along both lines through the point, where a model may lie.
                for (one, other) in [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|_| is_simple) {
                    self.keep(&first[one], &second[other]);
                }
                return;
            }
            if is_simple {
                return;
            }
            scale = &scale * &Rational::from(4);
        }
    }

    /// The nearest bounds on a factor that are multiples of `1 / scale`. For secants, also the next ones.
    fn enclosure(
        &self,
        (monomial, value): &(Monomial, Rational),
        scale: &Rational,
        has_secants: bool,
    ) -> Vec<Inequality> {
        let mut bounds = vec![];
        for slack in 0..=i64::from(has_secants && (value * scale).is_integer()) {
            for sign in [Rational::ONE, Rational::MINUS_ONE] {
                let multiple = scale * &sign;
                let mut polynomial =
                    Polynomial::number(&Rational::from(slack) - &(value * &multiple).floor());
                polynomial.add(monomial.clone(), multiple);
                bounds.push(Inequality::tightened(self.terms, &polynomial, false));
            }
        }
        bounds
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::Op;

    /// How many lemmas are false where `x`, `y` and `x*y` have these values, and whether they are tangents.
    /// All must be true where the product has its right value.
    fn lemmas(values: [i64; 3]) -> (usize, bool) {
        let (mut terms, mut monomials) = (Terms::default(), Monomials::default());
        let [x, y] = [0, 1].map(|number| terms.make(Op::Local(number), SortId::REAL, &[]));
        let product = Monomial::from_iter([x, y]);
        let nodes = [x, y, product.to_term(&mut terms)];
        monomials.add(product, nodes[2]);
        let at = |values: [i64; 3]| Point {
            monomials: &monomials,
            values: nodes.into_iter().zip(values.map(Rational::from)).collect(),
        };
        let (point, right) = (at(values), at([values[0], values[1], values[0] * values[1]]));
        let (lemmas, are_tangents) = Refinement::new(&terms, &point, &[]).lemmas(&point.wrong_monomials());
        assert!(lemmas.iter().flatten().all(|factor| point.satisfies(factor) == Some(true)));
        let products = lemmas.iter().map(|[first, second]| first.times(second));
        assert!(products.clone().all(|product| right.satisfies(&product) == Some(true)));
        (products.filter(|product| point.satisfies(product) == Some(false)).count(), are_tangents)
    }

    #[test]
    fn every_wrong_value_is_excluded_and_no_right_one() {
        for values @ [x, y, product] in
            (0..343).map(|code| [code % 7 - 3, code / 7 % 7 - 3, 3 * (code / 49 - 3)])
        {
            assert_eq!(lemmas(values).0 > 0, product != x * y, "{values:?}");
        }
    }

    #[test]
    fn a_product_of_long_bounds_counts_by_its_size() {
        let (mut terms, monomials) = (Terms::default(), Monomials::default());
        let mut bound = |length| {
            let mut polynomial = Polynomial::default();
            for number in 0..length {
                polynomial
                    .add(Monomial::variable(terms.make(Op::Local(number), SortId::REAL, &[])), Rational::ONE);
            }
            Inequality { polynomial, is_strict: false }
        };
        let (long, endless) = (bound(64), bound(1_000));
        let point = Point { monomials: &monomials, values: FxHashMap::default() };
        let mut refinement = Refinement::new(&terms, &point, &[]);
        for bound in [long, endless] {
            refinement.consider(&bound, &bound, 0);
            assert_eq!(refinement.candidates, 1 + 64 * 64 / SUMMANDS_PER_CANDIDATE);
        }
    }

    #[test]
    fn tangents_come_only_after_signs_and_monotonicity() {
        assert_eq!([[2, 3, -1], [2, 3, 1], [2, 3, 7]].map(|values| lemmas(values).1), [false, false, true]);
    }
}
