//! The clauses of each connective: the table of the step `Clausify`.

use smallvec::{SmallVec, smallvec};

use crate::proof::Formula;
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
pub fn case(terms: &mut Terms, gate: Formula, place: usize) -> (u64, Disjunction) {
    let arguments = terms.arguments(gate.term());
    let part = |index: usize, is_negated: bool| Formula::of(terms, arguments[index]).negated_if(is_negated);
    let (is_negated, is_first) = (gate.is_negated(), place == 0);
    let clause = match (terms.op(gate.term()), is_negated) {
        (Op::And, false) | (Op::Or, true) => smallvec![part(place, is_negated)],
        (Op::Iff, _) => smallvec![part(0, is_first), part(1, is_first == is_negated)],
        (Op::Ite, _) => smallvec![part(0, is_first), part(1 + place, is_negated)],
        (Op::Distinct, false) => {
            let second = (1 + 8 * place).isqrt().div_ceil(2);
            return apart(terms, gate.term(), place - second * (second - 1) / 2, second);
        }
        (Op::Distinct, true) => {
            let pairs = (1..arguments.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
            pairs.map(|(first, second)| !apart(terms, gate.term(), first, second).1[0]).collect()
        }
        _ => (0..arguments.len()).map(|index| part(index, is_negated)).collect(),
    };
    (place as u64, clause)
}

/// The case of a `distinct` for two of its places, the smaller first.
pub fn apart(terms: &mut Terms, distinct: TermId, first: usize, second: usize) -> (u64, Disjunction) {
    let arguments = terms.arguments(distinct);
    let case = first as u64 * arguments.len() as u64 + second as u64;
    let equation = terms.equal(arguments[first], arguments[second]);
    (case, smallvec![!Formula::of(terms, equation)])
}
