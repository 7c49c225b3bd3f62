//! Equations that become atoms only once the search has run into them.

use rustc_hash::FxHashMap;

use super::{Search, SearchStop};
use crate::proof::{Formula, gates};
use crate::theory::combination::Workspace;

const CONFLICTS_PER_ATOM: u64 = 10;

impl Search {
    /// Makes atoms of the equations that explanations keep spelling out, so that clauses can name them.
    pub(super) fn learn_atoms(&mut self, workspace: &mut Workspace) -> Result<(), SearchStop> {
        let allowed = (self.counts.conflicts / CONFLICTS_PER_ATOM - self.counts.learnt_atoms) as usize;
        let wanted = &mut self.combination.closure.demand.wanted;
        for (left, right) in wanted.drain(..allowed.min(wanted.len())).collect::<Vec<_>>() {
            let closure = &self.combination.closure;
            let equation = workspace.terms.equal(closure.term(left), closure.term(right));
            let formula = Formula::of(workspace.terms, equation);
            if self.known_literal(formula).is_none() {
                self.counts.learnt_atoms += 1;
                self.backtrack(0);
                self.require(workspace, formula)?;
            }
        }
        Ok(())
    }

    /// Adds the clause for each pair of a long `distinct` that is in one class.
    pub(super) fn part_collisions(&mut self, workspace: &mut Workspace) {
        let mut collisions = vec![];
        for &literal in self.long_distincts.iter().filter(|&&literal| self.assignment.is_true(literal)) {
            let (gate, closure) = (self.formula(literal), &self.combination.closure);
            let mut places = FxHashMap::default();
            for (second, &term) in workspace.terms.arguments(gate.term()).iter().enumerate() {
                let first = places.insert(closure.node(term).map(|node| closure.root(node)), second);
                collisions.extend(first.map(|first| (gate, first, second)));
            }
        }
        for &(gate, first, second) in &collisions {
            self.add_case(gate, gates::apart(workspace.terms, gate, first, second));
        }
    }
}
