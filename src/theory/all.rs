//! The theories, in the order in which they get their turn.

use super::{Arithmetic, Records, Theory};
use crate::term::{TermId, Terms};

#[derive(Clone, Debug, Default)]
pub struct Theories {
    pub arithmetic: Arithmetic,
    pub records: Records,
}

impl Theories {
    /// A theory whose values are built from those of another comes after it.
    #[inline]
    pub fn each(&mut self) -> [&mut dyn Theory; 2] {
        [&mut self.arithmetic, &mut self.records]
    }

    #[inline]
    pub fn open(&mut self, terms: &Terms, term: TermId) -> Option<Vec<TermId>> {
        self.each().iter().find_map(|theory| theory.open(terms, term))
    }
}
