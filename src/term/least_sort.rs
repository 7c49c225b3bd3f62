//! The least sort of a term in an order-sorted signature.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Op, Signature, SortId, SymbolId, TermId, Terms};

impl Signature {
    fn least(&self, mut sorts: impl Iterator<Item = SortId> + Clone) -> Option<SortId> {
        let lower = |least, sort| if self.is_at_or_below(sort, least) { sort } else { least };
        let least = sorts.clone().reduce(lower)?;
        sorts.all(|sort| self.is_at_or_below(least, sort)).then_some(least)
    }

    /// The least result of the typings that take arguments of these sorts.
    pub fn least_result(&self, symbol: SymbolId, sorts: &[SortId]) -> Option<SortId> {
        let applying = self.symbol(symbol).typings.iter().filter(|typing| {
            sorts.iter().zip(&typing.domain).all(|(&found, &wanted)| self.is_at_or_below(found, wanted))
        });
        self.least(applying.map(|typing| typing.range))
    }

    pub fn least_above(&self, first: SortId, second: SortId) -> Option<SortId> {
        if first == second {
            return Some(first);
        }
        self.least(self.supersorts(first).into_iter().filter(|&sort| self.is_at_or_below(second, sort)))
    }

    /// Whether `sort` is at or above the argument sorts, and perhaps the result, in all the symbol's typings.
    pub fn bounds_typings(&self, sort: SortId, symbol: SymbolId, with_results: bool) -> bool {
        self.symbol(symbol).typings.iter().all(|typing| {
            let result = with_results.then_some(&typing.range);
            typing.domain.iter().chain(result).all(|&below| self.is_at_or_below(below, sort))
        })
    }
}

/// Remembers least sorts. It is out of date once a typing or a subsort comes or goes.
#[derive(Clone, Debug, Default)]
pub struct LeastSorts {
    known: FxHashMap<TermId, Option<SortId>>,
}

impl LeastSorts {
    /// The least sort of a term that is well-formed on kinds, or none if it is ill-sorted.
    pub fn of(&mut self, terms: &Terms, root: TermId) -> Option<SortId> {
        if terms.signature.subsorts().is_empty() {
            return Some(terms.sort(root));
        }
        let mut stack: SmallVec<[TermId; 8]> = SmallVec::from_slice(&[root]);
        while let Some(&term) = stack.last() {
            let height = stack.len();
            if !self.known.contains_key(&term) {
                stack.extend(
                    terms.arguments(term).iter().copied().filter(|part| !self.known.contains_key(part)),
                );
                if stack.len() > height {
                    continue;
                }
                self.known.insert(term, self.above_arguments(terms, term));
            }
            stack.pop();
        }
        self.known[&root]
    }

    fn above_arguments(&self, terms: &Terms, term: TermId) -> Option<SortId> {
        let sorts: SmallVec<[SortId; 4]> =
            terms.arguments(term).iter().map(|argument| self.known[argument]).collect::<Option<_>>()?;
        match terms.op(term) {
            Op::Apply(symbol) => terms.signature.least_result(symbol, &sorts),
            Op::Ite => terms.signature.least_above(sorts[1], sorts[2]),
            Op::Name(_) => Some(sorts[0]),
            Op::Witness(variable) => {
                terms.variables(terms.arguments(term)[0]).get(variable as usize).copied()
            }
            _ => Some(terms.sort(term)),
        }
    }
}
