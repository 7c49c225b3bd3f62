//! Datatypes: the two laws of records, and the values of constructors.

use super::values::{Domains, Evaluated};
use super::{Rank, Theory};
use crate::Result;
use crate::format::{Value, ValueId};
use crate::kernel::sort::{Constructor, Sort, Sorts};
use crate::kernel::term::{Head, Term, Terms};

pub struct Datatypes;

impl Theory for Datatypes {
    fn name(&self) -> &'static str {
        "datatypes"
    }

    fn parts(&self, sorts: &mut Sorts, value: &Value, sort: Sort) -> Result<Option<Vec<(ValueId, Sort)>>> {
        let (&Value::Constructor(index, ref fields), Some(_)) = (value, sorts.datatype(sort)) else {
            return Ok(None);
        };
        let field_sorts = sorts.fields(Constructor { sort, index })?;
        ensure!(fields.len() == field_sorts.len(), "a value does not fit its sort");
        Ok(Some(fields.iter().copied().zip(field_sorts.iter().copied()).collect()))
    }

    fn value(
        &self,
        terms: &mut Terms,
        _: &Domains,
        value: &Value,
        sort: Sort,
        fields: &[Term],
    ) -> Result<Option<Term>> {
        let (&Value::Constructor(index, _), Some(_)) = (value, terms.signature.sorts.datatype(sort)) else {
            return Ok(None);
        };
        terms.build(Head::Constructor(Constructor { sort, index }), fields).map(Some)
    }

    fn evaluate(
        &self,
        terms: &mut Terms,
        _: &Domains,
        head: Head,
        values: &[Term],
    ) -> Result<Option<Evaluated>> {
        let is_built_by = |constructor| terms.head(values[0]) == Head::Constructor(constructor);
        Ok(Some(Evaluated::Value(match head {
            Head::Constructor(_) => terms.build(head, values)?,
            Head::Tester(of) => Term::truth(is_built_by(of)),
            Head::Selector(of, field) if is_built_by(of) => terms.arguments(values[0])[field as usize],
            Head::Selector(..) => return Ok(Some(Evaluated::Unspecified)),
            _ => return Ok(None),
        })))
    }

    fn partial(&self, terms: &mut Terms, head: Head) -> Result<Option<Rank>> {
        let Head::Selector(of, field) = head else { return Ok(None) };
        Ok(terms.signature.sorts.fields(of)?.get(field as usize).map(|&range| (vec![of.sort], range)))
    }
}

/// Whether `left = right` is one of the two laws of records.
pub fn equate(terms: &Terms, left: Term, right: Term) -> bool {
    projection(terms, left) == Some(right) || reassembles(terms, right, left)
}

/// The field, if `term` is a record's selector on its constructor.
pub fn projection(terms: &Terms, term: Term) -> Option<Term> {
    let (Head::Selector(of, field), &[record]) = terms.view(term) else { return None };
    let is_built =
        terms.signature.sorts.record(of.sort).is_some() && terms.head(record) == Head::Constructor(of);
    is_built.then(|| terms.arguments(record)[field as usize])
}

/// Whether `term` is a record's constructor on every selector of `whole`.
pub fn reassembles(terms: &Terms, term: Term, whole: Term) -> bool {
    let (Head::Constructor(of), fields) = terms.view(term) else { return false };
    let selects = |(field, &part)| terms.view(part) == (Head::Selector(of, field), &[whole]);
    terms.signature.sorts.record(of.sort).is_some()
        && terms.kind(whole) == of.sort
        && (0..).zip(fields).all(selects)
}
