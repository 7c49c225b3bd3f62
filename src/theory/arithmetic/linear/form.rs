//! Sparse linear forms.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use crate::id::id;
use crate::term::{Rational, collect_like_terms};

id!(Variable);

/// A form with at most this many variables is added in place, whatever the length of the other.
const SHORT: usize = 6;

type Numerators = SmallVec<[(Variable, Rational); 2]>;

/// What an addition does to a variable of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurrence {
    Gained,
    Lost,
}

/// Integers over one positive denominator, in lowest terms. So equal forms are equal as data, and an
/// addition takes about one gcd, not one for each coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    /// The sum of the hashes of `numerators`, which an edit in place can keep up.
    checksum: u64,
    /// In increasing order of variable. None is zero.
    numerators: Numerators,
    constant: Rational,
    denominator: Rational,
}

#[inline]
fn hash_entry(variable: Variable, numerator: &Rational) -> u64 {
    let hash = FxBuildHasher.hash_one((variable, numerator));
    // Fx is nearly linear, so sums of its hashes would collide.
    (hash ^ hash >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Form {
    pub fn number(value: &Rational) -> Self {
        Self {
            checksum: 0,
            numerators: smallvec![],
            constant: value.numerator(),
            denominator: value.denominator(),
        }
    }

    pub fn variable(variable: Variable) -> Self {
        Self {
            checksum: hash_entry(variable, &Rational::ONE),
            numerators: smallvec![(variable, Rational::ONE)],
            constant: Rational::ZERO,
            denominator: Rational::ONE,
        }
    }

    /// The terms may come in any order, and repeat a variable.
    pub fn sum(constant: &Rational, terms: impl IntoIterator<Item = (Variable, Rational)>) -> Self {
        Self::gathered(constant, Numerators::from_iter(terms))
    }

    #[inline]
    pub fn gathered(constant: &Rational, mut numerators: Numerators) -> Self {
        collect_like_terms(&mut numerators);
        let mut scale = constant.denominator();
        for (_, coefficient) in numerators.iter().filter(|(_, coefficient)| !coefficient.is_integer()) {
            scale = &scale * &(coefficient * &scale).denominator();
        }
        let mut form =
            Self { checksum: 0, numerators, constant: constant.clone(), denominator: Rational::ONE };
        if scale.is_one() {
            form.rehash()
        } else {
            form.map_numbers(|number| number * &scale)
        }
        form
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        let mut numerators = Numerators::with_capacity(self.len() + other.len());
        self.numerators.iter().for_each(|entry| numerators.push(entry.clone()));
        let (constant, denominator) = (self.constant.clone(), self.denominator.clone());
        let mut difference = Self { checksum: self.checksum, numerators, constant, denominator };
        difference.add_multiple(&Rational::MINUS_ONE, other);
        difference
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.numerators.len()
    }

    /// The size of the coefficients.
    pub fn words(&self) -> usize {
        self.numerators.iter().map(|(_, numerator)| numerator.words()).sum()
    }

    pub fn is_number(&self) -> bool {
        self.numerators.is_empty()
    }

    pub fn as_variable(&self) -> Option<Variable> {
        match self.numerators[..] {
            [(variable, ref numerator)]
                if numerator.is_one() && self.constant.is_zero() && self.is_integral() =>
            {
                Some(variable)
            }
            _ => None,
        }
    }

    /// Whether the constant and all coefficients are integers.
    #[inline]
    pub fn is_integral(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn denominator(&self) -> &Rational {
        &self.denominator
    }

    pub fn constant(&self) -> Rational {
        &self.constant / &self.denominator
    }

    #[inline]
    pub fn coefficient(&self, variable: Variable) -> Option<Rational> {
        self.place(variable).ok().map(|place| &self.numerators[place].1 / &self.denominator)
    }

    #[inline]
    pub fn has(&self, variable: Variable) -> bool {
        self.place(variable).is_ok()
    }

    /// The coefficients times the denominator, smallest variable first.
    pub fn numerators(&self) -> &[(Variable, Rational)] {
        &self.numerators
    }

    /// The coefficients, smallest variable first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (Variable, Rational)> + '_ {
        self.numerators.iter().map(|(variable, numerator)| (*variable, numerator / &self.denominator))
    }

    /// The largest variable, with its coefficient.
    pub fn last(&self) -> Option<(Variable, Rational)> {
        self.terms().next_back()
    }

    /// Takes constant time.
    #[inline]
    pub fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one((self.checksum, &self.constant, &self.denominator))
    }

    pub fn evaluate<'a>(&self, value: impl Fn(Variable) -> &'a Rational) -> Rational {
        let add = |sum, (variable, numerator): &(Variable, Rational)| &sum + &(numerator * value(*variable));
        &self.numerators.iter().fold(self.constant.clone(), add) / &self.denominator
    }

    #[inline]
    pub fn add_multiple(&mut self, factor: &Rational, other: &Self) {
        self.add_multiple_noting(factor, other, |_, _| {});
    }

    /// Adds `factor` times `other`, and tells `note` of each variable that comes or goes.
    pub fn add_multiple_noting(
        &mut self,
        factor: &Rational,
        other: &Self,
        mut note: impl FnMut(Variable, Occurrence),
    ) {
        if factor.is_zero() || self.add_in_words(factor, other, &mut note).is_some() {
            return;
        }
        let ratio = &(factor * &self.denominator) / &other.denominator;
        let factor = ratio.numerator();
        if !ratio.is_integer() {
            let scale = ratio.denominator();
            self.map_numbers(|number| number * &scale);
        }
        self.constant = &self.constant + &(&factor * &other.constant);
        if other.len() <= SHORT {
            self.add_in_place(&factor, other, &mut note);
        } else {
            self.add_by_merging(&factor, other, &mut note);
        }
        self.reduce();
    }

    /// A positive number, and the form without its constant divided by that. The quotient's coefficients are
    /// integers without a common divisor.
    pub fn primitive_part(&self) -> (Rational, Self) {
        let common =
            self.numerators.iter().fold(Rational::ZERO, |common, (_, numerator)| common.gcd(numerator));
        let quotients = self.numerators.iter().map(|(variable, numerator)| (*variable, numerator / &common));
        (&common / &self.denominator, Self::sum(&Rational::ZERO, quotients))
    }

    /// If no integers make this form an integer: a multiple with whole coefficients but not a whole constant.
    pub fn fractional_multiple(&self) -> Option<Rational> {
        let common =
            self.numerators.iter().try_fold(self.denominator.clone(), |common, (_, numerator)| {
                Some(common.gcd(numerator)).filter(|common| !common.is_one())
            })?;
        (!common.is_one()).then(|| &self.denominator / &common)
    }

    /// The constant and the coefficients modulo 1.
    pub fn into_fractional_part(mut self) -> Self {
        let modulus = self.denominator.clone();
        self.map_numbers(|number| number.modulo(&modulus));
        self.denominator = modulus;
        self.numerators.retain(|(_, numerator)| !numerator.is_zero());
        self.rehash();
        self
    }

    #[inline]
    fn place(&self, variable: Variable) -> Result<usize, usize> {
        self.numerators.binary_search_by_key(&variable, |&(variable, _)| variable)
    }

    /// The usual case: short forms of integers, whose sum fits in machine words. Otherwise nothing changes.
    #[inline]
    fn add_in_words(
        &mut self,
        factor: &Rational,
        other: &Self,
        note: &mut impl FnMut(Variable, Occurrence),
    ) -> Option<()> {
        let (own, added, factor) = (&self.numerators[..], &other.numerators[..], factor.to_i64()?);
        if own.len().max(added.len()) > SHORT || !self.is_integral() || !other.is_integral() {
            return None;
        }
        let constant = other.constant.to_i64()?.checked_mul(factor)?.checked_add(self.constant.to_i64()?)?;
        let (mut sum, mut length, mut place) = ([(Variable(0), false, 0); 2 * SHORT], 0, 0);
        for &(variable, ref numerator) in added {
            while let Some((smaller, kept)) = own.get(place).filter(|it| it.0 < variable) {
                sum[length] = (*smaller, false, kept.to_i64()?);
                (length, place) = (length + 1, place + 1);
            }
            let known = own.get(place).filter(|it| it.0 == variable);
            let total = known.map_or(Some(0), |it| it.1.to_i64())?;
            sum[length] =
                (variable, known.is_none(), numerator.to_i64()?.checked_mul(factor)?.checked_add(total)?);
            (length, place) = (length + 1, place + usize::from(known.is_some()));
        }
        for (larger, kept) in &own[place..] {
            sum[length] = (*larger, false, kept.to_i64()?);
            length += 1;
        }
        self.numerators.clear();
        (self.checksum, self.constant) = (0, constant.into());
        for &(variable, is_new, numerator) in &sum[..length] {
            if numerator == 0 {
                note(variable, Occurrence::Lost);
                continue;
            }
            if is_new {
                note(variable, Occurrence::Gained);
            }
            self.checksum = self.checksum.wrapping_add(hash_entry(variable, &numerator.into()));
            self.numerators.push((variable, numerator.into()));
        }
        Some(())
    }

    /// Variables go before any come, so that a short form does not spill to the heap on the way.
    #[inline]
    fn add_in_place(&mut self, factor: &Rational, other: &Self, note: &mut impl FnMut(Variable, Occurrence)) {
        let mut is_new = [false; SHORT];
        for ((variable, addend), is_new) in other.numerators.iter().zip(&mut is_new) {
            let Ok(place) = self.place(*variable) else {
                *is_new = true;
                continue;
            };
            let numerator = &mut self.numerators[place].1;
            self.checksum = self.checksum.wrapping_sub(hash_entry(*variable, numerator));
            *numerator = &*numerator + &(factor * addend);
            if numerator.is_zero() {
                self.numerators.remove(place);
                note(*variable, Occurrence::Lost);
            } else {
                self.checksum = self.checksum.wrapping_add(hash_entry(*variable, numerator));
            }
        }
        for ((variable, addend), _) in other.numerators.iter().zip(is_new).filter(|&(_, is_new)| is_new) {
            let place = self.numerators.partition_point(|(known, _)| known < variable);
            let numerator = factor * addend;
            self.checksum = self.checksum.wrapping_add(hash_entry(*variable, &numerator));
            self.numerators.insert(place, (*variable, numerator));
            note(*variable, Occurrence::Gained);
        }
    }

    fn add_by_merging(
        &mut self,
        factor: &Rational,
        other: &Self,
        note: &mut impl FnMut(Variable, Occurrence),
    ) {
        let mut sum = Vec::with_capacity(self.len() + other.len());
        let mut own = std::mem::take(&mut self.numerators).into_vec().into_iter().peekable();
        for (variable, numerator) in &other.numerators {
            while let Some(smaller) = own.next_if(|(next, _)| next < variable) {
                sum.push(smaller);
            }
            let addend = factor * numerator;
            match own.next_if(|(next, _)| next == variable).map(|(_, known)| &known + &addend) {
                Some(total) if total.is_zero() => note(*variable, Occurrence::Lost),
                Some(total) => sum.push((*variable, total)),
                None => {
                    sum.push((*variable, addend));
                    note(*variable, Occurrence::Gained);
                }
            }
        }
        sum.extend(own);
        self.numerators = sum.into();
        self.rehash();
    }

    #[inline]
    fn reduce(&mut self) {
        if !self.is_integral() {
            self.cancel();
        }
    }

    /// The divisor of the first numbers nearly always divides the others, so dividing is also the test.
    fn cancel(&mut self) {
        let mut common = self.denominator.gcd(&self.constant);
        let mut quotients = SmallVec::<[Rational; 8]>::new();
        for (_, numerator) in &self.numerators {
            if common.is_one() {
                return;
            }
            let quotient = numerator / &common;
            if !quotient.is_integer() {
                let excess = quotient.denominator();
                common = &common / &excess;
                quotients.iter_mut().for_each(|earlier| *earlier = &*earlier * &excess);
                quotients.push(quotient.numerator());
            } else {
                quotients.push(quotient);
            }
        }
        for ((_, numerator), quotient) in self.numerators.iter_mut().zip(quotients) {
            *numerator = quotient;
        }
        (self.constant, self.denominator) = (&self.constant / &common, &self.denominator / &common);
        self.rehash();
    }

    fn map_numbers(&mut self, map: impl Fn(&Rational) -> Rational) {
        let numerators = self.numerators.iter_mut().map(|(_, numerator)| numerator);
        for number in numerators.chain([&mut self.constant, &mut self.denominator]) {
            *number = map(number);
        }
        self.rehash();
    }

    fn rehash(&mut self) {
        let hashes = self.numerators.iter().map(|(variable, numerator)| hash_entry(*variable, numerator));
        self.checksum = hashes.fold(0, u64::wrapping_add);
    }
}
