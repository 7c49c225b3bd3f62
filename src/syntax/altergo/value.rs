//! An expression with its type.

use super::output::Expression;
use super::types::{Type, Types};
use crate::syntax::Span;
use crate::syntax::error::Read;

/// A term or formula that has been read.
#[derive(Clone, Copy)]
pub struct Value {
    pub expression: Expression,
    pub of: Type,
    pub span: Span,
    /// Whether it is `=` or `<>` between formulas.
    pub compares_formulas: bool,
    /// Its value, if it is an integer literal, perhaps negated.
    pub integer: Option<i128>,
}

impl Types<'_> {
    /// Makes the value have this type.
    pub fn check(&mut self, value: &Value, wanted: Type) -> Read<()> {
        self.require(value.span, value.of, wanted)
    }
}
