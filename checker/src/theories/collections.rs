//! Finite sets and bags, in cvc5's syntax. A symbol without an axiom, such as `set.card`, is a free one.

use super::arrays::{entries, index_and_element, map, pointwise, read};
use super::values::{Domains, Evaluated};
use super::{Application, Rank, Theory};
use crate::Result;
use crate::format::Value;
use crate::kernel::number::Number;
use crate::kernel::sort::{Family, Sort, Sorts};
use crate::kernel::term::{Head, Term, Terms};

pub struct Collections;

impl Theory for Collections {
    fn name(&self) -> &'static str {
        "sets and bags"
    }

    fn typing(&self, sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        let Application { name, indices: [], arguments, range } = application else { return Ok(None) };
        let family = if name.starts_with("set.") { Family::Set } else { Family::Bag };
        let whole = match (name, arguments, range) {
            ("set.singleton" | "bag", &[element, ..], None) => Some(sorts.build(family, vec![element])?),
            ("set.singleton" | "bag", ..) | (_, [], _) => range,
            _ => arguments.last().copied(),
        };
        let Some(whole) = whole.filter(|&sort| sorts.family(sort) == family) else { return Ok(None) };
        let element = sorts.arguments(whole)[0];
        Ok(Some(match name {
            "set.empty" | "set.universe" | "bag.empty" => (vec![], whole),
            "set.singleton" => (vec![element], whole),
            "bag" => (vec![element, Sort::INT], whole),
            "set.insert" => (vec![element, whole], whole),
            "set.member" | "bag.member" => (vec![element, whole], Sort::BOOL),
            "bag.count" => (vec![element, whole], Sort::INT),
            "set.subset" | "bag.subbag" => (vec![whole; 2], Sort::BOOL),
            "set.complement" | "bag.setof" | "bag.duplicate_removal" => (vec![whole], whole),
            "set.is_empty" | "set.is_singleton" => (vec![whole], Sort::BOOL),
            "set.card" | "bag.card" => (vec![whole], Sort::INT),
            "set.choose" | "bag.choose" => (vec![whole], element),
            _ if self.left_associative().contains(&name) => (vec![whole; 2], whole),
            _ => return Ok(None),
        }))
    }

    fn left_associative(&self) -> &'static [&'static str] {
        &[
            "set.union",
            "set.inter",
            "set.minus",
            "bag.union_disjoint",
            "bag.union_max",
            "bag.inter_min",
            "bag.difference_subtract",
            "bag.difference_remove",
        ]
    }

    fn axioms(&self) -> &'static str {
        include_str!("collections.smt2")
    }

    fn laws(&self, sorts: &Sorts, name: &str, range: Sort) -> Option<(&'static str, Vec<Sort>)> {
        let [element, _] = index_and_element(sorts, range)?;
        let axiom = if name.starts_with("set.") { "set-laws" } else { "bag-laws" };
        self.left_associative().contains(&name).then(|| (axiom, vec![element]))
    }

    fn value(
        &self,
        terms: &mut Terms,
        domains: &Domains,
        value: &Value,
        sort: Sort,
        parts: &[Term],
    ) -> Result<Option<Term>> {
        let fits = match (value, terms.signature.sorts.family(sort)) {
            (Value::Map(..), Family::Set) => parts[0] == Term::FALSE,
            (Value::Map(..), Family::Bag) => {
                terms.as_number(parts[0]) == Some(&Number::ZERO)
                    && entries(parts).all(|entry| is_positive(terms, entry.1))
            }
            _ => false,
        };
        fits.then(|| map(terms, domains, sort, parts[0], entries(parts))).transpose()
    }

    /// The other symbols of sets are evaluated with those of arrays.
    fn evaluate(
        &self,
        terms: &mut Terms,
        domains: &Domains,
        head: Head,
        values: &[Term],
    ) -> Result<Option<Evaluated>> {
        let Head::Standard(_, range) = head else { return Ok(None) };
        let zero = terms.number(Number::ZERO, Sort::INT)?;
        let excess = |terms: &mut Terms, m, n| {
            terms.build(Head::Minus, &[m, n]).map(|it| if is_positive(terms, it) { it } else { zero })
        };
        let sum = |terms: &mut Terms, m, n| terms.build(Head::Plus, &[m, n]);
        let most = |terms: &mut Terms, m, n| Ok(if excess(terms, m, n)? == zero { n } else { m });
        let least = |terms: &mut Terms, m, n| Ok(if excess(terms, m, n)? == zero { m } else { n });
        Ok(Some(Evaluated::Value(match (terms.standard_name(head).unwrap_or_default(), values) {
            ("set.empty", []) => map(terms, domains, range, Term::FALSE, [])?,
            ("set.singleton", &[element]) => {
                map(terms, domains, range, Term::FALSE, [(element, Term::TRUE)])?
            }
            ("bag", &[element, count]) if is_positive(terms, count) => {
                map(terms, domains, range, zero, [(element, count)])?
            }
            ("bag" | "bag.empty", _) => map(terms, domains, range, zero, [])?,
            ("bag.member", &[element, bag]) => Term::truth(read(terms, bag, element) != zero),
            ("bag.union_disjoint", &[a, b]) => pointwise(terms, domains, [a, b], sum)?,
            ("bag.union_max", &[a, b]) => pointwise(terms, domains, [a, b], most)?,
            ("bag.inter_min", &[a, b]) => pointwise(terms, domains, [a, b], least)?,
            ("bag.difference_subtract", &[a, b]) => pointwise(terms, domains, [a, b], excess)?,
            ("bag.subbag", &[a, b]) => Term::truth(pointwise(terms, domains, [a, b], most)? == b),
            _ => return Ok(None),
        })))
    }
}

fn is_positive(terms: &Terms, count: Term) -> bool {
    terms.as_number(count).is_some_and(|count| count.sign().is_gt())
}
