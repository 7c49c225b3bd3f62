//! The table that gives each head and arguments one term, and no two the same.
//!
//! Reading a problem is mostly looking terms up, so two kinds are found without hashing: constants, and
//! the first term to have another as its largest argument.

use std::rc::Rc;

use super::{Head, Term};
use crate::Result;
use crate::kernel::signature::Symbol;
use crate::kernel::sort::Sort;
use crate::kernel::table::{Map, Numbering};
use crate::kernel::{limits, work};

const VACANT: Term = Term(u32::MAX);

/// A head in one word: twice a declared symbol, or twice an index into `Store::heads` and one.
type Label = u32;

pub struct Node {
    pub label: Label,
    /// Some sort of the term's kind.
    pub sort: Sort,
    /// How many variables must be bound around the term to close it.
    pub loose: u32,
    pub has_quantifier: bool,
    /// Where its arguments begin in `Store::arguments`. They end where those of the next node begin.
    start: u32,
    first_parent: Term,
}

#[derive(Default)]
pub struct Store {
    pub nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// The terms, and the arguments of those that have more than two.
    size: usize,
    heads: Numbering<Head>,
    /// By label.
    constants: Vec<Term>,
    /// The other terms, by their label and their arguments. More than two are given by their number in `lists`.
    hashed: Map<(Label, Term, Term), Term>,
    lists: Numbering<Rc<[Term]>>,
}

impl Store {
    #[inline]
    pub fn head(&self, label: Label) -> Head {
        if label.is_multiple_of(2) { Head::Function(Symbol(label / 2)) } else { self.heads[label / 2] }
    }

    #[inline(always)]
    pub fn arguments(&self, term: Term) -> &[Term] {
        let end =
            self.nodes.get(term.0 as usize + 1).map_or(self.arguments.len(), |next| next.start as usize);
        &self.arguments[self.nodes[term.0 as usize].start as usize..end]
    }

    /// Finds or adds a term, whose head `binds` so many variables.
    #[inline(always)]
    pub fn intern(&mut self, head: Head, arguments: &[Term], sort: Sort, binds: u32) -> Result<Term> {
        let label = match head {
            Head::Function(symbol) => 2 * symbol.0,
            _ => 2 * self.heads.number(head) + 1,
        };
        let first = *self.shortcut(label, arguments);
        if first != VACANT && (arguments.is_empty() || self.is(first, label, arguments)) {
            return Ok(first);
        }
        if first != VACANT {
            return self.intern_by_hash(label, arguments, sort, binds);
        }
        let term = self.add(label, arguments, sort, binds)?;
        *self.shortcut(label, arguments) = term;
        Ok(term)
    }

    /// Where the term is kept, unless another has come there first.
    #[inline(always)]
    fn shortcut(&mut self, label: Label, arguments: &[Term]) -> &mut Term {
        if let Some(largest) = arguments.iter().map(|argument| argument.0).max() {
            return &mut self.nodes[largest as usize].first_parent;
        }
        if self.constants.len() <= label as usize {
            self.constants.resize(label as usize + 1, VACANT);
        }
        &mut self.constants[label as usize]
    }

    #[inline(always)]
    fn is(&self, term: Term, label: Label, arguments: &[Term]) -> bool {
        let own = self.arguments(term);
        self.nodes[term.0 as usize].label == label
            && own.len() == arguments.len()
            && own.iter().zip(arguments).all(|(a, b)| a == b)
    }

    fn intern_by_hash(&mut self, label: Label, arguments: &[Term], sort: Sort, binds: u32) -> Result<Term> {
        let key = match *arguments {
            [only] => (label, only, VACANT),
            [left, right] => (label, left, right),
            _ => {
                work::spend(100 + 8 * arguments.len())?;
                (label, VACANT, Term(self.lists.number(arguments.into())))
            }
        };
        if let Some(&term) = self.hashed.get(&key) {
            return Ok(term);
        }
        let term = self.add(label, arguments, sort, binds)?;
        self.hashed.insert(key, term);
        Ok(term)
    }

    fn add(&mut self, label: Label, arguments: &[Term], sort: Sort, binds: u32) -> Result<Term> {
        self.size += if arguments.len() > 2 { 1 + arguments.len() } else { 1 };
        limits::ARGUMENTS.check(self.size)?;
        work::keep(1)?;
        let (mut loose, mut has_quantifier) = (0, binds > 0);
        let (term, start) = (Term(self.nodes.len() as u32), self.arguments.len() as u32);
        if let Head::Variable(index, _) = self.head(label) {
            loose = index.checked_add(1).ok_or("a variable's index is too large")?;
        }
        for &argument in arguments {
            let below = &self.nodes[argument.0 as usize];
            loose = loose.max(below.loose.saturating_sub(binds));
            has_quantifier |= below.has_quantifier;
            self.arguments.push(argument);
        }
        self.nodes.push(Node { label, sort, loose, has_quantifier, start, first_parent: VACANT });
        Ok(term)
    }
}
