//! The values of the classes, while a model is being built.

use rustc_hash::FxHashMap;

use super::{Value, ValueId, Values};
use crate::closure::{Closure, Node};
use crate::term::{TermId, Terms};

pub struct Valuation {
    pub values: Values,
    of_roots: Vec<Option<ValueId>>,
    /// For the terms inside a long union, which are no nodes.
    of_others: FxHashMap<TermId, ValueId>,
}

impl Valuation {
    pub fn new(closure: &Closure) -> Self {
        Self {
            values: Values::default(),
            of_roots: vec![None; closure.node_count()],
            of_others: FxHashMap::default(),
        }
    }

    pub fn intern(&mut self, value: Value) -> ValueId {
        self.values.id(value)
    }

    pub fn set(&mut self, root: Node, value: Value) {
        let value = self.intern(value);
        self.of_roots[root.index()] = Some(value);
    }

    pub fn set_term(&mut self, closure: &Closure, term: TermId, value: ValueId) {
        match closure.node(term) {
            Some(node) => self.of_roots[closure.root(node).index()] = Some(value),
            None => drop(self.of_others.insert(term, value)),
        }
    }

    pub fn of_term(&self, closure: &Closure, term: TermId) -> Option<ValueId> {
        closure.node(term).map_or_else(|| self.of_others.get(&term).copied(), |node| self.of(closure, node))
    }

    /// What a symbol of arrays, sets or bags makes of the values of the term's arguments.
    pub fn apply(&mut self, terms: &Terms, closure: &Closure, term: TermId) -> Option<ValueId> {
        let arguments = terms.arguments(term).iter().map(|&argument| self.of_term(closure, argument));
        let arguments = arguments.collect::<Option<Vec<_>>>()?;
        self.values.apply(&terms.signature, terms.interpreted(term)?, terms.sort(term), &arguments)?.ok()
    }

    pub fn of(&self, closure: &Closure, node: Node) -> Option<ValueId> {
        self.of_roots[closure.root(node).index()]
    }
}
