//! Flattens sums on the shared graph, by pushing weights from a term to its arguments.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::convert::Infallible;

use smallvec::SmallVec;

use super::build::{MOST_BITS, MOST_FRACTION_BITS};
use super::{Op, Rational, TermId, Terms};
use crate::deadline::GaveUp;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LinearForm {
    pub constant: Rational,
    /// In increasing order of id. No coefficient is zero.
    pub atoms: SmallVec<[(TermId, Rational); 4]>,
}

impl LinearForm {
    /// The sum of the forms, each times its number.
    pub fn combination(summands: impl IntoIterator<Item = (Self, Rational)>) -> Self {
        let mut sum = Self { constant: Rational::ZERO, atoms: Default::default() };
        for (form, factor) in summands {
            sum.constant = &sum.constant + &(&form.constant * &factor);
            sum.atoms.extend(form.atoms.iter().map(|(atom, coefficient)| (*atom, coefficient * &factor)));
        }
        collect_like_terms(&mut sum.atoms);
        sum
    }
}

impl Terms {
    /// Whether the linear form opens this term. Every other term is an atom.
    pub fn is_linear(&self, term: TermId) -> bool {
        let arguments = self.arguments(term);
        match self.op(term) {
            Op::Number(_) | Op::Plus | Op::Minus | Op::ToReal => true,
            Op::Times => arguments.iter().filter(|&&part| self.as_number(part).is_none()).count() == 1,
            Op::Divide => self.as_number(arguments[1]).is_some_and(|divisor| !divisor.is_zero()),
            _ => false,
        }
    }

    /// Has no limit on coefficients, so it is for terms that the solver or the checker has been through.
    pub fn linear_form(&self, term: TermId) -> LinearForm {
        let Ok(form) = self.flatten_sum::<Infallible>(term, |_| false, |_| Ok(()));
        form
    }

    /// The linear form, with those sums inside `term` that `stays_closed` picks as further atoms.
    pub fn linear_form_above(
        &self,
        term: TermId,
        stays_closed: impl Fn(TermId) -> bool,
    ) -> Result<LinearForm, GaveUp> {
        self.flatten_sum(term, stays_closed, check_coefficient)
    }

    fn flatten_sum<E>(
        &self,
        term: TermId,
        stays_closed: impl Fn(TermId) -> bool,
        check: impl Fn(&Rational) -> Result<(), E>,
    ) -> Result<LinearForm, E> {
        let mut form = LinearForm { constant: Rational::ZERO, atoms: SmallVec::new() };
        // The largest has by now got its weights from all terms above it.
        let mut open = BinaryHeap::new();
        let mut next = Some((term, Rational::ONE));
        while let Some((sum, mut weight)) = next.take().or_else(|| open.pop()) {
            while let Some(same) = open.peek_mut().filter(|top| top.0 == sum) {
                weight = &weight + &PeekMut::pop(same).1;
            }
            check(&weight)?;
            self.for_each_summand(sum, weight, |part, weight| match self.as_number(part) {
                _ if weight.is_zero() => {}
                Some(number) => form.constant = &form.constant + &(number * &weight),
                None if self.is_linear(part) && !stays_closed(part) => open.push((part, weight)),
                None => form.atoms.push((part, weight)),
            });
        }
        collect_like_terms(&mut form.atoms);
        Ok(form)
    }

    /// An atom or a number is its own only summand. An equation stands for the difference of its sides.
    #[inline]
    fn for_each_summand(&self, term: TermId, weight: Rational, mut visit: impl FnMut(TermId, Rational)) {
        let arguments = self.arguments(term);
        let numbers = arguments.iter().filter_map(|&part| self.as_number(part));
        match self.op(term) {
            Op::Plus | Op::ToReal => arguments.iter().for_each(|&part| visit(part, weight.clone())),
            Op::Minus | Op::Equal => {
                for (place, &part) in arguments.iter().enumerate() {
                    let is_added = place == 0 && arguments.len() > 1;
                    visit(part, if is_added { weight.clone() } else { -&weight });
                }
            }
            Op::Times if self.is_linear(term) => {
                let scale = numbers.fold(weight, |scale, number| &scale * number);
                let others = arguments.iter().filter(|&&part| self.as_number(part).is_none());
                others.for_each(|&part| visit(part, scale.clone()));
            }
            Op::Divide if self.is_linear(term) => {
                visit(
                    arguments[0],
                    self.as_number(arguments[1]).map_or(Rational::ZERO, |divisor| &weight / divisor),
                );
            }
            _ => visit(term, weight),
        }
    }
}

/// Nested products and eliminations multiply coefficients, and the checker refuses larger ones.
#[inline]
pub fn check_coefficient(coefficient: &Rational) -> Result<(), GaveUp> {
    let most_bits = if coefficient.is_integer() { MOST_BITS } else { MOST_FRACTION_BITS };
    if coefficient.bits() > most_bits {
        return Err(GaveUp::Incomplete(format!("a coefficient is past the limit of {most_bits} bits")));
    }
    Ok(())
}

/// Sorts by key, adds up the numbers of each key, and drops those that come to zero.
#[inline]
pub fn collect_like_terms<Key: Copy + Ord, const N: usize>(terms: &mut SmallVec<[(Key, Rational); N]>) {
    let all = terms.as_mut_slice();
    if all.windows(2).all(|pair| pair[0].0 < pair[1].0) && all.iter().all(|(_, number)| !number.is_zero()) {
        return;
    }
    all.sort_unstable_by_key(|&(key, _)| key);
    let mut kept = 0;
    for place in 0..all.len() {
        if all.get(place + 1).is_some_and(|next| next.0 == all[place].0) {
            all[place + 1].1 = &all[place + 1].1 + &all[place].1;
        } else if !all[place].1.is_zero() {
            all.swap(kept, place);
            kept += 1;
        }
    }
    terms.truncate(kept);
}
