//! Learns from a conflict the minimised clause of its first unique implication point.

use super::assignment::Reason;
use super::clauses::Details;
use super::ids::{Literal, Variable};
use super::{Search, SearchStop};
use crate::proof::Fact;

/// How far minimisation follows reasons. It bounds the recursion here.
const DEEPEST: u32 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    None,
    /// In the clause, or resolved on, or among the hints already.
    Seen,
    /// Follows from the clause's other literals.
    Redundant,
    Needed,
}

#[derive(Debug, Default)]
pub(super) struct Analysis {
    /// By variable: the closure's lemma for its value.
    pub explanations: Vec<(Option<Fact>, Vec<Literal>)>,
    marks: Vec<Mark>,
    marked: Vec<Variable>,
    clause: Vec<Literal>,
    /// The hints below the conflict's level, in the order of propagation.
    lower_hints: Vec<Fact>,
    /// The hints at the conflict's level, last first.
    upper_hints: Vec<Fact>,
    /// By level: the last conflict whose clause has a literal there.
    stamps: Vec<u64>,
}

impl Analysis {
    pub fn add_variable(&mut self) {
        self.explanations.push((None, vec![]));
        self.marks.push(Mark::None);
    }

    #[inline]
    fn mark_of(&self, literal: Literal) -> Mark {
        self.marks[literal.variable().index()]
    }

    #[inline]
    fn mark(&mut self, literal: Literal, mark: Mark) {
        if std::mem::replace(&mut self.marks[literal.variable().index()], mark) == Mark::None {
            self.marked.push(literal.variable());
        }
    }
}

impl Search {
    /// Learns a clause, jumps back to where it is a unit, and assigns its literal.
    pub(super) fn learn(&mut self, conflict: Fact) -> Result<(), SearchStop> {
        self.counts.conflicts += 1;
        // Completion may find a conflict long after its level.
        let level =
            self.conflict.iter().map(|&literal| self.assignment.origin(literal).level).max().unwrap_or(0);
        if level == 0 {
            return Err(SearchStop::Refuted(self.refutation(conflict)));
        }
        let asserted = self.resolve_to_first_point(level);
        self.minimize();
        let mut clause = std::mem::take(&mut self.analysis.clause);
        clause.insert(0, asserted);
        let analysis = &mut self.analysis;
        let mut hints = Vec::with_capacity(analysis.lower_hints.len() + analysis.upper_hints.len() + 1);
        hints.extend(analysis.lower_hints.drain(..).chain(analysis.upper_hints.drain(..).rev()));
        analysis.marked.drain(..).for_each(|variable| analysis.marks[variable.index()] = Mark::None);
        let fact = self.resolve(&clause, hints, conflict);
        if clause[1..].iter().all(|&other| self.assignment.origin(other).level as usize <= self.assumed.len())
        {
            self.note_other_cases(!asserted);
        }
        self.assert_learnt(&mut clause, fact);
        clause.clear();
        self.analysis.clause = clause;
        self.activity.decay();
        Ok(())
    }

    fn resolve_to_first_point(&mut self, level: u32) -> Literal {
        let mut open = 0;
        for place in 0..self.conflict.len() {
            open += u32::from(self.take_in(self.conflict[place], level));
        }
        let mut height = self.assignment.trail.len();
        loop {
            height -= 1;
            let literal = self.assignment.trail[height];
            if self.analysis.mark_of(literal) == Mark::None || self.assignment.origin(literal).level == 0 {
                continue;
            }
            open -= 1;
            if open == 0 {
                return !literal;
            }
            let fact = self.explain(literal);
            self.analysis.upper_hints.extend(fact);
            if let Reason::Clause(clause) = self.assignment.origin(literal).reason {
                self.clauses.details(clause).last_use = self.counts.conflicts;
            }
            for place in 0..self.reason(literal).len() {
                open += u32::from(self.take_in(self.reason(literal)[place], level));
            }
        }
    }

