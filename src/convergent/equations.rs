//! Finds the equations among the assertions, as "Convergent" in docs/sat-and-convergent.md defines them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::Reasoner;
use crate::proof::{Fact, Formula, Premise, Record};
use crate::term::{Op, Role, SortId, SortShape, TermId, Terms};
use crate::theory::combination::Combination;

/// Which of the terms that exist so far are plain.
pub struct Plain(Vec<bool>);

impl Plain {
    pub fn new(terms: &Terms) -> Self {
        let mut sorts = FxHashMap::default();
        let mut plain = Vec::with_capacity(terms.count());
        for term in (0..terms.count()).map(TermId::at) {
            let has_plain_head = match terms.op(term) {
                Op::Apply(symbol) => !matches!(
                    terms.signature.symbol(symbol).role,
                    Role::Foreign { .. } | Role::Interpreted(_)
                ),
                _ => terms.is_linear(term),
            };
            let sort = terms.sort(term);
            let is_plain = has_plain_head
                && terms.arguments(term).iter().all(|argument| plain[argument.index()])
                && *sorts.entry(sort).or_insert_with(|| is_plain_sort(terms, sort));
            plain.push(is_plain);
        }
        Self(plain)
    }

    pub fn contains(&self, term: TermId) -> bool {
        self.0[term.index()]
    }
}

pub fn is_plain_sort(terms: &Terms, sort: SortId) -> bool {
    let (mut seen, mut stack) = (FxHashSet::default(), vec![sort]);
    while let Some(sort) = stack.pop() {
        let fields = terms.signature.fields(sort);
        if fields.is_empty() && !sort.is_numeric() && terms.signature.sort(sort).shape != SortShape::Declared
        {
            return false;
        }
        stack.extend(fields.iter().filter(|&&field| seen.insert(field)));
    }
    true
}

pub struct StatedEquation {
    pub left: TermId,
    pub right: TermId,
    pub why: Premise,
}

/// The equations in the order of the file, and the places of the assertions that say more.
pub fn collect(
    engine: &mut Reasoner,
    plain: &Plain,
    assertions: &[TermId],
) -> (Vec<StatedEquation>, Vec<usize>) {
    let (terms, Combination { log, laws, .. }) = (&*engine.terms, &mut engine.combination);
    let (mut equations, mut left_aside) = (vec![], vec![]);
    let mut stack: Vec<(Formula, Fact)> = vec![];
    for (place, &assertion) in assertions.iter().enumerate() {
        let (mut seen, mut says_more) = (FxHashSet::default(), false);
        stack.push((Formula::of(terms, assertion), log.add(Record::Assert(assertion))));
        while let Some((formula, unit)) = stack.pop() {
            let arguments = terms.arguments(formula.term());
            match (terms.op(formula.term()), formula.is_negated(), arguments) {
                (Op::And, false, _) | (Op::Or, true, _) => {
                    for (case, &argument) in arguments.iter().enumerate().rev() {
                        let part = Formula::of(terms, argument).negated_if(formula.is_negated());
                        if seen.insert(part) {
                            let clause = log.add(Record::Clausify { gate: formula, case: case as u64 });
                            let hints = [unit, clause].into();
                            stack.push((part, log.add(Record::Resolve { clause: [part].into(), hints })));
                        }
                    }
                }
                (Op::Equal, false, &[left, right]) if plain.contains(left) && plain.contains(right) => {
                    let why = log.equation(Record::Given { left, right, unit });
                    equations.push(StatedEquation { left, right, why });
                }
                (Op::Forall(_), false, _) if laws.covers(terms, formula.term()) => {}
                (Op::True, false, _) | (Op::False, true, _) => {}
                _ => says_more = true,
            }
        }
        left_aside.extend(says_more.then_some(place));
    }
    (equations, left_aside)
}
