//! Linear inequalities: the simplex under the search, beside the closure.
//!
//! A true literal is a bound, and so is, on both sides, each merge of two numeric classes. In the other
//! direction, an equation that only the bounds imply becomes an atom for the search to decide.

mod atoms;
mod branching;
mod cuts;
mod divisibility;
mod equalities;
mod farkas;
mod implied;
mod propagation;
mod rounding;
mod sharing;
#[cfg(test)]
mod tests;
mod variables;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplex::{Delta, Infeasible, Side, Simplex, Variable};
use crate::closure::{Closure, Node};
use crate::deadline::{Deadline, GaveUp};
use crate::proof::{By, Log, Premise, Record};
use crate::term::{Rational, TermId};
use crate::theory::{Context, PropagationStop, TheoryStop};
use atoms::AtomId;
pub use atoms::sides;
use variables::Difference;

/// Why a bound holds.
#[derive(Clone, Debug)]
enum Why {
    Atom(AtomId),
    /// The difference of the equation's sides is `scale` times that of the variable and its limit.
    Equation {
        source: Source,
        scale: Rational,
    },
    /// It is only being tried, at this place among others, in a search for an integer point.
    Trial(usize),
}

#[derive(Clone, Copy, Debug)]
enum Source {
    Merge(Node, Node),
    Given(Premise),
}

