//! What tools write for Z3 beyond the standard. Each form is short for standard terms.

use super::apply::Arguments;
use super::parser::{NameAt, Parser};
use super::words::{Core, Dialect};
use crate::syntax::error::{Read, fail};
use crate::term::{Interpreted, Op, Rational, SortId, TermId};

impl Parser<'_, '_> {
    pub fn apply_dialect(&mut self, word: NameAt, dialect: Dialect, arguments: &[TermId]) -> Read<TermId> {
        match dialect {
            Dialect::Iff => {
                let sides = self.fit(word, &[SortId::BOOL; 2], arguments)?;
                self.apply_core(word, Core::Equal, &sides)
            }
            Dialect::Implies => self.apply_core(word, Core::Implies, arguments),
            Dialect::If => self.apply_core(word, Core::Ite, arguments),
            Dialect::Remainder => {
                let operands = self.fit(word, &[SortId::INT; 2], arguments)?;
                let zero = self.terms.number(Rational::ZERO, SortId::INT);
                let keeps_sign =
                    self.terms.apply_interpreted(Interpreted::AtLeast, &[operands[1], zero], SortId::BOOL);
                let modulus = self.terms.apply_interpreted(Interpreted::Mod, &operands, SortId::INT);
                let negated = self.terms.make(Op::Minus, SortId::INT, &[modulus]);
                self.if_then_else(keeps_sign, modulus, negated, word.span)
            }
        }
    }

    /// None unless the indexed function is `divisible` or one of Z3's.
    pub fn apply_indexed_dialect(
        &mut self,
        word: NameAt,
        indices: &[u32],
        arguments: &[TermId],
    ) -> Option<Read<TermId>> {
        Some(match (self.spelling(word.name), indices) {
            ("partial-order" | "linear-order" | "tree-order" | "piecewise-linear-order", [_]) => {
                self.order(word, indices, arguments)
            }
            ("divisible", &[divisor]) => self.divisible(word, divisor, arguments),
            ("at-most", &[bound]) => self.count(word, Some(Interpreted::AtMost), bound, None, arguments),
            ("at-least", &[bound]) => self.count(word, Some(Interpreted::AtLeast), bound, None, arguments),
            ("pble", &[bound, ref weights @ ..]) => {
                self.count(word, Some(Interpreted::AtMost), bound, Some(weights), arguments)
            }
            ("pbge", &[bound, ref weights @ ..]) => {
                self.count(word, Some(Interpreted::AtLeast), bound, Some(weights), arguments)
            }
            ("pbeq", &[bound, ref weights @ ..]) => self.count(word, None, bound, Some(weights), arguments),
            _ => return None,
        })
    }

    fn divisible(&mut self, word: NameAt, divisor: u32, arguments: &[TermId]) -> Read<TermId> {
        let dividend = self.fit(word, &[SortId::INT], arguments)?[0];
        let [divisor, zero] =
            [divisor, 0].map(|value| self.terms.number(i64::from(value).into(), SortId::INT));
        let remainder = self.terms.apply_interpreted(Interpreted::Mod, &[dividend, divisor], SortId::INT);
        Ok(self.terms.equal(remainder, zero))
    }

    /// A free relation on one sort.
    fn order(&mut self, word: NameAt, indices: &[u32], arguments: &[TermId]) -> Read<TermId> {
        self.check_arity(word, arguments, 2..=2)?;
        let domain = [self.sort_of(arguments[0]); 2];
        if self.sort_of(arguments[1]) != domain[0] {
            fail!(word.span, "the arguments of {} must have one sort", self.shown(word.name));
        }
        Ok(self.foreign_term(word.name, indices, &domain, SortId::BOOL, arguments))
    }

    /// Compares the weight of the true arguments with a bound. No `comparison` is `=`.
    fn count(
        &mut self,
        word: NameAt,
        comparison: Option<Interpreted>,
        bound: u32,
        weights: Option<&[u32]>,
        arguments: &[TermId],
    ) -> Read<TermId> {
        self.check_arity(word, arguments, 1..=usize::MAX)?;
        let weights = weights.map_or_else(|| vec![1; arguments.len()], <[u32]>::to_vec);
        let conditions = self.fit(word, &vec![SortId::BOOL; weights.len()], arguments)?;
        let terms = &mut *self.terms;
        let [zero, bound] = [0, bound].map(|value| terms.number(i64::from(value).into(), SortId::INT));
        let summands: Arguments = (conditions.into_iter().zip(weights))
            .map(|(condition, weight)| {
                let weight = terms.number(i64::from(weight).into(), SortId::INT);
                terms.make(Op::Ite, SortId::INT, &[condition, weight, zero])
            })
            .collect();
        let sum = terms.make(Op::Plus, SortId::INT, &summands);
        Ok(match comparison {
            Some(comparison) => terms.apply_interpreted(comparison, &[sum, bound], SortId::BOOL),
            None => terms.equal(sum, bound),
        })
    }

    /// `(select a i j)` is `(select (select a i) j)`, as `(Array I J E)` is `(Array I (Array J E))`.
    /// None unless this is a `select` or a `store` with several indices.
    pub fn apply_to_several_indices(&mut self, word: NameAt, arguments: &[TermId]) -> Option<Read<TermId>> {
        match (self.spelling(word.name), arguments) {
            ("select", &[array, ref indices @ ..]) if indices.len() > 1 => Some(
                indices.iter().try_fold(array, |array, &index| self.access(word, "select", &[array, index])),
            ),
            ("store", &[array, ref indices @ .., value]) if indices.len() > 1 => {
                Some(self.store_at(word, array, indices, value))
            }
            _ => None,
        }
    }

    fn store_at(&mut self, word: NameAt, array: TermId, indices: &[TermId], value: TermId) -> Read<TermId> {
        let mut arrays = vec![array];
        for (place, &index) in indices[..indices.len() - 1].iter().enumerate() {
            arrays.push(self.access(word, "select", &[arrays[place], index])?);
        }
        let mut levels = arrays.into_iter().zip(indices).rev();
        levels.try_fold(value, |value, (array, &index)| self.access(word, "store", &[array, index, value]))
    }

    fn access(&mut self, word: NameAt, operation: &str, arguments: &[TermId]) -> Read<TermId> {
        let name = self.reader.scope.names.intern(operation);
        let builtin = self.reader.scope.names[name].builtin.expect("arrays are built in");
        self.apply_builtin(NameAt { name, ..word }, builtin, None, arguments)
    }
}
