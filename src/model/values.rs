//! A table of values that can grow, in which equal values have one id.

use rustc_hash::FxHashMap;

use super::{Value, ValueId};
use crate::term::{Rational, SortId};

#[derive(Default)]
pub struct Values {
    all: Vec<Value>,
    ids: FxHashMap<Value, ValueId>,
    /// The first elements, which are too many to hash.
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
        if let Value::Element(number) = value {
            if let Some(&known) = self.elements.get(number as usize) {
                return known;
            }
            if number as usize == self.elements.len() {
                let id = self.ids.get(&value).copied().unwrap_or_else(|| {
                    self.all.push(value);
                    ValueId::at(self.all.len() - 1)
                });
                self.elements.push(id);
                return id;
            }
        }
        *self.ids.entry(value).or_insert_with_key(|value| {
            self.all.push(value.clone());
            ValueId::at(self.all.len() - 1)
        })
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
