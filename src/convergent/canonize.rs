//! Takes plain terms apart, and puts them together in canonical form.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::engine::Reasoner;
use crate::deadline::GaveUp;
use crate::term::{Bag, LinearForm, Op, Rational, Role, SortId, SymbolId, TermId, gather_counts};

/// The most factors that a word may have.
const LONGEST_WORD: usize = 4_000_000;

#[derive(Clone, Debug)]
pub enum TermShape {
    /// A declared constant, or a declared symbol that is not associative.
    Free(SymbolId),
    Product(SymbolId),
    Constructor(SymbolId),
    Selector(SymbolId),
    /// One coefficient for each part, and then the constant.
    Sum(SortId, Box<[Rational]>),
    Name(TermId),
}

/// Arguments, atoms or factors. Only the factors of a bag count more than once.
pub type Parts = SmallVec<[(TermId, u64); 2]>;

impl Reasoner<'_> {
    pub fn open(&self, term: TermId) -> Result<(TermShape, Parts), GaveUp> {
        let shape = match self.terms.op(term) {
            Op::Name(_) => return Ok((TermShape::Name(term), Parts::new())),
            Op::Apply(symbol) if self.laws(symbol).associative => {
                let factors = self.combination.laws.factors(self.terms, symbol, term)?;
                return Ok((TermShape::Product(symbol), factors.into()));
            }
            Op::Apply(symbol) => match self.terms.signature.symbol(symbol).role {
                Role::Constructor { .. } => TermShape::Constructor(symbol),
                Role::Selector { .. } => TermShape::Selector(symbol),
                _ => TermShape::Free(symbol),
            },
            _ => {
                let LinearForm { constant, atoms } = self.terms.linear_form_above(term, |_| false)?;
                let parts = atoms.iter().map(|&(atom, _)| (atom, 1)).collect();
                let numbers = atoms.into_iter().map(|(_, coefficient)| coefficient).chain([constant]);
                return Ok((TermShape::Sum(self.terms.sort(term), numbers.collect()), parts));
            }
        };
        Ok((shape, self.terms.arguments(term).iter().map(|&argument| (argument, 1)).collect()))
    }

    /// Replaces each subterm, from the leaves up, by what `build` makes of its replaced parts.
    pub fn replace(
        &mut self,
        root: TermId,
        replaced: &mut FxHashMap<TermId, TermId>,
        mut build: impl FnMut(&mut Self, &TermShape, &Parts) -> Result<TermId, GaveUp>,
    ) -> Result<TermId, GaveUp> {
        let mut stack = vec![(root, None)];
        while let Some((term, opened)) = stack.pop() {
            self.tick()?;
            if replaced.contains_key(&term) {
                continue;
            }
            if let Some((shape, parts)) = opened {
                let parts: Parts = parts;
                let parts = parts.iter().map(|&(part, count)| (replaced[&part], count)).collect();
                replaced.insert(term, build(self, &shape, &parts)?);
            } else {
                let (shape, parts) = self.open(term)?;
                stack.push((term, Some((shape, parts.clone()))));
                stack.extend(parts.iter().rev().map(|&(part, _)| (part, None)));
            }
        }
        Ok(replaced[&root])
    }

    /// The canonical term of this shape on canonical parts. A product keeps its repeated factors.
    pub fn canonize(&mut self, shape: &TermShape, parts: &[(TermId, u64)]) -> Result<TermId, GaveUp> {
        let mut arguments: SmallVec<[TermId; 4]> = parts.iter().map(|&(part, _)| part).collect();
        Ok(match *shape {
            TermShape::Name(name) => name,
            TermShape::Free(symbol) => {
                if self.laws(symbol).commutative {
                    arguments.sort_by(|&a, &b| self.order.compare(self.terms, a, b));
                }
                self.terms.apply(symbol, &arguments)
            }
            TermShape::Product(symbol) => {
                let factors = self.flatten(symbol, parts)?;
                self.product(symbol, &factors)
            }
            TermShape::Constructor(symbol) => self.construct(symbol, &arguments),
            TermShape::Selector(symbol) => match self.fields(arguments[0]) {
                Some(fields) => fields[self.field_of(symbol)],
                None => self.terms.apply(symbol, &arguments),
            },
            TermShape::Sum(sort, ref numbers) => {
                let form = self
                    .combine(arguments.iter().copied().zip(numbers.to_vec()), numbers[parts.len()].clone());
                self.sum(sort, form)
            }
        })
    }

    /// The constructor and selectors of a record sort.
    pub fn record(&self, sort: SortId) -> Option<(SymbolId, Vec<SymbolId>)> {
        self.terms.signature.record(sort).map(|record| (record.symbol, record.selectors.clone()))
    }

    pub fn field_of(&self, selector: SymbolId) -> usize {
        match self.terms.signature.symbol(selector).role {
            Role::Selector { field, .. } => field as usize,
            _ => unreachable!("only a selector has the shape of one"),
        }
    }

    /// The arguments of a constructor.
    pub fn fields(&self, term: TermId) -> Option<&[TermId]> {
        let Op::Apply(symbol) = self.terms.op(term) else { return None };
        let is_constructor = matches!(self.terms.signature.symbol(symbol).role, Role::Constructor { .. });
        is_constructor.then(|| self.terms.arguments(term))
    }

    /// A constructor on all the selectors of one term is that term.
    pub fn construct(&mut self, constructor: SymbolId, fields: &[TermId]) -> TermId {
        let built = self.terms.apply(constructor, fields);
        let selectors = self.record(self.terms.sort(built)).map_or(vec![], |(_, selectors)| selectors);
        let Some(&[whole]) = fields.first().map(|&field| self.terms.arguments(field)) else { return built };
        let selects = |(&field, &selector): (&TermId, &SymbolId)| {
            self.terms.op(field) == Op::Apply(selector) && self.terms.arguments(field) == [whole]
        };
        if fields.iter().zip(&selectors).all(selects) { whole } else { built }
    }

    /// The linear form of a weighted sum of canonical terms, with its atoms from the largest down.
    pub fn combine(
        &self,
        summands: impl IntoIterator<Item = (TermId, Rational)>,
        constant: Rational,
    ) -> LinearForm {
        let forms = summands.into_iter().map(|(summand, weight)| (self.terms.linear_form(summand), weight));
        let mut sum = LinearForm::combination(forms);
        sum.constant = &sum.constant + &constant;
        sum.atoms.sort_by(|a, b| self.order.compare(self.terms, b.0, a.0));
        sum
    }

    /// The term of a form, with the atoms in its order and the constant last.
    pub fn sum(&mut self, sort: SortId, form: LinearForm) -> TermId {
        let terms = &mut *self.terms;
        let mut summands = vec![];
        for (mut atom, coefficient) in form.atoms {
            if terms.sort(atom) != sort {
                atom = terms.make(Op::ToReal, sort, &[atom]);
            }
            summands.push(match coefficient.to_i64() {
                Some(1) => atom,
                Some(-1) => terms.make(Op::Minus, sort, &[atom]),
                _ => {
                    let factor = terms.number(coefficient, sort);
                    terms.make(Op::Times, sort, &[factor, atom])
                }
            });
        }
        if summands.is_empty() || !form.constant.is_zero() {
            summands.push(terms.number(form.constant, sort));
        }
        if let [only] = summands[..] { only } else { terms.make(Op::Plus, sort, &summands) }
    }

    /// The factors of a product of canonical terms. Those of a bag are in increasing order.
    pub fn flatten(&self, symbol: SymbolId, parts: &[(TermId, u64)]) -> Result<Bag, GaveUp> {
        let is_bag = self.laws(symbol).commutative;
        let too_large = || {
            let name = self.terms.signature.symbol(symbol).short_name();
            let limit = if is_bag { "2^64 copies of a factor" } else { "4,000,000 factors" };
            GaveUp::Incomplete(format!("a product of {name} is past the limit of {limit}"))
        };
        let mut factors = Bag::new();
        for &(part, times) in parts {
            for (factor, count) in self.combination.laws.factors(self.terms, symbol, part)? {
                factors.push((factor, count.checked_mul(times).ok_or_else(too_large)?));
            }
            if !is_bag && factors.len() > LONGEST_WORD {
                return Err(too_large());
            }
        }
        if !is_bag {
            return Ok(factors);
        }
        if !gather_counts(&mut factors) {
            return Err(too_large());
        }
        factors.sort_by(|a, b| self.order.compare(self.terms, a.0, b.0));
        Ok(factors)
    }

    /// The term of these factors, in this order. Copies are shared, so it is small whatever the counts.
    pub fn product(&mut self, symbol: SymbolId, factors: &[(TermId, u64)]) -> TermId {
        let mut product = None;
        for &(factor, count) in factors.iter().rev() {
            let mut power = factor;
            for bit in 0..=count.ilog2() {
                if bit > 0 {
                    power = self.terms.apply(symbol, &[power, power]);
                }
                if count >> bit & 1 == 1 {
                    product = Some(product.map_or(power, |rest| self.terms.apply(symbol, &[power, rest])));
                }
            }
        }
        product.or(self.laws(symbol).unit).expect("only a unit makes a product empty")
    }
}
