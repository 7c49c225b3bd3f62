//! How much work a check may do. Work is counted, so that a budget gives the same answer on any machine.

use crate::deadline::Deadline;
use crate::search::Counts;

/// A step is about one attempt at matching a term.
const STEPS_PER_UNIT: u64 = 16;

/// The budget of a check with quantifiers, in units. Each term of the input adds to it.
const DEFAULT_UNITS: u64 = 500_000;
const UNITS_PER_TERM: u64 = 200;

/// What the user has asked of each check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// The most units of work. It holds with or without a time-out or quantifiers.
    pub resource_limit: Option<u64>,
    /// Forbids any other instance of an axiom with patterns than their matches.
    pub is_confined_to_patterns: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct CheckBudget {
    /// In steps.
    pub most: u64,
    /// The steps of the search in earlier checks.
    earlier: u64,
}

impl CheckBudget {
    /// Only instantiation can go on for ever, so only a check with quantifiers gets the default budget.
    pub fn new(
        settings: Settings,
        deadline: &Deadline,
        counts: Counts,
        quantified_terms: Option<usize>,
    ) -> Self {
        let default = quantified_terms.map(|terms| DEFAULT_UNITS + UNITS_PER_TERM * terms as u64);
        let units = settings.resource_limit.or(default.filter(|_| !deadline.is_set()));
        Self {
            most: units.map_or(u64::MAX, |units| units.saturating_mul(STEPS_PER_UNIT)),
            earlier: search_steps(counts),
        }
    }

    pub fn is_limited(&self) -> bool {
        self.most < u64::MAX
    }

    /// The steps of this check, of which `others` are not the search's.
    pub fn spent(&self, counts: Counts, others: u64) -> u64 {
        search_steps(counts) - self.earlier + others
    }

    pub fn exhausted(&self) -> String {
        format!(
            "the budget of {} units of work is spent (--rlimit or --timeout gives more)",
            self.most / STEPS_PER_UNIT
        )
    }
}

pub fn units(steps: u64) -> u64 {
    steps / STEPS_PER_UNIT
}

fn search_steps(counts: Counts) -> u64 {
    4 * (counts.propagations + counts.decisions + counts.learnt_literals) + 200 * counts.conflicts
}
