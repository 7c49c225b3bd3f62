//! Products of unknowns, beside linear arithmetic.
//!
//! Each product is equated with its polynomial, whose monomials are variables to linear arithmetic. Where a
//! linear model gives a monomial the wrong value, lemmas exclude that model: first what follows by completing
//! the equations, and then products of inequalities. This need not end, so the rounds are counted.

mod basis;
mod guess;
mod justify;
mod monomials;
mod polynomial;
mod refinement;

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::equations::Equations;
use super::inequalities::{Inequalities, sides};
use crate::completion::Budget;
use crate::deadline::GaveUp;
use crate::proof::Record;
use crate::term::{LinearForm, Op, Rational, SortId, TermId, Terms};
use crate::theory::{Context, Implied};
use basis::Basis;
use monomials::{Monomials, factors, is_nonlinear_product};
use polynomial::{Monomial, Polynomial};
use refinement::{Inequality, Point, Refinement};

/// The rounds of lemmas before giving up, and before letting instantiation have its turn.
const MOST_ROUNDS: u32 = 500;
const ROUNDS_IN_A_TURN: u32 = 6;
/// With the last word, a model is guessed after so many rounds.
const ROUNDS_PER_GUESS: u32 = 3;
/// The bounds of the work for one completion. It is halved each time that it has found nothing.
const MOST_WORK: u64 = 4_000_000;
const LEAST_WORK: u64 = 30_000;

#[derive(Debug, Default)]
pub struct Nonlinear {
    monomials: Monomials,
    /// The comparisons that are atoms, and have not been read into `bounds` yet.
    comparisons: Vec<TermId>,
    /// Those of the lemmas, which are not multiplied again.
    own_comparisons: FxHashSet<TermId>,
    bounds: Vec<Inequality>,
    /// The hash of what the last completion was given.
    completed: u64,
    fruitless_completions: u32,
    rounds_in_a_row: u32,
    rounds_since_guess: u32,
    guesses: u32,
    pub lemmas: u64,
}

impl Nonlinear {
    pub fn is_active(&self) -> bool {
        !self.monomials.list.is_empty()
    }

    /// The factors of nested products, whose inner products need not be nodes.
    pub fn open(terms: &Terms, term: TermId) -> Option<Vec<TermId>> {
        let is_nested = terms.op(term) == Op::Times
            && terms.arguments(term).iter().any(|&part| terms.op(part) == Op::Times);
        Some(is_nested.then(|| factors(terms, term))??.into_iter().map(|(factor, _)| factor).collect())
    }

    pub fn register(
        &mut self,
        context: &mut Context,
        term: TermId,
        implied: &mut Vec<Implied>,
    ) -> Result<(), GaveUp> {
        let terms = &mut *context.terms;
        if terms.op(term) == Op::Divide && terms.as_number(terms.arguments(term)[1]).is_none() {
            justify::define_quotient(context, term);
            return Ok(());
        }
        let Some(factors) = is_nonlinear_product(terms, term).then(|| factors(terms, term)).flatten() else {
            return Ok(());
        };
        context.deadline.check()?;
        let (sort, expansion) = (terms.sort(term), self.monomials.expand(terms, term, &factors));
        let right = if let Some(polynomial) = expansion {
            polynomial.to_term(terms, sort)
        } else {
            let sorted =
                factors.iter().flat_map(|&(factor, count)| std::iter::repeat_n(factor, count as usize));
            terms.make(Op::Times, sort, &sorted.collect::<Vec<_>>())
        };
        if right != term {
            let why = context.log.equation(Record::Polynomial { left: term, right, multiples: [].into() });
            implied.push(Implied { left: term, right, why });
        } else if let Some(monomial) =
            expansion.and_then(Polynomial::leading).map(|(monomial, _)| monomial.clone())
        {
            self.monomials.add(monomial, term);
        }
        Ok(())
    }

    #[inline]
    pub fn add_comparison(&mut self, comparison: TermId) {
        self.comparisons.push(comparison);
    }

    /// After linear arithmetic has found its model.
    pub fn final_check(
        &mut self,
        context: &mut Context,
        equations: &mut Equations,
        linear: &Inequalities,
    ) -> Result<(), GaveUp> {
        let rounds = std::mem::take(&mut self.rounds_in_a_row);
        if rounds >= if context.has_last_word { MOST_ROUNDS } else { ROUNDS_IN_A_TURN } {
            return Ok(());
        }
        let nodes = self.monomials.nodes();
        let values = nodes.iter().map(|(_, node)| (*node, linear.value(context.terms, *node))).collect();
        let point = Point { monomials: &self.monomials, values };
        if point.wrong_monomials().is_empty() {
            return Ok(());
        }
        let values = point.values;
        if !self.complete(context, equations, nodes)? {
            let has_guess_turn = context.has_last_word && self.rounds_since_guess >= ROUNDS_PER_GUESS;
            if !has_guess_turn || !self.guess(context, values.clone()) {
                self.refine(context, linear, values)?;
            }
        }
        self.lemmas += context.agenda.requests.len() as u64;
        self.rounds_in_a_row = if context.agenda.requests.is_empty() { 0 } else { rounds + 1 };
        context.deadline.check()
    }

