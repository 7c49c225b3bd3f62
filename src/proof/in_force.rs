//! Which steps of earlier claims the checker still takes: those whose assertions are still in force.

use crate::term::{TermId, TermTable, Terms};

/// Counts the assertions in the order in which they came into force, from 1. So 0 is always in force.
pub type Serial = u32;

/// Stands for an assumption, or for the very assertions of one check.
pub const THIS_CHECK: Serial = Serial::MAX;

#[derive(Default)]
pub struct InForce {
    assertions: Vec<(TermId, Serial)>,
    /// The serial of each assertion's first occurrence, and 0 for any other term.
    serials: TermTable<Serial>,
    quantified: Vec<Serial>,
    assumes_quantifier: bool,
    latest: Serial,
}

impl InForce {
    pub fn truncate(&mut self, count: usize) {
        for (assertion, serial) in self.assertions.drain(count.min(self.assertions.len())..).rev() {
            if self.serials.get(assertion) == serial {
                *self.serials.get_mut(assertion) = 0;
            }
            self.quantified.pop_if(|last| *last == serial);
        }
    }

    /// Takes those of the `assertions` that are new.
    pub fn catch_up(&mut self, terms: &Terms, assertions: &[TermId], assumptions: &[TermId]) {
        for &assertion in &assertions[self.assertions.len()..] {
            self.latest += 1;
            self.assertions.push((assertion, self.latest));
            if self.serials.get(assertion) == 0 {
                *self.serials.get_mut(assertion) = self.latest;
            }
            self.quantified.extend(terms.has_quantifier(assertion).then_some(self.latest));
        }
        self.assumes_quantifier = assumptions.iter().any(|&assumption| terms.has_quantifier(assumption));
    }

    pub fn serial_of(&self, assertion: TermId) -> Serial {
        Some(self.serials.get(assertion)).filter(|&serial| serial > 0).unwrap_or(THIS_CHECK)
    }

    /// Every step rests on the last assertion that might state a law.
    pub fn last_quantified(&self) -> Serial {
        if self.assumes_quantifier { THIS_CHECK } else { self.quantified.last().copied().unwrap_or(0) }
    }

    pub fn holds(&self, serial: Serial) -> bool {
        serial == 0 || self.assertions.binary_search_by_key(&serial, |entry| entry.1).is_ok()
    }
}
