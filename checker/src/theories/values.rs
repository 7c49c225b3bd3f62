//! What the theories share when they evaluate: which values a sort has in a model.
//!
//! A value is kept as a term, made of truth values, numbers, elements, constructors and maps. Terms are
//! hash-consed and each value has one form, so two values are equal exactly when they are the same term.

use std::cell::RefCell;

use super::arrays;
use crate::Result;
use crate::kernel::sort::{Family, Sort, Sorts};
use crate::kernel::table::{Map, Set, bottom_up};
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::{limits, work};

/// The count of an infinite sort. That of a finite one stops just below.
const INFINITE: u64 = u64::MAX;

pub enum Evaluated {
    Value(Term),
    /// The standard leaves it open, as for a division by zero, so the model's table decides.
    Unspecified,
}

#[derive(Default)]
pub struct Domains {
    /// The number of elements of each declared kind that is finite in the model. The others are infinite.
    pub sizes: Map<Sort, u32>,
    counts: RefCell<Map<Sort, u64>>,
}

impl Domains {
    /// Whether `sort` is known to be infinite.
    pub fn is_infinite(&self, terms: &mut Terms, sort: Sort) -> Result<bool> {
        Ok(self.count(terms, sort)? == INFINITE)
    }

    /// The sort has at least so many values.
    pub fn count(&self, terms: &mut Terms, sort: Sort) -> Result<u64> {
        // A sort that is entered twice is recursive. It then gets no parts, and is infinite.
        let parts = |(sorts, entered): &mut (&mut Sorts, Set<Sort>), sort, parts: &mut Vec<Sort>| {
            if entered.insert(sort) {
                parts.extend(sorts.constructors(sort)?.iter().flat_map(|(_, fields)| fields.iter()));
                parts.extend(arrays::index_and_element(sorts, sort).into_iter().flatten());
            }
            Ok(())
        };
        let (context, known) =
            (&mut (&mut terms.signature.sorts, Set::default()), &mut self.counts.borrow_mut());
        bottom_up(context, known, sort, parts, |(sorts, _), sort, parts| self.count_from(sorts, sort, parts))
    }

    fn count_from(&self, sorts: &mut Sorts, sort: Sort, parts: &[u64]) -> Result<u64> {
        let count = match (sorts.family(sort), parts) {
            // Its one value could not be listed.
            (Family::Array, [INFINITE, 1]) => bail!("the size of an array sort is not known"),
            (Family::Int | Family::Real, _) | (Family::Array | Family::Set | Family::Bag, []) => None,
            _ if parts.contains(&INFINITE) => None,
            (Family::Declared(_), _) => self.sizes.get(&sorts.kind(sort)).map(|&size| size.into()),
            (_, &[index, element]) if sorts.datatype(sort).is_none() => {
                Some(element.saturating_pow(index.min(64) as u32))
            }
            (Family::Datatype(_), _) => {
                let mut parts = parts.iter();
                sorts.constructors(sort)?.iter().try_fold(0u64, |sum, (_, fields)| {
                    let product = fields
                        .iter()
                        .try_fold(1u64, |product, _| Some(product.saturating_mul(*parts.next()?)));
                    Some(sum.saturating_add(product?))
                })
            }
            // `Bool`, and the sorts that have no values here, such as bit-vectors.
            _ => Some(2),
        };
        Ok(count.map_or(INFINITE, |count| count.min(INFINITE - 1)))
    }

    /// Every value of `sort`, if it is known to be finite.
    pub fn elements(&self, terms: &mut Terms, sort: Sort) -> Result<Option<Vec<Term>>> {
        if self.is_infinite(terms, sort)? { Ok(None) } else { self.list(terms, sort, 0).map(Some) }
    }

    fn list(&self, terms: &mut Terms, sort: Sort, depth: usize) -> Result<Vec<Term>> {
        limits::SORT_NESTING.check(depth)?;
        let (sorts, mut values) = (&mut terms.signature.sorts, Vec::new());
        let kind = sorts.kind(sort);
        if sort == Sort::BOOL {
            values.extend([Term::FALSE, Term::TRUE]);
        } else if let Some(&size) = self.sizes.get(&kind) {
            values =
                (0..size).map(|index| terms.build(Head::Element(index, kind), &[])).collect::<Result<_>>()?;
        } else if let Some([index, element]) = arrays::index_and_element(sorts, sort) {
            let indices = self.list(terms, index, depth + 1)?;
            for row in self.tuples(terms, &vec![element; indices.len()], depth)? {
                // For a set this default is `false`.
                let default = self.list(terms, element, depth + 1)?[0];
                values.push(arrays::map(terms, self, sort, default, indices.iter().copied().zip(row))?);
            }
        } else {
            for (constructor, fields) in sorts.constructors(sort)? {
                for row in self.tuples(terms, &fields, depth)? {
                    values.push(terms.build(Head::Constructor(constructor), &row)?);
                }
            }
        }
        ensure!(!values.is_empty(), "the values of a sort are not known");
        Ok(values)
    }

    fn tuples(&self, terms: &mut Terms, sorts: &[Sort], depth: usize) -> Result<Vec<Vec<Term>>> {
        let mut rows = vec![vec![]];
        for &sort in sorts {
            rows = lengthen(&rows, &self.list(terms, sort, depth + 1)?, sorts.len())?;
        }
        Ok(rows)
    }
}

/// Each row with each of `values` after it, on the way to rows of this width.
pub fn lengthen(rows: &[Vec<Term>], values: &[Term], width: usize) -> Result<Vec<Vec<Term>>> {
    work::keep(rows.len().saturating_mul(values.len()).saturating_mul(width))?;
    Ok(rows.iter().flat_map(|row| values.iter().map(|&value| [&row[..], &[value]].concat())).collect())
}
