//! The hash-consed table of terms.

use std::hash::{Hash, Hasher};

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};

use super::substitute::Images;
use super::{Rational, Signature, SortId, SymbolId};
use crate::id::{id, widen};

id!(
    /// A term's arguments have smaller ids than the term.
    TermId
);

impl TermId {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    True,
    False,
    Not,
    And,
    Or,
    Iff,
    Equal,
    Distinct,
    Ite,
    Plus,
    Minus,
    Times,
    Divide,
    ToReal,
    /// See [`Terms::as_number`].
    Number(u32),
    Apply(SymbolId),
    /// See [`Terms::variables`].
    Forall(u32),
    /// A bound variable, by the number of variables bound after it.
    Variable(u32),
    /// A parameter or a variable whose binder is still being read.
    Local(u32),
    /// The Skolem constant for this variable of the quantifier that is its argument.
    Witness(u32),
    /// The new constant with this number, which stands for its argument.
    Name(u32),
}

#[derive(Clone, Debug)]
struct Entry {
    op: Op,
    sort: SortId,
    /// The arguments, if they fit, which saves a cache miss. Otherwise the first is their place in
    /// `Terms::arguments`.
    slots: [TermId; 2],
    arity: u32,
    /// One more than the largest index of a variable that is free here.
    free_variables: u32,
    has_local: bool,
    has_quantifier: bool,
    /// Of an `Equal`, whose arguments are sorted: whether it was first written the other way round.
    is_reversed: bool,
    /// The first term whose youngest argument this is, or `true` if there is none. That term is not in
    /// the table, so a long chain of new terms is built without a cache miss.
    first_parent: TermId,
}

#[derive(Debug)]
pub struct Terms {
    pub signature: Signature,
    /// The `:pattern`s of a quantifier, over the variables of its body.
    pub patterns: FxHashMap<TermId, Vec<Vec<TermId>>>,
    /// The `:weight` of each quantifier that has one.
    pub weights: FxHashMap<TermId, u32>,
    /// The `:qid` of each quantifier that has one.
    pub qids: FxHashMap<TermId, std::sync::Arc<str>>,
    entries: Vec<Entry>,
    arguments: Vec<TermId>,
    /// Each id with its hash, so that growing the table reads no term.
    table: HashTable<(TermId, u32)>,
    numbers: Vec<Rational>,
    number_ids: FxHashMap<Rational, u32>,
    /// The size of all computed numbers together.
    pub(super) computed_bits: u64,
    /// The limit that has kept a number from being computed.
    pub(super) number_overflow: Option<&'static str>,
    pub(super) images: Images,
    binders: Vec<Vec<SortId>>,
    binder_ids: FxHashMap<Vec<SortId>, u32>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            signature: Signature::default(),
            patterns: FxHashMap::default(),
            weights: FxHashMap::default(),
            qids: FxHashMap::default(),
            entries: vec![],
            arguments: vec![],
            table: HashTable::new(),
            numbers: vec![],
            number_ids: FxHashMap::default(),
            computed_bits: 0,
            number_overflow: None,
            images: Images::default(),
            binders: vec![],
            binder_ids: FxHashMap::default(),
        };
        terms.intern(Op::True, SortId::BOOL, &[]);
        terms.intern(Op::False, SortId::BOOL, &[]);
        terms
    }
}

#[inline]
fn is_same_list(left: &[TermId], right: &[TermId]) -> bool {
    match (left, right) {
        ([a, b], [c, d]) => a == c && b == d,
        _ => left == right,
    }
}

impl Terms {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn op(&self, term: TermId) -> Op {
        self.entries[term.index()].op
    }

    /// A sort of the term's kind. With subsorts it need not be the least.
    #[inline]
    pub fn sort(&self, term: TermId) -> SortId {
        self.entries[term.index()].sort
    }

    #[inline]
    pub fn arguments(&self, term: TermId) -> &[TermId] {
        let entry = &self.entries[term.index()];
        let arity = entry.arity as usize;
        entry.slots.get(..arity).unwrap_or_else(|| &self.arguments[entry.slots[0].index()..][..arity])
    }

    pub fn free_variables(&self, term: TermId) -> u32 {
        self.entries[term.index()].free_variables
    }

    pub fn has_local(&self, term: TermId) -> bool {
        self.entries[term.index()].has_local
    }

    pub fn has_quantifier(&self, term: TermId) -> bool {
        self.entries[term.index()].has_quantifier
    }

    /// The sides of an `Equal`, in the order in which it was first built.
    pub fn sides_as_written(&self, equality: TermId) -> [TermId; 2] {
        let Entry { slots: [first, second], is_reversed, .. } = self.entries[equality.index()];
        if is_reversed { [second, first] } else { [first, second] }
    }

