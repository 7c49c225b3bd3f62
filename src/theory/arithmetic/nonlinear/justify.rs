//! Turns what non-linear reasoning has found into lemmas, with their steps.

use smallvec::smallvec;

use super::basis::{Basis, Equation};
use super::polynomial::Polynomial;
use super::refinement::Inequality;
use crate::proof::{Formula, Premise, Record};
use crate::term::{Interpreted, Op, Rational, SortId, TermId, Terms};
use crate::theory::{Context, Request};

/// `0 <= term` or `0 < term`.
fn is_positive(terms: &mut Terms, term: TermId, is_strict: bool) -> Formula {
    let zero = terms.number(Rational::ZERO, terms.sort(term));
    let head = if is_strict { Interpreted::Less } else { Interpreted::AtMost };
    let comparison = terms.apply_interpreted(head, &[zero, term], SortId::BOOL);
    Formula::of(terms, comparison)
}

fn common_sort(terms: &Terms, polynomials: [&Polynomial; 2]) -> SortId {
    if polynomials.iter().all(|it| it.sort(terms) == SortId::INT) { SortId::INT } else { SortId::REAL }
}

/// Gives the lemma that two inequalities imply their product, multiplied out, and returns its literals.
pub fn multiply(context: &mut Context, [first, second]: &[Inequality; 2]) -> Vec<Formula> {
    let Context { terms, log, .. } = context;
    let Inequality { polynomial, is_strict } = first.times(second);
    let sort = common_sort(terms, [&first.polynomial, &second.polynomial]);
    let factors = [first, second].map(|factor| factor.polynomial.to_term(terms, sort));
    let (name, arguments) = match is_strict {
        true => ("positive-product", &factors[..]),
        false if factors[0] == factors[1] => ("square", &factors[..1]),
        false => ("non-negative-product", &factors[..]),
    };
    let mut clause = vec![];
    if arguments.len() == 2 {
        clause.extend(factors.map(|factor| !is_positive(terms, factor, is_strict)));
        clause.dedup();
    }
    let (left, right) = (terms.make(Op::Times, sort, &factors), polynomial.to_term(terms, sort));
    let [unexpanded, conclusion] = [left, right].map(|side| is_positive(terms, side, is_strict));
    clause.push(conclusion);
    let mut why = Record::Axiom { name, sorts: smallvec![sort], terms: arguments.into() };
    if left != right {
        let expansion = log.equation(Record::Polynomial { left, right, multiples: [].into() });
        let literals = [(!unexpanded, Rational::ONE), (conclusion, Rational::ONE)].into();
        let transfer = Record::Farkas { literals, equations: [(expansion, Rational::ONE)].into() };
        why = Record::Resolve { clause: clause[..].into(), hints: [log.add(why), log.add(transfer)].into() };
    }
    context.lemma(&clause, why);
    clause
}

/// Gives the lemma that a quotient times its divisor is its dividend, unless the divisor is zero.
pub fn define_quotient(context: &mut Context, quotient: TermId) {
    let terms = &mut *context.terms;
    let &[dividend, divisor] = terms.arguments(quotient) else { return };
    let zero = terms.number(Rational::ZERO, SortId::REAL);
    let product = terms.make(Op::Times, SortId::REAL, &[divisor, quotient]);
    let clause =
        [terms.equal(divisor, zero), terms.equal(dividend, product)].map(|it| Formula::of(terms, it));
    context.lemma(
        &clause,
        Record::Axiom { name: "quotient", sorts: smallvec![], terms: [dividend, divisor].into() },
    );
}

/// Gives the lemmas for some `consequences` of a basis. `inputs` are the first of its equations.
pub fn conclude(context: &mut Context, basis: &Basis, inputs: &[Premise], consequences: &[Equation]) {
    let mut is_needed = vec![false; basis.equations.len()];
    consequences.iter().flat_map(|it| it.multiples.keys()).for_each(|&place| is_needed[place] = true);
    for place in (0..is_needed.len()).rev() {
        if is_needed[place] {
            basis.equations[place].multiples.keys().for_each(|&earlier| is_needed[earlier] = true);
        }
    }
    let mut premises: Vec<_> = inputs.iter().copied().map(Some).collect();
    for (equation, &is_needed) in basis.equations.iter().zip(&is_needed).skip(inputs.len()) {
        premises.push(is_needed.then(|| write(context, equation, &premises).0));
    }
    for equation in consequences {
        let (premise, [left, right]) = write(context, equation, &premises);
        let equality = context.terms.equal(left, right);
        let (conclusion, mut hypotheses) = (Formula::of(context.terms, equality), vec![]);
        context.closure.collect_hypotheses(context.log, premise, &mut hypotheses);
        let hints = [context.log.add(Record::Conclude(premise))].into();
        context.agenda.requests.push(Request::Consequence { conclusion, hypotheses, hints });
    }
}

/// The step of an equation, and its sides: the summands with positive coefficients, and the others.
fn write(context: &mut Context, equation: &Equation, premises: &[Option<Premise>]) -> (Premise, [TermId; 2]) {
    let terms = &mut *context.terms;
    let mut sides = [Polynomial::default(), Polynomial::default()];
    for (monomial, factor) in equation.polynomial.summands() {
        let size = if factor.is_negative() { -factor } else { factor.clone() };
        sides[usize::from(factor.is_negative())].add(monomial.clone(), size);
    }
    let sort = equation.polynomial.sort(terms);
    let [left, right] = sides.map(|side| side.to_term(terms, sort));
    let multiples = equation.multiples.iter().filter(|(_, by)| !by.is_zero());
    let multiples =
        multiples.filter_map(|(&place, by)| Some((premises[place]?, by.to_term(terms, by.sort(terms)))));
    let record = Record::Polynomial { left, right, multiples: multiples.collect() };
    (context.log.equation(record), [left, right])
}
