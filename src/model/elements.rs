//! Constants that stand for the elements of declared sorts.

use super::{Evaluator, Value};
use crate::term::TermId;

impl Evaluator {
    /// Makes a constant that the model says nothing about stand for the element with this number.
    pub fn name_element(&mut self, constant: TermId, number: u32) {
        let element = self.values.id(Value::Element(number));
        self.remember(constant, Ok(element));
    }
}