    /// Gives the linear equations between `nodes` that follow only by multiplying. Tells whether there are any.
    fn complete(
        &mut self,
        context: &mut Context,
        equations: &mut Equations,
        nodes: Vec<(Monomial, TermId)>,
    ) -> Result<bool, GaveUp> {
        let (mut forms, mut inputs, mut premises) = (FxHashMap::default(), vec![], vec![]);
        for (monomial, node) in &nodes {
            context.deadline.check()?;
            let (form, why) = equations.solved_form(context, *node)?;
            if let Some((why, value)) = why.zip(self.monomials.polynomial(context.terms, &form)) {
                inputs.push(Polynomial::from(monomial.clone()).plus(&Rational::MINUS_ONE, &value));
                premises.push(why);
            }
            forms.insert(monomial, form);
        }
        let hash = FxBuildHasher.hash_one((&inputs, nodes.len()));
        if inputs.iter().all(Polynomial::is_zero) || std::mem::replace(&mut self.completed, hash) == hash {
            return Ok(false);
        }
        let work = LEAST_WORK.max(MOST_WORK >> self.fruitless_completions.min(32));
        let mut basis = Basis::new(inputs);
        basis.complete(&mut Budget::new(work, context.deadline))?;
        let monomials = nodes.iter().map(|(monomial, _)| monomial.clone()).collect();
        let mut found = basis.consequences(monomials, &mut Budget::new(2 * work, context.deadline))?;
        let one = LinearForm { constant: Rational::ONE, atoms: Default::default() };
        found.retain(|equation| {
            let summands = equation.polynomial.summands();
            let sum = LinearForm::combination(
                summands.map(|(it, factor)| (forms.get(it).unwrap_or(&one).clone(), factor.clone())),
            );
            !(sum.atoms.is_empty() && sum.constant.is_zero())
        });
        justify::conclude(context, &basis, &premises, &found);
        self.fruitless_completions =
            if found.is_empty() { self.fruitless_completions + 1 } else { self.fruitless_completions / 2 };
        Ok(!found.is_empty())
    }

    fn guess(&mut self, context: &mut Context, values: FxHashMap<TermId, Rational>) -> bool {
        (self.guesses, self.rounds_since_guess) = (self.guesses + 1, 0);
        for (variable, value) in
            guess::fixed_values(&Point { monomials: &self.monomials, values }, self.guesses)
        {
            let value = context.terms.number(value, context.terms.sort(variable));
            let equation = context.terms.equal(variable, value);
            context.split(equation);
        }
        !context.agenda.requests.is_empty()
    }

    fn refine(
        &mut self,
        context: &mut Context,
        linear: &Inequalities,
        values: FxHashMap<TermId, Rational>,
    ) -> Result<(), GaveUp> {
        let terms = &*context.terms;
        self.read_comparisons(context)?;
        let mut point = Point { monomials: &self.monomials, values };
        let is_nonlinear =
            |monomial: &Monomial| monomial.factors().first().is_some_and(|&it| self.monomials.is_factor(it));
        let mut true_bounds = vec![];
        for bound in
            self.bounds.iter().filter(|bound| bound.polynomial.summands().any(|(it, _)| is_nonlinear(it)))
        {
            context.deadline.check()?;
            for variable in bound.polynomial.summands().flat_map(|(monomial, _)| monomial.variables()) {
                point.values.entry(variable).or_insert_with(|| linear.value(terms, variable));
            }
            let bound = match point.satisfies(bound) {
                Some(true) => Inequality::tightened(terms, &bound.polynomial, bound.is_strict),
                _ => Inequality::tightened(
                    terms,
                    &bound.polynomial.scaled(&Rational::MINUS_ONE),
                    !bound.is_strict,
                ),
            };
            true_bounds.push(bound);
        }
        true_bounds.sort_by_cached_key(|bound| point.value(&bound.polynomial));
        true_bounds.dedup();
        let wrong = point.wrong_monomials();
        let (lemmas, are_tangents) = Refinement::new(terms, &point, &true_bounds).lemmas(&wrong);
        // Guessing at integers too early enumerates values, where a few more lemmas would cover them all.
        let has_reals = wrong.iter().any(|monomial| monomial.sort(terms) == SortId::REAL);
        self.rounds_since_guess += u32::from(are_tangents || has_reals);
        for factors in lemmas {
            self.own_comparisons
                .extend(justify::multiply(context, &factors).iter().map(|literal| literal.term()));
        }
        Ok(())
    }

    fn read_comparisons(&mut self, context: &Context) -> Result<(), GaveUp> {
        let terms = &*context.terms;
        for comparison in self.comparisons.drain(..).filter(|it| !self.own_comparisons.contains(it)) {
            context.deadline.check()?;
            let Some((small, large, is_strict)) = sides(terms, comparison) else { continue };
            let forms = [(large, Rational::ONE), (small, Rational::MINUS_ONE)];
            let difference =
                LinearForm::combination(forms.map(|(side, sign)| (terms.linear_form(side), sign)));
            let polynomial = self.monomials.polynomial(terms, &difference);
            self.bounds.extend(polynomial.map(|polynomial| Inequality { polynomial, is_strict }));
        }
        Ok(())
    }
}
