//! From terms to the variables of the simplex, and back.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Inequalities;
use crate::deadline::GaveUp;
use crate::term::{Interpreted, LinearForm, Op, Rational, SortId, TermId, Terms, collect_like_terms};
use crate::theory::arithmetic::simplex::{Side, Sum, Variable};

pub type Summands = SmallVec<[(Variable, Rational); 4]>;

#[derive(Debug, Default)]
pub struct Variables {
    /// By variable: whether its values are integers.
    pub is_int: Vec<bool>,
    /// By variable: the term of an original.
    terms: Vec<Option<TermId>>,
    pub originals: Vec<Variable>,
    of_terms: FxHashMap<TermId, Variable>,
    slacks: FxHashMap<Box<Sum>, Variable>,
}

impl Variables {
    pub fn of_term(&self, term: TermId) -> Option<Variable> {
        self.of_terms.get(&term).copied()
    }
}

/// A difference of two terms.
#[derive(Clone, Debug)]
pub enum Difference {
    Number(Rational),
    /// `scale · (variable - zero_at)`
    Scaled {
        scale: Rational,
        variable: Variable,
        zero_at: Rational,
    },
}

impl Inequalities {
    pub(super) fn difference(
        &mut self,
        terms: &Terms,
        left: TermId,
        right: TermId,
    ) -> Result<Difference, GaveUp> {
        let [left, right] = [left, right].map(|side| terms.linear_form_above(side, |_| false));
        let form = LinearForm::combination([(left?, Rational::ONE), (right?, Rational::MINUS_ONE)]);
        let mut sum: Summands =
            form.atoms.into_iter().map(|(atom, factor)| (self.original(terms, atom), factor)).collect();
        if sum.is_empty() {
            return Ok(Difference::Number(form.constant));
        }
        let scale = normalize(&mut sum);
        let variable = if let [(only, _)] = sum[..] { only } else { self.slack(&sum) };
        Ok(Difference::Scaled { zero_at: -&(&form.constant / &scale), scale, variable })
    }

    pub(super) fn original(&mut self, terms: &Terms, atom: TermId) -> Variable {
        self.variables.of_term(atom).unwrap_or_else(|| {
            let variable = self.add_variable(&[], Some(atom), terms.sort(atom) == SortId::INT);
            self.variables.of_terms.insert(atom, variable);
            self.variables.originals.push(variable);
            variable
        })
    }

    fn slack(&mut self, sum: &Sum) -> Variable {
        self.variables.slacks.get(sum).copied().unwrap_or_else(|| {
            let is_int = sum.iter().all(|&(part, _)| self.is_int(part));
            self.integers.has_steps |=
                sum.iter().any(|(part, factor)| self.is_int(*part) && !factor.is_unit());
            let variable = self.add_variable(sum, None, is_int);
            self.variables.slacks.insert(sum.into(), variable);
            self.watch_definition(variable);
            variable
        })
    }

    fn add_variable(&mut self, definition: &Sum, term: Option<TermId>, is_int: bool) -> Variable {
        self.variables.is_int.push(is_int);
        self.variables.terms.push(term);
        self.atoms.add_variable();
        self.simplex.add_variable(definition)
    }

    #[inline]
    pub(super) fn is_int(&self, variable: Variable) -> bool {
        self.variables.is_int[variable.index()]
    }

    /// A sum of any variables, as a sum of originals.
    pub(super) fn over_originals(&self, sum: &Sum) -> Summands {
        let mut originals = Summands::new();
        for (variable, factor) in sum {
            match self.simplex.definition(*variable) {
                [] => originals.push((*variable, factor.clone())),
                parts => {
                    originals.extend(parts.iter().map(|(part, coefficient)| (*part, coefficient * factor)))
                }
            }
        }
        collect_like_terms(&mut originals);
        originals
    }

    /// The atom that bounds a sum of originals with integer coefficients.
    pub(super) fn comparison(&self, terms: &mut Terms, sum: &Sum, side: Side, limit: Rational) -> TermId {
        let is_int = limit.is_integer() && sum.iter().all(|&(variable, _)| self.is_int(variable));
        let sort = if is_int { SortId::INT } else { SortId::REAL };
        let mut summands = SmallVec::<[TermId; 4]>::new();
        for (atom, coefficient) in
            sum.iter().filter_map(|(it, factor)| Some((self.variables.terms[it.index()]?, factor)))
        {
            let mut summand =
                if terms.sort(atom) == sort { atom } else { terms.make(Op::ToReal, sort, &[atom]) };
            if !coefficient.is_one() {
                let coefficient = terms.number(coefficient.clone(), sort);
                summand = terms.make(Op::Times, sort, &[coefficient, summand]);
            }
            summands.push(summand);
        }
        let sum = match summands[..] {
            [] => terms.number(Rational::ZERO, sort),
            [only] => only,
            _ => terms.make(Op::Plus, sort, &summands),
        };
        let head = if side == Side::Upper { Interpreted::AtMost } else { Interpreted::AtLeast };
        let limit = terms.number(limit, sort);
        terms.apply_interpreted(head, &[sum, limit], SortId::BOOL)
    }
}

/// Sorts a sum and divides it by the number that it returns. The coefficients are then integers without a
/// common divisor, and the first is positive.
pub fn normalize(sum: &mut Summands) -> Rational {
    sum.sort_unstable_by_key(|&(variable, _)| variable);
    let (mut above, mut below) = (Rational::ZERO, Rational::ONE);
    for (_, coefficient) in sum.iter() {
        above = above.gcd(&coefficient.numerator());
        below = &below * &(&below * coefficient).denominator();
    }
    let Some((_, first)) = sum.first() else { return Rational::ONE };
    let scale = &(if first.is_negative() { -&above } else { above }) / &below;
    sum.iter_mut().for_each(|(_, coefficient)| *coefficient = &*coefficient / &scale);
    scale
}
