//! A minimum or a maximum that is written with `ite` equals an application of a symbol with laws.

use smallvec::smallvec;

use super::inequalities::sides;
use crate::proof::{Formula, Record};
use crate::term::{Interpreted, Op, Rational, SortId, TermId, Terms};
use crate::theory::{Context, Implied};

/// Which of the two a term is, if its condition compares its branches.
fn recognise(terms: &Terms, term: TermId) -> Option<Interpreted> {
    let (Op::Ite, &[condition, then, otherwise]) = (terms.op(term), terms.arguments(term)) else {
        return None;
    };
    let condition = Formula::of(terms, condition);
    let (small, large, _) = sides(terms, condition.term())?;
    let picks_larger = if [then, otherwise] == [large, small] {
        true
    } else {
        ([then, otherwise] == [small, large]).then_some(false)?
    };
    Some(if picks_larger != condition.is_negated() { Interpreted::Maximum } else { Interpreted::Minimum })
}

/// The axiom says that the `ite` is the extremum, unless its condition picks the wrong branch.
pub fn equate(context: &mut Context, term: TermId) -> Option<Implied> {
    let Context { terms, log, .. } = context;
    let (head, sort) = (recognise(terms, term)?, terms.sort(term));
    let [condition, then, otherwise] = terms.arguments(term).try_into().ok()?;
    let extremum = terms.apply_interpreted(head, &[then, otherwise], sort);
    let (name, worse) = if head == Interpreted::Maximum {
        ("maximum", Interpreted::Less)
    } else {
        ("minimum", Interpreted::Greater)
    };
    let mut hints = vec![];
    for (picked, branches) in [(condition, [then, otherwise]), (terms.not(condition), [otherwise, then])] {
        let is_worse = terms.apply_interpreted(worse, &branches, SortId::BOOL);
        let gate = terms.make(Op::And, SortId::BOOL, &[picked, is_worse]);
        let [gate, picked, is_worse] = [gate, picked, is_worse].map(|part| Formula::of(terms, part));
        let literals = [(!picked, Rational::ONE), (!is_worse, Rational::ONE)].into();
        let steps = [
            Record::Clausify { gate, case: 0 },
            Record::Clausify { gate, case: 1 },
            Record::Farkas { literals, equations: [].into() },
        ];
        let steps = steps.map(|step| log.add(step)).into();
        hints.push(log.add(Record::Resolve { clause: [!gate].into(), hints: steps }));
    }
    hints.push(log.add(Record::Axiom {
        name,
        sorts: smallvec![sort],
        terms: [condition, then, otherwise].into(),
    }));
    let equation = terms.equal(term, extremum);
    let unit =
        log.add(Record::Resolve { clause: [Formula::of(terms, equation)].into(), hints: hints.into() });
    let why = log.equation(Record::Given { left: term, right: extremum, unit });
    Some(Implied { left: term, right: extremum, why })
}
