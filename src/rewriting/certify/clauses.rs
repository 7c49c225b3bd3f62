//! Passes between equations and literals, and reasons on connectives by unit propagation.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{Certifier, Clause};
use crate::proof::{Fact, Formula, Premise, Record, gates};
use crate::term::{Op, SortId, TermId};

/// Why some literals are true: with the assumptions true, unit propagation through the hints makes them so.
#[derive(Clone, Debug, Default)]
pub(super) struct UnitPropagation {
    pub hints: SmallVec<[Fact; 2]>,
    pub assumptions: SmallVec<[Formula; 2]>,
}

impl UnitPropagation {
    pub fn assuming(literal: Formula) -> Self {
        Self { hints: SmallVec::new(), assumptions: [literal][..].into() }
    }

    pub fn by(clause: Fact, assumptions: &[Formula]) -> Self {
        Self { hints: [clause][..].into(), assumptions: assumptions.into() }
    }

    #[inline]
    pub fn include(&mut self, other: &Self) {
        self.hints.extend_from_slice(&other.hints);
        for assumption in &other.assumptions {
            if let Err(place) = self.assumptions.binary_search(assumption) {
                self.assumptions.insert(place, *assumption);
            }
        }
    }

    pub fn into_clause(self, literal: Formula) -> Clause {
        let clause: Vec<Formula> = self.assumptions.iter().map(|&it| !it).chain([literal]).collect();
        (clause.clone(), Record::Resolve { clause: clause.into(), hints: self.hints[..].into() })
    }
}

impl Certifier<'_> {
    /// Whether the literal of an equation needs its sides the other way round: a truth value goes right.
    fn is_backwards(&self, left: TermId, right: TermId) -> bool {
        self.terms.sort(left) == SortId::BOOL && right > TermId::FALSE
    }

    pub(super) fn literal_of(&mut self, left: TermId, right: TermId) -> Option<Formula> {
        if self.terms.sort(left) != SortId::BOOL {
            let equality = self.terms.equal(left, right);
            return Some(Formula::of(self.terms, equality));
        }
        let (atom, value) = if self.is_backwards(left, right) { (right, left) } else { (left, right) };
        (value <= TermId::FALSE).then(|| Formula::of(self.terms, atom).negated_if(value == TermId::FALSE))
    }

    /// The equation of a literal that is implied.
    #[inline]
    pub(super) fn suppose(&mut self, left: TermId, right: TermId, implied: UnitPropagation) -> Premise {
        let (is_backwards, hypothesis) = (self.is_backwards(left, right), self.supposed.len() as u32);
        let (left, right) = if is_backwards { (right, left) } else { (left, right) };
        self.supposed.push(implied);
        self.log.equation(Record::Suppose { left, right, hypothesis }).reversed_if(is_backwards)
    }

    /// What makes the hypotheses of an equation true, followed by `last`, the clause that has them.
    pub(super) fn discharge(&mut self, equation: Premise, last: Record) -> UnitPropagation {
        let (mut implied, mut stack) = (UnitPropagation::default(), vec![equation.fact()]);
        self.log.begin_traversal();
        while let Some(fact) = stack.pop() {
            match *self.log.record(fact) {
                Record::Suppose { hypothesis, .. } => implied.include(&self.supposed[hypothesis as usize]),
                _ => self.log.push_hypothetical_premises(fact, &mut stack),
            }
        }
        implied.hints.push(self.log.add(last));
        implied
    }

    /// The literal of an equation.
    pub(super) fn conclude(
        &mut self,
        left: TermId,
        premise: Option<Premise>,
        right: TermId,
    ) -> Option<(Formula, UnitPropagation)> {
        let literal = self.literal_of(left, right)?;
        let premise =
            premise.unwrap_or_else(|| self.log.identity(left)).reversed_if(self.is_backwards(left, right));
        Some((literal, self.discharge(premise, Record::Conclude(premise))))
    }

    /// The same in one hint. Those given need only reach a conflict once the literal is false.
    pub(super) fn shorten(&mut self, literal: Formula, implied: UnitPropagation) -> UnitPropagation {
        let assumptions = implied.assumptions.clone();
        UnitPropagation::by(self.log.add(implied.into_clause(literal).1), &assumptions)
    }

    /// Derives `goal` from `truths`, which `given` implies, through the connectives of `formula`.
    pub(super) fn derive(
        &mut self,
        given: &UnitPropagation,
        truths: &[Formula],
        formula: TermId,
        goal: Formula,
    ) -> Option<UnitPropagation> {
        if truths.contains(&goal) {
            return Some(given.clone());
        }
        let mut clauses = self.gate_clauses(formula);
        let mut known: FxHashSet<Formula> = truths.iter().copied().chain([!goal]).collect();
        let mut implied = given.clone();
        loop {
            self.store.flats.budget.spend(clauses.len() as u64).ok()?;
            let open = |clause: &[Formula]| {
                let mut open = clause.iter().copied().filter(|&literal| !known.contains(&!literal));
                let first = open.next();
                (open.all(|other| Some(other) == first) && first.is_none_or(|it| !known.contains(&it)))
                    .then_some(first)
            };
            let (place, unit) =
                clauses.iter().enumerate().find_map(|(place, it)| Some((place, open(&it.2)?)))?;
            let (gate, case, _) = clauses.swap_remove(place);
            implied.hints.push(self.log.add(Record::Clausify { gate, case }));
            match unit {
                Some(literal) => known.insert(literal),
                None => return Some(self.shorten(goal, implied)),
            };
        }
    }

    /// Each clause of each connective, with its gate and case.
    fn gate_clauses(&mut self, formula: TermId) -> Vec<(Formula, u64, gates::Disjunction)> {
        let (mut clauses, mut stack, mut seen) = (vec![], vec![formula], FxHashSet::default());
        while let Some(term) = stack.pop() {
            let formula = Formula::of(self.terms, term);
            let is_gate = matches!(
                self.terms.op(formula.term()),
                Op::True | Op::False | Op::And | Op::Or | Op::Iff | Op::Ite
            );
            if is_gate && seen.insert(formula.term()) {
                stack.extend(self.terms.arguments(formula.term()));
                for gate in [formula, !formula] {
                    for place in 0..gates::count_cases(self.terms, gate).unwrap_or(0) {
                        let (case, mut clause) = gates::case(self.terms, gate, place);
                        clause.push(!gate);
                        clauses.push((gate, case, clause));
                    }
                }
            }
        }
        clauses
    }
}
