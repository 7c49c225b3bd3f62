//! Equates the applications of a wrapped symbol with those of a new operator that has the plain laws.

use std::convert::Infallible;

use super::shapes::{Bindings, Pattern};
use crate::proof::{Formula, Record};
use crate::term::{Laws, Op, SortId, TermId, Terms};

/// Replaces the variables of a term without quantifiers.
fn substitute(terms: &mut Terms, term: TermId, image: impl Fn(u32) -> Option<TermId>) -> TermId {
    let Ok(result) = terms.rewrite::<Infallible>(term, |terms, part, _| {
        Ok(match terms.op(part) {
            Op::Variable(index) => image(index),
            _ => (terms.free_variables(part) == 0).then_some(part),
        })
    });
    result
}

/// The fields of the step `Operator`: a formula of one variable, and a term of two.
pub struct OperatorDefinition {
    guard: TermId,
    body: TermId,
    laws: Laws,
}

impl OperatorDefinition {
    /// `bindings` gives the parameters their terms.
    pub fn new(
        terms: &mut Terms,
        (pattern, body, guards): (&Pattern, TermId, &[TermId]),
        bindings: &Bindings,
        laws: Laws,
    ) -> Self {
        let sort = terms.sort(body);
        let [last, before] = [0, 1].map(|index| terms.make(Op::Variable(index), sort, &[]));
        let rename = |operands: [TermId; 2]| {
            move |index| match pattern.operands.iter().position(|&operand| operand == index) {
                Some(place) => Some(operands[place]),
                None => bindings[index as usize],
            }
        };
        let guard = match *guards {
            [] => TermId::TRUE,
            [only] => only,
            _ => terms.make(Op::And, SortId::BOOL, guards),
        };
        Self {
            guard: substitute(terms, guard, rename([last; 2])),
            body: substitute(terms, body, rename([before, last])),
            laws,
        }
    }

    fn admits(&self, terms: &mut Terms, operand: TermId) -> TermId {
        substitute(terms, self.guard, |_| Some(operand))
    }

    fn apply(&self, terms: &mut Terms, [left, right]: [TermId; 2]) -> TermId {
        substitute(terms, self.body, |index| Some(if index == 0 { right } else { left }))
    }

    /// That the body has the laws on the values that the guard admits, as docs/certificate.md words it.
    pub fn obligation(&self, terms: &mut Terms) -> TermId {
        let sort = terms.sort(self.body);
        let [x, y, z] = [2, 1, 0].map(|index| terms.make(Op::Variable(index), sort, &[]));
        let [xy, yz, yx, xx] = [[x, y], [y, z], [y, x], [x, x]].map(|operands| self.apply(terms, operands));
        let [left, right] = [[xy, z], [x, yz]].map(|operands| self.apply(terms, operands));
        let mut conclusions = vec![self.admits(terms, xy), terms.equal(left, right)];
        conclusions.extend(self.laws.commutative.then(|| terms.equal(xy, yx)));
        conclusions.extend(self.laws.idempotent.then(|| terms.equal(xx, x)));
        let mut cases = Vec::from(
            [x, y, z].map(|variable| self.admits(terms, variable)).map(|premise| terms.not(premise)),
        );
        cases.push(terms.make(Op::And, SortId::BOOL, &conclusions));
        let implication = terms.make(Op::Or, SortId::BOOL, &cases);
        terms.forall(vec![sort; 3], implication)
    }

    /// The clause that the operator is the body on these operands, if the obligation holds.
    pub fn lemma(
        &self,
        terms: &mut Terms,
        obligation: TermId,
        operands: [TermId; 2],
    ) -> ([Formula; 4], Record) {
        let operator = terms.signature.operator(obligation.0, self.laws, terms.sort(self.body));
        let (application, meaning) = (terms.apply(operator, &operands), self.apply(terms, operands));
        let [first, second] = operands.map(|operand| self.admits(terms, operand));
        let equation = terms.equal(application, meaning);
        let [obligation, first, second, equation] =
            [obligation, first, second, equation].map(|it| Formula::of(terms, it));
        (
            [!obligation, !first, !second, equation],
            Record::Operator { application, guard: self.guard, body: self.body },
        )
    }
}
