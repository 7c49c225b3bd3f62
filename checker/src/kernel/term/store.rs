//! The table that gives each head and arguments one term, and no two the same.
//!
//! Reading a problem is mostly looking terms up, so two kinds are found without hashing: constants, and
//! the first term to have another as its largest argument.

use std::hash::{BuildHasher, BuildHasherDefault};

use super::{Head, Term};
use crate::Result;
use crate::kernel::sort::Sort;
use crate::kernel::table::Mixer;
use crate::kernel::{limits, work};

const VACANT: Term = Term(u32::MAX);

pub struct Node {
    pub head: Head,
    /// Some sort of the term's kind.
    pub sort: Sort,
    /// How many variables must be bound around the term to close it.
    pub loose: u32,
    pub has_quantifier: bool,
    arguments: Arguments,
    first_parent: Term,
}

enum Arguments {
    /// Up to two, and their number. Most terms are then read from one place in memory.
    Few([Term; 2], u8),
    /// A range of `Store::arguments`.
    Many(u32, u32),
}

#[derive(Default)]
pub struct Store {
    pub nodes: Vec<Node>,
    pub arguments: Vec<Term>,
    /// By symbol.
    constants: Vec<Term>,
    /// Hashes and terms, by open addressing. The length is a power of two, and at most half is in use.
    slots: Vec<(u32, Term)>,
    hashed: usize,
}

impl Store {
    pub fn view(&self, term: Term) -> (Head, &[Term]) {
        let node = &self.nodes[term.0 as usize];
        match node.arguments {
            Arguments::Few(ref few, count) => (node.head, &few[..count.into()]),
            Arguments::Many(start, end) => (node.head, &self.arguments[start as usize..end as usize]),
        }
    }

    /// Finds or adds a term, whose head `binds` so many variables.
    pub fn intern(&mut self, head: Head, arguments: &[Term], sort: Sort, binds: u32) -> Result<Term> {
        if let (Head::Function(symbol), []) = (head, arguments) {
            self.constants.resize(self.constants.len().max(symbol.index() + 1), VACANT);
            if self.constants[symbol.index()] == VACANT {
                self.constants[symbol.index()] = self.add(head, arguments, sort, binds)?;
            }
            return Ok(self.constants[symbol.index()]);
        }
        if let Some(&Term(largest)) = arguments.iter().max() {
            if self.nodes[largest as usize].first_parent == VACANT {
                self.nodes[largest as usize].first_parent = self.add(head, arguments, sort, binds)?;
            }
            let parent = self.nodes[largest as usize].first_parent;
            if self.view(parent) == (head, arguments) {
                return Ok(parent);
            }
        }
        if 2 * self.hashed >= self.slots.len() {
            self.grow();
        }
        let hash = BuildHasherDefault::<Mixer>::new().hash_one((head, arguments)) as u32;
        let slot = self.probe(hash, |term| self.view(term) == (head, arguments));
        if self.slots[slot].1 == VACANT {
            self.slots[slot] = (hash, self.add(head, arguments, sort, binds)?);
            self.hashed += 1;
        }
        Ok(self.slots[slot].1)
    }

    fn add(&mut self, head: Head, arguments: &[Term], sort: Sort, binds: u32) -> Result<Term> {
        limits::ARGUMENTS.check(self.nodes.len() + self.arguments.len() + arguments.len())?;
        work::keep(1)?;
        let below = arguments.iter().map(|argument| &self.nodes[argument.0 as usize]);
        let has_quantifier = binds > 0 || below.clone().any(|node| node.has_quantifier);
        let loose = match head {
            Head::Variable(index, _) => index.checked_add(1).ok_or("a variable's index is too large")?,
            _ => below.map(|node| node.loose).max().unwrap_or(0).saturating_sub(binds),
        };
        let (term, start) = (Term(self.nodes.len() as u32), self.arguments.len() as u32);
        let arguments = match *arguments {
            [] => Arguments::Few([term; 2], 0),
            [only] => Arguments::Few([only; 2], 1),
            [left, right] => Arguments::Few([left, right], 2),
            _ => {
                self.arguments.extend(arguments);
                Arguments::Many(start, self.arguments.len() as u32)
            }
        };
        self.nodes.push(Node { head, sort, arguments, loose, has_quantifier, first_parent: VACANT });
        Ok(term)
    }

    /// The slot of the term with this hash that `is_wanted`, or else the vacant slot for it.
    fn probe(&self, hash: u32, is_wanted: impl Fn(Term) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        loop {
            let (found, term) = self.slots[slot];
            if term == VACANT || (found == hash && is_wanted(term)) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    fn grow(&mut self) {
        let larger = vec![(0, VACANT); 256.max(2 * self.slots.len())];
        for (hash, term) in std::mem::replace(&mut self.slots, larger) {
            if term != VACANT {
                let slot = self.probe(hash, |_| false);
                self.slots[slot] = (hash, term);
            }
        }
    }
}
