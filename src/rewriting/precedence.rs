//! Chooses the order on symbols from the shapes of the axioms, whichever way round they are written.
//!
//! Each axiom suggests a direction, in which its left side unfolds: a definition, a recursion, a
//! homomorphism, a distribution. The head of that side goes above the other side's symbols, unless an
//! earlier suggestion has put it below.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::flat::{Flat, FlatHead, Flats};
use crate::term::{SymbolId, TermId};

/// Where the symbols go that no axiom mentions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FreeSymbols {
    /// On top, so that hypotheses eliminate constants.
    #[default]
    Highest,
    /// Just above the additive symbols, so that polynomials compare by degree and words by length.
    Low,
}

#[derive(Clone, Debug, Default)]
pub struct SymbolRanks {
    ranks: FxHashMap<SymbolId, u32>,
    free_rank: u32,
}

impl SymbolRanks {
    pub fn choose(flats: &Flats, axioms: &[[Flat; 2]], free_symbols: FreeSymbols) -> Self {
        let mut graph = Graph::default();
        let mut ties = vec![];
        for &sides in axioms {
            let sides = sides.map(|flat| Side::new(flats, flat));
            sides.iter().for_each(|side| graph.arities.extend(&side.arities));
            match direction(flats, &sides) {
                Some(is_reversed) => graph.unfold(&sides, is_reversed),
                None => ties.push(sides),
            }
        }
        let defined = graph.defined.clone();
        for sides in &ties {
            let claim =
                |side: &Side| side.head.map(|head| (defined.contains(&head), graph.arities[&head], head));
            let is_reversed = claim(&sides[0]) < claim(&sides[1]);
            graph.unfold(sides, is_reversed);
        }
        let inverses = axioms.iter().flatten().filter_map(|&side| cancellation(flats, side));
        let inverses: Vec<(FlatHead, SymbolId)> = inverses.collect();
        for &(product, inverse) in &inverses {
            product.symbol().into_iter().for_each(|product| graph.put_above(inverse, product));
        }
        let ascending = graph.ascending();
        let ranks: FxHashMap<_, _> = ascending.iter().copied().zip((1..).map(|place| 2 * place)).collect();
        let additive =
            inverses.iter().filter(|it| matches!(it.0, FlatHead::Bag(_))).map(|it| ranks[&it.1]).min();
        let constants = ascending.iter().filter(|symbol| graph.arities[symbol] == 0).count() as u32;
        let free_rank = match free_symbols {
            FreeSymbols::Highest => u32::MAX - 1,
            FreeSymbols::Low => 1 + additive.unwrap_or(2 * constants),
        };
        Self { ranks, free_rank }
    }

    /// Compares the heads of two terms that are not variables.
    pub fn compare(&self, flats: &Flats, left: Flat, right: Flat) -> Ordering {
        if flats[left].head == flats[right].head {
            return Ordering::Equal;
        }
        self.key(flats, left).cmp(&self.key(flats, right))
    }

    fn key(&self, flats: &Flats, flat: Flat) -> (u32, u32, u32) {
        let is_constant = flats.parts(flat).is_empty();
        let free =
            |number| (self.free_rank, u32::from(is_constant == (self.free_rank == u32::MAX - 1)), number);
        match flats[flat].head {
            FlatHead::Opaque(TermId::TRUE | TermId::FALSE) => (0, 0, 0),
            FlatHead::Sum(_) | FlatHead::Variable(_) => (0, 1, 0),
            FlatHead::Times(_) => (0, 2, 0),
            FlatHead::Opaque(term) => free(1 << 31 | term.0),
            FlatHead::Apply(symbol)
            | FlatHead::Commutative(symbol)
            | FlatHead::Bag(symbol)
            | FlatHead::Word(symbol) => match self.ranks.get(&symbol) {
                Some(&rank) => (rank, 0, 0),
                None if flats.role(flat).is_some() => (1, 0, symbol.0),
                None => free(symbol.0),
            },
        }
    }
}

/// The product's head and the symbol `i`, if the term is `x * i(x)` or `i(x) * x`.
pub fn cancellation(flats: &Flats, term: Flat) -> Option<(FlatHead, SymbolId)> {
    let &[(first, 1), (second, 1)] = flats.parts(term) else { return None };
    let inverts = |inverse: Flat, variable: Flat| match flats[inverse].head {
        FlatHead::Apply(symbol) if flats.parts(inverse) == [(variable, 1)] => {
            flats.as_variable(variable).and(Some(symbol))
        }
        _ => None,
    };
    let inverse = inverts(first, second).or_else(|| inverts(second, first))?;
    flats[term].head.is_product().then_some((flats[term].head, inverse))
}

