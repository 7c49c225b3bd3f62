//! A table of values that can grow, in which equal values have one id.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Value, ValueId};
use crate::term::{Rational, SortId};

#[derive(Default)]
pub struct Values {
    all: Vec<Value>,
    /// Each id with its hash.
    ids: HashTable<(ValueId, u64)>,
    /// In all maps together.
    pub(super) entry_count: usize,
    /// The first elements, which are too many for `ids`.
    elements: Vec<ValueId>,
    /// The results of [`Values::nth`].
    pub(super) enumerated: FxHashMap<(SortId, u64), ValueId>,
    /// By sort, where the search for a new value goes on.
    pub(super) next_new: FxHashMap<SortId, u64>,
}

impl Values {
    /// The values must be all different.
    pub fn new(values: &[Value]) -> Self {
        let mut table = Self::default();
        for value in values {
            table.id(value.clone());
        }
        table
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn into_list(self) -> Vec<Value> {
        self.all
    }

    #[inline]
    pub fn get(&self, id: ValueId) -> &Value {
        &self.all[id.index()]
    }

    pub fn id(&mut self, value: Value) -> ValueId {
        let element = if let Value::Element(number) = value { Some(number as usize) } else { None };
        if let Some(&known) = element.and_then(|number| self.elements.get(number)) {
            return known;
        }
        let hash = FxBuildHasher.hash_one(&value);
        let known = self.ids.find(hash, |&(id, other)| other == hash && self.all[id.index()] == value);
        let (id, is_new) = known.map_or((ValueId::at(self.all.len()), true), |&(id, _)| (id, false));
        if element == Some(self.elements.len()) {
            self.elements.push(id);
        } else if is_new {
            self.ids.insert_unique(hash, (id, hash), |&(_, hash)| hash);
        }
        if is_new {
            if let Value::Map { entries, .. } = &value {
                self.entry_count += entries.len();
            }
            self.all.push(value);
        }
        id
    }

    pub fn number(&mut self, number: Rational) -> ValueId {
        self.id(Value::Number(number))
    }

    /// Zero for a value of another sort.
    pub fn as_number(&self, id: ValueId) -> &Rational {
        static ZERO: Rational = Rational::ZERO;
        if let Value::Number(number) = self.get(id) { number } else { &ZERO }
    }

    pub fn is_true(&self, id: ValueId) -> bool {
        *self.get(id) == Value::Bool(true)
    }
}
