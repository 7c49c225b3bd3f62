//! Sorts, the order on them, and symbols with their typings.
//!
//! Sorts and symbols are never removed, so that ids stay valid when a scope ends. Which of them a
//! name means is the reader's business.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Datatype, Interpreted};
use crate::id::id;

id!(SortId);
id!(
    /// Ids grow in the order of declaration, which is the default precedence.
    SymbolId
);

impl SortId {
    pub const BOOL: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const REAL: Self = Self(2);

    pub fn is_numeric(self) -> bool {
        self == Self::INT || self == Self::REAL
    }
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub name: Box<str>,
    pub indices: Vec<u32>,
    pub arguments: Vec<SortId>,
    pub shape: SortShape,
}

impl Sort {
    pub fn short_name(&self) -> Cow<'_, str> {
        abridged(&self.name)
    }
}

impl Symbol {
    pub fn short_name(&self) -> Cow<'_, str> {
        abridged(&self.name)
    }
}

/// A name for a message. It may be a literal of any length.
pub fn abridged(name: &str) -> Cow<'_, str> {
    const LONGEST: usize = 80;
    name.char_indices().nth(LONGEST).map_or(name.into(), |(end, _)| format!("{}...", &name[..end]).into())
}

#[derive(Clone, Debug, PartialEq)]
pub enum SortShape {
    /// `Bool`, `Int` or `Real`.
    Builtin,
    Declared,
    Datatype(Arc<Datatype>),
    Array,
    Set,
    Bag,
    /// A sort that acx has no theory for.
    Foreign,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Typing {
    pub domain: SmallVec<[SortId; 4]>,
    pub range: SortId,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Box<str>,
    pub role: Role,
    /// Never empty. Only a declared symbol has more than one.
    pub typings: SmallVec<[Typing; 1]>,
}

/// Datatype and foreign symbols have one `Symbol` for each instance of their sorts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Declared,
    Interpreted(Interpreted),
    Foreign { indices: Vec<u32> },
    Constructor { datatype: SortId, constructor: u32 },
    Selector { datatype: SortId, constructor: u32, field: u32 },
    Tester { datatype: SortId, constructor: u32 },
}

#[derive(Clone, Debug)]
pub struct Signature {
    sorts: Vec<Sort>,
    kinds: Vec<SortId>,
    /// The declared pairs (lower, upper) that are in scope.
    subsorts: Vec<(SortId, SortId)>,
    /// Whether there has been such a pair, in scope or not.
    pub has_had_subsorts: bool,
    /// The transitive closure of the pairs.
    order: FxHashSet<(SortId, SortId)>,
    symbols: Vec<Symbol>,
    undeclared: Vec<SymbolId>,
    pub(super) standard: FxHashMap<(Box<str>, Role, Typing), SymbolId>,
}

impl Default for Signature {
    fn default() -> Self {
        let mut signature = Self {
            sorts: vec![],
            kinds: vec![],
            subsorts: vec![],
            has_had_subsorts: false,
            order: FxHashSet::default(),
            symbols: vec![],
            undeclared: vec![],
            standard: FxHashMap::default(),
        };
        for name in ["Bool", "Int", "Real"] {
            let shape = SortShape::Builtin;
            signature.add_sort(Sort { name: name.into(), indices: vec![], arguments: vec![], shape });
        }
        signature
    }
}

impl Signature {
    /// The arguments of a sort must have been added before it.
    pub fn add_sort(&mut self, sort: Sort) -> SortId {
        let id = SortId::at(self.sorts.len());
        self.sorts.push(sort);
        self.kinds.push(id);
        id
    }

    pub fn sort(&self, sort: SortId) -> &Sort {
        &self.sorts[sort.index()]
    }

    pub fn sort_count(&self) -> usize {
        self.sorts.len()
    }

    pub fn sort_mut(&mut self, sort: SortId) -> &mut Sort {
        &mut self.sorts[sort.index()]
    }

    pub fn add_symbol(&mut self, symbol: Symbol) -> SymbolId {
        self.undeclared.extend((symbol.role != Role::Declared).then_some(SymbolId::at(self.symbols.len())));
        self.symbols.push(symbol);
        SymbolId::at(self.symbols.len() - 1)
    }

    pub fn symbol(&self, symbol: SymbolId) -> &Symbol {
        &self.symbols[symbol.index()]
    }

    pub fn symbol_mut(&mut self, symbol: SymbolId) -> &mut Symbol {
        &mut self.symbols[symbol.index()]
    }

    /// The symbols that belong to a theory or a datatype, oldest first.
    pub fn undeclared(&self) -> &[SymbolId] {
        &self.undeclared
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// One sort that stands for all those connected with this one.
    #[inline]
    pub fn kind(&self, sort: SortId) -> SortId {
        self.kinds[sort.index()]
    }

    pub fn subsorts(&self) -> &[(SortId, SortId)] {
        &self.subsorts
    }

    pub fn add_subsort(&mut self, lower: SortId, upper: SortId) {
        self.has_had_subsorts = true;
        let lowers =
            self.subsorts.iter().map(|&(sort, _)| sort).filter(|&sort| self.order.contains(&(sort, lower)));
        let gaining: FxHashSet<_> =
            lowers.chain([lower]).filter(|&sort| !self.is_at_or_below(sort, upper)).collect();
        for above in self.supersorts(upper) {
            self.order.extend(gaining.iter().map(|&below| (below, above)));
        }
        self.subsorts.push((lower, upper));
        let (from, to) = (self.kind(lower), self.kind(upper));
        self.kinds.iter_mut().filter(|kind| **kind == from).for_each(|kind| *kind = to);
    }

    /// Forgets all but the first `count` subsort declarations.
    pub fn truncate_subsorts(&mut self, count: usize) {
        if count < self.subsorts.len() {
            self.order.clear();
            self.kinds = (0..self.sorts.len()).map(SortId::at).collect();
            for (lower, upper) in std::mem::take(&mut self.subsorts).into_iter().take(count) {
                self.add_subsort(lower, upper);
            }
        }
    }

    /// The sort itself and all above it.
    pub fn supersorts(&self, sort: SortId) -> Vec<SortId> {
        let uppers = self.subsorts.iter().map(|&(_, upper)| upper);
        let mut found: Vec<_> =
            uppers.chain([sort]).filter(|&upper| self.is_at_or_below(sort, upper)).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    #[inline]
    pub fn is_at_or_below(&self, lower: SortId, upper: SortId) -> bool {
        lower == upper || self.order.contains(&(lower, upper))
    }
}
