//! What `set-logic` changes in the reading of a script. No logic forbids a symbol or a sort.

use crate::term::SortId;

#[derive(Clone, Copy, Debug, Default)]
pub struct Logic {
    /// The logic has reals and no integers, and the script has not written `Int` all the same.
    has_real_numerals: bool,
    lacks_integers: bool,
    lacks_reals: bool,
}

impl Logic {
    pub fn named(name: &str) -> Self {
        let lacks = |letter| !name.contains(letter) && !name.contains("ALL");
        Self {
            has_real_numerals: ["LRA", "NRA", "RDL"].iter().any(|arithmetic| name.contains(arithmetic)),
            lacks_integers: lacks('I'),
            lacks_reals: lacks('R'),
        }
    }

    pub fn numeral_sort(self) -> SortId {
        if self.has_real_numerals { SortId::REAL } else { SortId::INT }
    }

    /// The script has written this built-in sort.
    pub fn note_use(&mut self, sort: SortId) {
        self.has_real_numerals &= sort != SortId::INT;
    }

    /// Whether the script may declare a sort of its own with the name of this built-in one.
    pub fn lacks(self, sort: SortId) -> bool {
        (sort == SortId::INT && self.lacks_integers) || (sort == SortId::REAL && self.lacks_reals)
    }
}