    #[inline]
    pub(super) fn intern_equality(&mut self, left: TermId, right: TermId) -> TermId {
        let count = self.count();
        let equality = self.intern(Op::Equal, SortId::BOOL, &[left.min(right), left.max(right)]);
        if equality.index() == count {
            self.entries[count].is_reversed = left > right;
        }
        equality
    }

    pub fn as_number(&self, term: TermId) -> Option<&Rational> {
        match self.op(term) {
            Op::Number(id) => Some(&self.numbers[id as usize]),
            _ => None,
        }
    }

    /// The sorts of the variables that a quantifier binds, in the order of binding.
    pub fn variables(&self, term: TermId) -> &[SortId] {
        match self.op(term) {
            Op::Forall(id) => &self.binders[id as usize],
            _ => &[],
        }
    }

    pub fn number(&mut self, value: Rational, sort: SortId) -> TermId {
        let id = *self.number_ids.entry(value).or_insert_with_key(|value| {
            self.numbers.push(value.clone());
            self.numbers.len() as u32 - 1
        });
        self.intern(Op::Number(id), sort, &[])
    }

    pub(super) fn binder(&mut self, variables: Vec<SortId>) -> Op {
        Op::Forall(*self.binder_ids.entry(variables).or_insert_with_key(|variables| {
            self.binders.push(variables.clone());
            self.binders.len() as u32 - 1
        }))
    }

    #[inline]
    pub(super) fn intern(&mut self, op: Op, sort: SortId, arguments: &[TermId]) -> TermId {
        // Most terms have two arguments, and these get code without loops.
        match *arguments {
            [first, second] => self.find_or_add(op, sort, &[first, second]),
            _ => self.find_or_add(op, sort, arguments),
        }
    }

    #[inline(always)]
    fn find_or_add(&mut self, op: Op, sort: SortId, arguments: &[TermId]) -> TermId {
        if let Some(&youngest) = arguments.iter().max() {
            let parent = self.entries[youngest.index()].first_parent;
            if parent == TermId::TRUE {
                let term = self.add(op, sort, arguments);
                self.entries[youngest.index()].first_parent = term;
                return term;
            }
            if self.op(parent) == op && is_same_list(self.arguments(parent), arguments) {
                return parent;
            }
        }
        let mut hasher = FxHasher::default();
        op.hash(&mut hasher);
        arguments.iter().for_each(|argument| hasher.write_u32(argument.0));
        let hash = hasher.finish() as u32;
        // With subsorts an `ite` may be given several sorts, and is still one term.
        let is_same = |&(term, known): &(TermId, u32)| {
            known == hash
                && self.op(term) == op
                && is_same_list(self.arguments(term), arguments)
                && (self.sort(term) == sort || !arguments.is_empty())
        };
        match self.table.find(widen(hash), is_same) {
            Some(&(term, _)) => term,
            None => {
                let term = self.add(op, sort, arguments);
                self.table.insert_unique(widen(hash), (term, hash), |&(_, hash)| widen(hash));
                term
            }
        }
    }

    #[inline(never)]
    fn add(&mut self, op: Op, sort: SortId, arguments: &[TermId]) -> TermId {
        let term = TermId::at(self.entries.len());
        self.entries.push(self.new_entry(op, sort, arguments));
        if arguments.len() > 2 {
            self.arguments.extend_from_slice(arguments);
        }
        term
    }

    #[inline]
    fn new_entry(&self, op: Op, sort: SortId, arguments: &[TermId]) -> Entry {
        let mut entry = Entry {
            op,
            sort,
            slots: match *arguments {
                [only] => [only; 2],
                [first, second] => [first, second],
                _ => [TermId::at(self.arguments.len()); 2],
            },
            arity: arguments.len() as u32,
            free_variables: 0,
            has_local: false,
            has_quantifier: false,
            is_reversed: false,
            first_parent: TermId::TRUE,
        };
        for argument in arguments {
            let below = &self.entries[argument.index()];
            entry.free_variables = entry.free_variables.max(below.free_variables);
            entry.has_local |= below.has_local;
            entry.has_quantifier |= below.has_quantifier;
        }
        match op {
            Op::Variable(index) => entry.free_variables = index + 1,
            Op::Local(_) => entry.has_local = true,
            Op::Witness(_) => entry.has_quantifier = false,
            Op::Forall(id) => {
                let bound = self.binders[id as usize].len() as u32;
                entry.free_variables = entry.free_variables.saturating_sub(bound);
                entry.has_quantifier = true;
            }
            _ => {}
        }
        entry
    }
}
