//! Linear forms over the rationals.

use std::collections::BTreeMap;

use crate::number::Number;
use crate::sort::Sort;
use crate::term::{Head, Term, Terms};
use crate::{Result, limits};

#[derive(Clone, PartialEq)]
pub struct Linear {
    pub constant: Number,
    /// Largest first, and no coefficient is zero.
    pub atoms: Vec<(Term, Number)>,
}

/// A sum of multiples of numeric terms, on its way to a linear form.
pub struct Sum {
    constant: Number,
    pending: BTreeMap<Term, Number>,
    words: usize,
}

impl Sum {
    pub fn new() -> Self {
        Self { constant: Number::ZERO, pending: BTreeMap::new(), words: 0 }
    }

    pub fn add(&mut self, term: Term, factor: &Number) -> Result<()> {
        let coefficient = self.pending.entry(term).or_insert(Number::ZERO);
        self.words -= coefficient.words();
        *coefficient = coefficient.plus(factor)?;
        self.words += coefficient.words();
        limits::SUM.check(self.words)
    }

    pub fn add_constant(&mut self, number: &Number, factor: &Number) -> Result<()> {
        self.constant = self.constant.plus(&number.times(factor)?)?;
        Ok(())
    }

    /// Opens the largest term first, so a shared subterm is opened once, with its whole coefficient.
    pub fn form(mut self, terms: &Terms) -> Result<Linear> {
        let mut atoms = Vec::new();
        while let Some((term, coefficient)) = self.pending.pop_last() {
            if coefficient == Number::ZERO {
                continue;
            }
            if is_opened(terms, term) {
                self.words -= coefficient.words();
                self.open(terms, term, coefficient)?;
            } else {
                atoms.push((term, coefficient));
            }
        }
        Ok(Linear { constant: self.constant, atoms })
    }

    fn open(&mut self, terms: &Terms, term: Term, mut factor: Number) -> Result<()> {
        if let Some(number) = terms.as_number(term) {
            return self.add_constant(number, &factor);
        }
        let (head, arguments) = terms.view(term);
        if let Head::Times | Head::Divide = head {
            for number in arguments.iter().filter_map(|&argument| terms.as_number(argument)) {
                factor =
                    factor.times(&if head == Head::Divide { number.inverse()? } else { number.clone() })?;
            }
            let mut others = arguments.iter().filter(|&&argument| terms.as_number(argument).is_none());
            return others.try_for_each(|&other| self.add(other, &factor));
        }
        let negated = factor.negated()?;
        for (place, &argument) in arguments.iter().enumerate() {
            let is_subtracted = head == Head::Minus && (place > 0 || arguments.len() == 1);
            self.add(argument, if is_subtracted { &negated } else { &factor })?;
        }
        Ok(())
    }
}

/// Whether `term` is a number or a linear operation, and so no atom.
pub fn is_opened(terms: &Terms, term: Term) -> bool {
    match terms.view(term) {
        (Head::Number(..) | Head::Plus | Head::Minus | Head::ToReal, _) => true,
        (Head::Times, factors) => {
            factors.iter().filter(|&&factor| terms.as_number(factor).is_none()).count() == 1
        }
        (Head::Divide, &[_, divisor]) => {
            terms.as_number(divisor).is_some_and(|number| *number != Number::ZERO)
        }
        _ => false,
    }
}

impl Linear {
    pub fn of(terms: &Terms, term: Term) -> Result<Self> {
        let mut sum = Sum::new();
        sum.add(term, &Number::ONE)?;
        sum.form(terms)
    }

    pub fn is_zero(&self) -> bool {
        self.atoms.is_empty() && self.constant == Number::ZERO
    }

    /// Whether the form is zero for no values of its atoms.
    pub fn is_never_zero(&self, terms: &Terms) -> Result<bool> {
        if self.atoms.is_empty() {
            return Ok(self.constant != Number::ZERO);
        }
        if self.atoms.iter().any(|&(atom, _)| terms.kind(atom) != Sort::INT) {
            return Ok(false);
        }
        // The atoms' part is always an integer multiple of the coefficients' common measure.
        let measure =
            self.atoms.iter().try_fold(Number::ZERO, |measure, atom| measure.common_measure(&atom.1))?;
        Ok(!self.constant.times(&measure.inverse()?)?.is_integer())
    }

    /// The one term of this sort that stands for the form with `values` in place of its atoms.
    pub fn term_with(&self, terms: &mut Terms, values: &[Term], sort: Sort) -> Result<Term> {
        let mut sum = Sum { constant: self.constant.clone(), ..Sum::new() };
        self.atoms
            .iter()
            .zip(values)
            .try_for_each(|((_, coefficient), &value)| sum.add(value, coefficient))?;
        let Self { constant, atoms } = sum.form(terms)?;
        terms.expand(atoms.len() / 4)?;
        let mut summands = Vec::new();
        for (mut summand, coefficient) in atoms {
            if terms.kind(summand) != sort {
                summand = terms.build(Head::ToReal, &[summand])?;
            }
            if coefficient != Number::ONE {
                let coefficient = terms.number(coefficient, sort)?;
                summand = terms.build(Head::Times, &[coefficient, summand])?;
            }
            summands.push(summand);
        }
        if summands.is_empty() || constant != Number::ZERO {
            summands.push(terms.number(constant, sort)?);
        }
        if let [only] = summands[..] { Ok(only) } else { terms.build(Head::Plus, &summands) }
    }
}
