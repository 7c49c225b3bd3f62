//! Hash-consed terms modulo associativity, commutativity and linear arithmetic.
//!
//! Terms that these laws make equal are one [`Flat`]. Units and idempotence are left to normalisation, so
//! that their rules can still overlap with others.

mod read;
mod sorts;
mod sums;

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

pub use read::{Unreadable, factors_of};
pub use sorts::nest;

use super::budget::RewriteBudget;
use crate::id::{id, widen};
use crate::stack::deep;
use crate::term::{LawTable, Rational, Role, SortId, SymbolId, TermId, Terms};

/// The variables of a term are a set of bits.
pub const MOST_VARIABLES: u32 = 64;
const LONGEST_WORD: usize = 200_000;

id!(Flat);

impl Flat {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);
}

/// An argument with its count, which is 1 outside bags. In a sum the number names a coefficient.
pub type Part = (Flat, u32);
pub type Parts = SmallVec<[Part; 6]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FlatHead {
    Variable(u32),
    Apply(SymbolId),
    /// Commutative and not associative. The arguments are sorted.
    Commutative(SymbolId),
    /// Associative and commutative. The factors are sorted and different, and count two or more.
    Bag(SymbolId),
    /// Only associative.
    Word(SymbolId),
    /// A linear form, with the name of its constant. Without parts it is a number.
    Sum(u32),
    /// A product of two or more terms that are not numbers. The sort keeps a rule on integers from
    /// matching a product of reals.
    Times(SortId),
    /// A closed term that is taken as a constant.
    Opaque(TermId),
}

impl FlatHead {
    pub fn symbol(self) -> Option<SymbolId> {
        match self {
            Self::Apply(symbol) | Self::Commutative(symbol) | Self::Bag(symbol) | Self::Word(symbol) => {
                Some(symbol)
            }
            _ => None,
        }
    }

    pub fn is_product(self) -> bool {
        matches!(self, Self::Bag(_) | Self::Word(_))
    }

    /// Its bit in [`Node::symbols`].
    pub fn bit(self) -> u32 {
        self.symbol().map_or(0, |symbol| 1 << (symbol.0 % 32))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub head: FlatHead,
    pub sort: SortId,
    pub variables: u64,
    /// A bit for each symbol that occurs, shared by several symbols. It rules out most matches at once.
    pub symbols: u32,
    /// As a tree, up to the largest number.
    pub size: u32,
    start: u32,
    length: u32,
}

#[derive(Debug, Default)]
pub struct Flats {
    pub laws: LawTable,
    pub budget: RewriteBudget,
    nodes: Vec<Node>,
    parts: Vec<Part>,
    table: HashTable<(Flat, u32)>,
    numbers: Vec<Rational>,
    number_names: FxHashMap<Rational, u32>,
    /// Of the symbols that are not the user's own.
    roles: FxHashMap<SymbolId, Role>,
    /// By closed term, or `TRUE` if it has not been read.
    of_terms: Vec<Flat>,
    subsorts: Option<Box<sorts::Subsorts>>,
}

impl std::ops::Index<Flat> for Flats {
    type Output = Node;

