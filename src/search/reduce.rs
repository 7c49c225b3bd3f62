//! Deletes clauses that have not been of use, and reclaims their justifications.

use super::Search;
use super::clauses::Details;
use super::ids::Literal;

/// Clauses that span no more levels are kept for ever.
const LASTING_GLUE: u32 = 2;

/// In the choice of clauses to delete, one level less weighs as much as a use this many conflicts later.
const CONFLICTS_PER_GLUE: u64 = 300;

fn worth(details: &Details) -> u64 {
    details.last_use + CONFLICTS_PER_GLUE * u64::from(30u32.saturating_sub(details.glue))
}

impl Search {
    /// At the base level, with nothing left to propagate.
    pub(super) fn reduce(&mut self) {
        let old = self.clauses.take();
        let deletable = old.all().iter().filter(|(_, details)| details.glue > LASTING_GLUE);
        let mut worths: Vec<u64> = deletable.map(|(_, details)| worth(details)).collect();
        worths.sort_unstable();
        let median = worths.get(worths.len() / 2).copied().unwrap_or(0);
        let mut open: Vec<Literal> = vec![];
        for &(clause, mut details) in old.all() {
            let literals = old.literals(clause);
            if (details.glue > LASTING_GLUE && worth(&details) < median)
                || literals.iter().any(|&literal| self.assignment.is_true(literal))
            {
                continue;
            }
            let mut units = vec![];
            open.clear();
            for &literal in literals {
                if self.assignment.is_false(literal) {
                    units.push(self.unit(literal))
                } else {
                    open.push(literal)
                }
            }
            details.fact = self.resolve(&open, units, details.fact);
            self.clauses.add(&open, details);
        }
        if self.combination.log.is_worth_reclaiming() {
            let clauses = self.clauses.all().iter().map(|(_, details)| details.fact);
            let units = self.meanings.iter().filter_map(|meaning| meaning.unit);
            let needed = clauses.chain(units).chain(self.combination.closure.facts()).collect();
            self.combination.log.reclaim(needed);
        }
    }
}
