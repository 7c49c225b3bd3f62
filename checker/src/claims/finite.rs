//! What makes a `Forall` true in a model: sorts with few elements, and symbols with a definition.

use crate::Result;
use crate::format;
use crate::kernel::context::{Context, entry};
use crate::kernel::sort::Family;
use crate::kernel::table::{Map, bottom_up};
use crate::kernel::term::{Head, Term, Terms};
use crate::theories::values::{Domains, tuples};

/// Gives the finite sorts their sizes, and returns the assertions with each defined symbol replaced by its
/// body. From a model of these comes one of the assertions, in which the symbol means its body.
pub fn read(context: &mut Context, finite: &format::Finite, domains: &mut Domains) -> Result<Vec<Term>> {
    for &(sort, size) in &finite.sizes {
        let (sort, sorts) = (context.sort(sort)?, &context.terms.signature.sorts);
        ensure!(
            matches!(sorts.family(sort), Family::Declared(_)),
            "a sort with a size is not a declared one"
        );
        ensure!(size > 0, "a sort has no element");
        domains.sizes.insert(sorts.kind(sort), size);
    }
    let (mut bodies, mut known) = (Map::default(), Map::default());
    for &(symbol, body) in &finite.definitions {
        ensure!(matches!(context.head(symbol)?, Head::Function(_)), "a defined symbol is not a declared one");
        bodies.insert(context.head(symbol)?, *entry(&context.listed, body, "term")?);
    }
    let rebuild = |terms: &mut Terms, term, arguments: &[Term]| {
        let image = match bodies.get(&terms.head(term)) {
            Some(&body) => terms.substitute(body, arguments)?,
            None => terms.build(terms.head(term), arguments)?,
        };
        ensure!(terms.kind(image) == terms.kind(term), "a definition is not of its symbol's kind");
        Ok(image)
    };
    let unfold =
        |&assertion| bottom_up(&mut context.terms, &mut known, assertion, Terms::list_arguments, rebuild);
    context.assertions.formulas().iter().map(unfold).collect()
}

/// The body at all values of its variables. One whose values cannot be listed takes its witness instead.
/// If that has no value, an instance with a value has it whatever the variable is.
pub fn instances(terms: &mut Terms, domains: &Domains, body: Term, witnesses: &[Term]) -> Result<Vec<Term>> {
    let values =
        |&witness| domains.elements(terms, terms.kind(witness)).ok().flatten().unwrap_or(vec![witness]);
    tuples(&Vec::from_iter(witnesses.iter().map(values)))?
        .iter()
        .map(|row| terms.substitute(body, row))
        .collect()
}