impl Source {
    fn equation(self, closure: &Closure, log: &mut Log) -> Option<Premise> {
        match self {
            Self::Merge(left, right) => closure.equality(log, left, right),
            Self::Given(why) => Some(why),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Level {
    bounds: usize,
    implications: usize,
    merges_read: usize,
    given_read: usize,
}

#[derive(Debug, Default)]
pub struct Inequalities {
    /// Until the first comparison, the equations are left to their own solver.
    pub is_active: bool,
    simplex: Simplex<Why>,
    variables: variables::Variables,
    atoms: atoms::Atoms,
    /// By half their hypothesis.
    equalities: BTreeMap<u32, equalities::Equality>,
    equalities_of_terms: FxHashMap<TermId, u32>,
    /// Literals of equalities that are due to get their lemmas.
    untied: Vec<u32>,
    /// By variable: the equalities that have set it against a number beyond its bounds.
    excluded_numbers: FxHashMap<Variable, Vec<u32>>,
    /// The numeric terms that congruence or another theory looks at.
    shared: Vec<TermId>,
    is_shared: FxHashSet<TermId>,
    differences: FxHashMap<(Node, Node), Difference>,
    assumed: Vec<(AtomId, Side)>,
    merges_read: usize,
    /// The equations of the input that are no merges.
    pub given: Vec<(TermId, Premise)>,
    given_read: usize,
    new_atoms: Vec<AtomId>,
    /// By variable: the slacks whose definitions bound propagation follows from it.
    watchers: Vec<Vec<Variable>>,
    /// Slacks with a new bound in their definitions.
    touched: Vec<Variable>,
    implications: Vec<propagation::Implication>,
    levels: Vec<Level>,
    integers: branching::BranchingState,
    epsilon: Rational,
    seed: u64,
}

impl Inequalities {
    pub fn share(&mut self, term: TermId) {
        if self.is_shared.insert(term) {
            self.shared.push(term);
        }
    }

    pub fn has_shared_terms(&self) -> bool {
        !self.shared.is_empty()
    }

    #[inline]
    pub fn assume(&mut self, hypothesis: u32) {
        self.assumed.extend(self.atoms.of(hypothesis));
    }

    #[inline]
    pub fn phase(&mut self, hypothesis: u32) -> Option<bool> {
        let (atom, side) = self.atoms.of(hypothesis)?;
        let atom = &self.atoms[atom];
        [(side, true), (side.flipped_if(true), false)].into_iter().find_map(|(side, value)| {
            self.simplex.satisfies(atom.variable, side, atom.limit(side)).then_some(value)
        })
    }

    /// Turns the new literals and merges into bounds, and implies the atoms that they settle.
    pub fn take_bounds(&mut self, context: &mut Context) -> Result<(), PropagationStop> {
        self.tie_input_equalities(context)?;
        self.imply_new_atoms(context.agenda);
        for place in 0..self.assumed.len() {
            let (id, side) = self.assumed[place];
            let atom = &self.atoms[id];
            match self.simplex.constrain(atom.variable, side, atom.limit(side), Why::Atom(id)) {
                Ok(bound) => {
                    bound.into_iter().for_each(|bound| self.imply_weaker(context.agenda, bound, Some(id)))
                }
                Err(bounds) => return Err(self.conflict(context, bounds)),
            }
        }
        self.assumed.clear();
        while let Some(&(equation, why)) = self.given.get(self.given_read) {
            self.given_read += 1;
            let sides = context.terms.arguments(equation);
            let difference = self.difference(context.terms, sides[0], sides[1])?;
            self.take_equation(context, difference, Source::Given(why))?;
        }
        while let Some(merge) = context.closure.merges().get(self.merges_read) {
            self.merges_read += 1;
            if context.terms.sort(context.closure.term(merge.root)).is_numeric() {
                self.take_merge(context, merge.ends)?;
            }
        }
        if context.agenda.implied.is_empty() {
            self.imply_through_definitions(context.agenda);
        }
        Ok(())
    }

    fn take_merge(
        &mut self,
        context: &mut Context,
        (first, second): (Node, Node),
    ) -> Result<(), PropagationStop> {
        let ends @ (left, right) = (first.min(second), first.max(second));
        // What the solver of equations finds follows from earlier merges.
        let reason = context.closure.direct_reason(left, right).map(|why| context.log.record(why.fact()));
        if matches!(reason, Some(Record::Canonize { by: By::Arithmetic, .. })) {
            return Ok(());
        }
        if !self.differences.contains_key(&ends) {
            let difference =
                self.difference(context.terms, context.closure.term(left), context.closure.term(right))?;
            self.differences.insert(ends, difference);
        }
        self.take_equation(context, self.differences[&ends].clone(), Source::Merge(left, right))
    }

    fn take_equation(
        &mut self,
        context: &mut Context,
        difference: Difference,
        source: Source,
    ) -> Result<(), PropagationStop> {
        match difference {
            Difference::Number(number) if number.is_zero() => Ok(()),
            Difference::Scaled { scale, variable, zero_at }
                if zero_at.is_integer() || !self.is_int(variable) =>
            {
                let limit = zero_at.into();
                for side in Side::BOTH {
                    match self.simplex.constrain(
                        variable,
                        side,
                        &limit,
                        Why::Equation { source, scale: scale.clone() },
                    ) {
                        Ok(bound) => {
                            bound.into_iter().for_each(|bound| self.imply_weaker(context.agenda, bound, None))
                        }
                        Err(bounds) => return Err(self.conflict(context, bounds)),
                    }
                }
                Ok(())
            }
            _ => source
                .equation(context.closure, context.log)
                .map_or(Ok(()), |it| Err(TheoryStop::Contradiction(it).into())),
        }
    }

    /// Finds values within all bounds, over the rationals.
    pub fn check(&mut self, context: &mut Context) -> Result<(), PropagationStop> {
        self.simplex
            .repair(context.deadline)?
            .map_or(Ok(()), |bounds| Err(self.conflict(context, bounds)))?;
        Ok(self.look_ahead(context)?)
    }

    /// Adds bounds, repairs the values, and takes the bounds away again. `explain` sees a conflict while they stand.
    fn trial<R>(
        &mut self,
        bounds: impl IntoIterator<Item = (Variable, Side, Delta)>,
        deadline: &Deadline,
        explain: impl FnOnce(&Self, Infeasible) -> R,
    ) -> Result<Option<R>, GaveUp> {
        deadline.check()?;
        let (height, mut bounds) = (self.simplex.height(), bounds.into_iter().enumerate());
        let clash = bounds.find_map(|(place, (variable, side, limit))| {
            self.simplex.constrain(variable, side, &limit, Why::Trial(place)).err()
        });
        let conflict = if clash.is_some() { clash } else { self.simplex.repair(deadline)? };
        let explanation = conflict.map(|conflict| explain(self, conflict));
        self.simplex.backtrack(height);
        // The bounds that remain had a solution, so this cannot fail.
        self.simplex.repair(deadline)?;
        Ok(explanation)
    }

    fn conflict(&self, context: &mut Context, bounds: Infeasible) -> PropagationStop {
        let (mut step, mut hypotheses) = (farkas::Farkas::default(), vec![]);
        self.add_bounds((context.closure, context.log), &mut step, bounds, &mut hypotheses);
        PropagationStop::Conflict(context.log.add(step.record()), hypotheses)
    }

    /// Asks for whatever keeps the values from being a model. Without the last word it may leave
    /// integers fractional, so that others get their turn.
    pub fn final_check(&mut self, context: &mut Context) -> Result<(), GaveUp> {
        if self.seek_integers(context)? && (!self.scatter(context)? || self.seek_integers(context)?) {
            self.split_on_collisions(context)?;
        }
        Ok(())
    }

    #[inline]
    pub fn push_level(&mut self) {
        let (bounds, implications) = (self.simplex.height(), self.implications.len());
        self.levels.push(Level {
            bounds,
            implications,
            merges_read: self.merges_read,
            given_read: self.given_read,
        });
    }

    pub fn backtrack(&mut self, level: usize) {
        let Level { bounds, implications, merges_read, given_read } = self.levels[level];
        self.levels.truncate(level);
        self.simplex.backtrack(bounds);
        self.implications.truncate(implications);
        (self.merges_read, self.given_read) = (merges_read, given_read);
        self.assumed.clear();
        self.touched.clear();
        self.integers.has_backtracked = true;
    }

    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        let counters = [
            ("pivots", self.simplex.pivots),
            ("branches", self.integers.branches),
            ("cuts", self.integers.cuts),
        ];
        counters.into_iter().filter(|_| self.is_active).collect()
    }
}
