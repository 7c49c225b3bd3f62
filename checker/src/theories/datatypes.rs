//! Datatypes: the axioms that each of them has, and the values of constructors.

use super::values::{Domains, Evaluated};
use super::{Rank, Theory};
use crate::Result;
use crate::format::{Premise, Schema, TermId, Value, ValueId};
use crate::kernel::proof::{Clause, Proof};
use crate::kernel::sort::{Constructor, Sort, Sorts};
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::work;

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

/// The clause of a schema for one term.
pub fn instance(proof: &mut Proof, schema: Schema, term: TermId) -> Result<Clause> {
    let (term, terms) = (proof.context.term(term)?, &mut proof.context.terms);
    let subject = terms.arguments(term).first().copied().unwrap_or(term);
    let formulas = match (schema, terms.head(term), terms.head(subject)) {
        (Schema::Selector, Head::Selector(of, field), Head::Constructor(built)) if of == built => {
            vec![terms.equation(term, terms.arguments(subject)[field as usize])?]
        }
        (Schema::Tester, Head::Tester(of), Head::Constructor(built)) => {
            vec![if of == built { term } else { terms.negation(term)? }]
        }
        (Schema::Cases, ..) if terms.signature.sorts.datatype(terms.kind(term)).is_some() => {
            let cases = terms.signature.sorts.constructors(terms.kind(term))?.into_iter();
            cases.map(|(of, _)| terms.build(Head::Tester(of), &[term])).collect::<Result<_>>()?
        }
        (Schema::Expansion, Head::Tester(of), _) => {
            let fields = 0..terms.signature.sorts.fields(of)?.len() as u32;
            let fields = fields.map(|field| terms.build(Head::Selector(of, field), &[subject]));
            let fields = fields.collect::<Result<Vec<_>>>()?;
            let built = terms.build(Head::Constructor(of), &fields)?;
            vec![terms.negation(term)?, terms.equation(subject, built)?]
        }
        _ => bail!("the term does not fit the schema"),
    };
    Ok(formulas.into_iter().map(|formula| terms.literal(formula)).collect())
}

/// No term is inside itself: each right side is a constructor on the next left side, among others.
pub fn cycle(proof: &Proof, chain: &[Premise]) -> Result<Clause> {
    ensure!(!chain.is_empty(), "the chain is empty");
    for (&link, &next) in chain.iter().zip(chain.iter().cycle().skip(1)) {
        let (head, fields) = proof.context.terms.view(proof.between_terms(link)?.1);
        work::spend(fields.len())?;
        let is_inside =
            matches!(head, Head::Constructor(_)) && fields.contains(&proof.between_terms(next)?.0);
        ensure!(is_inside, "step {} does not end at a constructor on the next left side", link / 2);
    }
    Ok(Vec::new())
}

/// Whether the terms apply different constructors.
pub fn clash(terms: &Terms, left: Term, right: Term) -> bool {
    matches!((terms.head(left), terms.head(right)), (Head::Constructor(a), Head::Constructor(b)) if a != b)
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
