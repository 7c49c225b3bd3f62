//! Constants that stand for the elements of declared sorts.

use super::{Evaluator, Value};
use crate::term::{TermId, Terms};

impl Evaluator {
    /// Makes a constant that the model says nothing about stand for the element with this number.
    pub fn name_element(&mut self, terms: &Terms, constant: TermId, number: u32) {
        let element = self.values.id(Value::Element(number));
        self.remember(terms, constant, Ok(element));
    }
}
