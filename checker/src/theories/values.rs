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
use crate::kernel::work;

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
            if entered.insert(sort) { list_parts(sorts, sort, parts) } else { Ok(()) }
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
        if self.is_infinite(terms, sort)? {
            return Ok(None);
        }
        let mut lists: Vec<Vec<Term>> = Vec::new();
        let parts =
            |terms: &mut Terms, sort, parts: &mut _| list_parts(&mut terms.signature.sorts, sort, parts);
        bottom_up(terms, &mut Map::default(), sort, parts, |terms, sort, places: &[usize]| {
            let parts = Vec::from_iter(places.iter().map(|&place| &lists[place][..]));
            lists.push(self.list(terms, sort, &parts)?);
            Ok(lists.len() - 1)
        })?;
        Ok(lists.pop())
    }

    /// The values of a finite sort, from those of its parts.
    fn list(&self, terms: &mut Terms, sort: Sort, mut parts: &[&[Term]]) -> Result<Vec<Term>> {
        let (sorts, mut values) = (&mut terms.signature.sorts, Vec::new());
        let kind = sorts.kind(sort);
        if sort == Sort::BOOL {
            values.extend([Term::FALSE, Term::TRUE]);
        } else if let Some(&size) = self.sizes.get(&kind) {
            values =
                (0..size).map(|index| terms.build(Head::Element(index, kind), &[])).collect::<Result<_>>()?;
        } else if let (None, &[indices, elements]) = (sorts.datatype(sort), parts) {
            for row in tuples(&vec![elements; indices.len()])? {
                // For a set this default is `false`.
                values.push(arrays::map(terms, self, sort, elements[0], indices.iter().copied().zip(row))?);
            }
        } else {
            for (constructor, fields) in sorts.constructors(sort)? {
                for row in tuples(parts.split_off(..fields.len()).unwrap_or_default())? {
                    values.push(terms.build(Head::Constructor(constructor), &row)?);
                }
            }
        }
        ensure!(!values.is_empty(), "the values of a sort are not known");
        Ok(values)
    }
}

/// The sorts of the fields of each constructor, or those of the indices and the elements.
fn list_parts(sorts: &mut Sorts, sort: Sort, parts: &mut Vec<Sort>) -> Result<()> {
    parts.extend(sorts.constructors(sort)?.iter().flat_map(|(_, fields)| fields.iter()));
    parts.extend(arrays::index_and_element(sorts, sort).into_iter().flatten());
    Ok(())
}

/// Every way to take one value from each of `columns`.
pub fn tuples(columns: &[impl AsRef<[Term]>]) -> Result<Vec<Vec<Term>>> {
    columns.iter().map(AsRef::as_ref).try_fold(vec![vec![]], |rows, values| {
        work::keep(rows.len().saturating_mul(values.len()).saturating_mul(columns.len()))?;
        Ok(rows.iter().flat_map(|row| values.iter().map(|&value| [&row[..], &[value]].concat())).collect())
    })
}
