//! The values of the classes, while a model is being built.

use rustc_hash::FxHashMap;

use super::{Value, ValueId};
use crate::closure::{Closure, Node};

pub struct Valuation {
    pub values: Vec<Value>,
    ids: FxHashMap<Value, ValueId>,
    elements: Vec<ValueId>,
    of_roots: Vec<Option<ValueId>>,
}

impl Valuation {
    pub fn new(closure: &Closure) -> Self {
        Self {
            values: vec![],
            ids: FxHashMap::default(),
            elements: vec![],
            of_roots: vec![None; closure.node_count()],
        }
    }

    pub fn intern(&mut self, value: Value) -> ValueId {
        *self.ids.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            ValueId::at(self.values.len() - 1)
        })
    }

    pub fn set(&mut self, root: Node, value: Value) {
        self.of_roots[root.index()] = Some(self.intern(value));
    }

    /// Elements must come in order: each is at most one more than any before it.
    pub fn set_element(&mut self, root: Node, element: u32) {
        if self.elements.len() == element as usize {
            self.elements.push(ValueId::at(self.values.len()));
            self.values.push(Value::Element(element));
        }
        self.of_roots[root.index()] = Some(self.elements[element as usize]);
    }

    pub fn of(&self, closure: &Closure, node: Node) -> Option<ValueId> {
        self.of_roots[closure.root(node).index()]
    }
}
