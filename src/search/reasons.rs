//! The clauses behind assigned literals, and the derivations that need no learning.

use rustc_hash::FxHashSet;

use super::Search;
use super::assignment::Reason;
use super::ids::Literal;
use crate::proof::{Fact, Record};

impl Search {
    /// The fact of the clause that gave this literal's variable its value; `None` for a decision.
    /// Afterwards [`Search::reason`] has the clause's literals.
    #[inline]
    pub(super) fn explain(&mut self, literal: Literal) -> Option<Fact> {
        let index = literal.variable().index();
        match self.assignment.origins[index].reason {
            Reason::None => None,
            Reason::Clause(clause) => Some(self.clauses.details(clause).fact),
            Reason::Explained => self.analysis.explanations[index].0,
            reason @ (Reason::Atom(_) | Reason::Theory(_)) => {
                let mut clause = std::mem::take(&mut self.analysis.explanations[index].1);
                let implied = if self.assignment.is_true(literal) { literal } else { !literal };
                let fact = self.explain_implied(reason, implied, &mut clause);
                self.analysis.explanations[index] = (Some(fact), clause);
                self.assignment.origins[index].reason = Reason::Explained;
                Some(fact)
            }
        }
    }

    #[inline]
    pub(super) fn reason(&self, literal: Literal) -> &[Literal] {
        match self.assignment.origin(literal).reason {
            Reason::Clause(clause) => self.clauses.literals(clause),
            Reason::Explained => &self.analysis.explanations[literal.variable().index()].1,
            Reason::None | Reason::Atom(_) | Reason::Theory(_) => &[],
        }
    }

    /// The unit clause of a variable that has its value at the base level.
    #[inline]
    pub(super) fn unit(&mut self, literal: Literal) -> Fact {
        loop {
            match self.meanings[literal.variable().index()].unit {
                Some(unit) => return unit,
                None => self.justify_next_unit(),
            }
        }
    }

    /// Gives every literal of the base level its unit clause, so that its reason may be deleted.
    #[inline]
    pub(super) fn justify_units(&mut self) {
        while self.justified < self.assignment.trail.len() {
            self.justify_next_unit();
        }
    }

    fn justify_next_unit(&mut self) {
        let literal = self.assignment.trail[self.justified];
        self.justified += 1;
        let Some(reason) = self.explain(literal) else { return };
        let others = self.reason(literal).iter().filter(|&&other| other != literal);
        let units = others.filter_map(|other| self.meanings[other.variable().index()].unit).collect();
        self.meanings[literal.variable().index()].unit = Some(self.resolve(&[literal], units, reason));
        self.assignment.origins[literal.variable().index()].reason = Reason::None;
    }

    /// Derives `clause` from `last`, which the `hints` make false once the clause is.
    pub(super) fn resolve(&mut self, clause: &[Literal], mut hints: Vec<Fact>, last: Fact) -> Fact {
        if hints.is_empty() {
            return last;
        }
        hints.push(last);
        let clause = clause.iter().map(|&literal| self.formula(literal)).collect();
        self.combination.log.add(Record::Resolve { clause, hints: hints.into() })
    }

    /// The empty clause, from a conflict at the base level.
    pub(super) fn refutation(&mut self, conflict: Fact) -> Fact {
        let literals = std::mem::take(&mut self.conflict);
        let units = literals.into_iter().map(|literal| self.unit(literal)).collect();
        self.resolve(&[], units, conflict)
    }

    /// The empty clause, from an assumption that the earlier ones have made false.
    pub(super) fn refute_assumption(&mut self) -> Fact {
        let (_, failed, asserted) = self.assumed[self.assignment.level() as usize];
        let mut needed = FxHashSet::from_iter([failed.variable()]);
        let (mut units, mut hints) = (vec![], vec![]);
        if self.assignment.origin(failed).level == 0 {
            units.push(self.unit(failed));
        }
        let base = self.assignment.decisions.first().copied().unwrap_or(usize::MAX);
        for place in (base..self.assignment.trail.len()).rev() {
            let literal = self.assignment.trail[place];
            let level = self.assignment.origin(literal).level as usize;
            if level > 0 && needed.contains(&literal.variable()) {
                hints.push(self.explain(literal).unwrap_or(self.assumed[level - 1].2));
                for place in 0..self.reason(literal).len() {
                    let other = self.reason(literal)[place];
                    if needed.insert(other.variable()) && self.assignment.origin(other).level == 0 {
                        units.push(self.unit(other));
                    }
                }
            }
        }
        hints.extend(units);
        hints.reverse();
        self.resolve(&[], hints, asserted)
    }
}
