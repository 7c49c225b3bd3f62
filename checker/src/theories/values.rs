//! What the theories share when they evaluate: which values a sort has in a model.
//!
//! A value is kept as a term, made of truth values, numbers, elements, constructors and maps. Terms are
//! hash-consed and each value has one form, so two values are equal exactly when they are the same term.

use crate::Result;
use crate::kernel::sort::{Family, Sort};
use crate::kernel::table::Map;
use crate::kernel::term::{Head, Term, Terms};

pub enum Evaluated {
    Value(Term),
    /// The standard leaves it open, as for a division by zero, so the model's table decides.
    Unspecified,
}

#[derive(Default)]
pub struct Domains {
    /// The number of elements of each declared kind that is finite in the model. The others are infinite.
    pub sizes: Map<Sort, u32>,
}

impl Domains {
    /// Whether `sort` is known to be infinite.
    pub fn is_infinite(&self, terms: &mut Terms, sort: Sort) -> Result<bool> {
        let sorts = &mut terms.signature.sorts;
        let mut is_infinite = false;
        for component in sorts.components(sort)? {
            match sorts.family(component) {
                Family::Int | Family::Real => is_infinite = true,
                Family::Declared(_) => is_infinite |= !self.sizes.contains_key(&sorts.kind(component)),
                _ if component == Sort::BOOL || sorts.record(component).is_some() => {}
                _ => return Ok(false),
            }
        }
        Ok(is_infinite)
    }

    /// Every value of `sort`, if it is known to be finite.
    pub fn elements(&self, terms: &mut Terms, sort: Sort) -> Result<Option<Vec<Term>>> {
        if sort == Sort::BOOL {
            return Ok(Some(vec![Term::FALSE, Term::TRUE]));
        }
        let kind = terms.signature.sorts.kind(sort);
        let element = |index| terms.build(Head::Element(index, kind), &[]);
        self.sizes.get(&kind).map(|&size| (0..size).map(element).collect()).transpose()
    }
}
