//! The theories, in the order in which they get their turn.

use super::arrays::Arrays;
use super::datatypes::Datatypes;
use super::{Arithmetic, Theory};
use crate::term::{SortShape, TermId, Terms};

#[derive(Debug, Default)]
pub struct Theories {
    pub arithmetic: Arithmetic,
    pub datatypes: Datatypes,
    pub arrays: Arrays,
}

impl Theories {
    /// Arithmetic comes last, since its case splits may never end.
    #[inline]
    pub fn each(&mut self) -> [&mut dyn Theory; 3] {
        [&mut self.datatypes, &mut self.arrays, &mut self.arithmetic]
    }

    /// Hears of an equation that some clause holds negated, or of a long `distinct` that one holds.
    #[inline]
    pub fn note_disequality(&mut self, terms: &Terms, formula: TermId) {
        let sides = terms.arguments(formula);
        match terms.signature.sort(terms.sort(sides[0])).shape {
            SortShape::Datatype(_) => self.datatypes.note_disequality(terms, sides),
            SortShape::Array | SortShape::Set | SortShape::Bag => {
                self.arrays.note_disequality(terms, formula)
            }
            _ => {}
        }
    }

    #[inline]
    pub fn open(&mut self, terms: &Terms, term: TermId) -> Option<Vec<TermId>> {
        self.each().iter().find_map(|theory| theory.open(terms, term))
    }
}
