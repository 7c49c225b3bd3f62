//! The assertions in force. They are a stack, so while one stays in force, so do all below it.

use super::table::Map;
use super::term::{Term, Terms};

/// Counts the assertions in the order in which they came into force, from 1.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(u64);

impl Serial {
    /// Stands for the assertions of this very check, no fewer and no more.
    pub const THIS_CHECK: Self = Self(u64::MAX);
}

#[derive(Default)]
pub struct Assertions {
    formulas: Vec<Term>,
    serials: Vec<Serial>,
    /// The first place of each formula.
    places: Map<Term, usize>,
    /// The places of those with a quantifier, as only they can state a law.
    quantified: Vec<usize>,
    latest: u64,
}

impl Assertions {
    /// Keeps the first `kept` formulas, and adds others.
    pub fn update(&mut self, terms: &Terms, kept: usize, added: Vec<Term>) {
        for formula in self.formulas.drain(kept..) {
            if self.places.get(&formula).is_some_and(|&place| place >= kept) {
                self.places.remove(&formula);
            }
        }
        self.serials.truncate(kept);
        self.quantified.truncate(self.quantified.partition_point(|&place| place < kept));
        self.places.reserve(added.len());
        for (place, formula) in (kept..).zip(added) {
            self.latest += 1;
            self.formulas.push(formula);
            self.serials.push(Serial(self.latest));
            self.places.entry(formula).or_insert(place);
            self.quantified.extend(terms.has_quantifier(formula).then_some(place));
        }
    }

    pub fn formulas(&self) -> &[Term] {
        &self.formulas
    }

    pub fn quantified(&self) -> Vec<Term> {
        self.quantified.iter().map(|&place| self.formulas[place]).collect()
    }

    pub fn place_of(&self, formula: Term) -> Option<usize> {
        self.places.get(&formula).copied()
    }

    pub fn serial_of(&self, formula: Term) -> Option<Serial> {
        self.place_of(formula).map(|place| self.serials[place])
    }

    /// The last assertion that might state a law.
    pub fn last_quantified(&self) -> Serial {
        self.quantified.last().map(|&place| self.serials[place]).unwrap_or_default()
    }

    pub fn is_in_force(&self, serial: Serial) -> bool {
        serial == Serial::default() || self.serials.binary_search(&serial).is_ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_serial_is_not_given_again_after_2_to_the_32_assertions() {
        let (terms, mut assertions) = (Terms::new().unwrap(), Assertions::default());
        assertions.update(&terms, 0, vec![Term::FALSE]);
        let first = assertions.serial_of(Term::FALSE).unwrap();
        assertions.latest = u32::MAX.into();
        assertions.update(&terms, 0, vec![Term::TRUE; 3]);
        assert!(!assertions.is_in_force(first));
    }
}