    /// Returns whether the false literal is new and of the conflict's level.
    #[inline]
    fn take_in(&mut self, literal: Literal, conflict_level: u32) -> bool {
        if self.analysis.mark_of(literal) != Mark::None {
            return false;
        }
        self.analysis.mark(literal, Mark::Seen);
        let level = self.assignment.origin(literal).level;
        if level == 0 {
            let unit = self.unit(literal);
            self.analysis.lower_hints.push(unit);
            return false;
        }
        self.activity.bump(literal.variable());
        if level < conflict_level {
            self.analysis.clause.push(literal);
        }
        level == conflict_level
    }

    fn minimize(&mut self) {
        let mut clause = std::mem::take(&mut self.analysis.clause);
        self.stamp_levels(&clause, 2 * self.counts.conflicts);
        let mut removed = std::mem::take(&mut self.conflict);
        removed.clear();
        clause.retain(|&literal| {
            let is_redundant = self.has_redundant_reason(literal, 0);
            removed.extend(is_redundant.then_some(literal));
            !is_redundant
        });
        removed.iter().for_each(|&literal| self.analysis.mark(literal, Mark::Redundant));
        removed.iter().for_each(|&literal| self.hint_at(literal));
        (self.analysis.clause, self.conflict) = (clause, removed);
    }

    /// Returns the number of levels.
    fn stamp_levels(&mut self, clause: &[Literal], stamp: u64) -> u32 {
        let stamps = &mut self.analysis.stamps;
        stamps.resize(stamps.len().max(self.assignment.level() as usize + 1), 0);
        let levels = clause.iter().map(|&literal| self.assignment.origin(literal).level as usize);
        levels.filter(|&level| std::mem::replace(&mut stamps[level], stamp) != stamp).count() as u32
    }

    fn has_redundant_reason(&mut self, literal: Literal, depth: u32) -> bool {
        self.explain(literal).is_some()
            && (0..self.reason(literal).len()).all(|place| {
                let other = self.reason(literal)[place];
                other == !literal || self.is_redundant(other, depth + 1)
            })
    }

    #[inline]
    fn is_redundant(&mut self, literal: Literal, depth: u32) -> bool {
        let level = self.assignment.origin(literal).level;
        match self.analysis.mark_of(literal) {
            Mark::Seen | Mark::Redundant => true,
            Mark::Needed => false,
            Mark::None if level == 0 => true,
            Mark::None if self.analysis.stamps[level as usize] != 2 * self.counts.conflicts => false,
            Mark::None => {
                let is_redundant = depth < DEEPEST && self.has_redundant_reason(literal, depth);
                self.analysis.mark(literal, if is_redundant { Mark::Redundant } else { Mark::Needed });
                is_redundant
            }
        }
    }

    /// Adds the hints that make a redundant literal false, each after those that it needs.
    fn hint_at(&mut self, root: Literal) {
        let mut stack = smallvec::SmallVec::<[(Literal, bool); 32]>::from_slice(&[(root, false)]);
        while let Some((literal, is_ready)) = stack.pop() {
            if is_ready {
                let fact = self.explain(literal).unwrap_or_else(|| self.unit(literal));
                self.analysis.lower_hints.push(fact);
            } else if self.analysis.mark_of(literal) != Mark::Seen {
                self.analysis.mark(literal, Mark::Seen);
                stack.push((literal, true));
                let unseen =
                    self.reason(literal).iter().filter(|&&other| self.analysis.mark_of(other) != Mark::Seen);
                stack.extend(unseen.map(|&other| (other, false)));
            }
        }
    }

    fn assert_learnt(&mut self, clause: &mut [Literal], fact: Fact) {
        let glue = self.stamp_levels(clause, 2 * self.counts.conflicts + 1);
        self.schedule.note_conflict(glue);
        self.counts.learnt_literals += clause.len() as u64;
        let Some(second) = (1..clause.len()).max_by_key(|&place| self.assignment.origin(clause[place]).level)
        else {
            self.backtrack(0);
            return self.assign_unit(clause[0], fact);
        };
        clause.swap(1, second);
        self.backtrack(self.assignment.origin(clause[1]).level);
        let learnt = self.clauses.add(clause, Details { fact, glue, last_use: self.counts.conflicts });
        self.assignment.assign(clause[0], Reason::Clause(learnt));
    }
}
