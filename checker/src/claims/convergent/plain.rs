//! The terms that a system is about, and those that are its values.

use crate::Result;
use crate::kernel::sort::{Family, Sort};
use crate::kernel::table::{Map, Set, bottom_up};
use crate::kernel::term::{Head, Term, Terms};
use crate::theories::linear::is_opened;

#[derive(Default)]
pub struct Plainness {
    /// The left sides of rules. All must be here before the first question about a value.
    pub reducible: Set<Term>,
    sorts: Map<Sort, bool>,
    terms: Map<Term, bool>,
    values: Map<Term, bool>,
}

impl Plainness {
    pub fn is_plain(&mut self, terms: &mut Terms, term: Term) -> Result<bool> {
        let is_plain = |terms: &mut Terms, term, parts: &[bool]| {
            let is_symbol = matches!(
                terms.head(term),
                Head::Function(_) | Head::Name(_) | Head::Constructor(_) | Head::Selector(..)
            );
            let is_built = (is_symbol || is_opened(terms, term)) && !parts.contains(&false);
            Ok(is_built && is_plain_sort(terms, &mut self.sorts, terms.kind(term))?)
        };
        bottom_up(terms, &mut self.terms, term, Terms::list_arguments, is_plain)
    }

    pub fn is_plain_sort(&mut self, terms: &mut Terms, sort: Sort) -> Result<bool> {
        is_plain_sort(terms, &mut self.sorts, sort)
    }

    pub fn is_value(&mut self, terms: &mut Terms, term: Term) -> Result<bool> {
        let is_value = |terms: &mut Terms, term, parts: &[bool]| {
            Ok(match terms.view(term) {
                (Head::Function(_), []) | (Head::Name(_), _) => !self.reducible.contains(&term),
                (Head::Constructor(_), _) => !parts.contains(&false),
                _ => is_opened(terms, term) && !parts.contains(&false),
            })
        };
        Ok(bottom_up(terms, &mut self.values, term, Terms::list_arguments, is_value)?
            && self.is_plain(terms, term)?)
    }
}

fn is_plain_sort(terms: &mut Terms, known: &mut Map<Sort, bool>, sort: Sort) -> Result<bool> {
    let fields = |terms: &mut Terms, sort, parts: &mut Vec<Sort>| {
        if let Some(constructor) = terms.signature.sorts.record(sort) {
            parts.extend(&*terms.signature.sorts.fields(constructor)?);
        }
        Ok(())
    };
    let is_plain = |terms: &mut Terms, sort, fields: &[bool]| {
        let is_basic =
            matches!(terms.signature.sorts.family(sort), Family::Int | Family::Real | Family::Declared(_));
        Ok(is_basic || (!fields.is_empty() && !fields.contains(&false)))
    };
    bottom_up(terms, known, sort, fields, is_plain)
}