    #[inline]
    fn index(&self, flat: Flat) -> &Node {
        &self.nodes[flat.index()]
    }
}

impl Flats {
    pub fn new(terms: &Terms, laws: LawTable) -> Self {
        let mut flats = Self { laws, subsorts: sorts::Subsorts::of(&terms.signature), ..Self::default() };
        // Growing by doubling would copy a large table several times over.
        flats.nodes.reserve(room_for(terms));
        flats.parts.reserve(4 * room_for(terms));
        flats.intern(FlatHead::Opaque(TermId::TRUE), SortId::BOOL, &[]);
        flats.intern(FlatHead::Opaque(TermId::FALSE), SortId::BOOL, &[]);
        flats
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn parts(&self, flat: Flat) -> &[Part] {
        let node = &self[flat];
        &self.parts[node.start as usize..][..node.length as usize]
    }

    /// The parts of a product with this head. Any other term is its own only factor.
    pub fn factors(&self, head: FlatHead, flat: Flat) -> Parts {
        if self[flat].head == head { self.parts(flat).into() } else { [(flat, 1)][..].into() }
    }

    #[inline]
    pub fn is_ground(&self, flat: Flat) -> bool {
        self[flat].variables == 0
    }

    #[inline]
    pub fn as_variable(&self, flat: Flat) -> Option<usize> {
        if let FlatHead::Variable(index) = self[flat].head { Some(index as usize) } else { None }
    }

    /// Whether every variable of `part` is one of `whole`.
    pub fn has_variables_of(&self, whole: Flat, part: Flat) -> bool {
        self[part].variables & !self[whole].variables == 0
    }

    /// What a theory says of the head, unless the symbol is the user's own.
    pub fn role(&self, flat: Flat) -> Option<&Role> {
        self.roles.get(&self[flat].head.symbol()?)
    }

    pub fn variable(&mut self, index: usize, sort: SortId) -> Flat {
        self.intern(FlatHead::Variable(index as u32), sort, &[])
    }

    pub fn truth(value: bool) -> Flat {
        if value { Flat::TRUE } else { Flat::FALSE }
    }

    /// The canonical term of a head on canonical parts. A product needs a factor; a count may be zero.
    #[inline]
    pub fn make(&mut self, head: FlatHead, sort: SortId, parts: &[Part]) -> Flat {
        match head {
            FlatHead::Bag(_) | FlatHead::Word(_) => self.product(head, sort, parts),
            FlatHead::Sum(constant) => self.named_sum(constant, sort, parts),
            FlatHead::Times(_) => self.times(sort, parts),
            FlatHead::Commutative(_) => {
                let mut sorted = Parts::from_slice(parts);
                sorted.sort_unstable();
                self.intern(head, sort, &sorted)
            }
            _ => self.intern(head, sort, parts),
        }
    }

    /// The head of `like` on other parts.
    #[inline]
    pub fn remake(&mut self, like: Flat, parts: &[Part]) -> Flat {
        self.make(self[like].head, self[like].sort, parts)
    }

    fn product(&mut self, head: FlatHead, sort: SortId, parts: &[Part]) -> Flat {
        let (mut factors, mut is_exact) = (SmallVec::<[Part; 16]>::new(), true);
        for &(part, count) in parts.iter().filter(|part| part.1 > 0) {
            if self[part].head != head {
                factors.push((part, count));
            } else if matches!(head, FlatHead::Word(_)) && factors.len() > LONGEST_WORD {
                is_exact = false;
            } else {
                factors.extend(self.parts(part).iter().map(|&(factor, inner)| {
                    is_exact &= inner.checked_mul(count).is_some();
                    (factor, inner.saturating_mul(count))
                }));
            }
        }
        if let FlatHead::Bag(_) = head {
            // The parts are mostly sorted runs, which this sort merges.
            factors.sort_by_key(|factor| factor.0);
            factors.dedup_by(|later, kept| {
                if later.0 == kept.0 {
                    is_exact &= kept.1.checked_add(later.1).is_some();
                    kept.1 = kept.1.saturating_add(later.1);
                }
                later.0 == kept.0
            });
        }
        self.budget.has_overflowed |= !is_exact;
        if let [(only, 1)] = factors[..] { only } else { self.intern(head, sort, &factors) }
    }

    /// The instance of `pattern`, with a value for each of its variables by index.
    pub fn substitute(&mut self, pattern: Flat, values: &[Flat]) -> Flat {
        match self[pattern] {
            Node { variables: 0, .. } => pattern,
            Node { head: FlatHead::Variable(index), .. } => values[index as usize],
            Node { head, sort, size, .. } => {
                let mut parts = Parts::from_slice(self.parts(pattern));
                let mut replace = || parts.iter_mut().for_each(|it| it.0 = self.substitute(it.0, values));
                if size < 64 {
                    replace()
                } else {
                    deep(replace)
                }
                self.make(head, sort, &parts)
            }
        }
    }

    /// The subterms that have variables, as a tree and parents first, or `None` if there are over `most`.
    pub fn open_subterms(&self, root: Flat, most: usize) -> Option<Vec<Flat>> {
        let (mut found, mut stack) = (vec![], vec![root]);
        while let Some(flat) = stack.pop() {
            if !self.is_ground(flat) {
                found.push(flat);
                stack.extend(self.parts(flat).iter().rev().map(|part| part.0));
            }
            if found.len() > most {
                return None;
            }
        }
        Some(found)
    }

    #[inline]
    fn intern(&mut self, head: FlatHead, sort: SortId, parts: &[Part]) -> Flat {
        self.budget.spent += 1 + parts.len() as u64 / 2;
        let mut hasher = FxHasher::default();
        head.hash(&mut hasher);
        parts.iter().for_each(|&(part, count)| hasher.write_u64(u64::from(count) << 32 | u64::from(part.0)));
        let hash = hasher.finish() as u32;
        let is_same = |&(flat, known): &(Flat, u32)| {
            known == hash && self[flat].head == head && self[flat].sort == sort && self.parts(flat) == parts
        };
        if let Some(&(flat, _)) = self.table.find(widen(hash), is_same) {
            return flat;
        }
        let flat = Flat::at(self.nodes.len());
        self.nodes.push(self.new_node(head, sort, parts));
        self.parts.extend_from_slice(parts);
        self.table.insert_unique(widen(hash), (flat, hash), |&(_, hash)| widen(hash));
        flat
    }

    fn new_node(&self, head: FlatHead, sort: SortId, parts: &[Part]) -> Node {
        let (start, length) = (self.parts.len() as u32, parts.len() as u32);
        let variables = if let FlatHead::Variable(index) = head { 1 << index } else { 0 };
        let mut node = Node { head, sort, variables, symbols: head.bit(), size: 1, start, length };
        for &(part, count) in parts {
            let count = if let FlatHead::Bag(_) = head { count } else { 1 };
            node.variables |= self[part].variables;
            node.symbols |= self[part].symbols;
            node.size = node.size.saturating_add(self[part].size.saturating_mul(count));
        }
        node
    }
}

/// How many flat terms to reserve room for. Memory that is never touched costs nothing.
pub fn room_for(terms: &Terms) -> usize {
    if terms.count() < 1_000 { 0 } else { 1 << 18 }
}

/// The count of a factor in a sorted bag.
#[inline]
pub fn count_in(bag: &[Part], factor: Flat) -> u32 {
    bag.binary_search_by_key(&factor, |part| part.0).map_or(0, |place| bag[place].1)
}

/// What a sorted bag has beyond another.
pub fn difference(bag: &[Part], other: &[Part]) -> Parts {
    let beyond = bag.iter().map(|&(factor, count)| (factor, count.saturating_sub(count_in(other, factor))));
    beyond.filter(|part| part.1 > 0).collect()
}
