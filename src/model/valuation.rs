//! The values of the classes, while a model is being built.

use super::{Value, ValueId, Values};
use crate::closure::{Closure, Node};

pub struct Valuation {
    pub values: Values,
    of_roots: Vec<Option<ValueId>>,
}

impl Valuation {
    pub fn new(closure: &Closure) -> Self {
        Self { values: Values::default(), of_roots: vec![None; closure.node_count()] }
    }

    pub fn intern(&mut self, value: Value) -> ValueId {
        self.values.id(value)
    }

    pub fn set(&mut self, root: Node, value: Value) {
        let value = self.intern(value);
        self.set_id(root, value);
    }

    pub fn set_id(&mut self, root: Node, value: ValueId) {
        self.of_roots[root.index()] = Some(value);
    }

    pub fn of(&self, closure: &Closure, node: Node) -> Option<ValueId> {
        self.of_roots[closure.root(node).index()]
    }
}
