//! Completion as a theory under the closure.

use crate::closure::Node;
use crate::deadline::GaveUp;
use crate::model::{Semigroup, Valuation};
use crate::term::{SymbolId, TermId};
use crate::theory::{Context, Stop};

/// How hard to look for merges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// Bounded work, after every round of propagation.
    Search,
    /// Bounded work, but more: in a probe of one disjunct, and before a round of instantiation.
    Probe,
    /// Every atom has a value: go on until a merge is found or every system is convergent.
    Final,
}

#[derive(Clone, Debug, Default)]
pub struct Products {}

impl Products {
    /// Adds a maximal product, at the base level. Its `factors` are nodes already, and so is the
    /// symbol's unit. They are what `Terms::bag` gives, or `Terms::word` with counts of 1.
    /// The unit term of every symbol is a node before the first call to `propagate`.
    pub fn add(
        &mut self,
        _context: &mut Context,
        _symbol: SymbolId,
        _node: Node,
        _factors: &[(TermId, u64)],
    ) -> Result<(), Stop> {
        Ok(())
    }

    /// Reads on in `Closure::merges`, and queues the merges that follow. It is called when the closure
    /// and the Shostak theories have nothing left to do, and again for as long as it queues a merge.
    pub fn propagate(&mut self, _context: &mut Context, _effort: Effort) -> Result<(), Stop> {
        Ok(())
    }

    pub fn push_level(&mut self) {}

    /// Undoes all levels above `level`. The closure has not yet, so its merges can still be read;
    /// the first `merges_kept` of them will stay.
    pub fn backtrack(&mut self, _context: &mut Context, _level: usize, _merges_kept: usize) {}

    /// After a final round that found nothing: one for each associative symbol.
    pub fn semigroups(
        &mut self,
        _context: &mut Context,
        _valuation: &Valuation,
    ) -> Result<Vec<Semigroup>, GaveUp> {
        Ok(vec![])
    }

    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        vec![]
    }
}
