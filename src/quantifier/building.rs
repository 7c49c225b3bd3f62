//! Builds a term for a value.

use super::history::Bindings;
use super::value::Value;
use super::value_table::{NewTerm, ValueTable};
use crate::term::{LeastSorts, Op, Rational, SortId, SymbolId, TermId, Terms};

pub struct TermBuilder<'a, 'u> {
    table: &'a ValueTable<'u>,
    terms: &'a mut Terms,
    least_sorts: LeastSorts,
}

impl<'a, 'u> TermBuilder<'a, 'u> {
    pub fn new(table: &'a ValueTable<'u>, terms: &'a mut Terms) -> Self {
        Self { table, terms, least_sorts: LeastSorts::default() }
    }

    /// The terms for the variables of a quantifier, unless one would not be of its variable's sort. A value comes
    /// with the term that it was matched in, if there is one.
    pub fn bindings(&mut self, quantifier: TermId, values: &[(Value, Option<TermId>)]) -> Option<Bindings> {
        let sorts = self.terms.variables(quantifier).to_vec();
        let build = |(place, (&(value, matched), sort)): (u32, (&(Value, Option<TermId>), SortId))| {
            // Where there is no class to take, the Skolem constant is a term of the right sort.
            if value == self.table.unknown() {
                return Some(self.terms.make(Op::Witness(place), sort, &[quantifier]));
            }
            let term = matched.filter(|&term| self.fits(term, sort)).or_else(|| self.term(value, sort))?;
            self.fits(term, sort).then_some(term)
        };
        (0..).zip(values.iter().zip(sorts)).map(build).collect()
    }

    fn fits(&mut self, term: TermId, sort: SortId) -> bool {
        self.least_sorts
            .of(self.terms, term)
            .is_some_and(|least| self.terms.signature.is_at_or_below(least, sort))
    }

    /// Prefers terms of the `wanted` sort. A new term is no deeper than the trigger that it came from.
    fn term(&mut self, value: Value, wanted: SortId) -> Option<TermId> {
        let table = self.table;
        match table.new_term(value) {
            None => {
                let (closure, eldest) = (table.closure, table.eldest(value)?);
                let mut members = closure.members(eldest).map(|member| closure.term(member));
                let may_differ = !self.terms.signature.subsorts().is_empty();
                Some(
                    may_differ
                        .then(|| members.find(|&term| self.fits(term, wanted)))
                        .flatten()
                        .unwrap_or(closure.term(eldest)),
                )
            }
            Some(NewTerm::Unknown) => None,
            Some(&NewTerm::Closed(term)) => Some(term),
            Some(NewTerm::Application(head, arguments)) => {
                let symbol = Some(SymbolId(*head))
                    .filter(|symbol| symbol.index() < self.terms.signature.symbol_count())?;
                let arguments: Vec<_> =
                    arguments.iter().map(|&part| self.term(part, wanted)).collect::<Option<_>>()?;
                Some(self.terms.apply(symbol, &arguments))
            }
            Some(NewTerm::Product(place, factors)) => {
                let (symbol, mut product) = (table.products[*place].symbol, None);
                for &(factor, count) in factors.iter() {
                    let factor = self.term(factor, wanted)?;
                    product = self.times_power(symbol, product, factor, count);
                }
                product
            }
            Some(NewTerm::Sum(sort, constant, summands)) => self.sum(*sort, constant, summands),
        }
    }

    /// By squaring, as counts may be astronomic.
    fn times_power(
        &mut self,
        symbol: SymbolId,
        mut product: Option<TermId>,
        mut base: TermId,
        mut count: u64,
    ) -> Option<TermId> {
        loop {
            if count % 2 == 1 {
                product = Some(product.map_or(base, |product| self.terms.apply(symbol, &[product, base])));
            }
            count /= 2;
            if count == 0 {
                return product;
            }
            base = self.terms.apply(symbol, &[base, base]);
        }
    }

    fn sum(&mut self, sort: SortId, constant: &Rational, summands: &[(Value, Rational)]) -> Option<TermId> {
        let mut parts = vec![];
        for (value, coefficient) in summands {
            let mut part = self.term(*value, sort)?;
            if self.terms.sort(part) != sort {
                part = (sort == SortId::REAL).then(|| self.terms.make(Op::ToReal, sort, &[part]))?;
            }
            if *coefficient != Rational::ONE {
                let coefficient = self.terms.number(coefficient.clone(), sort);
                part = self.terms.make(Op::Times, sort, &[coefficient, part]);
            }
            parts.push(part);
        }
        if parts.is_empty() || !constant.is_zero() {
            parts.push(self.terms.number(constant.clone(), sort));
        }
        let sum = if let [only] = parts[..] { only } else { self.terms.make(Op::Plus, sort, &parts) };
        self.terms.take_number_overflow().is_none().then_some(sum)
    }
}
