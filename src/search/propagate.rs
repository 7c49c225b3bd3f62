//! Propagation: clauses first, then the closure and the theories, and completion last.

use super::assignment::{Literal, Reason};
use super::clauses::ClauseId;
use super::{End, Search};
use crate::closure::{AtomId, Clash, Node};
use crate::deadline::GaveUp;
use crate::proof::{Fact, Premise, Record};
use crate::theory::Stop;
use crate::theory::ac::Effort;
use crate::theory::combination::{Halt, Workspace};

pub(super) enum Interruption {
    /// This clause is false. Its literals are in [`Search::conflict`].
    Conflict(Fact),
    GaveUp(GaveUp),
}

impl Search {
    /// Without an `effort`, completion and the costlier reasoning of the theories are left out.
    pub(super) fn propagate(
        &mut self,
        workspace: &mut Workspace,
        effort: Option<Effort>,
    ) -> Result<(), Interruption> {
        loop {
            self.propagate_clauses().map_err(|clause| self.conflict_in(clause))?;
            if self.assignment.level() == 0 {
                self.justify_units();
            }
            while let Some(&literal) = self.assignment.trail.get(self.told) {
                self.told += 1;
                self.tell(literal);
            }
            let outcome = self.combination.propagate(workspace);
            // A clash may be with an atom that has only just been implied.
            self.take_implied()?;
            outcome.map_err(|halt| self.interruption(halt))?;
            if self.told < self.assignment.trail.len() {
                continue;
            }
            let Some(effort) = effort else { return Ok(()) };
            let is_complete = effort != Effort::Search && self.assignment.trail.len() == self.meanings.len();
            if !self
                .combination
                .deepen(workspace, effort, is_complete)
                .map_err(|stop| self.interruption(stop.into()))?
            {
                return Ok(());
            }
        }
    }

    pub(super) fn propagate_at_base(
        &mut self,
        workspace: &mut Workspace,
        effort: Option<Effort>,
    ) -> Result<(), End> {
        self.propagate(workspace, effort).map_err(|interruption| self.end(interruption))
    }

    pub(super) fn end_at_base(&mut self, stop: Stop) -> End {
        let interruption = self.interruption(stop.into());
        self.end(interruption)
    }

    fn end(&mut self, interruption: Interruption) -> End {
        match interruption {
            Interruption::Conflict(conflict) => End::Refuted(self.refutation(conflict)),
            Interruption::GaveUp(reason) => End::GaveUp(reason),
        }
    }

    #[inline]
    fn propagate_clauses(&mut self) -> Result<(), ClauseId> {
        while let Some(&literal) = self.assignment.trail.get(self.propagated) {
            self.propagated += 1;
            self.counts.propagations += 1;
            self.clauses.propagate(&mut self.assignment, !literal)?;
        }
        Ok(())
    }

    pub(super) fn add_atom(&mut self, left: Node, right: Node, literal: Literal) {
        let atom = self.combination.closure.add_atom(left, right, literal.0);
        self.next_atoms.push(self.first_atoms[literal.variable().index()].replace(atom));
        if let Some(value) = self.assignment.value(literal) {
            let unit = self.unit(literal);
            self.combination.closure.assume(&mut self.combination.log, atom, value, Some(unit));
        }
    }

    #[inline]
    fn tell(&mut self, literal: Literal) {
        let mut next = self.first_atoms[literal.variable().index()];
        while let Some(atom) = next {
            let unit = (self.assignment.level() == 0).then(|| self.unit(literal));
            let closure = &mut self.combination.closure;
            closure.assume(
                &mut self.combination.log,
                atom,
                closure.hypothesis(atom, true) == literal.0,
                unit,
            );
            next = self.next_atoms[atom.index()];
        }
    }

    #[inline]
    fn take_implied(&mut self) -> Result<(), Interruption> {
        for place in 0..self.combination.closure.implied.len() {
            let (atom, value) = self.combination.closure.implied[place];
            let literal = Literal(self.combination.closure.hypothesis(atom, value));
            match self.assignment.value(literal) {
                None => self.assignment.assign(literal, Reason::Atom(atom)),
                Some(true) => {}
                Some(false) => return Err(self.conflict_with(atom, literal)),
            }
        }
        self.combination.closure.implied.clear();
        Ok(())
    }

    fn conflict_in(&mut self, clause: ClauseId) -> Interruption {
        self.conflict.clear();
        self.conflict.extend(self.clauses.literals(clause));
        let details = self.clauses.details(clause);
        details.last_use = self.counts.conflicts;
        Interruption::Conflict(details.fact)
    }

    fn conflict_with(&mut self, atom: AtomId, implied: Literal) -> Interruption {
        let mut clause = std::mem::take(&mut self.conflict);
        let fact = self.explain_atom(atom, implied, &mut clause);
        self.conflict = clause;
        Interruption::Conflict(fact)
    }

    fn contradiction(&mut self, equation: Premise) -> Interruption {
        self.hypotheses.clear();
        self.combination.closure.collect_hypotheses(
            &mut self.combination.log,
            equation,
            &mut self.hypotheses,
        );
        self.conflict.clear();
        self.conflict.extend(self.hypotheses.iter().map(|&hypothesis| !Literal(hypothesis)));
        Interruption::Conflict(self.combination.log.add(Record::Bottom(equation)))
    }

    fn interruption(&mut self, halt: Halt) -> Interruption {
        match halt {
            Halt::Clash(Clash::Atom(atom)) => {
                self.conflict_with(atom, Literal(self.combination.closure.hypothesis(atom, true)))
            }
            Halt::Clash(Clash::Truth(equation)) | Halt::Stop(Stop::Contradiction(equation)) => {
                self.contradiction(equation)
            }
            Halt::Stop(Stop::GaveUp(reason)) => Interruption::GaveUp(reason),
        }
    }

    /// Puts into `clause` the lemma by which the closure implies a literal of this atom.
    pub(super) fn explain_atom(&mut self, atom: AtomId, implied: Literal, clause: &mut Vec<Literal>) -> Fact {
        let closure = &mut self.combination.closure;
        let value = closure.hypothesis(atom, true) == implied.0;
        self.hypotheses.clear();
        let fact = closure.explain_atom(&mut self.combination.log, atom, value, &mut self.hypotheses);
        clause.clear();
        clause.push(implied);
        clause.extend(self.hypotheses.iter().map(|&hypothesis| !Literal(hypothesis)));
        fact
    }
}
