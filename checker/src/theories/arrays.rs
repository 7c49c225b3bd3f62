//! Arrays, with the operations on `(Array I Bool)` that Z3 has for its sets.
//!
//! The value of an array, a set or a bag is a map: a default, then each other index with its element.

use super::values::{Domains, Evaluated};
use super::{Application, Rank, Theory};
use crate::Result;
use crate::format::{Value, ValueId};
use crate::kernel::sort::{Family, Sort, Sorts};
use crate::kernel::table::Map;
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::work;

pub struct Arrays;

impl Theory for Arrays {
    fn name(&self) -> &'static str {
        "arrays"
    }

    fn typing(&self, sorts: &mut Sorts, application: Application) -> Result<Option<Rank>> {
        let Application { name, indices, arguments, range } = application;
        let array = if name == "const" { range } else { arguments.first().copied() };
        let Some(array) = array.filter(|&sort| sorts.family(sort) == Family::Array) else { return Ok(None) };
        Ok(match (name, indices, sorts.arguments(array)) {
            ("select", [], &[index, element]) => Some((vec![array, index], element)),
            ("store", [], &[index, element]) => Some((vec![array, index, element], array)),
            ("const", [], &[_, element]) => Some((vec![element], array)),
            ("union" | "intersection" | "setminus", [], [_, Sort::BOOL]) => Some((vec![array; 2], array)),
            ("complement", [], [_, Sort::BOOL]) => Some((vec![array], array)),
            ("subset", [], [_, Sort::BOOL]) => Some((vec![array; 2], Sort::BOOL)),
            _ => None,
        })
    }

    fn left_associative(&self) -> &'static [&'static str] {
        &["union", "intersection"]
    }

    fn axioms(&self) -> &'static str {
        include_str!("arrays.smt2")
    }

    fn laws(&self, sorts: &Sorts, name: &str, range: Sort) -> Option<(&'static str, Vec<Sort>)> {
        let [index, _] = index_and_element(sorts, range)?;
        matches!(name, "union" | "intersection").then(|| ("array-laws", vec![index]))
    }

    fn parts(&self, sorts: &mut Sorts, value: &Value, sort: Sort) -> Result<Option<Vec<(ValueId, Sort)>>> {
        let (Value::Map(default, entries), Some([index, element])) = (value, index_and_element(sorts, sort))
        else {
            return Ok(None);
        };
        let entries = entries.iter().flat_map(|entry| [(entry.0, index), (entry.1, element)]);
        Ok(Some([(*default, element)].into_iter().chain(entries).collect()))
    }

    fn value(
        &self,
        terms: &mut Terms,
        domains: &Domains,
        value: &Value,
        sort: Sort,
        parts: &[Term],
    ) -> Result<Option<Term>> {
        let is_array = matches!(value, Value::Map(..)) && terms.signature.sorts.family(sort) == Family::Array;
        is_array.then(|| map(terms, domains, sort, parts[0], entries(parts))).transpose()
    }

    fn evaluate(
        &self,
        terms: &mut Terms,
        domains: &Domains,
        head: Head,
        values: &[Term],
    ) -> Result<Option<Evaluated>> {
        let (Head::Standard(_, range), Some(name)) = (head, terms.standard_name(head)) else {
            return Ok(None);
        };
        let logic = |operation: fn(bool, bool) -> bool| {
            move |_: &mut Terms, p, q| Ok(Term::truth(operation(p == Term::TRUE, q == Term::TRUE)))
        };
        // These also serve the finite sets, whose default they keep `false`.
        Ok(Some(Evaluated::Value(match (name, values) {
            ("select", &[array, index]) | ("set.member" | "bag.count", &[index, array]) => {
                read(terms, array, index)
            }
            ("store", &[array, index, element]) => {
                let old = terms.arguments(array).to_vec();
                map(terms, domains, range, old[0], [(index, element)].into_iter().chain(entries(&old)))?
            }
            ("const", &[element]) => map(terms, domains, range, element, [])?,
            ("union" | "set.union", &[a, b]) => pointwise(terms, domains, [a, b], logic(|p, q| p || q))?,
            ("intersection" | "set.inter", &[a, b]) => {
                pointwise(terms, domains, [a, b], logic(|p, q| p && q))?
            }
            ("setminus" | "set.minus", &[a, b]) => pointwise(terms, domains, [a, b], logic(|p, q| p && !q))?,
            ("complement", &[a]) => pointwise(terms, domains, [a, a], logic(|p, _| !p))?,
            ("subset" | "set.subset", &[a, b]) => {
                Term::truth(pointwise(terms, domains, [a, b], logic(|p, q| p || q))? == b)
            }
            _ => return Ok(None),
        })))
    }
}

/// A set is an array of `Bool`, and a bag one of `Int`.
pub fn index_and_element(sorts: &Sorts, sort: Sort) -> Option<[Sort; 2]> {
    match (sorts.family(sort), sorts.arguments(sort)) {
        (Family::Array, &[index, element]) => Some([index, element]),
        (Family::Set, &[index]) => Some([index, Sort::BOOL]),
        (Family::Bag, &[index]) => Some([index, Sort::INT]),
        _ => None,
    }
}

/// The pairs that follow the default.
pub fn entries(parts: &[Term]) -> impl Iterator<Item = (Term, Term)> {
    parts[1..].chunks_exact(2).map(|pair| (pair[0], pair[1]))
}

pub fn read(terms: &Terms, map: Term, index: Term) -> Term {
    let parts = terms.arguments(map);
    let pairs = parts[1..].as_chunks::<2>().0;
    pairs.binary_search_by_key(&index, |pair| pair[0]).map_or(parts[0], |place| pairs[place][1])
}

/// The one value of this function. Of two entries for an index, the first counts. The default of an array
/// becomes its most frequent element.
pub fn map(
    terms: &mut Terms,
    domains: &Domains,
    sort: Sort,
    mut default: Term,
    entries: impl IntoIterator<Item = (Term, Term)>,
) -> Result<Term> {
    let (mut entries, index) = (Vec::from_iter(entries), terms.signature.sorts.arguments(sort)[0]);
    work::spend(30 * entries.len())?;
    let is_array = terms.signature.sorts.family(sort) == Family::Array;
    if is_array && !entries.is_empty() && domains.count(terms, index)? <= 2 * entries.len() as u64 {
        entries.extend(domains.elements(terms, index)?.into_iter().flatten().map(|index| (index, default)));
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by_key(|entry| entry.0);
        let mut counts = Map::<Term, u32>::default();
        entries.iter().for_each(|entry| *counts.entry(entry.1).or_default() += 1);
        default =
            counts.into_iter().max_by_key(|&(element, count)| (count, element)).map_or(default, |it| it.0);
    }
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by_key(|entry| entry.0);
    let others = entries.into_iter().filter(|entry| entry.1 != default).flat_map(<[Term; 2]>::from);
    terms.build(Head::Map(sort), &Vec::from_iter([default].into_iter().chain(others)))
}

/// Combines the elements of two maps at each index.
pub fn pointwise(
    terms: &mut Terms,
    domains: &Domains,
    [a, b]: [Term; 2],
    combine: impl Fn(&mut Terms, Term, Term) -> Result<Term>,
) -> Result<Term> {
    let mut combined = Vec::from_iter(entries(terms.arguments(a)).chain(entries(terms.arguments(b))));
    for (index, element) in &mut combined {
        *element = combine(terms, read(terms, a, *index), read(terms, b, *index))?;
    }
    let default = combine(terms, terms.arguments(a)[0], terms.arguments(b)[0])?;
    map(terms, domains, terms.kind(a), default, combined)
}
