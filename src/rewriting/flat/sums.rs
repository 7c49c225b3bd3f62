//! Linear forms and numbers among the flat terms.

use smallvec::SmallVec;

use super::{Flat, FlatHead, Flats, Part, Parts};
use crate::term::{Rational, SortId, collect_like_terms};

const MOST_BITS: u64 = 200_000;

impl Flats {
    pub fn number(&self, name: u32) -> &Rational {
        &self.numbers[name as usize]
    }

    pub fn name_number(&mut self, mut value: Rational) -> u32 {
        self.budget.spent += value.bits() / 64;
        if value.bits() > MOST_BITS {
            (self.budget.has_overflowed, value) = (true, Rational::ONE);
        }
        *self.number_names.entry(value).or_insert_with_key(|value| {
            self.numbers.push(value.clone());
            self.numbers.len() as u32 - 1
        })
    }

    pub fn as_number(&self, flat: Flat) -> Option<&Rational> {
        match self[flat].head {
            FlatHead::Sum(constant) if self.parts(flat).is_empty() => Some(self.number(constant)),
            _ => None,
        }
    }

    /// The constant plus each term times its number.
    pub fn sum(&mut self, sort: SortId, mut constant: Rational, summands: &[(Flat, Rational)]) -> Flat {
        let mut atoms = SmallVec::<[(Flat, Rational); 4]>::new();
        for (summand, factor) in summands {
            if let FlatHead::Sum(inner) = self[*summand].head {
                constant = &constant + &(self.number(inner) * factor);
                let scaled = |&(atom, name): &Part| (atom, self.number(name) * factor);
                atoms.extend(self.parts(*summand).iter().map(scaled));
            } else {
                atoms.push((*summand, factor.clone()));
            }
        }
        collect_like_terms(&mut atoms);
        match &atoms[..] {
            [(only, factor)] if factor.is_one() && constant.is_zero() && self[*only].sort == sort => *only,
            _ => {
                let parts: Parts = atoms.into_iter().map(|(atom, it)| (atom, self.name_number(it))).collect();
                let head = FlatHead::Sum(self.name_number(constant));
                self.intern(head, sort, &parts)
            }
        }
    }

    pub fn minus(&mut self, left: Flat, right: Flat) -> Flat {
        self.sum(self[left].sort, Rational::ZERO, &[(left, Rational::ONE), (right, Rational::MINUS_ONE)])
    }

    /// The atoms of a numeric term, with their coefficients.
    pub fn summands(&self, flat: Flat) -> Vec<(Flat, Rational)> {
        match self[flat].head {
            FlatHead::Sum(_) => {
                self.parts(flat).iter().map(|&(atom, it)| (atom, self.number(it).clone())).collect()
            }
            _ => vec![(flat, Rational::ONE)],
        }
    }

    /// What `atom`, which has this coefficient in `zero`, equals if `zero` is zero. It must keep its sort.
    pub fn solve_for(&mut self, zero: Flat, atom: Flat, coefficient: &Rational) -> Option<Flat> {
        let sort = self[atom].sort;
        let is_exact = sort == SortId::REAL || (self[zero].sort == sort && coefficient.is_unit());
        let factor = &Rational::MINUS_ONE / coefficient;
        is_exact.then(|| self.sum(sort, Rational::ZERO, &[(zero, factor), (atom, Rational::ONE)]))
    }

    pub(super) fn named_sum(&mut self, constant: u32, sort: SortId, parts: &[Part]) -> Flat {
        let summands: Vec<_> = parts.iter().map(|&(part, name)| (part, self.number(name).clone())).collect();
        self.sum(sort, self.number(constant).clone(), &summands)
    }

    pub(super) fn times(&mut self, sort: SortId, parts: &[Part]) -> Flat {
        let others: Parts = parts.iter().copied().filter(|part| self.as_number(part.0).is_none()).collect();
        let numbers = parts.iter().filter_map(|part| self.as_number(part.0));
        let factor = numbers.fold(Rational::ONE, |product, number| &product * number);
        match others[..] {
            [] => self.sum(sort, factor, &[]),
            [(only, _)] => self.sum(sort, Rational::ZERO, &[(only, factor)]),
            _ => self.intern(FlatHead::Times(sort), sort, parts),
        }
    }
}
