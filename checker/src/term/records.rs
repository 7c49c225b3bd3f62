//! The two laws of records.

use super::{Head, Term, Terms};
use crate::sort::Constructor;

impl Terms<'_> {
    pub fn is_record(&self, constructor: Constructor) -> bool {
        self.signature.sorts.record(constructor.sort).is_some()
    }

    /// The field, if `term` is a record's selector on its constructor.
    pub fn projection(&self, term: Term) -> Option<Term> {
        let (Head::Selector(constructor, field), &[record]) = self.view(term) else { return None };
        let is_built = self.is_record(constructor) && self.head(record) == Head::Constructor(constructor);
        is_built.then(|| self.arguments(record)[field as usize])
    }

    /// Whether `term` is a record's constructor on every selector of `whole`.
    pub fn reassembles(&self, term: Term, whole: Term) -> bool {
        let (Head::Constructor(constructor), fields) = self.view(term) else { return false };
        let selects = |(field, &part)| self.view(part) == (Head::Selector(constructor, field), &[whole]);
        self.is_record(constructor) && self.kind(whole) == constructor.sort && (0..).zip(fields).all(selects)
    }
}
