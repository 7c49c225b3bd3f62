//! Flattens sums and products on the shared graph, by pushing weights from a term to its arguments.

use std::collections::binary_heap::PeekMut;
use std::collections::{BTreeMap, BinaryHeap};

use smallvec::SmallVec;

use super::{Op, Rational, SymbolId, TermId, Terms};

/// The most factors that a word may have.
const LONGEST_WORD: usize = 1_000_000;

/// Factors in increasing order of id, with their counts.
pub type Bag = Vec<(TermId, u64)>;

/// A count passed 64 bits, or a word its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LinearForm {
    pub constant: Rational,
    /// In increasing order of id. No coefficient is zero.
    pub atoms: SmallVec<[(TermId, Rational); 4]>,
}

impl Terms {
    /// The product of `term` under a commutative `symbol`.
    pub fn bag(&self, symbol: SymbolId, unit: Option<TermId>, term: TermId) -> Result<Bag, TooLarge> {
        let mut factors = Bag::new();
        // Kept in increasing order: the largest has by now got its weight from all terms above it.
        let mut open = BTreeMap::new();
        let mut next = Some((term, 1u64));
        while let Some((term, count)) = next.take().or_else(|| open.pop_last()) {
            let parts = if self.op(term) == Op::Apply(symbol) { self.arguments(term) } else { &[term] };
            let is_inner = |part: TermId| self.op(part) == Op::Apply(symbol);
            let is_chain = open.is_empty() && parts.iter().filter(|&&part| is_inner(part)).count() == 1;
            for &part in parts {
                if !is_inner(part) {
                    factors.extend((Some(part) != unit).then_some((part, count)));
                } else if is_chain {
                    next = Some((part, count));
                } else {
                    let total = open.entry(part).or_insert(0u64);
                    *total = total.checked_add(count).ok_or(TooLarge)?;
                }
            }
        }
        factors.sort_unstable_by_key(|&(factor, _)| factor);
        let mut overflowed = false;
        factors.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            if is_same {
                let (total, wrapped) = kept.1.overflowing_add(later.1);
                (kept.1, overflowed) = (total, overflowed | wrapped);
            }
            is_same
        });
        if overflowed { Err(TooLarge) } else { Ok(factors) }
    }

    /// The product of `term` under a `symbol` that is associative only.
    pub fn word(
        &self,
        symbol: SymbolId,
        unit: Option<TermId>,
        term: TermId,
    ) -> Result<Vec<TermId>, TooLarge> {
        let (mut factors, mut stack, mut leaves) = (vec![], vec![term], 0);
        while let Some(term) = stack.pop() {
            if self.op(term) == Op::Apply(symbol) {
                stack.extend(self.arguments(term).iter().rev());
                continue;
            }
            leaves += 1;
            if leaves > LONGEST_WORD {
                return Err(TooLarge);
            }
            factors.extend((Some(term) != unit).then_some(term));
        }
        Ok(factors)
    }

    /// Whether the linear form opens this term. Every other term is an atom.
    pub fn is_linear(&self, term: TermId) -> bool {
        let arguments = self.arguments(term);
        match self.op(term) {
            Op::Number(_) | Op::Plus | Op::Minus | Op::ToReal => true,
            Op::Times => arguments.iter().filter(|&&part| self.as_number(part).is_none()).count() == 1,
            Op::Divide => self.as_number(arguments[1]).is_some_and(|divisor| !divisor.is_zero()),
            _ => false,
        }
    }

    pub fn linear_form(&self, term: TermId) -> LinearForm {
        self.linear_form_above(term, |_| false)
    }

    /// The linear form, with those sums inside `term` that `stays_closed` picks as further atoms.
    pub fn linear_form_above(&self, term: TermId, stays_closed: impl Fn(TermId) -> bool) -> LinearForm {
        let mut form = LinearForm { constant: Rational::ZERO, atoms: SmallVec::new() };
        // The largest has by now got its weights from all terms above it.
        let mut open = BinaryHeap::new();
        let mut next = Some((term, Rational::ONE));
        while let Some((sum, mut weight)) = next.take().or_else(|| open.pop()) {
            while let Some(same) = open.peek_mut().filter(|top| top.0 == sum) {
                weight = &weight + &PeekMut::pop(same).1;
            }
            self.for_each_summand(sum, weight, |part, weight| match self.as_number(part) {
                _ if weight.is_zero() => {}
                Some(number) => form.constant = &form.constant + &(number * &weight),
                None if self.is_linear(part) && !stays_closed(part) => open.push((part, weight)),
                None => form.atoms.push((part, weight)),
            });
        }
        Rational::collect_like_terms(&mut form.atoms);
        form
    }

    /// An atom or a number is its own only summand.
    #[inline]
    fn for_each_summand(&self, term: TermId, weight: Rational, mut visit: impl FnMut(TermId, Rational)) {
        let arguments = self.arguments(term);
        let numbers = arguments.iter().filter_map(|&part| self.as_number(part));
        match self.op(term) {
            Op::Plus | Op::ToReal => arguments.iter().for_each(|&part| visit(part, weight.clone())),
            Op::Minus => {
                for (place, &part) in arguments.iter().enumerate() {
                    let is_added = place == 0 && arguments.len() > 1;
                    visit(part, if is_added { weight.clone() } else { -&weight });
                }
            }
            Op::Times if self.is_linear(term) => {
                let scale = numbers.fold(weight, |scale, number| &scale * number);
                let others = arguments.iter().filter(|&&part| self.as_number(part).is_none());
                others.for_each(|&part| visit(part, scale.clone()));
            }
            Op::Divide if self.is_linear(term) => {
                visit(
                    arguments[0],
                    self.as_number(arguments[1]).map_or(Rational::ZERO, |divisor| &weight / divisor),
                );
            }
            _ => visit(term, weight),
        }
    }
}
