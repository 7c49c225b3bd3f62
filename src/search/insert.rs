//! Puts a clause among the others, at whatever level the search stands.

use std::cmp::Reverse;

use super::assignment::{Origin, Reason};
use super::clauses::Details;
use super::ids::{ClauseId, Literal};
use super::{Search, SearchStop};
use crate::proof::Fact;

/// What a backjump may undo although its cause remains.
#[derive(Clone, Copy, Debug)]
pub(super) enum Late {
    /// A new clause has implied its first literal.
    Implication(ClauseId),
    /// A new atom has been told the value that its variable had already.
    Value(Literal),
}

impl Search {
    /// The value of a literal, if no backjump can change it.
    #[inline]
    pub(super) fn lasting_value(&self, literal: Literal) -> Option<bool> {
        self.assignment.value(literal).filter(|_| self.assignment.origin(literal).level == 0)
    }

    /// The literals are different. If all are false, the search jumps back until one is not.
    pub(super) fn insert(&mut self, literals: &mut [Literal], fact: Fact) -> Result<(), SearchStop> {
        if literals.iter().all(|&literal| self.assignment.is_false(literal)) {
            let levels = literals.iter().map(|&literal| self.assignment.origin(literal).level);
            let Some(below) = levels.max().unwrap_or(0).checked_sub(1) else {
                self.conflict = literals.to_vec();
                return Err(SearchStop::Refuted(self.refutation(fact)));
            };
            self.backtrack(below);
        }
        if let [unit] = *literals {
            self.assign_unit(unit, fact);
            return Ok(());
        }
        let assignment = &self.assignment;
        literals.sort_by_key(|&literal| {
            assignment.is_false(literal).then(|| Reverse(assignment.origin(literal).level))
        });
        let clause = self.clauses.add(literals, Details { fact, glue: 0, last_use: 0 });
        if self.assignment.is_false(literals[1]) {
            self.imply_again(clause);
            self.late.record(Late::Implication(clause), self.assignment.level() as usize);
        }
        Ok(())
    }

    /// Makes a literal that is not false true for good. It counts as one of the base level, wherever it
    /// stands on the trail.
    pub(super) fn assign_unit(&mut self, literal: Literal, unit: Fact) {
        self.meanings[literal.variable().index()].unit = Some(unit);
        if !self.assignment.is_true(literal) {
            self.assignment.assign(literal, Reason::None);
        }
        self.assignment.origins[literal.variable().index()] = Origin { level: 0, reason: Reason::None };
    }

    /// Assigns a watched literal if all others are false.
    pub(super) fn imply_again(&mut self, clause: ClauseId) {
        let literals = self.clauses.literals(clause);
        let mut open = (0..literals.len()).filter(|&place| !self.assignment.is_false(literals[place]));
        if let (Some(place @ ..2), None) = (open.next(), open.next())
            && self.assignment.value(literals[place]).is_none()
        {
            self.assignment.assign(literals[place], Reason::Clause(clause));
        }
    }
}
