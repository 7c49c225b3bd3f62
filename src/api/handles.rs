//! What a caller holds, and builds terms from.

use crate::term::{SortId, SymbolId, TermId};

/// The solver that a handle belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SolverId(pub u64);

impl SolverId {
    pub const ALL: Self = Self(0);
}

/// A built-in sort, or one that a solver has made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    pub(super) owner: SolverId,
    pub(super) id: SortId,
}

impl Sort {
    /// The truth values.
    pub const BOOL: Self = Self { owner: SolverId::ALL, id: SortId::BOOL };
    /// The integers.
    pub const INT: Self = Self { owner: SolverId::ALL, id: SortId::INT };
    /// The real numbers. An integer term may stand where one is wanted.
    pub const REAL: Self = Self { owner: SolverId::ALL, id: SortId::REAL };
}

/// A declared symbol, or a constructor, selector or tester of a datatype.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub(super) owner: SolverId,
    pub(super) id: SymbolId,
}

/// A term or formula. Terms that were built alike are equal; no law is applied to compare them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub(super) owner: SolverId,
    pub(super) id: TermId,
}

/// A law of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// `f(x, f(y, z)) = f(f(x, y), z)`
    Associative,
    /// The order of the arguments does not matter, however many there are.
    Commutative,
    /// `f(x, x) = x`
    Idempotent,
    /// `f(x, unit) = x = f(unit, x)`
    Unit(Term),
}
