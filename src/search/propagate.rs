//! Propagation: clauses first, then the closure and the theories, and completion last.

use super::assignment::Reason;
use super::ids::{ClauseId, Literal};
use super::insert::Late;
use super::{Search, SearchStop};
use crate::closure::{Clash, Node};
use crate::deadline::GaveUp;
use crate::proof::{Fact, Premise, Record};
use crate::theory::TheoryStop;
use crate::theory::ac::Effort;
use crate::theory::combination::{PropagationStop, Workspace};

pub(super) enum ConflictOrGaveUp {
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
    ) -> Result<(), ConflictOrGaveUp> {
        self.combination.restore(workspace).map_err(|stop| self.interruption(stop.into()))?;
        while let Some(late) = self.late.next(self.assignment.level() as usize) {
            match late {
                Late::Implication(clause) => self.imply_again(clause),
                Late::Value(literal) if self.assignment.is_true(literal) => self.tell(literal),
                Late::Value(_) => {}
            }
        }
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
            if self.hear_theories(workspace, true)? || self.hear_theories(workspace, false)? {
                continue;
            }
            if !self
                .combination
                .deepen(workspace, effort, self.is_complete)
                .map_err(|stop| self.interruption(stop.into()))?
            {
                return Ok(());
            }
        }
    }

    /// Returns whether they have implied a literal.
    #[inline]
    fn hear_theories(&mut self, workspace: &mut Workspace, is_cheap: bool) -> Result<bool, ConflictOrGaveUp> {
        self.combination.propagate_theories(workspace, is_cheap).map_err(|halt| self.interruption(halt))?;
        for place in 0..self.combination.agenda.implied.len() {
            let (hypothesis, cause) = self.combination.agenda.implied[place];
            self.imply(Literal(hypothesis), Reason::Theory(cause))?;
        }
        self.combination.agenda.implied.clear();
        Ok(self.told < self.assignment.trail.len())
    }

    pub(super) fn propagate_at_base(
        &mut self,
        workspace: &mut Workspace,
        effort: Option<Effort>,
    ) -> Result<(), SearchStop> {
        self.propagate(workspace, effort).map_err(|interruption| self.end(interruption))
    }

    pub(super) fn end_at_base(&mut self, stop: TheoryStop) -> SearchStop {
        let interruption = self.interruption(stop.into());
        self.end(interruption)
    }

    fn end(&mut self, interruption: ConflictOrGaveUp) -> SearchStop {
        match interruption {
            ConflictOrGaveUp::Conflict(conflict) => SearchStop::Refuted(self.refutation(conflict)),
            ConflictOrGaveUp::GaveUp(reason) => SearchStop::GaveUp(reason),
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

    pub(super) fn add_atom(
        &mut self,
        workspace: &mut Workspace,
        sides: (Node, Node),
        literal: Literal,
    ) -> Result<(), SearchStop> {
        let atom = self.combination.add_equality_atom(workspace, sides, literal.0);
        let atom = atom.map_err(|stop| self.end_at_base(stop))?;
        self.next_atoms.push(self.first_atoms[literal.variable().index()].replace(atom));
        if let Some(value) = self.assignment.value(literal) {
            let true_literal = if value { literal } else { !literal };
            self.tell(true_literal);
            self.late.record(Late::Value(true_literal), self.assignment.level() as usize);
        }
        Ok(())
    }

    #[inline]
    fn tell(&mut self, literal: Literal) {
        if let Some(owner) = self.meanings[literal.variable().index()].owner {
            self.combination.assume(owner, literal.0);
        }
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
    fn take_implied(&mut self) -> Result<(), ConflictOrGaveUp> {
        for place in 0..self.combination.closure.implied.len() {
            let (atom, value) = self.combination.closure.implied[place];
            let literal = Literal(self.combination.closure.hypothesis(atom, value));
            self.imply(literal, Reason::Atom(atom))?;
        }
        self.combination.closure.implied.clear();
        Ok(())
    }

    #[inline]
    fn imply(&mut self, literal: Literal, reason: Reason) -> Result<(), ConflictOrGaveUp> {
        match self.assignment.value(literal) {
            None => self.assignment.assign(literal, reason),
            Some(true) => {}
            Some(false) => return Err(self.conflict_with(reason, literal)),
        }
        Ok(())
    }

    fn conflict_in(&mut self, clause: ClauseId) -> ConflictOrGaveUp {
        self.conflict.clear();
        self.conflict.extend(self.clauses.literals(clause));
        let details = self.clauses.details(clause);
        details.last_use = self.counts.conflicts;
        ConflictOrGaveUp::Conflict(details.fact)
    }

    fn conflict_with(&mut self, reason: Reason, implied: Literal) -> ConflictOrGaveUp {
        let mut clause = std::mem::take(&mut self.conflict);
        let fact = self.explain_implied(reason, implied, &mut clause);
        self.conflict = clause;
        ConflictOrGaveUp::Conflict(fact)
    }

    fn contradiction(&mut self, equation: Premise) -> ConflictOrGaveUp {
        self.hypotheses.clear();
        self.combination.closure.collect_hypotheses(
            &mut self.combination.log,
            equation,
            &mut self.hypotheses,
        );
        self.conflict.clear();
        self.conflict.extend(self.hypotheses.iter().map(|&hypothesis| !Literal(hypothesis)));
        ConflictOrGaveUp::Conflict(self.combination.log.add(Record::Bottom(equation)))
    }

    fn interruption(&mut self, halt: PropagationStop) -> ConflictOrGaveUp {
        match halt {
            PropagationStop::Clash(Clash::Atom(atom)) => self
                .conflict_with(Reason::Atom(atom), Literal(self.combination.closure.hypothesis(atom, true))),
            PropagationStop::Clash(Clash::Truth(equation))
            | PropagationStop::Stop(TheoryStop::Contradiction(equation)) => self.contradiction(equation),
            PropagationStop::Conflict(fact, hypotheses) => {
                self.conflict.clear();
                self.conflict.extend(hypotheses.into_iter().map(|hypothesis| !Literal(hypothesis)));
                ConflictOrGaveUp::Conflict(fact)
            }
            PropagationStop::Stop(TheoryStop::GaveUp(reason)) => ConflictOrGaveUp::GaveUp(reason),
        }
    }

    /// Puts into `clause` the lemma by which the closure or a theory implies a literal.
    pub(super) fn explain_implied(
        &mut self,
        reason: Reason,
        implied: Literal,
        clause: &mut Vec<Literal>,
    ) -> Fact {
        self.hypotheses.clear();
        let fact = match (reason, self.meanings[implied.variable().index()].owner) {
            (Reason::Atom(atom), _) => {
                let closure = &mut self.combination.closure;
                let value = closure.hypothesis(atom, true) == implied.0;
                closure.explain_atom(&mut self.combination.log, atom, value, &mut self.hypotheses)
            }
            (Reason::Theory(cause), Some(owner)) => {
                self.combination.explain(owner, cause, &mut self.hypotheses)
            }
            _ => unreachable!("only the closure and an atom's owner imply it without a clause"),
        };
        clause.clear();
        clause.push(implied);
        clause.extend(self.hypotheses.iter().map(|&hypothesis| !Literal(hypothesis)));
        fact
    }
}
