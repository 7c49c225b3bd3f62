//! The literals by which the search's assignment makes the assertions true.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::proof::Formula;
use crate::stack::deep;
use crate::term::{Op, SortId, TermId, Terms};

/// The pairs of a longer `distinct` are left to the search.
const LONGEST_DISTINCT: usize = 24;

/// Atoms and quantifiers, each true by `value` or without a value, in the order of the formulas. Of a
/// disjunction only one true part counts. The second result is the number of terms visited.
pub fn implicant(
    terms: &mut Terms,
    formulas: &[TermId],
    value: &dyn Fn(Formula) -> Option<bool>,
) -> (Vec<Formula>, u64) {
    let mut walk = Walk { terms, value, known: FxHashMap::default(), searched: FxHashSet::default() };
    let mut stack: Vec<Formula> =
        formulas.iter().rev().map(|&formula| Formula::of(walk.terms, formula)).collect();
    let (mut literals, mut seen) = (vec![], FxHashSet::default());
    while let Some(formula) = stack.pop() {
        if seen.insert(formula) {
            let height = stack.len();
            if walk.open(formula, &mut stack) {
                literals.push(formula);
            }
            stack[height..].reverse();
        }
    }
    (literals, (seen.len() + walk.known.len() + walk.searched.len()) as u64)
}

struct Walk<'a> {
    terms: &'a mut Terms,
    value: &'a dyn Fn(Formula) -> Option<bool>,
    known: FxHashMap<TermId, Option<bool>>,
    /// The terms in which `ite`s have been looked for.
    searched: FxHashSet<TermId>,
}

impl Walk<'_> {
    fn parts(&self, formula: Formula) -> Vec<Formula> {
        self.terms.arguments(formula.term()).iter().map(|&part| Formula::of(self.terms, part)).collect()
    }

    /// A connective is evaluated from its atoms, as its own variable may only imply it.
    fn holds(&mut self, formula: Formula) -> Option<bool> {
        let term = formula.term();
        if !self.known.contains_key(&term) {
            let value = deep(|| self.evaluate(formula.negated_if(formula.is_negated())));
            self.known.insert(term, value);
        }
        self.known[&term].map(|value| value != formula.is_negated())
    }

    fn evaluate(&mut self, formula: Formula) -> Option<bool> {
        match self.terms.op(formula.term()) {
            op @ (Op::True | Op::False) => Some(op == Op::True),
            op @ (Op::And | Op::Or) => {
                let values: Vec<_> = self.parts(formula).into_iter().map(|part| self.holds(part)).collect();
                let is_decided = values.contains(&Some(op == Op::Or));
                (is_decided || !values.contains(&None)).then_some(is_decided == (op == Op::Or))
            }
            op @ (Op::Iff | Op::Ite) => {
                let parts = self.parts(formula);
                let first = self.holds(parts[0])?;
                self.holds(if op == Op::Iff {
                    parts[1].negated_if(!first)
                } else {
                    parts[if first { 1 } else { 2 }]
                })
            }
            _ => (self.value)(formula),
        }
    }

    /// Pushes what makes a true formula true. Returns whether it is a literal itself.
    fn open(&mut self, formula: Formula, next: &mut Vec<Formula>) -> bool {
        let (term, is_negated) = (formula.term(), formula.is_negated());
        let signed = |parts: Vec<Formula>| parts.into_iter().map(move |part| part.negated_if(is_negated));
        match (self.terms.op(term), is_negated) {
            (Op::And, false) | (Op::Or, true) => next.extend(signed(self.parts(formula))),
            (Op::And, true) | (Op::Or, false) => {
                let parts: Vec<_> =
                    signed(self.parts(formula)).map(|part| (self.holds(part), part)).collect();
                let first = |value| parts.iter().find(|part| part.0 == value).map(|part| part.1);
                next.extend(first(Some(true)).or_else(|| first(None)));
            }
            (op @ (Op::Iff | Op::Ite), _) => {
                let parts = self.parts(formula);
                if let Some(first) = self.holds(parts[0]) {
                    let second = if op == Op::Iff {
                        parts[1].negated_if(!first)
                    } else {
                        parts[if first { 1 } else { 2 }]
                    };
                    next.extend([parts[0].negated_if(!first), second.negated_if(is_negated)]);
                }
            }
            (Op::Forall(_), true) => {
                let witnesses = self.terms.witnesses(term);
                let body = self.terms.instantiate(term, &witnesses);
                next.push(!Formula::of(self.terms, body));
            }
            (Op::Distinct, _) if self.terms.arguments(term).len() <= LONGEST_DISTINCT => {
                let arguments = self.terms.arguments(term).to_vec();
                for (first, second) in
                    (1..arguments.len()).flat_map(|second| (0..second).map(move |first| (first, second)))
                {
                    let equality = self.terms.equal(arguments[first], arguments[second]);
                    let pair = Formula::of(self.terms, equality).negated_if(!is_negated);
                    next.extend((!is_negated || self.holds(pair) == Some(true)).then_some(pair));
                }
            }
            (Op::Forall(_), false) => return true,
            (Op::Equal | Op::Apply(_), _) => {
                self.choose_branches(term, next);
                return true;
            }
            _ => {}
        }
        false
    }

    /// Pushes the equation of each `ite` in an atom with the branch that it takes, and the condition.
    fn choose_branches(&mut self, atom: TermId, next: &mut Vec<Formula>) {
        let mut stack = self.terms.arguments(atom).to_vec();
        while let Some(term) = stack.pop() {
            if self.terms.arguments(term).is_empty()
                || self.terms.sort(term) == SortId::BOOL
                || !self.searched.insert(term)
            {
                continue;
            }
            match (self.terms.op(term), self.terms.arguments(term)) {
                (Op::Ite, &[test, then, otherwise]) => {
                    let test = Formula::of(self.terms, test);
                    if let Some(holds) = self.holds(test) {
                        let equality = self.terms.equal(term, if holds { then } else { otherwise });
                        next.extend([test.negated_if(!holds), Formula::of(self.terms, equality)]);
                    }
                }
                (Op::Witness(_), _) => {}
                (_, arguments) => stack.extend(arguments),
            }
        }
    }
}
