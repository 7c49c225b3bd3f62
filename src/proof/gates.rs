//! The clauses of each connective: the table of the step `Clausify`.

use smallvec::{SmallVec, smallvec};

use super::Formula;
use crate::term::{Op, TermId, Terms};

pub type Disjunction = SmallVec<[Formula; 4]>;

/// A `distinct` of more terms gets a clause for a pair only once the pair collides.
const LONGEST_EAGER_DISTINCT: usize = 64;

/// The negation of a longer `distinct` would be a clause of millions of equations.
pub const LONGEST_NEGATED_DISTINCT: usize = 2_000;

/// How many clauses a gate implies, or `None` if the formula is no gate or gets them lazily.
#[inline]
pub fn count_cases(terms: &Terms, gate: Formula) -> Option<usize> {
    let arity = terms.arguments(gate.term()).len();
    match (terms.op(gate.term()), gate.is_negated()) {
        (Op::True, false) | (Op::False, true) => Some(0),
        (Op::True, true) | (Op::False, false) | (Op::And, true) | (Op::Or, false) => Some(1),
        (Op::And, false) | (Op::Or, true) => Some(arity),
        (Op::Iff | Op::Ite, _) => Some(2),
        (Op::Distinct, true) => (arity <= LONGEST_NEGATED_DISTINCT).then_some(1),
        (Op::Distinct, false) => (arity <= LONGEST_EAGER_DISTINCT).then_some(arity * (arity - 1) / 2),
        _ => None,
    }
}

/// The clause at this place among the gate's, without the gate itself, and its `case` in the table.
#[inline]
pub fn case(terms: &mut Terms, gate: Formula, place: usize) -> (u64, Disjunction) {
    if terms.op(gate.term()) != Op::Distinct || gate.is_negated() {
        return (place as u64, clause(terms, gate, place as u64));
    }
    let second = (1 + 8 * place).isqrt().div_ceil(2);
    apart(terms, gate, place - second * (second - 1) / 2, second)
}

/// The case of a `distinct` for two of its places, the smaller first.
pub fn apart(terms: &mut Terms, distinct: Formula, first: usize, second: usize) -> (u64, Disjunction) {
    let case = first as u64 * terms.arguments(distinct.term()).len() as u64 + second as u64;
    (case, clause(terms, distinct, case))
}

/// The literals that the table lists for a case that the gate has.
pub fn clause(terms: &mut Terms, gate: Formula, case: u64) -> Disjunction {
    let (arguments, case) = (terms.arguments(gate.term()), case as usize);
    let part = |index: usize, is_negated: bool| Formula::of(terms, arguments[index]).negated_if(is_negated);
    let (arity, is_negated, is_first) = (arguments.len(), gate.is_negated(), case == 0);
    match (terms.op(gate.term()), is_negated) {
        (Op::And, false) | (Op::Or, true) => smallvec![part(case, is_negated)],
        (Op::Iff, _) => smallvec![part(0, is_first), part(1, is_first == is_negated)],
        (Op::Ite, _) => smallvec![part(0, is_first), part(1 + case, is_negated)],
        (Op::Distinct, false) => smallvec![!equation(terms, gate.term(), case / arity, case % arity)],
        (Op::Distinct, true) => {
            let pairs = (1..arity).flat_map(|second| (0..second).map(move |first| (first, second)));
            pairs.map(|(first, second)| equation(terms, gate.term(), first, second)).collect()
        }
        _ => (0..arity).map(|index| part(index, is_negated)).collect(),
    }
}

fn equation(terms: &mut Terms, distinct: TermId, first: usize, second: usize) -> Formula {
    let arguments = terms.arguments(distinct);
    let equation = terms.equal(arguments[first], arguments[second]);
    Formula::of(terms, equation)
}
