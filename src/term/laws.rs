//! Recognises the laws of symbols among the assertions.

use rustc_hash::FxHashMap;

use super::{SymbolId, TermId, Terms};

/// The laws of a symbol that are built in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Laws {
    pub associative: bool,
    pub commutative: bool,
    pub idempotent: bool,
    pub unit: Option<TermId>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LawBook {
    laws: FxHashMap<SymbolId, Laws>,
}

impl LawBook {
    pub fn recognise(_terms: &Terms, _assertions: &[TermId]) -> Self {
        Self::default()
    }

    #[inline]
    pub fn of(&self, symbol: SymbolId) -> Laws {
        self.laws.get(&symbol).copied().unwrap_or_default()
    }

    /// The symbols that have a law, in the order of declaration.
    pub fn symbols(&self) -> Vec<(SymbolId, Laws)> {
        let mut symbols: Vec<_> = self.laws.iter().map(|(&symbol, &laws)| (symbol, laws)).collect();
        symbols.sort_by_key(|&(symbol, _)| symbol);
        symbols
    }

    /// Whether every leaf of `formula` is an equation that holds by the built-in laws alone.
    pub fn covers(&self, _terms: &Terms, _formula: TermId) -> bool {
        false
    }

    /// Whether a leaf of `assertion` states a law of `symbol`.
    pub fn is_source(&self, _terms: &Terms, _symbol: SymbolId, _assertion: TermId) -> bool {
        false
    }
}
