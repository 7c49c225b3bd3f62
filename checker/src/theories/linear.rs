//! Linear forms over the rationals, and the rules of linear arithmetic.

use std::collections::BTreeMap;

use super::arithmetic::Operator;
use crate::Result;
use crate::format::{self, Premise};
use crate::kernel::number::Number;
use crate::kernel::proof::{Clause, Equation, Proof};
use crate::kernel::sort::Sort;
use crate::kernel::term::{Head, Literal, Term, Terms};
use crate::kernel::work;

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
}

impl Sum {
    pub fn new() -> Self {
        Self { constant: Number::ZERO, pending: BTreeMap::new() }
    }

    pub fn add(&mut self, term: Term, factor: &Number) -> Result<()> {
        let coefficient = self.pending.entry(term).or_insert(Number::ZERO);
        *coefficient = coefficient.plus(factor)?;
        work::spend(50)
    }

    pub fn add_constant(&mut self, number: &Number, factor: &Number) -> Result<()> {
        self.constant = self.constant.plus(&number.times(factor)?)?;
        Ok(())
    }

    fn add_form(&mut self, form: &Linear, factor: &Number) -> Result<()> {
        self.add_constant(&form.constant, factor)?;
        form.atoms.iter().try_for_each(|(atom, coefficient)| self.add(*atom, &coefficient.times(factor)?))
    }

    pub fn add_difference(&mut self, terms: &Terms, left: Term, right: Term, factor: &Number) -> Result<()> {
        ensure!(terms.kind(left).is_numeric(), "an equation that is not numeric has no linear form");
        self.add(left, factor)?;
        self.add(right, &factor.negated()?)
    }

    /// Adds a multiple of the left side minus the right.
    pub fn add_premise(&mut self, proof: &Proof, premise: Premise, factor: &Number) -> Result<()> {
        let (equation, is_reversed) = proof.premise(premise)?;
        let factor = if is_reversed { &factor.negated()? } else { factor };
        match equation {
            Equation::Terms(left, right) => self.add_difference(&proof.context.terms, *left, *right, factor),
            Equation::Linear(form) => self.add_form(form, factor),
            Equation::Products(..) => bail!("an equation between products has no linear form"),
        }
    }

    fn of_premises(proof: &Proof, multiples: &[(Premise, format::Number)]) -> Result<Self> {
        let mut sum = Self::new();
        for (premise, factor) in multiples {
            sum.add_premise(proof, *premise, &Number::decode(factor)?)?;
        }
        Ok(sum)
    }

    /// Opens the largest term first, so a shared subterm is opened once, with its whole coefficient.
    pub fn form(mut self, terms: &Terms) -> Result<Linear> {
        let mut atoms = Vec::new();
        while let Some((term, coefficient)) = self.pending.pop_last() {
            if coefficient == Number::ZERO {
                continue;
            }
            if is_opened(terms, term) {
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
        work::spend(arguments.len())?;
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
            work::note(factors.len());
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

    /// If there are atoms and all are `Int`, the largest number of which their part is always a multiple.
    fn step(&self, terms: &Terms) -> Result<Option<Number>> {
        if self.atoms.is_empty() || self.atoms.iter().any(|&(atom, _)| terms.kind(atom) != Sort::INT) {
            return Ok(None);
        }
        self.atoms.iter().try_fold(Number::ZERO, |measure, atom| measure.common_measure(&atom.1)).map(Some)
    }

    /// The one term of this sort that stands for the form with `values` in place of its atoms.
    pub fn term_with(&self, terms: &mut Terms, values: &[Term], sort: Sort) -> Result<Term> {
        let mut sum = Sum { constant: self.constant.clone(), ..Sum::new() };
        self.atoms
            .iter()
            .zip(values)
            .try_for_each(|((_, coefficient), &value)| sum.add(value, coefficient))?;
        let Self { constant, atoms } = sum.form(terms)?;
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

/// The clause of `literals`, if multiples of their opposites and of the equations add up to a falsehood.
pub fn farkas(
    proof: &Proof,
    literals: &[(format::Literal, format::Number)],
    equations: &[(Premise, format::Number)],
) -> Result<Clause> {
    let terms = &proof.context.terms;
    let (mut sum, mut clause, mut is_strict) = (Sum::of_premises(proof, equations)?, Vec::new(), false);
    for (literal, factor) in literals {
        let (literal, factor) = (proof.context.literal(*literal)?, Number::decode(factor)?);
        ensure!(factor.sign().is_gt(), "the multiple of an inequality is not positive");
        let (form, is_below_zero) = upper_bound(terms, !literal)?;
        sum.add_form(&form, &factor)?;
        is_strict |= is_below_zero;
        clause.push(literal);
    }
    let Linear { constant, atoms } = sum.form(terms)?;
    ensure!(atoms.is_empty(), "the atoms do not cancel");
    let is_false = if is_strict { constant.sign().is_ge() } else { constant.sign().is_gt() };
    ensure!(is_false, "the sum is a true inequality");
    Ok(clause)
}

/// A form that `literal` makes at most zero, and whether it is even below zero.
pub fn upper_bound(terms: &Terms, literal: Literal) -> Result<(Linear, bool)> {
    let (head, arguments) = terms.view(literal.term());
    let (Some(Operator::Compare { is_strict, is_reversed }), &[a, b]) =
        (Operator::of(terms, head), arguments)
    else {
        bail!("a literal is not an inequality");
    };
    let (smaller, larger) = if is_reversed == literal.is_negated() { (a, b) } else { (b, a) };
    let (mut difference, is_strict) = (Sum::new(), is_strict != literal.is_negated());
    difference.add_difference(terms, smaller, larger, &Number::ONE)?;
    let mut form = difference.form(terms)?;
    let Some(step) = form.step(terms)? else { return Ok((form, is_strict)) };
    // The atoms' part is a whole number of steps, so the constant may be rounded up to one.
    let steps = form.constant.times(&step.inverse()?)?;
    let rounded = if steps.is_integer() && !is_strict { steps } else { steps.floor()?.plus(&Number::ONE)? };
    form.constant = rounded.times(&step)?;
    Ok((form, false))
}

pub fn solve(proof: &Proof, combination: &[(Premise, format::Number)]) -> Result<Equation> {
    ensure!(!combination.is_empty(), "the combination is empty");
    Ok(Equation::Linear(Box::new(Sum::of_premises(proof, combination)?.form(&proof.context.terms)?)))
}

/// Whether `left - right` has the linear form of the premise, or zero if there is none.
pub fn equate(proof: &Proof, left: Term, right: Term, from: Option<Premise>) -> Result<bool> {
    let mut sum = Sum::new();
    sum.add_difference(&proof.context.terms, left, right, &Number::ONE)?;
    from.map_or(Ok(()), |premise| sum.add_premise(proof, premise, &Number::MINUS_ONE))?;
    let form = sum.form(&proof.context.terms)?;
    Ok(form.atoms.is_empty() && form.constant == Number::ZERO)
}

pub fn has_no_solution(proof: &Proof, equation: Premise) -> Result<bool> {
    let mut sum = Sum::new();
    sum.add_premise(proof, equation, &Number::ONE)?;
    let form = sum.form(&proof.context.terms)?;
    Ok(match form.step(&proof.context.terms)? {
        Some(step) => !form.constant.times(&step.inverse()?)?.is_integer(),
        None => form.atoms.is_empty() && form.constant != Number::ZERO,
    })
}
