//! The normal form of a plain term under a system's rules.
//!
//! Normal forms are terms, so two are equal exactly when they are the same term. An irreducible product
//! of two or more factors is an `Element`, since its counts may be too large to write it out.

use std::borrow::Cow;

use crate::Result;
use crate::claims::rewriting::Rewriting;
use crate::kernel::context::Context;
use crate::kernel::table::{Map, Numbering, bottom_up};
use crate::kernel::term::{Head, Term, Terms};
use crate::kernel::work;
use crate::theories::datatypes::{projection, reassembles};
use crate::theories::linear::{Linear, is_opened};
use crate::theories::products::{Monoid, Product};

#[derive(Default)]
pub struct Normalizer {
    /// From a constant, or a symbol applied to normal forms, to a normal form.
    pub rules: Map<Term, Term>,
    pub products: Map<Head, Products>,
    elements: Numbering<(Head, Product)>,
    known: Map<Term, Term>,
}

/// What the system says of one associative symbol.
pub struct Products {
    /// The factors of the rules come first. Any other normal form gets a number when it is met.
    pub generators: Numbering<Term>,
    /// The normal form of the unit.
    pub unit: Option<Term>,
    rules: Rewriting,
}

impl Products {
    pub fn new(rules: Rewriting, unit: Option<Term>) -> Self {
        Self { generators: Numbering::default(), unit, rules }
    }
}

impl Normalizer {
    pub fn normal_form(&mut self, context: &mut Context, term: Term) -> Result<Term> {
        let mut known = std::mem::take(&mut self.known);
        let normal_form = bottom_up(
            &mut (&mut *self, context),
            &mut known,
            term,
            |(_, context), term, parts| list_parts(context, term, parts),
            |(normalizer, context), term, parts| normalizer.combine(context, term, parts),
        );
        self.known = known;
        normal_form
    }

    /// The normal form of `term`, from those of its parts.
    fn combine(&mut self, context: &mut Context, term: Term, parts: &[Term]) -> Result<Term> {
        let Context { terms, laws, .. } = context;
        let head = terms.head(term);
        if let Some(monoid) = laws.monoid(head) {
            return self.multiply(terms, monoid, term, parts);
        }
        if is_opened(terms, term) {
            let sort = terms.kind(term);
            return Linear::of(terms, term)?.term_with(terms, parts, sort);
        }
        let built = if let Head::Name(_) = head { term } else { laws.apply(terms, head, parts)? };
        let whole = parts.first().and_then(|&field| terms.arguments(field).first()).copied();
        let by_records = projection(terms, built).or(whole.filter(|&whole| reassembles(terms, built, whole)));
        Ok(by_records.or_else(|| self.rules.get(&built).copied()).unwrap_or(built))
    }

    fn multiply(&mut self, terms: &mut Terms, monoid: Monoid, term: Term, parts: &[Term]) -> Result<Term> {
        let products = self.products.get_mut(&monoid.symbol).ok_or("an associative symbol has no rules")?;
        let mut flatten = |part| match terms.head(part) {
            _ if Some(part) == products.unit => Cow::from(&[]),
            Head::Element(index, _) if self.elements[index].0 == monoid.symbol => {
                Cow::from(&self.elements[index].1)
            }
            _ => Cow::from(vec![(products.generators.number(part), 1)]),
        };
        let factors = Vec::from_iter(parts.iter().map(|&part| flatten(part)));
        let counts = monoid.product(terms, term)?.into_iter().map(|entry| entry.1);
        let product = monoid.multiply(factors.iter().map(Cow::as_ref).zip(counts))?;
        let product = products.rules.normalize(&product)?;
        match product[..] {
            [] => Ok(products.unit.ok_or("a product is empty, but the symbol has no unit")?),
            [(generator, 1)] => Ok(products.generators[generator]),
            _ => {
                work::keep(product.len() / 4)?;
                terms.build(
                    Head::Element(self.elements.number((monoid.symbol, product)), terms.kind(term)),
                    &[],
                )
            }
        }
    }
}

/// The factors of a product, the atoms of a sum, or else the arguments. A name is a constant.
fn list_parts(context: &Context, term: Term, parts: &mut Vec<Term>) -> Result<()> {
    let terms = &context.terms;
    if let Some(monoid) = context.laws.monoid(terms.head(term)) {
        parts.extend(monoid.product(terms, term)?.iter().map(|entry| Term(entry.0)));
    } else if is_opened(terms, term) {
        parts.extend(Linear::of(terms, term)?.atoms.iter().map(|atom| atom.0));
    } else if !matches!(terms.head(term), Head::Name(_)) {
        parts.extend(terms.arguments(term));
    }
    Ok(())
}