struct Side {
    flat: Flat,
    head: Option<SymbolId>,
    arities: BTreeMap<SymbolId, usize>,
}

impl Side {
    fn new(flats: &Flats, flat: Flat) -> Self {
        let (mut arities, mut seen, mut stack) = (BTreeMap::new(), FxHashSet::default(), vec![flat]);
        while let Some(next) = stack.pop() {
            let (head, parts) = (flats[next].head, flats.parts(next));
            arities.extend(
                head.symbol().map(|symbol| (symbol, if head.is_product() { 2 } else { parts.len() })),
            );
            stack.extend(parts.iter().map(|part| part.0).filter(|&part| seen.insert(part)));
        }
        Self { flat, head: flats[flat].head.symbol(), arities }
    }
}

/// Whether the second side is the one to unfold, if the shapes tell.
fn direction(flats: &Flats, [left, right]: &[Side; 2]) -> Option<bool> {
    let prefer = |test: &dyn Fn(&Side, &Side) -> bool| {
        let (forward, backward) = (test(left, right), test(right, left));
        (forward != backward).then_some(backward)
    };
    let recurs = |side: &Side, other: &Side| side.head.is_some_and(|head| other.arities.contains_key(&head));
    let is_definition = |side: &Side, other: &Side| {
        let parts = flats.parts(side.flat);
        !recurs(side, other)
            && matches!(flats[side.flat].head, FlatHead::Apply(_))
            && parts.iter().all(|part| flats.as_variable(part.0).is_some())
            && parts.len() == flats[side.flat].variables.count_ones() as usize
    };
    let is_mutual = recurs(left, right) && recurs(right, left);
    prefer(&|side, other| side.head.is_some() && flats.has_variables_of(side.flat, other.flat))
        .or_else(|| prefer(&is_definition))
        .or_else(|| prefer(&recurs))
        .or_else(|| prefer(&|side, other| (flats[side.flat].size < flats[other.flat].size) == is_mutual))
}

#[derive(Default)]
struct Graph {
    arities: BTreeMap<SymbolId, usize>,
    /// The symbols that must be below each. It has no cycle.
    below: BTreeMap<SymbolId, BTreeSet<SymbolId>>,
    /// The heads of left sides.
    defined: BTreeSet<SymbolId>,
}

impl Graph {
    fn unfold(&mut self, sides: &[Side; 2], is_reversed: bool) {
        let (from, to) = (&sides[usize::from(is_reversed)], &sides[usize::from(!is_reversed)]);
        let Some(head) = from.head else { return };
        self.defined.insert(head);
        to.arities.keys().for_each(|&symbol| self.put_above(head, symbol));
    }

    fn put_above(&mut self, upper: SymbolId, lower: SymbolId) {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![lower]);
        while let Some(next) = stack.pop() {
            if next == upper {
                return;
            }
            stack.extend(self.below.get(&next).into_iter().flatten().filter(|&&symbol| seen.insert(symbol)));
        }
        self.below.entry(upper).or_default().insert(lower);
    }

    /// Constants first, and the other symbols by the longest chain below them, their arity and their age.
    fn ascending(&self) -> Vec<SymbolId> {
        let mut heights: FxHashMap<SymbolId, usize> = FxHashMap::default();
        let mut stack: Vec<SymbolId> = self.arities.keys().copied().collect();
        while let Some(&symbol) = stack.last() {
            let below = || self.below.get(&symbol).into_iter().flatten();
            let depth = stack.len();
            stack.extend(below().filter(|lower| !heights.contains_key(lower)));
            if stack.len() == depth {
                let height = below().map(|lower| heights[lower] + 1).max().unwrap_or(0);
                heights.insert(symbol, height.max(usize::from(self.arities[&symbol] > 0)));
                stack.pop();
            }
        }
        let mut symbols: Vec<SymbolId> = self.arities.keys().copied().collect();
        symbols.sort_by_key(|symbol| (heights[symbol], self.arities[symbol]));
        symbols
    }
}
